//! A filter of the user's own between the lexer and the parser.

use ll1::{Span, grammar};
use logos::Logos;

use crate::support::names;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip " ")]
enum Token<'src> {
    #[regex("[a-z]+")]
    Name(&'src str),
    #[token("+")]
    Plus,
    #[token("\n")]
    Break,
    /// Only the filter gives this.
    End,
}

grammar! {
    struct Sums;

    lexer Token<'src> {
        "+" = Token::Plus,
        NAME = Token::Name(&'src str),
        END = Token::End,
    }

    pub rule file -> Vec<String> { sum* }
    rule sum -> String { names:list1<NAME, "+"> END => names.concat() }
}

/// Drops the line breaks, and adds an empty `End` where a line ends with a name.
fn filter(source: &str) -> Vec<(Result<Token<'_>, ()>, Span)> {
    let mut tokens = Vec::new();
    let last_break = (Ok(Token::Break), source.len()..source.len());
    for (token, span) in Token::lexer(source).spanned().chain([last_break]) {
        if token != Ok(Token::Break) {
            tokens.push((token, span));
        } else if let Some((Ok(Token::Name(_)), _)) = tokens.last() {
            tokens.push((Ok(Token::End), span.start..span.start));
        }
    }
    tokens
}

#[test]
fn every_mode_sees_the_filtered_tokens() {
    let source = "a +\n b\n\nc";
    assert_eq!(Sums.parse_file_tokens(source, filter(source)).unwrap(), ["ab", "c"]);
    let (value, errors) = Sums.recover_file_tokens(source, filter(source));
    assert_eq!(value.unwrap(), ["ab", "c"]);
    assert!(errors.is_empty());
    assert!(Sums::FILE.check_tokens(source, filter(source)).is_empty());
    let tree = Sums::FILE.tree_tokens(source, filter(source));
    assert!(tree.errors().is_empty());
    assert_eq!(tree.root().text(), source);
    assert_eq!(names(Sums::FILE.expected_at_tokens(source, filter(source), 4)), "NAME");
}

#[test]
fn recovery_goes_on_through_the_filtered_tokens() {
    let source = "a + + b\nc\nd + + e";
    let (value, errors) = Sums.recover_file_tokens(source, filter(source));
    assert_eq!(value.unwrap(), ["ab", "c", "de"]);
    assert_eq!(errors.iter().map(ll1::Error::line).collect::<Vec<_>>(), [1, 3]);
}
