//! Soft keywords.

use ll1::grammar;

use crate::support::assert_fails;

grammar! {
    struct Soft;

    skip " +";
    token ID = "[a-z]+";
    soft "from" "as" = ID;

    pub rule import -> (&'src str, &'src str) { "import" ID "from" ID }
    pub rule either -> &'src str { "as" => "keyword", ID }
}

#[test]
fn a_soft_keyword_is_also_a_name() {
    assert_eq!(Soft.parse_import("import from from from").unwrap(), ("from", "from"));
    assert_eq!(Soft.recover_import("import as from a").0, Some(("as", "a")));
    assert_fails(Soft.parse_import("import import"), 7..13, "ID as from");
    assert_fails(Soft.parse_import("import a as"), 9..11, "from");
}

#[test]
fn where_both_readings_fit_the_keyword_wins() {
    assert_eq!(Soft.parse_either("as").unwrap(), "keyword");
    assert_eq!(Soft.parse_either("from").unwrap(), "from");
}

#[test]
fn all_ways_out_work_together_on_a_lexer_of_your_own() {
    #[derive(logos::Logos)]
    #[logos(skip " ")]
    enum Token {
        #[token("if")]
        If,
        #[token("else")]
        Else,
        #[token("to")]
        To,
        #[token(":")]
        Colon,
        #[token("=")]
        Equals,
        #[regex("[a-z]+", |lexer| lexer.slice().to_owned())]
        Name(String),
    }
    grammar! {
        struct All;
        lexer Token {
            "if" = Token::If,
            "else" = Token::Else,
            "to" = Token::To,
            ":" = Token::Colon,
            "=" = Token::Equals,
            NAME = Token::Name(String),
        }
        soft "to" = NAME;

        #[lookahead(2)]
        pub rule line -> (Option<String>, String) { (NAME ":")? statement }
        #[rewrite]
        rule statement -> String {
            "if" a:statement #[greedy] b:("else" statement)? => format!("if({a}, {b:?})"),
            name:NAME "=" value:range => format!("{name}={value}"),
            range,
        }
        rule range -> String { #[left(1)] a:range "to" b:range => format!("({a}..{b})"), NAME }
    }
    let line = All.parse_line("to: if to = to to b else c").unwrap();
    assert_eq!(line, (Some("to".to_owned()), r#"if(to=(to..b), Some("c"))"#.to_owned()));
    assert_fails(All.parse_line("a b"), 2..3, "$ : = to");
}

#[test]
fn a_soft_keyword_keeps_its_letter_case_as_a_name() {
    grammar! {
        #[ignore_case]
        struct Query;
        skip " ";
        token ID = "[a-z]+";
        soft "KEY" = ID;
        pub rule key -> &'src str { "key" ID }
    }
    assert_eq!(Query.parse_key("KEY Key").unwrap(), "Key");
}

#[test]
fn a_soft_keyword_over_bytes_becomes_bytes_or_text() {
    #[derive(logos::Logos)]
    #[logos(utf8 = false)]
    enum Token<'a> {
        #[token("a")]
        A,
        #[token("B")]
        B,
        #[regex("[b-z]")]
        Lower(&'a [u8]),
        #[regex("[C-Z]", |lexer| String::from_utf8(lexer.slice().to_vec()).ok())]
        Upper(String),
    }
    grammar! {
        struct Bytes;
        lexer Token<'_> {
            "a" = Token::A,
            "B" = Token::B,
            LOWER = Token::Lower(&[u8]),
            UPPER = Token::Upper(String),
        }
        soft "a" = LOWER;
        soft "B" = UPPER;
        pub rule both -> (&[u8], String) { LOWER UPPER }
    }
    assert_eq!(Bytes.parse_both(b"aB").unwrap(), (&b"a"[..], "B".to_owned()));
}

#[test]
fn with_lookahead_a_keyword_wins_only_where_it_really_fits() {
    ll1::grammar! {
        struct G;
        token NAME = "[a-z]";
        soft "k" = NAME;
        pub rule all -> &'static str { "(" item ";", "[" item "]" }
        #[lookahead(2)]
        #[allow(lost_input)]
        rule item -> &'static str { "k" => "keyword", NAME "]" => "name" }
    }
    assert_eq!(G.parse_all("(k];").unwrap(), "name");
    assert_eq!(G.parse_all("[k]").unwrap(), "keyword");
}
