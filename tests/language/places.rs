//! `contextual` and `#[raw]` tokens, and named skips.

use ll1::{NodeKind, grammar};

use crate::support::{assert_fails, compile_errors, in_all_modes, names};

grammar! {
    struct Script;

    skip r"\s+";
    skip COMMENT = r"/\*.*?\*/";
    token NAME = "[a-z]+";
    token REGEX = r"/[^/*\n][^/\n]*/";
    #[raw] token CHARS = r#"([^"\\$]|\\.)+"#;
    contextual REGEX;

    pub rule file -> Vec<String> { (expr ";")* }
    pub rule expr -> String {
        #[left(1)] a:expr "in" b:expr => format!("(in {a} {b})"),
        #[left(2)] a:expr "/" b:expr => format!("(div {a} {b})"),
        name:NAME => name.to_owned(),
        regex:REGEX => format!("<{regex}>"),
        "(" expr ")",
        "\"" parts:part* "\"" => format!("[{}]", parts.join("|")),
        #[recover] _ => "?".to_owned(),
    }
    rule part -> String { text:CHARS => text.to_owned(), "${" expr "}" }
}

fn script(source: &str) -> String {
    in_all_modes!(Script, parse_expr, recover_expr, EXPR, source)
}

#[test]
fn a_slash_starts_a_regex_only_where_one_fits() {
    assert_eq!(script("a / b / c"), "(div (div a b) c)");
    assert_eq!(script("/ b / / (/c/) / d"), "(div (div </ b /> </c/>) d)");
}

#[test]
fn strings_interpolate_to_any_depth_and_keep_their_blanks() {
    assert_eq!(script(r#"" a ${ "b ${c}" } /* d */ in""#), "[ a |[b |c]| /* d */ in]");
    assert_eq!(script(r#""" / "}""#), "(div [] [}])");
}

#[test]
fn other_tokens_stay_reserved() {
    assert_fails(Script.parse_expr("a inb"), 2..5, "$ / in");
    assert_fails(Script.parse_expr("in"), 0..2, r"( NAME REGEX \");
}

#[test]
fn the_text_after_a_repair_is_lexed_for_the_new_state() {
    // Without its `;`, the second statement would not be reached, and its text would be names.
    let (value, errors) = Script.recover_file(r#"a "x / y in"; /r/;"#);
    assert_eq!(errors.len(), 1);
    assert!(value.unwrap().concat().contains("[x / y in]"));
    let (value, errors) = Script.recover_file(r#""a ${ (b } c / d"; e;"#);
    assert_eq!((value.unwrap(), errors.len()), (vec!["[a |b| c / d]".into(), "e".into()], 1));
}

#[test]
fn no_repair_turns_code_before_the_error_into_text() {
    let errors = Script::EXPR.check(r#""a ${ b / } c""#);
    assert_eq!(errors.len(), 1);
    assert!(!errors[0].hint().unwrap().contains("${"), "{:?}", errors[0].hint());
}

#[test]
fn completion_knows_the_place() {
    assert_eq!(names(Script::EXPR.expected_at(r#""a ${b} in "#, 11)), r"${ CHARS \");
    assert_eq!(names(Script::EXPR.expected_at(r#""a ${b in "#, 10)), r"( NAME REGEX \");
}

#[test]
fn a_named_skip_is_a_leaf_of_its_own() {
    let tree = Script::EXPR.tree("/* a */ b /* c *//* d */");
    let skipped = tree.root().descendants().filter(|node| node.kind() == NodeKind::Skipped);
    let skipped: Vec<_> =
        skipped.map(|it| (it.text(), it.terminal().map(|it| it.name()))).collect();
    let comment = Some("COMMENT");
    assert_eq!(
        skipped,
        [
            ("/* a */", comment),
            (" ", None),
            (" ", None),
            ("/* c */", comment),
            ("/* d */", comment)
        ]
    );
}

grammar! {
    struct Generics;

    skip " ";
    token NAME = "[a-z]+";
    contextual ">>";

    pub rule e -> String {
        #[left(1)] a:e ">" b:e => format!("(gt {a} {b})"),
        #[left(2)] a:e ">>" b:e => format!("(shr {a} {b})"),
        name:NAME => name.to_owned(),
        "(" ty ")",
    }
    rule ty -> String { text:text<(NAME ("<" ty ">")?)> => text.to_owned() }
}

#[test]
fn two_closers_are_one_sign_only_where_that_fits() {
    let value = in_all_modes!(Generics, parse_e, recover_e, E, "(a<b<c>>) >> d > e");
    assert_eq!(value, "(gt (shr a<b<c>> d) e)");
    assert_eq!(Generics::E.check("a > > b").len(), 1);
}

grammar! {
    struct Settings;

    skip " ";
    token KEY = "[a-z]+";
    token VALUE = r"[^\n ][^\n]*";
    contextual VALUE "[[" "]]" "true";

    pub rule file -> Vec<&str> { list<line, "\n"> }
    rule line -> &str { KEY "=" v:VALUE => v, "[[" k:KEY "]]" => k, "[" "(" n:nested ")" => n }
    rule nested -> &str { "true" => "yes", "[" nested "]" }
}

#[test]
fn a_contextual_token_wins_a_tie_only_against_one_that_does_not_fit() {
    let source = "a = b\ntrue = true\nc = x = y\n[[true]]";
    let value = in_all_modes!(Settings, parse_file, recover_file, FILE, source);
    assert_eq!(value, ["b", "true", "x = y", "true"]);
}

grammar! {
    struct Arrows;

    skip " ";
    token NAME = "[a-z]+";
    token REGEX = "/[^/]+/";
    contextual REGEX;

    #[lookahead]
    pub rule value -> &'static str {
        "(" list<(NAME ("=" value)?), ","> ")" "=>" value => "function",
        list1<(NAME | REGEX | "(" list1<value, ","> ")"), "/"> => "quotient",
    }
}

#[test]
fn under_lookahead_a_token_fits_if_any_reading_takes_it() {
    let kind = |source| in_all_modes!(Arrows, parse_value, recover_value, VALUE, source);
    assert_eq!(kind("(a, b = /x/) => a / b / c"), "function");
    assert_eq!(kind("(a, b / c / d, /e/) / f / g"), "quotient");
}

#[test]
fn only_what_the_lexer_finds_can_be_contextual() {
    let errors = |items: &str| compile_errors(&format!("struct G; pub rule a {{ \"a\" }} {items}"));
    assert_eq!(
        errors("contextual a;"),
        ["`a` cannot be contextual: only a literal or a `token` can"]
    );
    assert_eq!(errors("contextual B;"), ["there is no rule or token `B`"]);
    assert_eq!(
        errors("skip S = \" \"; pub rule b { S }"),
        ["`S` is skipped, so no rule can see it"]
    );
    assert_eq!(
        errors("#[raw] skip \" \";"),
        ["`#[raw]` cannot stand here: it belongs on a `token` item"]
    );
}

#[test]
fn the_new_words_are_not_reserved() {
    let text = "struct G; token scanner = \"s\"; pub rule layout { contextual scanner } rule contextual { \"c\" }";
    assert_eq!(compile_errors(text), [""; 0]);
}
