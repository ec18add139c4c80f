//! A `lexer` block over the user's logos enum, and the `_tokens` twins.

use std::cell::Cell;

use ll1::{ErrorKind, grammar};
use logos::Logos;

use crate::support::{assert_fails, names};

/// Neither `Clone` nor `Default`.
#[derive(Debug, PartialEq)]
struct Quoted(String);

#[derive(Logos)]
#[logos(skip " +", extras = u32)]
enum Token<'src> {
    #[token("+")]
    Plus,
    #[token(";")]
    Semicolon,
    #[token("!")]
    Unmapped,
    #[token("#", |lexer| { lexer.extras += 1; lexer.extras })]
    Counter(u32),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u32),
    #[regex("[a-z]+")]
    Ident(&'src str),
    #[regex("'[a-z]*'", |lexer| Quoted(lexer.slice().trim_matches('\'').to_owned()))]
    Quoted(Quoted),
}

grammar! {
    /// Public, although its tokens are not.
    #[derive(Default)]
    pub struct Own<'a> { on_line: Option<&'a Cell<usize>>, pulled: Vec<usize> }

    lexer Token<'src> {
        "+" = Token::Plus,
        ";" = Token::Semicolon,
        COUNTER = Token::Counter(u32),
        NUMBER = Token::Number(u32),
        #[label = "a name"]
        IDENT = Token::Ident(&'src str),
        QUOTED = Token::Quoted(Quoted),
    }

    pub rule sum -> u32 { terms:list1<NUMBER | COUNTER, "+"> => terms.iter().sum() }
    pub(self) rule entry -> (&'src str, Quoted, ()) { key:IDENT value:QUOTED end:";" => (key, value, end) }
    pub rule covered -> &'src str { text<IDENT "+" sum> }
    pub rule lines { line* }
    rule line { NUMBER ";" => self.pulled.extend(self.on_line.map(Cell::get)) }
}

#[test]
fn payloads_are_moved_out() {
    let entry = Own::default().parse_entry("key 'value';").unwrap();
    assert_eq!(entry, ("key", Quoted("value".to_owned()), ()));
}

#[test]
fn extras_start_from_their_default() {
    assert_eq!(Own::default().parse_sum("# + # + 10").unwrap(), 13);
}

#[test]
fn a_given_lexer_keeps_its_extras() {
    let tokens = Token::lexer_with_extras("# + #", 100).spanned();
    assert_eq!(Own::default().parse_sum_tokens("# + #", tokens).unwrap(), 203);
}

#[test]
fn a_variant_outside_the_block_is_an_unexpected_token() {
    let error = Own::default().parse_sum("1 !").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedToken);
    assert_eq!(error.to_string(), "1:3: expected `+` or end of input, found `!`");
}

#[test]
fn an_error_of_the_lexer_is_an_invalid_token() {
    let error = Own::default().parse_sum("1 + 99999999999").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 4..15));
}

#[test]
fn a_token_has_a_label_and_a_mark_is_skipped() {
    let error = Own::default().parse_covered("\u{feff}1").unwrap_err();
    assert_eq!(error.to_string(), "1:1: expected a name, found number `1`");
}

#[test]
fn given_tokens_take_text_and_lines_from_the_source() {
    let source = "x\n+ 1";
    let tokens = [(Token::Ident("x"), 0..1), (Token::Plus, 2..3), (Token::Number(1), 4..5)];
    let tokens = tokens.map(|(token, span)| (Ok::<_, String>(token), span));
    assert_eq!(Own::default().parse_covered_tokens(source, tokens).unwrap(), source);

    let tokens = vec![(Ok(Token::Ident("x")), 0..1), (Err("no"), 4..5)];
    let error = Own::default().parse_covered_tokens(source, tokens).unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::InvalidToken, 2, 3));
}

#[test]
fn a_token_is_pulled_only_when_it_is_needed() {
    let (source, count) = ("1; 2; + 3; 4;", Cell::new(0));
    let tokens = Token::lexer(source).spanned().inspect(|_| count.set(count.get() + 1));
    let mut parser = Own { on_line: Some(&count), pulled: Vec::new() };
    assert_fails(parser.parse_lines_tokens(source, tokens), 6..7, "$ NUMBER");
    assert_eq!((parser.pulled, count.get()), (vec![2, 4], 5));
}

#[test]
fn every_call_has_a_twin() {
    let source = "1 + + 2";
    let tokens = || Token::lexer(source).spanned();
    let (value, errors) = Own::default().recover_sum_tokens(source, tokens());
    assert_eq!((value, errors.len()), (Some(3), 1));
    assert_eq!(Own::SUM.check_tokens(source, tokens())[0].span(), 4..5);
    assert_eq!(Own::SUM.tree_tokens(source, tokens()).dump(), Own::SUM.tree(source).dump());
    assert_eq!(names(Own::SUM.expected_at_tokens(source, tokens(), 3)), "COUNTER NUMBER");
}

#[test]
fn a_lexer_may_read_bytes() {
    #[derive(Logos)]
    #[logos(utf8 = false, skip b" ")]
    enum Byte<'a> {
        #[token(b"=")]
        Equals,
        #[regex(b"[a-z\x80-\xff]+")]
        Word(&'a [u8]),
    }
    grammar! {
        struct Bytes;
        lexer Byte<'src> { "=" = Byte::Equals, WORD = Byte::Word(&'src [u8]) }
        pub rule pair -> (&'src [u8], &'src [u8]) { WORD "=" text<WORD+> }
    }
    let source = b"a\xff = b c";
    assert_eq!(Bytes.parse_pair(source).unwrap(), (&b"a\xff"[..], &b"b c"[..]));
    assert_eq!(Bytes::PAIR.tree(source).source(), source);
    let error = Bytes.parse_pair(b"a \xfe").unwrap_err();
    assert_eq!(error.to_string(), r"1:3: expected `=`, found word `\xfe`");
}

#[test]
fn extras_without_a_default_leave_the_twins() {
    struct Base(u32);

    #[derive(Logos)]
    #[logos(extras = Base)]
    enum Digits {
        #[regex("[0-9]+", |lexer| u32::from_str_radix(lexer.slice(), lexer.extras.0).ok())]
        Number(u32),
    }
    grammar! {
        struct Based;
        lexer Digits { NUMBER = Digits::Number(u32) }
        pub rule number -> u32 { NUMBER }
    }
    let tokens = Digits::lexer_with_extras("17", Base(8)).spanned();
    assert_eq!(Based.parse_number_tokens("17", tokens).unwrap(), 15);
}

#[test]
fn the_struct_may_share_its_parameters_with_the_tokens() {
    #[derive(Logos)]
    enum Symbol<'a> {
        #[regex("[a-z]")]
        Letter(&'a str),
    }
    grammar! {
        struct Collector<'src, C: Extend<&'src str>>(C, std::marker::PhantomData<&'src str>);
        lexer Symbol<'src> { LETTER = Symbol::Letter(&'src str) }
        pub rule letters { all:LETTER* => self.0.extend(all) }
    }
    let mut collector = Collector(String::new(), std::marker::PhantomData);
    collector.parse_letters("abc").unwrap();
    assert_eq!(collector.0, "abc");
    assert_eq!(Collector::<String>::LETTERS.check("a1").len(), 1);
}

#[test]
fn a_filter_may_add_tokens_that_have_no_text() {
    let source = "1; 2";
    let tokens = Token::lexer(source).spanned().chain([(Ok(Token::Semicolon), 4..4)]);
    assert!(Own::default().parse_lines_tokens(source, tokens).is_ok());
}
