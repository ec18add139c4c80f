//! What the benchmark needs to know of a language.

use std::ops::Range;

use anyhow::Result;
use logos::Logos;

use crate::contestant::Contestant;
use crate::mistakes::Kind;

pub struct Language {
    /// Valid texts to make mistakes in.
    pub texts: Vec<String>,
    /// A lexer that accepts any text, independent of ll1.
    pub lex: Lex,
    /// The judge of mutants, independent of every contestant.
    pub is_broken: fn(&str) -> Result<bool>,
    pub kinds: &'static [Kind],
    pub contestants: Vec<Contestant>,
}

pub type Lex = fn(&str) -> Vec<Lexeme<'_>>;

pub struct Lexeme<'src> {
    /// Its name in the yacc grammar, or `BAD_STRING` for a string with a bad escape.
    pub terminal: &'src str,
    pub text: &'src str,
    pub span: Range<usize>,
}

/// The tokens of `source`. Those that `class` does not name are named by their text.
pub fn lexemes<'src, T: Logos<'src, Source = str, Extras = ()>>(
    source: &'src str,
    class: fn(T) -> Option<&'static str>,
) -> Vec<Lexeme<'src>> {
    T::lexer(source)
        .spanned()
        .map(|(token, span)| {
            let text = &source[span.clone()];
            Lexeme { terminal: token.map_or(Some("INVALID"), class).unwrap_or(text), text, span }
        })
        .collect()
}
