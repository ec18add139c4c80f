//! Grammars that are LL(1), although a careless analysis gets their sets wrong.

use ll1::grammar;

use crate::support::{assert_fails, names};

grammar! {
    struct Sets;
    pub rule both_empty { m n }
    pub rule round { m "k" m }
    pub rule repeated -> usize { all:("p"? "k")* => all.len() }
    rule m { "p"? }
    rule n { "q"? }
}

#[test]
fn a_sequence_of_empty_rules_is_empty() {
    assert!(["", "p", "q", "pq"].iter().all(|text| Sets.parse_both_empty(text).is_ok()));
    assert_fails(Sets.parse_both_empty("qp"), 1..2, "$");
}

#[test]
fn first_sees_through_an_empty_rule() {
    assert_eq!(names(Sets::ROUND.expected_at("", 0)), "k p");
    assert_eq!(Sets.parse_repeated("kpkk").unwrap(), 3);
}

#[test]
fn follow_does_not_depend_on_the_order_of_rules() {
    macro_rules! in_every_order {
        ([$($chosen:tt)*] []) => {{
            in_every_order!(@check $($chosen)*);
        }};
        ([$($chosen:tt)*] [$($rest:tt)+]) => { in_every_order!([$($chosen)*] [] [$($rest)+]) };
        ([$($chosen:tt)*] [$($passed:tt)*] []) => {};
        ([$($chosen:tt)*] [$($passed:tt)*] [$next:tt $($rest:tt)*]) => {
            in_every_order!([$($chosen)* $next] [$($passed)* $($rest)*]);
            in_every_order!([$($chosen)*] [$($passed)* $next] [$($rest)*]);
        };
        (@check $(($($rule:tt)*))*) => {
            grammar! { struct Ordered; pub rule s { a "z" } $($($rule)*)* }
            assert!(Ordered.parse_s("xywxyz").is_ok());
            assert_fails(Ordered.parse_s("xy"), 2..2, "w z");
        };
    }
    in_every_order!([] [(rule a { "x" b }) (rule b { "y" c }) (rule c { ("w" a)? })]);
}

#[test]
fn each_start_rule_must_match_the_whole_input() {
    grammar! {
        struct Starts;
        pub rule outer { "(" inner ")" }
        pub rule inner { "a"* }
    }
    assert_fails(Starts.parse_inner("a)"), 1..2, "$ a");
    assert_fails(Starts.parse_outer("(a"), 2..2, ") a");
}
