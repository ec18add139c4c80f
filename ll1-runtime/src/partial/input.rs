//! The input of `parse_*` for a partial rule.

use super::gate::{Gate, Place};
use crate::Span;
use crate::input::Input;
use crate::tables::{Kind, NodeId, Tables};

/// The tokens of an input that a partial rule can go on with.
pub struct Prefix<'a, I> {
    input: I,
    gate: Gate<'a>,
    place: Place,
    span: Span,
    end: &'a mut usize,
}

impl<'a, I: Input> Prefix<'a, I> {
    /// For the rule at `start`. It keeps `end` at the offset after the last token.
    pub fn new(tables: &'a Tables, start: NodeId, input: I, end: &'a mut usize) -> Self {
        let (gate, place) = Gate::new(tables, start);
        Self { input, gate, place, span: 0..0, end }
    }
}

impl<I: Input> Input for Prefix<'_, I> {
    type Token = I::Token;
    /// `None` where the rule stops.
    type Item = Option<I::Item>;
    const LAZY: bool = I::LAZY;

    fn advance(&mut self) -> Self::Item {
        let input = &mut self.input;
        let mut item = None;
        (_, self.span) = self.gate.next(&mut self.place, &mut || {
            let item = item.insert(input.advance());
            (input.kind(item), input.span())
        });
        *self.end = self.place.end;
        item.filter(|_| !self.place.has_stopped())
    }

    fn prepare(&mut self) -> Self::Item {
        if I::LAZY { Some(self.input.prepare()) } else { self.advance() }
    }

    fn kind(&self, item: &Self::Item) -> Kind {
        item.as_ref().map_or(Kind::END, |item| self.input.kind(item))
    }

    fn span(&self) -> Span {
        self.span.clone()
    }

    fn token(item: Self::Item) -> Option<I::Token> {
        I::token(item?)
    }
}
