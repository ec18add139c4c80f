//! `#[partial]`.

use std::cell::Cell;

use ll1::grammar;

use crate::support::{assert_fails, compile_errors, names};

grammar! {
    struct Front;

    skip r"\s+";
    token N = "[0-9]+";
    token W = "[a-z]+";
    soft "by" = W;

    #[partial]
    pub rule sum -> u32 {
        #[left(1)] a:sum "+" b:sum => a + b,
        n:N => n.parse()?,
        "(" sum ")",
    }
    pub rule whole -> u32 { sum ";", "by" sum }

    #[partial]
    pub rule list -> Vec<u32> { "[" list<sum, ","> "]" }
    #[partial]
    pub rule words -> Vec<&'src str> { W* }
    #[partial]
    pub rule line -> &'src str { word:W (";" | EOF) => word }

    #[partial]
    #[lookahead]
    pub rule arrow -> &'static str { "(" N* ")" "=>" W => "arrow", "(" N* ")" => "group" }
    #[partial]
    #[lookahead(2)]
    pub rule call -> &'static str { W "(" ")" => "call", W => "name" }
    #[partial]
    #[rewrite]
    pub rule path -> usize { length:path "." W => length + 1, W => 1 }
}

#[test]
fn it_stops_after_the_last_token_that_it_can_take() {
    for rest in ["", " ", " 3", ")", " ; x", " @", "\u{0}\"", " word + 1"] {
        assert_eq!(Front.parse_sum(&format!(" 1 + (2){rest}")), Ok((3, 8)), "{rest:?}");
    }
    assert_eq!(Front.parse_words("a by c 1"), Ok((vec!["a", "by", "c"], 6)));
    assert_eq!(Front.parse_words("  1"), Ok((vec![], 0)));
    assert_eq!(Front.parse_path("a.b.c d.e"), Ok((3, 5)));
}

#[test]
fn it_does_not_give_back_a_token() {
    assert_fails(Front.parse_sum("1 + ;"), 4..5, "( N");
    assert_fails(Front.parse_sum("(1 2"), 3..4, ") +");
    assert!(Front.parse_sum("1 +").unwrap_err().is_incomplete());
}

#[test]
fn other_rules_still_match_all() {
    assert_eq!(Front.parse_whole("1 + 2;"), Ok(3));
    assert_fails(Front.parse_whole("1 2;"), 2..3, "+ ;");
    assert_fails(Front.parse_whole("1; 2"), 3..4, "$");
}

#[test]
fn eof_is_the_real_end() {
    assert_eq!(Front.parse_line("a; b"), Ok(("a", 2)));
    assert_eq!(Front.parse_line("a "), Ok(("a", 1)));
    assert_fails(Front.parse_line("a b"), 2..3, "$ ;");
}

#[test]
fn a_choice_may_look_past_the_stop() {
    assert_eq!(Front.parse_arrow("(1 2) => a b"), Ok(("arrow", 10)));
    assert_eq!(Front.parse_arrow("(1 2) @"), Ok(("group", 5)));
    assert_eq!(Front.parse_call("f() ()"), Ok(("call", 3)));
    assert_eq!(Front.parse_call("f ] @"), Ok(("name", 1)));
}

/// Asserts that all methods of a start rule agree on each text of up to four of these tokens.
macro_rules! assert_alike {
    ($parser:ident, $rule:ident, $parse:ident, $recover:ident, $tokens:expr) => {
        let mut texts = vec![String::new()];
        for _ in 0..4 {
            let longer = |text: &String| $tokens.map(|token| format!("{text}{token}"));
            texts = texts.iter().flat_map(longer).chain([String::new()]).collect();
        }
        for text in texts {
            let parsed = $parser.$parse(&text);
            let (value, errors) = $parser.$recover(&text);
            let tree = $parser::$rule.tree(&text);
            let first = parsed.as_ref().err().map(ll1::Error::span);
            for errors in [&errors[..], &$parser::$rule.check(&text), tree.errors()] {
                assert_eq!(errors.first().map(ll1::Error::span), first, "{text:?}");
            }
            assert_eq!(tree.root().span(), 0..text.len());
            assert!(parsed.is_err() || value == parsed.ok(), "{text:?}");
        }
    };
}

#[test]
fn all_methods_agree() {
    assert_alike!(Front, SUM, parse_sum, recover_sum, ["1 ", "+", "(", ")", "@"]);
    assert_alike!(Front, LINE, parse_line, recover_line, ["a ", ";", "@"]);
    assert_alike!(Front, ARROW, parse_arrow, recover_arrow, ["()", "(", "=>", "a ", "@"]);
    assert_alike!(Front, CALL, parse_call, recover_call, ["f ", "(", ")", "@"]);
    assert_alike!(Text, STRING, parse_string, recover_string, ["\"", "a", "${", "}", " "]);
}

#[test]
fn a_repaired_rule_stops_too() {
    let recover = |source| {
        let (value, errors) = Front.recover_list(source);
        (value, errors.len())
    };
    assert_eq!(recover("[1 2, 3] @ ] ["), (Some((vec![1, 2, 3], 8)), 1));
    assert_eq!(recover("[1 2] 3"), (Some((vec![1, 2], 5)), 1));
    assert_eq!(recover("[(1 + 2, 3] )"), (Some((vec![3, 3], 11)), 1));
    assert_eq!(recover("[1, @ 2] @ ] ["), (Some((vec![1, 2], 8)), 1));
    assert_eq!(recover("[1, 2 and so on"), (Some((vec![1, 2], 5)), 1));
    assert_eq!(recover("[1,, 2, 3, 4, 5,, 6] 7"), (Some((vec![1, 2, 3, 4, 5, 6], 20)), 2));
}

#[test]
fn the_rest_is_one_skipped_leaf() {
    let tree = Front::LIST.tree("[1] @ [");
    let last = tree.root().children().last().unwrap();
    assert_eq!((last.kind(), last.text()), (ll1::NodeKind::Skipped, " @ ["));
}

#[test]
fn nothing_is_expected_after_the_stop() {
    assert_eq!(names(Front::SUM.expected_at("1 2 ", 2)), "$ +");
    assert_eq!(names(Front::SUM.expected_at("1 2 ", 4)), "");
    assert_eq!(names(Front::LIST.expected_at("[] 1 ", 5)), "");
}

grammar! {
    struct Text;

    skip " +";
    token NAME = "[a-z]+";
    #[raw]
    token CHARS = r#"[^"$]+"#;

    #[partial]
    pub rule string -> usize { "\"" parts:(CHARS | "${" NAME "}")* "\"" => parts.len() }
}

#[test]
fn tokens_may_depend_on_the_place() {
    assert_eq!(Text.parse_string(r#""a ${ b } c" d ""#), Ok((3, 12)));
}

grammar! {
    struct Call;

    skip r"\s+";
    token STRING = r#""[a-z )]*""#;

    #[partial]
    pub rule call { "(" list<STRING, ","> ")" }
}

grammar! {
    struct Placed;

    skip r"\s+";
    token STRING = r#""[a-z )]*""#;
    contextual STRING;

    #[partial]
    pub rule call { "(" list<STRING, ","> ")" }
}

#[test]
fn a_mended_token_lets_it_stop() {
    for source in ["(\"a\", \"b)\n@ ) (", "(\"a1\", \"b\")\n@ ) ("] {
        let end = source.find('\n').unwrap();
        for (value, errors) in [Call.recover_call(source), Placed.recover_call(source)] {
            assert_eq!((value, errors.len()), (Some(((), end)), 1), "{errors:?}");
        }
    }
    assert_alike!(Call, CALL, parse_call, recover_call, ["(", "\"", "a", "1", ")", "\n"]);
    assert_alike!(Placed, CALL, parse_call, recover_call, ["(", "\"", "a", "1", ")", "\n"]);
}

grammar! {
    struct Pulling;

    tokens char { "a" = 'a', ";" = ';' }

    #[partial]
    pub rule statement -> usize { letters:"a"* ";" => letters.len() }
}

#[test]
fn no_token_is_pulled_after_a_rule_that_cannot_go_on() {
    let pulled = Cell::new(0);
    let source = "aa;a;";
    let tokens = source.char_indices().map(|(at, letter)| (Ok::<_, ()>(letter), at..at + 1));
    let mut tokens = tokens.inspect(|_| pulled.set(pulled.get() + 1));
    assert_eq!(Pulling.parse_statement_tokens(source, &mut tokens), Ok((2, 3)));
    assert_eq!(pulled.get(), 3);
    assert_eq!(Pulling.recover_statement_tokens(source, &mut tokens), (Some((1, 5)), vec![]));
}

#[test]
fn misuse_is_explained() {
    let errors = compile_errors(r#"struct G; pub rule a { b } #[partial] rule b { "b" }"#);
    assert_eq!(errors, ["`#[partial]` belongs on a `pub rule`"]);
    let errors = compile_errors(r#"#[partial] struct G; pub rule a { "a" }"#);
    assert_eq!(errors, ["`#[partial]` cannot stand here: it belongs on a `pub rule`"]);
}
