//! Plain loops in the place of `collect` and `extend`.
//!
//! The standard library compiles a dozen functions for each iterator that fills a vector, to
//! reserve room and to reuse buffers. That does not pay off in the macro, which runs unoptimised,
//! nor in code that runs only after an error.

use alloc::vec::Vec;

/// Implemented for all iterators.
pub trait CollectVec: Iterator + Sized {
    /// Like `collect::<Vec<_>>()`.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}

/// Implemented for all vectors.
pub trait PushAll<T> {
    /// Like `extend`.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}
