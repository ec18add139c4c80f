//! A window on an input, in which tokens can be read ahead, read again and edited.
//!
//! Tokens are addressed by their *position*, counted from 0. Lookahead reads past the current token,
//! an error is traced from some tokens back, and a repair replaces tokens. Whoever does these things
//! releases what it can no longer reach, so the window stays short.

use core::ops::Range;

use crate::Span;
use crate::input::Input;
use crate::stack::Stack;
use crate::tables::Kind;

/// An [`Input`] that remembers the tokens that were asked for by their position.
pub struct Cursor<I: Input> {
    input: I,
    window: Stack<Token<I::Item>, 8>,
    /// The position of the first token in `window`.
    first: usize,
    /// Whether `window` ends with the last token, which then stands at all later positions too.
    is_closed: bool,
    /// How many tokens [`Input::advance`] has given.
    given: usize,
    /// That of the last of them.
    span: Span,
}

pub(crate) struct Token<Item> {
    pub kind: Kind,
    pub span: Span,
    /// `None` once the machine has it.
    pub item: Option<Item>,
}

/// The kinds of the tokens in a window, which is all that the interpreter asks of it.
pub(crate) trait Kinds {
    fn kind_at(&mut self, position: usize) -> Kind;
}

impl<I: Input> Cursor<I> {
    /// Stands before the first token of `input`.
    #[inline]
    pub fn new(input: I) -> Self {
        Self { input, window: Stack::new(), first: 0, is_closed: false, given: 0, span: 0..0 }
    }

    /// The token at `position`, which must not have been released.
    #[inline]
    pub(crate) fn token_at(&mut self, position: usize) -> &mut Token<I::Item> {
        while position >= self.end() && !self.is_closed {
            let item = self.input.advance();
            let kind = self.input.kind(&item);
            self.push(Token { kind, span: self.input.span(), item: Some(item) });
        }
        self.window.get_mut(position.min(self.end() - 1) - self.first)
    }

    /// Whether no token comes after the one at `position`.
    pub(crate) fn is_last(&mut self, position: usize) -> bool {
        self.token_at(position);
        self.is_closed && position + 1 >= self.end()
    }

    /// Lets go of the tokens before `position`.
    pub(crate) fn release(&mut self, position: usize) {
        let count = position.min(self.end().saturating_sub(1)).saturating_sub(self.first);
        // Moving the others takes time, so it waits until they are the smaller part.
        if count * 2 >= self.window.len() {
            self.window.splice(0..count, []);
            self.first += count;
        }
    }

    /// Puts `tokens` in the place of those at `positions`, which must be in the window.
    pub(crate) fn replace(
        &mut self,
        positions: Range<usize>,
        tokens: impl IntoIterator<Item = Token<I::Item>>,
    ) {
        self.window.splice(positions.start - self.first..positions.end - self.first, tokens);
    }

    /// Forgets the tokens from `position` on, which the input will give anew.
    pub(crate) fn cut(&mut self, position: usize) {
        self.window.splice(position - self.first..self.window.len(), []);
        self.is_closed = false;
    }

    pub(crate) fn input(&mut self) -> &mut I {
        &mut self.input
    }

    /// The position of the token that [`Input::advance`] gave last.
    #[inline]
    pub(crate) fn position(&self) -> usize {
        self.given - 1
    }

    /// Makes sure that this token, which is of `kind`, is in the window. To be fast, `advance` does
    /// not put it there.
    #[inline]
    pub(crate) fn hold_current(&mut self, kind: Kind) {
        if self.position() >= self.end() {
            self.window.clear();
            self.first = self.position();
            self.push(Token { kind, span: self.span.clone(), item: None });
        }
    }

    #[inline]
    fn push(&mut self, token: Token<I::Item>) {
        self.is_closed = matches!(token.kind, Kind::END | Kind::PENDING);
        self.window.push(token);
    }

    /// The position after the window.
    #[inline]
    fn end(&self) -> usize {
        self.first + self.window.len()
    }
}

impl<I: Input> Kinds for Cursor<I> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn kind_at(&mut self, position: usize) -> Kind {
        self.token_at(position).kind
    }
}

impl<I: Input> Input for Cursor<I> {
    type Token = I::Token;
    type Item = I::Item;
    const LAZY: bool = I::LAZY;

    #[inline(always)]
    fn advance(&mut self) -> I::Item {
        let position = self.given;
        self.given += 1;
        if position < self.end() {
            let token = self.window.get_mut(position - self.first);
            self.span = token.span.clone();
            return token.item.take().unwrap_or_else(|| crate::impossible());
        }
        let item = self.input.advance();
        self.span = self.input.span();
        item
    }

    #[inline(always)]
    fn prepare(&mut self) -> I::Item {
        if I::LAZY { self.input.prepare() } else { self.advance() }
    }

    #[inline(always)]
    fn kind(&self, item: &I::Item) -> Kind {
        self.input.kind(item)
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.span.clone()
    }

    #[inline(always)]
    fn token(item: I::Item) -> Option<I::Token> {
        I::token(item)
    }
}
