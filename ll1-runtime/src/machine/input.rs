//! Where the machine gets its tokens.

use crate::Span;
use crate::tables::Kind;

/// A cursor over tokens. Past the last token it stays on [`Kind::END`].
pub trait Input {
    /// What a token carries besides its kind and span.
    type Token;

    /// Whether someone could tell if a token were pulled before it is needed.
    const LAZY: bool;

    /// Moves on to the next token.
    fn advance(&mut self) -> Kind;

    /// The span of the current token.
    fn span(&self) -> Span;

    /// Moves the current token out.
    fn take(&mut self) -> Option<Self::Token>;
}

/// The tokens of a user's iterator.
#[derive(Debug)]
pub struct Pulled<I, T, F> {
    tokens: core::iter::Fuse<I>,
    classify: F,
    token: Option<T>,
    span: Span,
    source_len: usize,
}

impl<I: Iterator, T, F: Fn(&T) -> Kind> Pulled<I, T, F> {
    /// Stands before the first of `tokens`.
    pub fn new(source: &[u8], tokens: I, classify: F) -> Self {
        Self { tokens: tokens.fuse(), classify, token: None, span: 0..0, source_len: source.len() }
    }
}

impl<I, T, E, F> Input for Pulled<I, T, F>
where
    I: Iterator<Item = (Result<T, E>, Span)>,
    F: Fn(&T) -> Kind,
{
    type Token = T;
    const LAZY: bool = true;

    #[inline]
    fn advance(&mut self) -> Kind {
        let Some((token, span)) = self.tokens.next() else {
            let end = self.source_len.max(self.span.end);
            self.span = end..end;
            return Kind::END;
        };
        (self.token, self.span) = (token.ok(), span);
        self.token.as_ref().map_or(Kind::INVALID, &self.classify)
    }

    #[inline]
    fn span(&self) -> Span {
        self.span.clone()
    }

    #[inline]
    fn take(&mut self) -> Option<T> {
        self.token.take()
    }
}

/// An input that can look ahead, for grammars with `#[lookahead]`.
pub struct Peeking<I: Input> {
    input: I,
    /// A ring of the tokens that `input` has passed but the parser has not, the current one first.
    ring: [(Kind, Span, Option<I::Token>); 4],
    first: usize,
    len: usize,
    /// The kind of the token that `input` stands on.
    newest: Kind,
}

impl<I: Input> Peeking<I> {
    /// Stands where `input` does.
    #[inline]
    pub fn new(input: I) -> Self {
        let ring = [const { (Kind::PENDING, 0..0, None) }; 4];
        Self { input, ring, first: 0, len: 0, newest: Kind::PENDING }
    }

    /// The token so many places after the current one, at most three.
    pub(crate) fn peek(&mut self, ahead: usize) -> (Kind, Span) {
        while self.len < ahead {
            self.ring[(self.first + self.len) % 4] =
                (self.newest, self.input.span(), self.input.take());
            self.len += 1;
            self.newest = self.input.advance();
        }
        if ahead == self.len {
            return (self.newest, self.input.span());
        }
        let (kind, span, _) = &self.ring[(self.first + ahead) % 4];
        (*kind, span.clone())
    }
}

impl<I: Input> Input for Peeking<I> {
    type Token = I::Token;
    const LAZY: bool = I::LAZY;

    #[inline(always)]
    fn advance(&mut self) -> Kind {
        if self.len == 0 {
            self.newest = self.input.advance();
            return self.newest;
        }
        self.first = (self.first + 1) % 4;
        self.len -= 1;
        if self.len == 0 { self.newest } else { self.ring[self.first % 4].0 }
    }

    #[inline(always)]
    fn span(&self) -> Span {
        if self.len == 0 { self.input.span() } else { self.ring[self.first % 4].1.clone() }
    }

    #[inline(always)]
    fn take(&mut self) -> Option<I::Token> {
        if self.len == 0 { self.input.take() } else { self.ring[self.first % 4].2.take() }
    }
}
