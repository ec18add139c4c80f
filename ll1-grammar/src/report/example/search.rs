//! What the best-first searches for an example share.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::form::Form;

/// What is left of the work that the searches for one example may do, in symbols copied.
pub struct Budget(usize);

impl Budget {
    /// Pays for a copy of `form`, if it can.
    pub fn affords(&mut self, form: &Form) -> bool {
        const OVERHEAD: usize = 8;
        // Tokens and choices are only copied, while the stack is also read and hashed.
        let cost = OVERHEAD + form.stack.len() + (form.tokens.len() + form.choices.len()) / 64;
        self.0 = self.0.saturating_sub(cost);
        self.0 > 0
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self(400_000)
    }
}

/// Gives out the cheapest entry, and of equals the newest, which is the furthest along.
pub struct Queue<T> {
    order: BinaryHeap<(Reverse<usize>, usize)>,
    entries: Vec<Option<T>>,
}

impl<T> Queue<T> {
    pub fn push(&mut self, cost: usize, entry: T) {
        self.order.push((Reverse(cost), self.entries.len()));
        self.entries.push(Some(entry));
    }

    pub fn pop(&mut self) -> Option<T> {
        self.entries[self.order.pop()?.1].take()
    }
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self { order: BinaryHeap::new(), entries: Vec::new() }
    }
}
