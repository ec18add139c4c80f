//! `mistaken`: spellings from other languages.

use ll1::{Error, grammar};
use logos::Logos;

use crate::support::{compile_errors, mended};

grammar! {
    struct Tests;
    skip r"\s+";
    token NAME = "[a-z]+";
    mistaken "!=" "<>" "!==" for "~=";
    mistaken "&&" for "and";
    mistaken "elif" for "elseif";
    mistaken "=" ":" for "==";
    mistaken ":" for "then";

    pub rule block { statement* }
    rule statement { NAME "=" test, "if" test "then" block ("elseif" test "then" block)* "end" }
    rule test { NAME (("~=" | "==" | "<" | ">" | "and") NAME)* }
}

/// The message of the only error, which `parse_*` gives too, and the source after its edits.
fn outcome(source: &str) -> (String, String) {
    let errors: Vec<Error> = Tests::BLOCK.check(source);
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert_eq!(Tests.parse_block(source).unwrap_err().to_string(), errors[0].to_string());
    (errors[0].to_string(), mended(source, &errors))
}

#[test]
fn the_error_and_the_repair_name_the_right_token() {
    for (source, message, meant) in [
        ("x = a != b", "1:7: unexpected `!=`: did you mean `~=`?", "x = a ~= b"),
        ("x = a !== b", "1:7: unexpected `!==`: did you mean `~=`?", "x = a ~= b"),
        ("x = a <> b", "1:8: unexpected `<>`: did you mean `~=`?", "x = a ~= b"),
        ("x = a&&b", "1:6: unexpected `&&`: did you mean `and`?", "x = a and b"),
        ("if a = b then end", "1:6: unexpected `=`: did you mean `==`?", "if a == b then end"),
    ] {
        assert_eq!(outcome(source), (message.to_owned(), meant.to_owned()));
    }
}

#[test]
fn a_word_may_pass_for_a_name_until_the_next_token() {
    let (message, meant) = outcome("if a then elif b then end");
    assert_eq!(
        message,
        "1:16: expected `=`, found name `b`; did you mean `elseif` instead of `elif`?"
    );
    assert_eq!(meant, "if a then elseif b then end");
}

#[test]
fn of_several_meanings_the_repair_takes_the_one_that_parses() {
    assert_eq!(outcome("if a: x = b end").1, "if a then x = b end");
    assert_eq!(outcome("if a : b then end").1, "if a == b then end");
}

#[test]
fn it_is_not_named_where_it_would_not_fit() {
    assert_eq!(outcome("x = != b").0, "1:5: expected name, found invalid token `!`");
    assert_eq!(outcome("x = < b").0, "1:5: expected name, found `<`");
}

#[test]
fn valid_input_stays_valid() {
    Tests.parse_block("elif = elif").unwrap();
}

#[test]
fn it_works_with_an_enum() {
    #[derive(Logos)]
    #[logos(skip " ")]
    enum Token {
        #[token("a")]
        A,
        #[token("~=")]
        Differs,
    }
    grammar! {
        struct Own;
        lexer Token { "a" = Token::A, "~=" = Token::Differs }
        mistaken "!=" for "~=";
        pub rule test { "a" "~=" "a" }
    }
    assert_eq!(
        Own.parse_test("a != a").unwrap_err().message(),
        "unexpected `!=`: did you mean `~=`?"
    );
    assert_eq!(mended("a != a", &Own::TEST.check("a != a")), "a ~= a");
}

#[test]
fn its_mistakes_are_compile_errors() {
    for (item, message) in [
        (r#"mistaken "~=" for "!=";"#, r#"no rule uses `"!="`"#),
        (r#"mistaken "~=" for "~=";"#, r#"`"~="` cannot be a mistake for itself"#),
        (r#"mistaken "" for "~=";"#, "a mistaken spelling cannot be empty"),
        (r#"mistaken "! " for "~=";"#, "a mistaken spelling cannot start or end with a blank"),
        (r#"mistaken "!" "!" for "~=";"#, r#"`"!"` is already listed as a mistake for this token"#),
        (r#"mistaken "!=" = "~=";"#, "expected another spelling or `for`"),
        (r#"mistaken "!=" for NAME;"#, "expected the right token in quotes"),
    ] {
        let errors = compile_errors(&format!(r#"struct G; {item} pub rule s {{ "~=" }}"#));
        assert!(matches!(&errors[..], [only] if only.starts_with(message)), "{errors:?}");
    }
}

#[test]
fn it_is_no_reserved_word() {
    let grammar = r#"struct G; pub rule s { mistaken "b" } rule mistaken { "a" }"#;
    assert_eq!(compile_errors(grammar), [""; 0]);
}
