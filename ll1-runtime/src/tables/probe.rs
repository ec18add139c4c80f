//! A grammar's lexer as plain functions, with which an error's text is lexed again.

use alloc::boxed::Box;
use core::ops::Range;

use super::Kind;

/// Runs the grammar's lexer on any text. Valid input never needs it.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    /// Gives the tokens of a text to a function, and then [`Kind::END`]; or nothing, if it cannot
    /// read that text. Of the tokens that depend on their place, it tries those of the given kinds.
    pub lex: fn(&[u8], &[Kind], OnToken<'_>),
    /// Why the lexer rejects a source at an offset, if it can say.
    pub reason: fn(&[u8], usize) -> Option<Reason>,
}

/// Hears of a token, and says whether it wants the next one too.
pub type OnToken<'a> = &'a mut dyn FnMut(Kind, Range<usize>) -> bool;

/// The error of a user's logos enum.
#[derive(Debug)]
pub struct Reason {
    /// The error itself, or else its text.
    pub cause: Box<dyn core::error::Error + Send + Sync>,
    /// Whether it is the one that logos gives for all text that nothing matches.
    pub is_default: bool,
}

impl Probe {
    /// For a lexer that gives no reasons.
    #[must_use]
    pub const fn new(lex: fn(&[u8], &[Kind], OnToken<'_>)) -> Self {
        Self { lex, reason: |_, _| None }
    }
}
