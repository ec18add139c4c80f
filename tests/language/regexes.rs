//! What regexes mean, whether generated code or the runtime's table matches them.

use ll1::grammar;
use ll1_grammar::lexicon::Plan;
use ll1_grammar::written::Lexer;

use crate::support::{compile, compile_errors, in_all_modes};

grammar! {
    struct Mixed;

    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    token NAME = "[a-zé]+";
    token FLOAT = r"[0-9]+\.[0-9]*", not_before = r"[.a-z]";
    token INT = "[0-9]+";
    token LONG = r"(?s)\[\[.+?\]\]";
    token HASHES = "#", extend = |_, rest| rest.find('#').map(|end| end + 1), not_before = "!";
    token REF = r"(\(?&mut)+";

    pub rule file -> Vec<String> { item* }
    rule item -> String {
        text:FLOAT => format!("float {text}"),
        text:(NAME | INT | LONG | HASHES | REF | ".." | "." | "/" | "*" | "[" | "#!" | "if") => text.to_owned(),
    }
}

fn mixed(source: &str) -> Vec<String> {
    in_all_modes!(Mixed, parse_file, recover_file, FILE, source)
}

#[test]
fn lazy_repetition_stops_early() {
    assert_eq!(mixed("/* é\n */ a /**/ b */"), ["a", "b", "*", "/"]);
    assert_eq!(mixed("[[]]] [[é]] [[a"), ["[[]]]", "[[é]]", "[", "[", "a"]);
}

#[test]
fn not_before_leaves_the_text_to_the_next_best_token() {
    assert_eq!(
        mixed("0..9 1. 2.5 3.max 4."),
        ["0", "..", "9", "float 1.", "float 2.5", "3", ".", "max", "float 4."]
    );
    assert_eq!(mixed("#a b# #! &mut(&mut"), ["#a b#", "#!", "&mut(&mut"]);
}

grammar! {
    struct Counted;

    skip " ";
    token WORD = r"\w{1,32}";
    token LINE_END = r"(?m)$\n";

    pub rule file -> Vec<usize> { length* }
    rule length -> usize { text:(WORD | LINE_END) => text.chars().count() }
}

#[test]
fn counted_classes_and_leading_assertions_work() {
    let source = format!("{} a\n", "ж".repeat(40));
    assert_eq!(in_all_modes!(Counted, parse_file, recover_file, FILE, &source), [32, 8, 1, 1]);
}

grammar! { #[ignore_case] struct Alone; pub rule word { "ask", "é" } }
grammar! { #[ignore_case] struct Hosted; token NAME = "[a-zA-Z]+"; pub rule word { "ask", "é", "=" NAME } }
grammar! { #[ignore_case] struct Placed; contextual "ask"; pub rule word { "ask", "é" } }

#[test]
fn ignore_case_has_one_meaning() {
    for (word, is_valid) in
        [("AsK", true), ("É", true), ("a\u{17f}k", false), ("as\u{212a}", false)]
    {
        let results = [Alone.parse_word(word), Hosted.parse_word(word), Placed.parse_word(word)];
        assert_eq!(results.map(|result| result.is_ok()), [is_valid; 3], "{word}");
    }
}

#[test]
fn regexes_that_no_lexer_can_use_are_refused() {
    let errors =
        |item: &str| compile_errors(&format!("struct G; token T = {item}; pub rule a {{ T }}"));
    assert_eq!(errors(r#"r"-?(?-u:\b)[0-9]+""#), ["a token cannot depend on the text before it"]);
    assert!(errors(r#""[αβ]*α[αβ]{20}""#)[0].ends_with("this regex needs too many lexer states"));
    assert_eq!(
        errors(r#""a", not_before = "b*""#),
        ["this regex matches the empty text, so the token could stand before nothing"]
    );
}

grammar! {
    #[ignore_case]
    struct Words;

    skip " ";
    token NAME = r"[a-zA-Zé_\x00]+";

    pub rule file -> Vec<u8> { word* }
    rule word -> u8 { NAME => 0, "a" => 1, "current_catalog" => 2, "current_catalogs" => 3 }
}

#[test]
fn a_keyword_is_told_by_all_of_its_text() {
    let source = "A a\0 aé Current_Catalog CURRENT_CATALOGS current_catalogue current_catalo a";
    let words = in_all_modes!(Words, parse_file, recover_file, FILE, source);
    assert_eq!(words, [1, 0, 0, 2, 3, 0, 0, 1]);
}

#[test]
fn usual_tokens_need_no_table() {
    let text = r#"struct G; skip "//.*"; skip r"/\*([^*]|\*+[^*/])*\*+/"; token A = "[a-z]+";
        token B = "'([^']|'')*'"; token C = r"[0-9](_?[0-9])*(\.[0-9]+)?(e-?[0-9]+)?";
        pub rule a { "/" "if" "<<=" A B C }"#;
    let compilation = compile(text);
    let (_, grammar) = compilation.written.unwrap();
    let Lexer::InPlace { regexes, .. } = &grammar.lexer else { panic!("they are in place") };
    let plan = Plan::new(&grammar, &compilation.parser.unwrap().lexicon.unwrap(), regexes, false);
    assert!(plan.code.iter().flat_map(|step| &step.edges).all(|edge| edge.target.is_some()));
    assert_eq!(plan.code.iter().filter(|step| step.is_loop).count(), 3);
}
