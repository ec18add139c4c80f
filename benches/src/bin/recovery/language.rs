//! What the benchmark needs to know of a language.

use std::ops::Range;

use anyhow::Result;
use logos::Logos;

pub struct Language {
    /// Valid texts to mutate.
    pub documents: Vec<String>,
    pub lex: Lex,
    /// The judge of mutants, independent of every contestant.
    pub is_broken: fn(&str) -> Result<bool>,
    pub contestants: Vec<Contestant>,
}

pub struct Contestant {
    pub name: &'static str,
    pub count_errors: Box<dyn Fn(&str) -> usize>,
}

impl Contestant {
    /// ll1 with its search for repairs, and with panic mode alone.
    pub fn ll1(check: fn(&str) -> usize, without_repair: fn(&str) -> usize) -> [Contestant; 2] {
        [("ll1", check), ("ll1 (panic mode)", without_repair)]
            .map(|(name, count)| Contestant { name, count_errors: Box::new(count) })
    }
}

pub type Lex = fn(&str) -> Vec<Lexeme<'_>>;

pub struct Lexeme<'src> {
    /// Its name in the yacc grammar.
    pub terminal: &'src str,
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
            let token = token.expect("documents and mutants consist of valid tokens");
            Lexeme { terminal: class(token).unwrap_or(&source[span.clone()]), span }
        })
        .collect()
}
