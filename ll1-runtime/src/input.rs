//! Where tokens come from.

use crate::Span;
use crate::tables::Kind;

/// A stream of tokens. Past the last token it stays on [`Kind::END`].
///
/// The machine holds the current token in a local of its own, which a lexer can write to directly.
pub trait Input {
    /// The user's enum.
    type Token;
    /// A token as the input gives it, or its absence.
    type Item;

    /// Whether someone could tell if a token were pulled before it is needed.
    const LAZY: bool;

    /// Moves on to the next token.
    fn advance(&mut self) -> Self::Item;

    /// As `advance`; but a lazy input only gives an item of [`Kind::PENDING`].
    #[inline(always)]
    fn prepare(&mut self) -> Self::Item {
        self.advance()
    }

    /// What `item` is.
    fn kind(&self, item: &Self::Item) -> Kind;

    /// The span of the current token.
    fn span(&self) -> Span;

    /// The token in `item`.
    fn token(item: Self::Item) -> Option<Self::Token>;
}

/// The tokens of a user's iterator.
#[derive(Debug)]
pub struct Pulled<I, F> {
    tokens: core::iter::Fuse<I>,
    classify: F,
    span: Span,
    source_len: usize,
}

impl<I: Iterator, F> Pulled<I, F> {
    /// Stands before the first of `tokens`.
    pub fn new(source: &[u8], tokens: I, classify: F) -> Self {
        Self { tokens: tokens.fuse(), classify, span: 0..0, source_len: source.len() }
    }
}

impl<I, T, E, F> Input for Pulled<I, F>
where
    I: Iterator<Item = (Result<T, E>, Span)>,
    F: Fn(&T) -> Kind,
{
    type Token = T;
    type Item = Result<T, Kind>;
    const LAZY: bool = true;

    #[inline]
    fn advance(&mut self) -> Self::Item {
        let Some((token, span)) = self.tokens.next() else {
            let end = self.source_len.max(self.span.end);
            self.span = end..end;
            return Err(Kind::END);
        };
        self.span = span;
        token.map_err(|_| Kind::INVALID)
    }

    #[inline]
    fn prepare(&mut self) -> Self::Item {
        Err(Kind::PENDING)
    }

    #[inline]
    fn kind(&self, item: &Self::Item) -> Kind {
        item.as_ref().map_or_else(|&kind| kind, &self.classify)
    }

    #[inline]
    fn span(&self) -> Span {
        self.span.clone()
    }

    #[inline]
    fn token(item: Self::Item) -> Option<T> {
        item.ok()
    }
}
