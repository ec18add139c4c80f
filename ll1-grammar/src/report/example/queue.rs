//! The queue of a best-first search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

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
