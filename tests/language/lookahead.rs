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
