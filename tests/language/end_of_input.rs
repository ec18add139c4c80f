//! `EOF` in a pattern.

use ll1::logos::Logos;
use ll1::{Span, grammar};

use crate::support::{assert_fails, compile, compile_errors, names};

grammar! {
    struct Lines;

    skip " ";
    token W = "[a-z]+";

    pub rule file -> Vec<(&'src str, Span)> { lines:line* EOF => lines }
    rule line -> (&'src str, Span) { at @ word:W (EOF | ";") => (word, at) }

    pub rule values -> Vec<(&'src str, ())> { (W (";" | EOF))* }
    pub rule twice -> (&'src str, ((), Span), &'src str) { text<(W EOF)> spanned<EOF> text<EOF> }
    pub rule block { "{" (line | block)* "}" }
    pub rule labelled { W end_of_line }
    #[label = "the end of the line"]
    rule end_of_line { ";" | EOF }
}

/// Asserts that all methods of a start rule agree on each short text of these letters.
macro_rules! assert_alike {
    ($parser:ident, $rule:ident, $parse:ident, $recover:ident, $letters:expr) => {
        for text in texts($letters) {
            let parsed = $parser.$parse(&text);
            let (value, errors) = $parser.$recover(&text);
            let tree = $parser::$rule.tree(&text);
            let first = parsed.as_ref().err().map(ToString::to_string);
            for errors in [&errors[..], &$parser::$rule.check(&text), tree.errors()] {
                assert_eq!(errors.first().map(ToString::to_string), first, "{text:?}");
            }
            assert_eq!(tree.root().span(), 0..text.len());
            assert!(!tree.dump().contains('$'), "{}", tree.dump());
            let next = names($parser::$rule.expected_at(&text, text.len()));
            match parsed {
                Ok(parsed) => assert!(value == Some(parsed) && next.contains('$'), "{text:?}"),
                Err(error) if error.span().is_empty() => assert_eq!(names(error.expected()), next),
                Err(_) => {}
            }
        }
    };
}

/// All of up to four letters, each with a blank after it.
fn texts(letters: &str) -> Vec<String> {
    let mut texts = vec![String::new()];
    let mut next = 0;
    while texts[next].len() < 8 {
        let start = texts[next].clone();
        texts.extend(letters.chars().map(|letter| format!("{start}{letter} ")));
        next += 1;
    }
    texts
}

#[test]
fn the_last_item_may_lack_its_terminator() {
    assert_eq!(Lines.parse_file("").unwrap(), []);
    assert_eq!(Lines.parse_file("a; b;").unwrap(), [("a", 0..2), ("b", 3..5)]);
    assert_eq!(Lines.parse_values("a; b").unwrap(), [("a", ()), ("b", ())]);
    assert_fails(Lines.parse_file("a b"), 2..3, "$ ;");
}

#[test]
fn it_adds_nothing_to_a_span_or_a_tree() {
    assert_eq!(Lines.parse_file(" a  ").unwrap(), [("a", 1..2)]);
    assert_eq!(Lines.parse_twice(" a  ").unwrap(), ("a", ((), 2..2), ""));
    let lines = ["file 0..3", "  line 0..1", r#"    W 0..1 "a""#, r#"  skipped 1..3 "  ""#];
    assert_eq!(Lines::FILE.tree("a  ").dump().lines().collect::<Vec<_>>(), lines);
}

#[test]
fn the_end_is_expected_only_where_the_whole_input_can_end() {
    assert_fails(Lines.parse_block("{ a"), 3..3, ";");
    assert_fails(Lines.parse_block("{ a }"), 4..5, ";");
    let error = Lines.parse_labelled("a b").unwrap_err();
    assert_eq!(error.message(), "expected the end of the line, found w `b`");
}

#[test]
fn recovery_never_makes_it_up() {
    let (lines, errors) = Lines.recover_file("a b; c");
    assert_eq!((lines.unwrap().len(), errors.len()), (3, 1));
    // Too much for a repair, so the line is given up. The lines after it are not.
    let tree = Lines::FILE.tree("a { { { { { b; c");
    assert_eq!(tree.root().children().filter(|node| node.rule() == Some("line")).count(), 3);
}

#[test]
fn all_methods_agree() {
    assert_alike!(Lines, FILE, parse_file, recover_file, "a;{?");
    assert_alike!(Lines, BLOCK, parse_block, recover_block, "a;{}");
    assert_alike!(Lines, TWICE, parse_twice, recover_twice, "a;");
}

grammar! {
    struct Choices;

    skip " ";

    #[lookahead(3)]
    pub rule fixed -> u8 { "a" "b" EOF => 0, "a" "b" "c" => 1, "a" EOF => 2 }

    #[lookahead]
    pub rule searched -> u8 { nest EOF EOF => 0, nest "c" => 1 }
    rule nest { "a" nest? ("b" | EOF) }

    pub rule preferred -> Vec<u8> { pick* }
    #[prefer_first]
    rule pick -> u8 { "a" EOF => 0, "a" => 1, "b" "a"* EOF => 2, "b" => 3 }

    #[rewrite]
    pub rule factored -> (u8, Span) {
        first:one EOF at:spanned<EOF> => (first, at.1),
        at @ second:two "b" => (second, at),
        at @ (first, _):factored "c" => (first, at),
    }
    rule one -> u8 { "a" => 1 }
    rule two -> u8 { "a" => 2 }

    pub rule greedy -> bool { "a" #[greedy] end:EOF? "b"? => end.is_some() }

    pub rule operators -> u8 {
        #[left(1)] a:operators "b" b:operators => a + b,
        #[postfix(2)] a:operators "c" ("c" | EOF) => 2 * a,
        "a" => 1,
    }
}

#[test]
fn it_decides_choices_under_each_attribute() {
    assert_eq!(["a b", "a b c", "a"].map(|text| Choices.parse_fixed(text).unwrap()), [0, 1, 2]);
    let searched = ["a a b", "a a b b", "a a b b c"].map(|it| Choices.parse_searched(it).unwrap());
    assert_eq!(searched, [0, 0, 1]);
    assert_eq!(Choices.parse_preferred("a b a b a").unwrap(), [1, 3, 1, 2]);
    assert_eq!(Choices.parse_preferred("a a").unwrap(), [1, 0]);
    assert_eq!(Choices.parse_factored("a ").unwrap(), (1, 1..1));
    assert_eq!(Choices.parse_factored("a b c ").unwrap(), (2, 0..5));
    assert_eq!(["a", "a b"].map(|text| Choices.parse_greedy(text).unwrap()), [true, false]);
    assert_eq!(Choices.parse_operators("a c c b a c").unwrap(), 4);

    assert_alike!(Choices, FIXED, parse_fixed, recover_fixed, "abc");
    assert_alike!(Choices, SEARCHED, parse_searched, recover_searched, "abc");
    assert_alike!(Choices, PREFERRED, parse_preferred, recover_preferred, "abc");
    assert_alike!(Choices, FACTORED, parse_factored, recover_factored, "abc");
    assert_alike!(Choices, GREEDY, parse_greedy, recover_greedy, "abc");
    assert_alike!(Choices, OPERATORS, parse_operators, recover_operators, "abc");
}

#[derive(Logos)]
#[logos(crate = ll1::logos, skip " ")]
enum Token {
    #[token("a")]
    A,
    #[token(";")]
    Semicolon,
}

grammar! {
    struct Own;

    lexer Token { "a" = Token::A, ";" = Token::Semicolon }

    pub rule file -> Vec<Span> { line* }
    rule line -> Span { at @ "a" (";" | EOF) => at }
}

#[test]
fn it_works_with_a_lexer_block() {
    let text = "a; a  ";
    assert_eq!(Own.parse_file(text).unwrap(), [0..2, 3..4]);
    assert_eq!(Own.parse_file_tokens(text, Token::lexer(text).spanned()).unwrap(), [0..2, 3..4]);
    assert_alike!(Own, FILE, parse_file, recover_file, "a;?");
}

grammar! { struct AsToken; token EOF = "!"; pub rule s -> Vec<&'src str> { EOF* } }
grammar! { struct AsRule; pub rule s -> Vec<u8> { EOF* } rule EOF -> u8 { "!" => 1 } }
grammar! { struct AsParameter; pub rule s { many<"!"> EOF } rule many<EOF> { EOF* } }

#[test]
fn a_name_of_the_grammar_hides_it() {
    assert_eq!(AsToken.parse_s("!!").unwrap(), ["!", "!"]);
    assert_eq!(AsRule.parse_s("!!").unwrap(), [1, 1]);
    assert!(AsParameter.parse_s("!!").is_ok());
}

#[test]
fn what_would_never_end_is_refused() {
    for (arms, fault) in [
        ("EOF*", "repeat"),
        ("EOF+", "repeat"),
        (r#"("w" | EOF)*"#, "repeat"),
        ("list<EOF, EOF>", "repeat"),
        (r#"list_trailing<end, end>"#, "repeat"),
        (r#"("w"? end)*"#, "repeat"),
        (r#"EOF s, "w""#, "recurse"),
        (r#"end "x"? s "y", "w""#, "recurse"),
        (r#"s end, "w""#, "recurse"),
        (r#"#[prefix(1)] EOF s, "w""#, "recurse"),
        (r#"#[postfix(1)] s EOF, "w""#, "recurse"),
        (r#"#[left(1)] s EOF s, "w", EOF"#, "recurse"),
    ] {
        for attribute in ["", "#[rewrite]", "#[prefer_first]"] {
            let rules = format!(r#"pub rule s {{ {arms} }} rule end {{ ";" | EOF }}"#);
            let errors = compile_errors(&format!("{attribute} struct G; {rules}"));
            let message = format!("would {fault} for ever at the end of the input");
            assert!(errors.iter().any(|error| error.ends_with(&message)), "{arms}: {errors:?}");
            assert_eq!(errors.len(), 1, "{arms}: {errors:?}");
        }
    }
    for arms in ["(EOF?)*", r#"EOF? s "x", "w""#, r#"s EOF?, "w""#, "EOF s"] {
        let text = format!("#[rewrite] #[prefer_first] struct G; pub rule s {{ {arms} }}");
        assert!(compile(&text).parser.is_none(), "{arms}");
    }
}

#[test]
fn the_work_at_the_end_is_bounded() {
    let rule = |n: usize| format!(r#"rule r{n} {{ r{0} r{0}, "x{n}" }}"#, n + 1);
    let rules: String = (0..40).map(rule).collect();
    let errors = compile_errors(&format!("struct G; pub {rules} rule r40 {{ EOF }}"));
    assert!(
        matches!(&errors[..], [only] if only.contains("at the end of the input")),
        "{errors:?}"
    );
}

#[test]
fn messages_show_the_way() {
    for (items, advice) in [
        (r#"pub rule s { ("w"? ("\n" | EOF))* }"#, r#"`("w" ("\n" | EOF) | "\n")*`"#),
        (r#"pub rule s { "w" END }"#, "is written `EOF`"),
        (r#"pub rule s { "w" EOI }"#, "is written `EOF`"),
        (r#"token E = "$"; pub rule s { E }"#, "write `EOF` in a rule"),
        (r#"token E = r"\n|$"; pub rule s { E }"#, "write `EOF` in a rule"),
        (r#"pub rule s { "w" | EOF "x" }"#, "no token comes after `EOF`"),
    ] {
        let diagnostics = compile(&format!("struct G; {items}")).diagnostics;
        let [only] = &diagnostics[..] else { panic!("not one message: {items}") };
        let text = format!("{} {:?}", only.message, only.helps).replace("\\\"", "\"");
        assert!(text.replace("\\\\", "\\").contains(advice), "{text}");
    }
}

#[test]
fn an_eof_that_changes_nothing_makes_two_trees() {
    for rule in [
        r#"pub rule s { "w" EOF, "w" }"#,
        r#"#[lookahead] pub rule s { "w" EOF, "w" }"#,
        r#"pub rule s { ("w" (";" | EOF)?)* }"#,
    ] {
        let diagnostics = compile(&format!("struct G; {rule}")).diagnostics;
        let [only] = &diagnostics[..] else { panic!("not one message: {rule}") };
        let notes = only.notes.join("\n");
        assert!(only.is_error() && notes.contains("has two trees"), "{notes}");
        assert!(!notes.contains('$'), "{notes}");
    }
}

grammar! {
    struct Settings;

    skip " ";
    token KEY = "[a-z]+";
    #[raw] token VALUE = "[^;]+";

    pub rule file -> Vec<(&'src str, Option<&'src str>)> { setting* }
    rule setting -> (&'src str, Option<&'src str>) {
        key:KEY "=" value:VALUE? (";" | EOF) => (key, value),
    }
}

#[test]
fn it_works_with_tokens_that_depend_on_the_place() {
    assert_eq!(Settings.parse_file("a=b c;d=").unwrap(), [("a", Some("b c")), ("d", None)]);
    assert_alike!(Settings, FILE, parse_file, recover_file, "a=;");
}
