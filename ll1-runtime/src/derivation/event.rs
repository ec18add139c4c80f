//! A parse as a flat list of events, in the postfix order of the grammar as written.
//!
//! With `pair → "(" item item ")"` and `item → NAME`, the text `(a @ b` gives:
//!
//! ```text
//! Leaf "("   Leaf NAME   Reduce item   Skip `@`   Leaf NAME   Reduce item   Leaf ")" made up   Reduce pair
//! ```

use alloc::vec::Vec;

use crate::Span;
use crate::recovery::{Provenance, Skipped};
use crate::tables::{Kind, ReduceId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// A token was matched, and is a new item.
    Leaf(Leaf),
    /// `EOF` was matched, and is a new item that covers no text.
    Eof,
    /// A token was deleted. The next event that is not a `Skip`, if there is one, is a `Leaf`.
    Skip(Skipped),
    /// The newest items were combined into one.
    Reduce(ReduceId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Leaf {
    /// What it was matched as, which for a soft keyword may be a name.
    pub kind: Kind,
    pub keeps_value: bool,
    pub span: Span,
    pub provenance: Provenance,
}

/// Hears the events of the repaired input. Each is final by the time that it comes.
pub(crate) trait Sink {
    fn event(&mut self, event: Event);

    /// Comes at each fork before the first error, with the alternative that is taken.
    #[cfg(feature = "choices")]
    fn choice(&mut self, _taken: crate::tables::Alternative) {}

    /// Comes once, before the first repair. Without any repair, `events` would follow those so far,
    /// and end at the error. That is what `parse_*` does.
    fn first_attempt(&mut self, _events: Vec<Event>) {}

    /// If not, it is spared the [`first_attempt`](Self::first_attempt), which may be most of the input.
    fn runs_actions(&self) -> bool {
        true
    }
}

/// For those who want only the errors.
pub(crate) struct NoSink;

impl Sink for NoSink {
    fn event(&mut self, _: Event) {}

    fn runs_actions(&self) -> bool {
        false
    }
}

#[cfg(feature = "choices")]
impl Sink for Vec<crate::tables::Alternative> {
    fn event(&mut self, _: Event) {}

    fn choice(&mut self, taken: crate::tables::Alternative) {
        self.push(taken);
    }
}
