//! The input of a grammar whose tokens are declared in place.

use core::marker::PhantomData;

use ll1_runtime::Span;
use ll1_runtime::machine::{BYTE_ORDER_MARK, Input};
use ll1_runtime::tables::Kind;
use logos::Logos;

/// A callback that fails may have read all the rest. After this many failures the rest is given up,
/// which keeps the time linear.
const FAILURES: u8 = 100;

/// The enum that the macro derives a logos lexer for.
pub trait Lexicon: for<'src> Logos<'src, Source = str, Extras = ()> + Copy {
    /// What each byte says about the token that starts with it: [`UNKNOWN`], [`BLANK`] or its kind.
    const STARTS: &'static [u16; 256];
    /// For each byte, a bit for the word that it starts; then for each byte, those that it goes on.
    /// A word is a token that a loop can match. `None` if there are none.
    const WORDS: Option<(&'static [u8; 256], &'static [u8; 256])>;

    /// The kind of this match. `None` if it is skipped.
    fn kind(self) -> Option<Kind>;

    /// The keyword that a token of `kind` with `text` is; if none, `kind`.
    fn keyword(kind: Kind, text: &[u8]) -> Kind;

    /// Its `extend` callback.
    fn extend(self) -> Option<Callback>;
}

/// A byte that logos has to look at.
pub const UNKNOWN: u16 = 0;
/// A byte that is skipped.
pub const BLANK: u16 = 1;

/// An `extend` callback.
pub type Callback = fn(&str, &str) -> Option<usize>;

/// Gives a closure the types of its parameters.
#[inline(always)]
pub fn callback(extend: Callback) -> Callback {
    extend
}

/// Blanks, one-byte tokens and words are most of any text, so they are found here, without a call
/// of logos.
pub struct Scanner<'src, L> {
    source: &'src str,
    start: usize,
    end: usize,
    failures: u8,
    lexicon: PhantomData<L>,
}

impl<'src, L: Lexicon> Scanner<'src, L> {
    /// Stands before the first token.
    #[inline(always)]
    pub fn new(source: &'src str) -> Self {
        let has_mark = source.as_bytes().starts_with(BYTE_ORDER_MARK);
        let end = if has_mark { BYTE_ORDER_MARK.len() } else { 0 };
        Self { source, start: end, end, failures: 0, lexicon: PhantomData }
    }

    /// The end of the token whose first byte, at `at`, tells its kind. `None` if logos has to look.
    #[inline(always)]
    fn end_of_known(bytes: &[u8], at: usize) -> Option<usize> {
        let mut end = at + 1;
        if let Some((starts, continues)) = L::WORDS
            && let word @ 1.. = starts[usize::from(bytes[at])]
        {
            while end < bytes.len() {
                let byte = bytes[end];
                if continues[usize::from(byte)] & word == 0 {
                    return byte.is_ascii().then_some(end);
                }
                end += 1;
            }
        }
        Some(end)
    }

    /// Lets logos find the next match. `None` if that is skipped.
    #[inline(always)]
    fn lex(&mut self, at: usize) -> Option<Kind> {
        let mut lexer = L::lexer(self.source);
        lexer.bump(at);
        let token = lexer.next();
        Span { start: self.start, end: self.end } = lexer.span();
        let Ok(token) = token? else { return Some(Kind::INVALID) };
        if let Some(extend) = token.extend() {
            let (matched, rest) = (&self.source[self.start..self.end], &self.source[self.end..]);
            match extend(matched, rest).filter(|&more| rest.is_char_boundary(more)) {
                Some(more) => self.end += more,
                None => {
                    self.failures += 1;
                    if self.failures > FAILURES {
                        self.end = self.source.len();
                    }
                    return Some(Kind::INVALID);
                }
            }
        }
        token.kind()
    }
}

/// The offset after the blank at `at` and, eight at a time, the spaces of an indentation after it.
#[inline(always)]
fn after_blank<L: Lexicon>(bytes: &[u8], at: usize) -> usize {
    let mut at = at + 1;
    if L::STARTS[usize::from(b' ')] == BLANK && bytes.get(at) == Some(&b' ') {
        while let Some(&eight) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
            let others = u64::from_le_bytes(eight) ^ u64::from_le_bytes([b' '; 8]);
            if others != 0 {
                return at + others.trailing_zeros() as usize / 8;
            }
            at += 8;
        }
    }
    at
}

impl<L: Lexicon> Input for Scanner<'_, L> {
    type Token = ();
    type Item = Kind;
    const LAZY: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self) -> Kind {
        let (bytes, mut at) = (self.source.as_bytes(), self.end);
        let kind = loop {
            if at >= bytes.len() {
                (self.start, self.end) = (at, at);
                return Kind::END;
            }
            let start = L::STARTS[usize::from(bytes[at])];
            if start > BLANK
                && let Some(end) = Self::end_of_known(bytes, at)
            {
                (self.start, self.end) = (at, end);
                break Kind(start);
            } else if start == BLANK {
                at = after_blank::<L>(bytes, at);
            } else if let Some(kind) = self.lex(at) {
                break kind;
            } else {
                at = self.end;
            }
        };
        L::keyword(kind, bytes.get(self.start..self.end).unwrap_or_default())
    }

    #[inline(always)]
    fn kind(&self, &kind: &Kind) -> Kind {
        kind
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.start..self.end
    }

    #[inline(always)]
    fn token(_: Kind) -> Option<()> {
        None
    }
}
