//! Tokens that are declared in place.

use ll1::{ErrorKind, grammar};

/// The rest of a comment that may hold others.
fn nested_comment(_: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

grammar! {
    struct Words;

    skip r"\s+";
    skip r"//[^\n]*";
    skip r"/\*", extend = nested_comment;
    token HEX = r"[0-9a-f]+h";
    token NAME = r"[\p{L}0-9]+";
    token RAW = r#"r#*""#, extend = |start, rest| {
        let end = format!("\"{}", &start[1..start.len() - 1]);
        Some(rest.find(&end)? + end.len())
    };

    pub rule words -> Vec<(&'static str, &'src str)> { word* }
    rule word -> (&'static str, &'src str) {
        text:("if" | "<" | "<=" | "<<=" | "/" | "→") => ("literal", text),
        text:HEX => ("hex", text),
        text:NAME => ("name", text),
        text:RAW => ("raw", text),
    }
}

fn lex(source: &str) -> Vec<(&'static str, &str)> {
    Words.parse_words(source).unwrap()
}

#[test]
fn the_longest_match_wins() {
    assert_eq!(lex("iffy ffhh"), [("name", "iffy"), ("name", "ffhh")]);
    let signs: Vec<&str> = lex("<<=<=<<→/").into_iter().map(|word| word.1).collect();
    assert_eq!(signs, ["<<=", "<=", "<", "<", "→", "/"]);
}

#[test]
fn at_equal_length_a_literal_wins_and_then_the_earlier_pattern() {
    assert_eq!(lex("if ffh IF"), [("literal", "if"), ("hex", "ffh"), ("name", "IF")]);
}

#[test]
fn skips_repeat_and_extend() {
    assert_eq!(lex("a // b\n/* c /* d */ e */ é // end"), [("name", "a"), ("name", "é")]);
}

#[test]
fn a_closure_extends_a_token() {
    assert_eq!(lex(r##"r#"a"b"# c"##), [("raw", r##"r#"a"b"#"##), ("name", "c")]);
}

#[test]
fn a_callback_that_gives_none_makes_an_invalid_token() {
    for source in ["a r\"open", "a /* /* */"] {
        let error = Words.parse_words(source).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 2..4));
    }
}

#[test]
fn a_callback_that_leaves_the_text_or_cuts_a_character_makes_an_invalid_token() {
    grammar! {
        struct Counted;
        token FIELD = r"[0-9]:", extend = |count, _| count[..1].parse().ok();
        pub rule field -> &'src str { FIELD }
    }
    assert_eq!(Counted.parse_field("2:é").unwrap(), "2:é");
    for source in ["1:é", "9:a"] {
        assert_eq!(Counted.parse_field(source).unwrap_err().kind(), ErrorKind::InvalidToken);
    }
}

#[test]
fn only_a_leading_byte_order_mark_is_skipped() {
    assert_eq!(lex("\u{feff}if"), [("literal", "if")]);
    assert_eq!(Words.parse_words("if \u{feff}").unwrap_err().span(), 3..6);
}

#[test]
fn ignore_case_applies_to_literals_alone() {
    grammar! {
        #[ignore_case]
        struct Query;
        skip " ";
        token COLUMN = "[a-z]+";
        pub rule query -> (&'src str, &'src str) {
            verb:("select" | "löschen") column:COLUMN ("End" "END")? => (verb, column),
        }
    }
    assert_eq!(Query.parse_query("SeLeCt selected end eND").unwrap(), ("SeLeCt", "selected"));
    assert_eq!(Query.parse_query("LÖSCHEN a").unwrap(), ("LÖSCHEN", "a"));
    assert_eq!(Query.parse_query("select A").unwrap_err().kind(), ErrorKind::InvalidToken);
}

#[test]
fn a_literal_is_no_regex_and_may_be_blank() {
    grammar! {
        struct Signs;
        skip r"[ \n]";
        pub rule signs -> Vec<&'src str> { (".*" | "[" | "\\" | "\"" | "\n" | r"\d")* }
    }
    let signs = Signs.parse_signs(".* [\\ \"\n\\d").unwrap();
    assert_eq!(signs, [".*", "[", "\\", "\"", "\n", "\\d"]);
}

#[test]
fn a_grammar_needs_no_token() {
    grammar! {
        struct Nothing;
        pub rule nothing { () }
    }
    assert!(Nothing.parse_nothing("").is_ok());
    assert_eq!(Nothing.parse_nothing("é").unwrap_err().span(), 0..2);
}

#[test]
fn a_callback_may_be_a_function_of_the_struct() {
    grammar! {
        struct Rest;
        token LINE = "#", extend = Self::all;
        pub rule line -> &'src str { LINE }
    }
    impl Rest {
        fn all(_: &str, rest: &str) -> Option<usize> {
            Some(rest.len())
        }
    }
    assert_eq!(Rest.parse_line("# a").unwrap(), "# a");
}
