//! `tokens` blocks, and patterns for tokens.

use ll1::logos::Logos;
use ll1::{Span, grammar};

use crate::support::{assert_fails, compile, compile_errors, names};

/// The tokens of a lexer by hand. It derives nothing, and logos would refuse some of its variants.
enum Tok {
    Plus,
    Number(i64),
    Word(String),
    Open(Delim),
    Digits(Base, u32),
    Pair(char, char),
    Quoted { text: String, is_raw: bool },
    Close(Option<Delim>),
}

#[derive(Clone, Debug, PartialEq)]
enum Delim {
    Paren,
    Brace,
    Bracket,
}

enum Base {
    Ten,
    Hex,
}

/// Gives each token one byte of the source.
fn spaced(tokens: impl IntoIterator<Item = Tok>) -> impl Iterator<Item = (Result<Tok, ()>, Span)> {
    tokens.into_iter().enumerate().map(|(at, token)| (Ok(token), at..at + 1))
}

fn word(text: &str) -> Tok {
    Tok::Word(text.to_owned())
}

grammar! {
    struct Sum;

    tokens Tok { NUMBER = Tok::Number(i64), "+" = Tok::Plus }

    pub rule sum -> (Vec<i64>, &str) { terms:list1<NUMBER, "+"> end:text<EOF> => (terms, end) }
    pub rule tokens -> &str { text<NUMBER*> }
}

#[test]
fn any_enum_will_do() {
    let sum = || spaced([Tok::Number(1), Tok::Plus, Tok::Number(2)]);
    assert_eq!(Sum.parse_sum_tokens("1+2", sum()).unwrap(), (vec![1, 2], ""));
    assert_eq!(Sum.parse_tokens_tokens("1", sum().take(1)).unwrap(), "1");
    assert_eq!(Sum::SUM.tree_tokens("1+2", sum()).root().children().count(), 3);
    assert_eq!(names(Sum::SUM.expected_at_tokens("1+2", sum(), 1)), "$ +");

    let faulty = || spaced([Tok::Number(1), Tok::Number(2)]);
    assert_fails(Sum.parse_sum_tokens("12", faulty()), 1..2, "$ +");
    let (value, errors) = Sum.recover_sum_tokens("12", faulty());
    assert_eq!((value.unwrap().0, errors.len()), (vec![1], 1));
    assert_eq!(Sum::SUM.check_tokens("12", faulty()).len(), 1);
}

impl Sum {
    /// The name is free for the method that runs the lexer, so that nothing can get round that.
    fn parse_sum(&mut self, source: &str) -> Result<Vec<i64>, ll1::Error> {
        let token =
            |letter: char| letter.to_digit(10).map_or(Tok::Plus, |it| Tok::Number(it.into()));
        Ok(self.parse_sum_tokens(source, spaced(source.chars().map(token)))?.0)
    }
}

#[test]
fn there_are_no_methods_that_skip_the_lexer() {
    assert_eq!(Sum.parse_sum("3+4").unwrap(), [3, 4]);
}

grammar! {
    struct Patterns;

    tokens Tok {
        "(" = Tok::Open(Delim::Paren),
        OPEN = Tok::Open(Delim::Brace | Delim::Bracket),
        ")" = Tok::Close(Some(Delim::Paren)),
        END = Tok::Close(None) | Tok::Plus,
        CLOSE = Tok::Close(Some(Delim)),
        "0" = Tok::Number(0),
        DIGIT = Tok::Number(..10),
        NUMBER = Tok::Number(i64),
        "from" = Tok::Word("from" | "FROM"),
        LONG = Tok::Word(word) if word.len() > 4,
        WORD = Tok::Word(String),
        HEX = Tok::Digits(Base::Hex, u32),
        PAIR = Tok::Pair(char, char),
        RAW = Tok::Quoted { is_raw: true, .. },
        QUOTED = Tok::Quoted { text: String, is_raw: _ },
    }

    pub rule name -> String {
        "(" => "paren".into(),
        OPEN => "open".into(),
        ")" => "close paren".into(),
        END => "end".into(),
        delim:CLOSE => format!("close {delim:?}"),
        "0" => "zero".into(),
        DIGIT => "digit".into(),
        number:NUMBER => number.to_string(),
        "from" => "keyword".into(),
        LONG => "long".into(),
        WORD,
        number:HEX => format!("{number:#x}"),
        (first, second):PAIR => format!("{second}{first}"),
        RAW => "raw".into(),
        QUOTED,
    }
}

#[test]
fn the_first_pattern_that_matches_names_the_token() {
    let cases = || {
        [
            (Tok::Open(Delim::Paren), "paren"),
            (Tok::Open(Delim::Bracket), "open"),
            (Tok::Close(Some(Delim::Paren)), "close paren"),
            (Tok::Close(None), "end"),
            (Tok::Plus, "end"),
            (Tok::Close(Some(Delim::Brace)), "close Brace"),
            (Tok::Number(0), "zero"),
            (Tok::Number(7), "digit"),
            (Tok::Number(70), "70"),
            (word("FROM"), "keyword"),
            (word("fromage"), "long"),
            (word("fro"), "fro"),
            (Tok::Digits(Base::Hex, 255), "0xff"),
            (Tok::Pair('a', 'b'), "ba"),
            (Tok::Quoted { text: "q".into(), is_raw: true }, "raw"),
            (Tok::Quoted { text: "q".into(), is_raw: false }, "q"),
        ]
    };
    for ((token, name), (again, _)) in cases().into_iter().zip(cases()) {
        assert_eq!(Patterns.parse_name_tokens("x", spaced([token])).unwrap(), name);
        assert_eq!(Patterns.recover_name_tokens("x", spaced([again])).0.unwrap(), name);
    }
    let stray = Patterns.parse_name_tokens("x", spaced([Tok::Digits(Base::Ten, 1)]));
    assert_eq!(stray.unwrap_err().span(), 0..1);
}

#[derive(Logos)]
#[logos(crate = ll1::logos, skip " ")]
enum Token<'a> {
    #[token("(", |_| Delim::Paren)]
    #[token("{", |_| Delim::Brace)]
    Open(Delim),
    #[regex("[a-z]+")]
    Id(&'a str),
}

grammar! {
    struct Imports;

    lexer Token<'src> {
        "(" = Token::Open(Delim::Paren),
        "{" = Token::Open(Delim::Brace),
        "import" = Token::Id("import"),
        "from" = Token::Id("from"),
        ID = Token::Id(&'src str),
    }
    soft "from" "as" = ID;

    pub rule brackets { "(" "{" }
    pub rule import -> (&str, Option<&str>, &str) { "import" ID ("as" ID)? "from" ID }
}

#[test]
fn a_lexer_block_takes_patterns_too() {
    assert!(Imports.parse_brackets("({").is_ok());
    assert_fails(Imports.parse_brackets("(("), 1..2, "{");
}

#[test]
fn a_soft_keyword_can_be_a_name_with_that_text() {
    let text = "import as as from from from";
    assert_eq!(Imports.parse_import(text).unwrap(), ("as", Some("from"), "from"));
    assert_eq!(Imports.recover_import(text).0.unwrap(), ("as", Some("from"), "from"));
    assert_eq!(Imports.parse_import("import import").unwrap_err().span(), 7..13);
}

grammar! {
    struct Symbols;

    tokens Tok { "zero" = Tok::Number(0), NUMBER = Tok::Number(i64) }
    soft "zero" = NUMBER;

    pub rule pair -> i64 { "zero" NUMBER }
}

#[test]
fn a_soft_keyword_of_the_same_variant_keeps_its_payload() {
    let zeros = spaced([Tok::Number(0), Tok::Number(0)]);
    assert_eq!(Symbols.parse_pair_tokens("??", zeros).unwrap(), 0);
}

#[allow(non_snake_case)]
mod Ast {
    #[derive(Debug, PartialEq)]
    pub struct Sign(pub char);
}

enum Typed<I: Iterator> {
    Path(std::string::String),
    Item(I::Item),
    Sign(Ast::Sign),
    Tuple((u8, u8)),
}

grammar! {
    struct Types<I: Iterator>(std::marker::PhantomData<I>);

    tokens Typed<I> {
        PATH = Typed::Path(std::string::String),
        ITEM = Typed::Item(I::Item),
        SIGN = Typed::Sign(Ast::Sign),
        TUPLE = Typed::Tuple((u8, u8)),
    }

    pub rule all -> (String, I::Item, Ast::Sign, (u8, u8)) { PATH ITEM SIGN TUPLE }
}

#[test]
fn a_path_to_a_type_is_a_payload() {
    let tokens = [
        Typed::Path("p".into()),
        Typed::Item(1),
        Typed::Sign(Ast::Sign('+')),
        Typed::Tuple((2, 3)),
    ];
    let tokens = tokens.map(|token| (Ok::<_, ()>(token), 0..0));
    let all = Types::<Span>(std::marker::PhantomData).parse_all_tokens("", tokens);
    assert_eq!(all.unwrap(), ("p".into(), 1, Ast::Sign('+'), (2, 3)));
}

#[test]
fn an_entry_that_an_earlier_one_hides_is_reported() {
    let messages = |entries: &str| -> Vec<String> {
        let text = format!("struct G; tokens T {{ {entries} }} pub rule s {{ A B }}");
        compile(&text).diagnostics.into_iter().map(|it| it.message).collect()
    };
    let hidden = "`B` never matches, since `A` comes before it and takes the same tokens";
    for entries in [
        r#"A = T::Id(String), B = T::Id("b")"#,
        "A = T::Open, B = T::Open(D::Paren)",
        "A = T::Open(D::Paren | D::Brace), B = T::Open(D::Brace)",
        "A = T::X | T::Y, B = T::Y",
        "A = T::X { a: 1, .. }, B = T::X { b: 2, a: 1 }",
        "A = _, B = T::Y",
    ] {
        assert_eq!(messages(entries), [format!("{hidden}: put `B` first")]);
    }
    assert_eq!(messages("A = T::X(1), B = T::X(1)"), [format!("{hidden}: remove one of them")]);
    assert_eq!(messages("A = T::X(u8), B = T::X"), ["`T::X` already stands for `A`"]);
    for entries in [
        r#"A = T::Id("a"), B = T::Id(String)"#,
        "A = T::X(n) if *n > 1, B = T::X(2)",
        "A = T::X, #[allow(unused)] B = T::X(2)",
    ] {
        assert_eq!(messages(entries), [""; 0]);
    }
}

#[test]
fn mistakes_are_told_in_terms_of_the_block() {
    for (items, message) in [
        (r#"tokens T { A = T::A } pub rule s { A "+" }"#, r#"`"+"` is not in the `tokens` block"#),
        (r#"tokens T { A = T::A } skip " "; pub rule s { A }"#, "with a `tokens` block"),
        ("tokens T { A = T::A } lexer T {} pub rule s { A }", "only one `tokens` or `lexer` block"),
        ("tokens T { A = T::A(u8) | T::B(u8) } pub rule s { A }", "cannot have a value"),
        ("tokens T { A = T::A(.., u8) } pub rule s { A }", "`..` can only come last"),
    ] {
        let errors = compile_errors(&format!("struct G; {items}"));
        assert!(matches!(&errors[..], [only] if only.contains(message)), "{errors:?}");
    }
}
