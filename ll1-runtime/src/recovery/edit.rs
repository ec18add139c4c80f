//! A change to the sequence of tokens.

use alloc::vec::Vec;

use crate::cursor::Kinds;
use crate::tables::Kind;

/// Replaces the tokens at the positions `from..to` by made-up ones.
#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub from: usize,
    pub to: usize,
    pub inserted: Vec<Kind>,
    /// Whether it only gets past the text, with no claim to mend it.
    pub gives_up: bool,
}

impl Edit {
    pub fn new(from: usize, to: usize, inserted: Vec<Kind>) -> Self {
        Self { from, to, inserted, gives_up: false }
    }

    /// The edit that skips the tokens at `from..to` and makes up `count` tokens in their place, each
    /// the one that finishes the input soonest.
    pub fn giving_up(from: usize, to: usize, count: usize) -> Self {
        Self { from, to, inserted: alloc::vec![Kind::ANY; count], gives_up: true }
    }

    /// The kind at `position` of `tokens` as they would be after this edit.
    pub fn kind_at(&self, tokens: &mut impl Kinds, position: usize) -> Kind {
        match position.checked_sub(self.from) {
            None => tokens.kind_at(position),
            Some(offset) => match offset.checked_sub(self.inserted.len()) {
                None => self.inserted[offset],
                Some(past) => tokens.kind_at(self.to + past),
            },
        }
    }

    /// Where the token at `position`, which is `to` or later, stands after this edit.
    pub fn moved(&self, position: usize) -> usize {
        position - self.to + self.from + self.inserted.len()
    }
}
