//! `ll1::Error`, and what it says of a syntax error.

use std::error::Error as _;

use ll1::{Error, ErrorKind, grammar};

use crate::support::assert_fails;

grammar! {
    struct Syntax;

    skip r"\s+";
    skip r"#[^\r\n]*";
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
        ("a\rb\r\r 1", (4, 2)),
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

#[test]
fn errors_can_be_cloned_and_compared() {
    let error = Failing.parse_byte("999").unwrap_err();
    let clone = error.clone();
    assert!(clone.source().unwrap().is::<std::num::ParseIntError>());
    assert_eq!(Failing.parse_byte(&String::from("999")), Err(clone));
    assert_ne!(Failing.parse_byte(" 999"), Err(error));
}

const LET: &str = "let x = 999;";

grammar! {
    struct Failing;

    skip r" +";
    token N = "[0-9]+";
    token QUOTED = "'[^']*'";
    #[label = "the end of the line"]
    token BREAK = r"\n";

    pub rule byte -> u8 { n:N => n.parse()? }
    pub rule own { "let" "x" "=" (_, at):spanned<N> ";" => Err(Error::new(LET, at, "too big"))? }
    pub rule piece { "=" n:N => return Err(Error::new(n, 1..2, "bad digit")) }
    pub rule nested { "=" text:QUOTED => drop(Syntax.parse_array(text.trim_matches('\''))?) }
    pub rule copied { "=" text:QUOTED => drop(Syntax.parse_array(&text.replace('\'', ""))?) }
    pub rule echo { text:QUOTED => return Err(format!("unknown {text}")) }
    pub rule ticks { "`" BREAK }

    pub rule and { #[left(1)] and "AND" and, between }
    rule between {
        N,
        #[left(1)] between "BETWEEN" between "AND" between,
        #[left(2)] between ("+" | "-" | "*" | "/" | "<" | ">" | "=") between,
    }
}

#[test]
fn an_error_that_an_action_returns_keeps_its_place() {
    let place = |error: Error| (error.span(), error.to_string());
    for source in [LET, &String::from(LET)] {
        assert_eq!(Failing.parse_own(source).map_err(place), Err((8..11, "1:9: too big".into())));
        assert_eq!(Failing.recover_own(source).1, [Failing.parse_own(source).unwrap_err()]);
    }
    assert_eq!(Failing.parse_piece("= 123").map_err(place), Err((3..4, "1:4: bad digit".into())));
}

#[test]
fn the_error_of_another_parser_is_placed_in_this_source() {
    let error = Failing.parse_nested("= '[1 2]'").unwrap_err();
    assert_eq!(error.to_string(), "1:7: expected `,` or `]`, found number `2`");
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 6..7));
    let error = Failing.parse_copied("= '[1 2]'").unwrap_err();
    assert_eq!(error.to_string(), "1:1: 1:4: expected `,` or `]`, found number `2`");
}

#[test]
fn no_message_holds_a_control_character() {
    let message = |source| Failing.parse_echo(source).unwrap_err().message().to_owned();
    assert_eq!(message("'\u{1b}[2J\u{7}\r\u{9b}'"), r"unknown '\u{1b}[2J\u{7}\r\u{9b}'");
    assert_eq!(message("'a\u{202e}b\u{200d}'"), r"unknown 'a\u{202e}b\u{200d}'");
    assert_eq!(message("'👩\u{200d}🚀\u{a0}'"), "unknown '👩\u{200d}🚀\u{a0}'");
    for invisible in ['\u{1b}', '\u{ad}', '\u{200e}', '\u{2003}', '\u{2060}', '\u{fe0f}'] {
        let source = format!("[1 {invisible}");
        let error = Failing.parse_byte(&source[3..]).unwrap_err();
        let code = format!("{:x}", u32::from(invisible));
        assert!(error.message().to_lowercase().contains(&code), "{error}");
        let tree = Failing::BYTE.tree(&source);
        let all = format!("{error} {error:?} {tree:?} {:?}", tree.errors()[0].hint());
        assert!(!all.contains(invisible), "{all}");
    }
}

#[test]
fn a_required_token_is_not_called_an_operator() {
    let message = |source| Failing.parse_and(source).unwrap_err().message().to_owned();
    assert_eq!(message("1 BETWEEN 2 3"), "expected `AND` or an operator, found n `3`");
    assert_eq!(message("1 2"), "expected an operator or end of input, found n `2`");
}

#[test]
fn backticks_and_line_breaks_read_well() {
    let message = |source| Failing.parse_ticks(source).unwrap_err().message().to_owned();
    assert_eq!(message("\n"), "expected \"`\", found the end of the line");
    assert_eq!(message("`'`'"), "expected the end of the line, found quoted \"'`'\"");
}

#[cfg(feature = "miette")]
#[test]
fn it_is_a_diagnostic_of_miette() {
    use miette::Diagnostic;

    let error = Syntax::ASSIGNMENT.check("a = [1, 2;").remove(0);
    let labels =
        error.labels().unwrap().map(|label| (label.offset(), label.len(), label.primary()));
    assert_eq!(labels.collect::<Vec<_>>(), [(9, 1, true), (4, 1, false)]);
    assert_eq!(error.help().unwrap().to_string(), error.hint().unwrap());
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
    fn a_lone_carriage_return_ends_a_line() {
        assert!(render("a\rb 1\rc").ends_with("in.txt:2:3\n  |\n2 | b 1\n  |   ^"));
    }

    #[test]
    fn an_early_end_shows_the_unfinished_line() {
        let source = "a\n\n\n# note\n\n";
        let snippet = "in.txt:1:2\n  |\n1 | a\n  |  ^ the input ends here";
        assert!(render(source).ends_with(snippet), "{}", render(source));
        assert!(Syntax::NAMES.check(source)[0].render("in.txt", source).contains(snippet));
    }

    #[test]
    fn a_line_is_shown_once_with_all_its_marks() {
        let check = |source: &str| Syntax::ASSIGNMENT.check(source)[0].render("in.txt", source);
        let rendered = check("a = [1, 2;");
        assert!(
            rendered.contains("\n1 | a = [1, 2;\n  |     -    ^\n  |     unclosed\n"),
            "{rendered}"
        );
        let rendered = check(&format!("a = [1{};", ", 2".repeat(1000)));
        assert!(rendered.matches("1 |").count() == 1 && rendered.len() < 800, "{rendered}");
        let rendered = check(&format!("a = [1{}, 2;", "\n".repeat(9)));
        assert!(rendered.contains("\n 1 | a = [1\n   |     - unclosed\n10 | , 2;\n"), "{rendered}");
    }

    #[test]
    fn a_repair_on_another_line_is_shown_there() {
        let source = "use a\n\nas b\n\n";
        let rendered = Syntax::IMPORT.check(source)[0].render("in.txt", source);
        assert_eq!(rendered.matches(" | as b").count(), 1, "{rendered}");
        let source = "a = [1\n\n2];";
        let rendered = Syntax::ASSIGNMENT.check(source)[0].render("in.txt", source);
        assert!(
            rendered.contains("1 | a = [1\n  |       + insert `,`\n3 | 2];\n  | ^\n"),
            "{rendered}"
        );
    }

    #[test]
    fn no_control_character_is_shown() {
        let source = "'\u{1b}[2J\u{7}\u{200e}'";
        let rendered = super::Failing.parse_echo(source).unwrap_err().render("\u{1b}", source);
        assert!(!rendered.contains(['\u{1b}', '\u{7}', '\u{200e}']), "{rendered}");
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
