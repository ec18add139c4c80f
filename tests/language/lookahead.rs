//! `#[lookahead(k)]`.

use ll1::grammar;

use crate::support::{assert_fails, names};

grammar! {
    struct Ahead;

    skip " ";
    token ID = "[a-z]";

    #[lookahead(2)]
    pub rule field -> (Option<&'src str>, &'src str) { "{" (ID "=")? ID "}" }

    #[lookahead(4)]
    pub rule late -> (u8, ll1::Span) {
        at @ ID "." ID "=" => (1, at),
        at @ ID "." ID "(" ")" => (2, at),
        at @ ID => (3, at),
    }

    pub rule productions -> Vec<(&'src str, Vec<&'src str>)> { production* }
    #[lookahead(2)]
    rule production -> (&'src str, Vec<&'src str>) { ID "=" ID* }
}

#[test]
fn later_tokens_decide() {
    assert_eq!(Ahead.parse_field("{a = b}").unwrap(), (Some("a"), "b"));
    assert_eq!(Ahead.parse_field("{a}").unwrap(), (None, "a"));
    let late = ["a.b=", "a.b()", " a "].map(|text| Ahead.parse_late(text).unwrap());
    assert_eq!(late, [(1, 0..4), (2, 0..5), (3, 1..2)]);
}

#[test]
fn the_deciding_token_may_lie_past_the_rule() {
    let productions = Ahead.parse_productions("a = b c d = e =").unwrap();
    assert_eq!(productions, [("a", vec!["b", "c"]), ("d", vec![]), ("e", vec![])]);
}

#[test]
fn errors_keep_their_place_and_their_set() {
    assert_fails(Ahead.parse_field("{a b}"), 3..4, "= }");
    assert_fails(Ahead.parse_late("a.b."), 3..4, "( =");
    assert_fails(Ahead.parse_late("a="), 1..2, "$ .");
    assert_fails(Ahead.parse_productions("a = b ."), 6..7, "$ = ID");
    assert_eq!(names(Ahead::LATE.expected_at("a.b=", 3)), "( =");
}

#[test]
fn lookahead_does_not_get_round_a_non_associative_operator() {
    ll1::grammar! {
        struct G;
        #[lookahead(2)]
        pub rule e {
            #[nonassoc(1)] e "=" e,
            #[postfix(3)] e "!",
            #[nonassoc(1)] e "!" "a" e,
            "x",
        }
    }
    assert!(G.parse_e("x!=x!").is_ok() && G.parse_e("x!ax").is_ok());
    assert_eq!(G.parse_e("x=x!=x").unwrap_err().span(), 4..5);
    assert!(G.parse_e("x=x!ax").is_err());
}

#[test]
fn an_error_among_the_tokens_that_a_choice_has_seen_expects_what_any_arm_would() {
    grammar! {
        struct G;
        token ID = "[a-z]";
        pub rule all { ("(" item ")" | "[" item "]" | "{" chain* "}")* }
        #[lookahead(2)]
        rule item { ID "=" ID, ID }
        #[lookahead(3)]
        rule chain { ID ID ":", ID }
    }
    let chain = format!("{{{})", "a".repeat(50));
    let cases = [("(a]", 2..3, ") ="), ("(a)[a)", 5..6, "= ]"), (&chain, 51..52, ": ID }")];
    for (source, span, expected) in cases {
        assert_fails(G.parse_all(source), span.clone(), expected);
        assert_fails(Err::<(), _>(G::ALL.check(source).remove(0)), span.clone(), expected);
        assert_eq!(names(G::ALL.expected_at(source, span.start)), expected);
    }
}

#[test]
fn a_token_that_an_attribute_will_refuse_is_not_expected() {
    grammar! {
        struct G;
        #[lookahead(2)]
        pub rule e { #[nonassoc(1)] e "<" e, #[left(2)] e "<" "<" e, #[nonassoc(1)] e "=" e, "x" }
    }
    assert_fails(G.parse_e("x<x?"), 3..4, "$ <");
    assert_fails(G.parse_e("x<x<x"), 4..5, "<");
}
