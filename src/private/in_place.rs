//! The input of a grammar whose tokens are declared in place.

use core::marker::PhantomData;

use ll1_runtime::Span;
use ll1_runtime::machine::{BYTE_ORDER_MARK, Input};
use ll1_runtime::tables::Kind;
use logos::Logos;

/// A callback that fails may have read all the rest. After this many failures the rest is given up,
/// which keeps the time linear.
const FAILURES: u8 = 100;

/// What a byte says about the token that starts with it.
pub struct Shortcut;

impl Shortcut {
    /// Nothing: logos has to look.
    pub const NONE: u16 = 0;
    /// It is skipped. Any higher number is the [`Kind`] of a token of just that byte.
    pub const BLANK: u16 = 1;
}

/// The enum that the macro derives a logos lexer for.
pub trait Lexicon: for<'src> Logos<'src, Source = str, Extras = ()> + Copy {
    /// A [`Shortcut`] for each byte.
    const SHORTCUTS: &'static [u16; 256];

    /// The kind of this match, which is `text`. `None` if it is skipped.
    fn kind(self, text: &[u8]) -> Option<Kind>;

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

/// Blanks and one-byte tokens are most of any text, so they are found here, without a call of logos.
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
        let end =
            if source.as_bytes().starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        Self { source, start: end, end, failures: 0, lexicon: PhantomData }
    }

    /// Lets logos find the next match. `None` if that is skipped.
    #[inline(always)]
    fn lex(&mut self, at: usize) -> Option<Kind> {
        let mut lexer = L::lexer(self.source);
        lexer.bump(at);
        let token = lexer.next();
        Span { start: self.start, end: self.end } = lexer.span();
        let token = match token {
            Some(Ok(token)) => token,
            Some(Err(_)) => return Some(Kind::INVALID),
            None => return None,
        };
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
        token.kind(self.source.as_bytes().get(self.start..self.end).unwrap_or_default())
    }
}

impl<L: Lexicon> Input for Scanner<'_, L> {
    type Token = ();
    const LAZY: bool = false;

    #[inline(always)]
    fn advance(&mut self) -> Kind {
        let (bytes, mut at) = (self.source.as_bytes(), self.end);
        while at < bytes.len() {
            match L::SHORTCUTS[usize::from(bytes[at])] {
                Shortcut::BLANK => at += 1,
                Shortcut::NONE => match self.lex(at) {
                    Some(kind) => return kind,
                    None => at = self.end,
                },
                kind => {
                    (self.start, self.end) = (at, at + 1);
                    return Kind(kind);
                }
            }
        }
        (self.start, self.end) = (at, at);
        Kind::END
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.start..self.end
    }

    #[inline(always)]
    fn take(&mut self) -> Option<()> {
        None
    }
}
