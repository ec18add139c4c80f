//! `ll1::Error`, and what it says of a syntax error.

use ll1::{Error, ErrorKind, grammar};

use crate::support::assert_fails;

grammar! {
    struct Syntax;

    skip r"\s+";
    token NUMBER = "[0-9]+";
    #[label = "a name"]
    token ID = r"\p{L}+";

    pub rule array { "[" list<NUMBER, ","> "]" }
    pub rule shared { marked ";", "(" marked ")" }
    rule marked { ID "!"? }
    pub rule import { "use" ID ("as" ID)? ";" }
    pub rule sum { NUMBER ("+" NUMBER)* }
    pub rule assignment { ID "=" value ";" }
    #[label = "a value"]
    rule value { NUMBER, array }
    pub rule names { ID* ";" }
}

#[test]
fn it_is_an_error_that_can_be_sent_and_kept() {
    fn boxed(error: Error) -> Box<dyn std::error::Error + Send + Sync + 'static> {
        Box::new(error)
    }
    let error = boxed(Syntax.parse_array(&String::from("[1, 2 3]")).unwrap_err());
    assert_eq!(error.to_string(), "1:7: expected `,` or `]`, found number `3`");
    assert!(error.source().is_none());
}

#[test]
fn the_kind_says_what_was_found() {
    let found = |text| Syntax.parse_array(text).map_err(|error| (error.kind(), error.span()));
    assert_eq!(found("[1 22]"), Err((ErrorKind::UnexpectedToken, 3..5)));
    assert_eq!(found("[1"), Err((ErrorKind::UnexpectedEnd, 2..2)));
    assert_eq!(found("[1 €]"), Err((ErrorKind::InvalidToken, 3..6)));
}

#[test]
fn the_expected_tokens_are_exact() {
    assert_fails(Syntax.parse_shared("x"), 1..1, "! ;");
    assert_fails(Syntax.parse_shared("x )"), 2..3, "! ;");
    assert_fails(Syntax.parse_import("use a 7"), 6..7, "; as");
    assert_fails(Syntax.parse_sum("1 2"), 2..3, "$ +");
}

#[test]
fn a_terminal_is_spelled_as_in_the_grammar() {
    let error = Syntax.parse_array("[").unwrap_err();
    let mut found: Vec<_> = error.expected().map(|each| (each.name(), each.literal())).collect();
    found.sort_unstable();
    assert_eq!(found, [("\"]\"", Some("]")), ("NUMBER", None)]);
}

#[test]
fn labels_change_the_message_but_not_the_set() {
    let message = |text| Syntax.parse_assignment(text).unwrap_err().to_string();
    assert_eq!(message("1"), "1:1: expected a name, found number `1`");
    assert_eq!(message("a = ;"), "1:5: expected a value, found `;`");
    assert_eq!(message("a = ["), "1:6: expected `]` or number, found end of input");
    assert_fails(Syntax.parse_assignment("a = ;"), 4..5, "NUMBER [");
}

#[test]
fn columns_count_characters() {
    let cases = [
        ("a\r\nb\r\n 1", (3, 2)),
        ("\ta\t1", (1, 4)),
        ("日本語 1", (1, 5)),
        ("\u{feff}a 1", (1, 3)),
        ("a\nb", (2, 2)),
        ("a\n", (2, 1)),
        ("", (1, 1)),
    ];
    for (source, (line, column)) in cases {
        let error = Syntax.parse_names(source).unwrap_err();
        assert_eq!((error.line(), error.column()), (line, column), "{source:?}");
        assert!(error.to_string().starts_with(&format!("{line}:{column}: expected")));
    }
}

#[cfg(feature = "render")]
mod render {
    use super::Syntax;

    fn render(source: &str) -> String {
        Syntax.parse_names(source).unwrap_err().render("in.txt", source)
    }

    #[test]
    fn it_has_the_style_of_rustc() {
        let lines = [
            "error: expected `;` or a name, found number `12`",
            " --> in.txt:2:3",
            "  |",
            "2 | b 12 c",
            "  |   ^^",
        ];
        assert_eq!(render("a\r\nb 12 c\r\nd"), lines.join("\n"));
    }

    #[test]
    fn the_underline_stands_under_its_token() {
        assert!(render("日本語 1").ends_with("1 | 日本語 1\n  |        ^"));
        assert!(render("\ta 1").ends_with("1 |     a 1\n  |       ^"));
        assert!(render("\u{feff}a 1").ends_with("1 | a 1\n  |   ^"));
        assert!(render("a").ends_with("1 | a\n  |  ^"));
    }

    #[test]
    fn a_huge_line_renders_short() {
        let half = "abcdefghi ".repeat(500_000);
        let rendered = render(&format!("{half}1 {half}"));
        assert!(rendered.contains("in.txt:1:5000001") && rendered.len() < 500, "{rendered}");
    }

    #[test]
    fn another_source_does_no_harm() {
        let error = Syntax.parse_names("a b c 1").unwrap_err();
        assert!(error.render("in.txt", "é").starts_with("error: expected"));
    }
}
