//! The off-side rule.

use ll1::grammar;

use crate::support::{compile_errors, in_all_modes, names};

grammar! {
    struct Blocks;

    skip r"\s+";
    skip r"#[^\n]*";
    skip r"(?s)/\*.*?\*/";
    skip r"\\\r?\n";
    token NAME = "[a-z]+";
    layout NEWLINE INDENT DEDENT outside "(" ")";

    pub rule file -> String { lines:line* => lines.concat() }
    rule line -> String {
        words:word+ NEWLINE => words.concat() + ";",
        ":" NEWLINE INDENT body:file DEDENT => format!("{{{body}}}"),
    }
    rule word -> String { name:NAME => name.to_owned(), "(" words:word* ")" => words.concat() }
}

fn blocks(source: &str) -> String {
    in_all_modes!(Blocks, parse_file, recover_file, FILE, source)
}

#[test]
fn indents_open_and_close_blocks() {
    assert_eq!(blocks("a\n:\n  b c\n  :\n  \td\ne\n"), "a;{bc;{d;}}e;");
    assert_eq!(blocks(":\r\n  a\r\n  b\r\nc"), "{a;b;}c;");
    assert_eq!(blocks(":\r  a\r  b\rc"), "{a;b;}c;");
}

#[test]
fn the_end_closes_the_line_and_all_blocks() {
    for end in ["", "\n", "  ", "\n\n    ", " # c", "\n # c\n"] {
        assert_eq!(blocks(&format!(":\n :\n  a{end}")), "{{a;}}");
    }
    assert_eq!(blocks(""), "");
    assert_eq!(blocks("\n  # c\n"), "");
}

#[test]
fn empty_lines_and_comments_give_nothing() {
    assert_eq!(blocks("\n\n:\n\n# c\n  a # d\n      \n     # e\n  b\n"), "{a;b;}");
}

#[test]
fn a_break_counts_only_in_white_space_outside_brackets() {
    assert_eq!(blocks("a /*\n */ b \\\n   c (\n d\n  (e\n)\n) f\ng"), "abcdef;g;");
}

#[test]
fn an_indent_that_fits_no_open_one_says_so() {
    for source in [":\n    a\n  b\nc", ":\n\ta\n    b\nc"] {
        let error = Blocks.parse_file(source).unwrap_err();
        assert_eq!(
            error.to_string(),
            "3:1: this indent neither extends nor equals that of an enclosing block"
        );
        let (value, errors) = Blocks.recover_file(source);
        assert_eq!((value.as_deref(), errors.len()), (Some("{a;b;}c;"), 1));
    }
}

#[test]
fn the_indent_that_was_meant_is_not_guessed() {
    let [error] = &Blocks::FILE.check(":\n    a\n  b\nc")[..] else { panic!("not one error") };
    let edits: Vec<_> = error.edits().iter().map(|edit| (edit.span(), edit.text())).collect();
    assert_eq!((error.hint(), edits), (None, vec![(8..10, None)]));
}

#[test]
fn an_indent_needs_a_rule_that_takes_it() {
    assert!(Blocks.parse_file("  a").is_err());
    let error = Blocks.parse_file(":\na").unwrap_err();
    assert_eq!(error.to_string(), "2:1: expected an indented line, found name `a`");
}

#[test]
fn a_missing_bracket_does_not_end_the_layout() {
    let (value, errors) = Blocks.recover_file("a (b\n:\n  c\nd\n");
    assert_eq!((value.as_deref(), errors.len()), (Some("ab;{c;}d;"), 1));
}

#[test]
fn completion_does_not_close_the_line() {
    assert_eq!(names(Blocks::FILE.expected_at(":\n  a ", 6)), "( NAME NEWLINE");
    assert_eq!(names(Blocks::FILE.expected_at(":\n  ", 4)), "( : DEDENT NAME");
}

#[test]
fn faulty_items_are_explained() {
    let errors = |item: &str| compile_errors(&format!("struct G; {item} pub rule a {{ \"|\" }}"));
    assert_eq!(
        errors("layout A B;"),
        ["expected three names, as in `layout NEWLINE INDENT DEDENT;`"]
    );
    assert_eq!(
        errors("layout A B C outside \"|\";"),
        ["expected the bracket that closes the last one"]
    );
    assert_eq!(
        errors("layout A B C outside \"|\" \"|\";"),
        ["a token cannot both open and close brackets"]
    );
}

grammar! {
    struct Fields;

    skip r"\s+";
    token KEY = "[a-z]+";
    #[raw] token VALUE = r"[^\r\n]+";
    layout NEWLINE INDENT DEDENT;

    pub rule file -> Vec<Option<&str>> { field* }
    rule field -> Option<&str> { KEY ":" value:VALUE? NEWLINE => value }
}

#[test]
fn a_line_can_end_where_a_raw_token_fits() {
    let value = in_all_modes!(Fields, parse_file, recover_file, FILE, "a:\nb: 1\r\nc:\r\n\nd:");
    assert_eq!(value, [None, Some(" 1"), None, None]);
}
