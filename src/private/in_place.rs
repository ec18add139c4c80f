//! The input of a grammar whose tokens are declared in place.

use core::marker::PhantomData;

use ll1_runtime::Span;
use ll1_runtime::machine::{BYTE_ORDER_MARK, Input};
use ll1_runtime::tables::{Kind, Shortcuts};
use logos::Logos;

/// A callback that fails may have read all the rest. After this many failures the rest is given up,
/// which keeps the time linear.
const FAILURES: u8 = 100;

/// The enum that the macro derives a logos lexer for.
pub trait Lexicon: for<'src> Logos<'src, Source = str, Extras = ()> + Copy {
    /// The tokens that need no call of logos.
    const SHORTCUTS: Shortcuts;

    /// The kind of this match. `None` if it is skipped.
    fn kind(self) -> Option<Kind>;

    /// The keyword that a token of `kind` with `text` is; if none, `kind`.
    fn keyword(kind: Kind, text: &[u8]) -> Kind;

    /// Its `extend` callback.
    fn extend(self) -> Option<Callback>;
}

/// An `extend` callback.
pub type Callback = fn(&str, &str) -> Option<usize>;

/// Gives a closure the types of its parameters.
#[inline(always)]
pub fn callback(extend: Callback) -> Callback {
    extend
}

/// Takes the shortcuts where it can, and calls logos where not.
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

    /// Lets logos find the next match. `None` if that is skipped.
    #[inline(always)]
    fn lex(&mut self, at: usize) -> Option<Kind> {
        let mut lexer = L::lexer(self.source);
        lexer.bump(at);
        let token = lexer.next();
        Span { start: self.start, end: self.end } = lexer.span();
        let Ok(token) = token? else { return Some(Kind::INVALID) };
        if let Some(extend) = token.extend() {
            let matched = &self.source[self.start..self.end];
            let rest = &self.source[self.end..];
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

impl<L: Lexicon> Input for Scanner<'_, L> {
    type Token = ();
    type Item = Kind;
    const LAZY: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self) -> Kind {
        let bytes = self.source.as_bytes();
        let mut at = self.end;
        let kind = loop {
            if at >= bytes.len() {
                (self.start, self.end) = (at, at);
                return Kind::END;
            }
            let start = L::SHORTCUTS.starts[usize::from(bytes[at])];
            if start > Shortcuts::BLANK
                && let Some((kind, end)) = L::SHORTCUTS.token(bytes, at, start)
            {
                (self.start, self.end) = (at, end);
                break kind;
            } else if start == Shortcuts::BLANK {
                at = L::SHORTCUTS.after_blank(bytes, at);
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
