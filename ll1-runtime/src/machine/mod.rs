//! The parts that the generated `parse_*` machine is assembled from.

mod control;
mod deferred;
mod input;
mod stack;

pub use control::Control;
pub use deferred::Deferred;
pub use input::{Input, Peeking, Pulled};
pub use stack::Stack;

use crate::{ActionError, Error, Span};

/// The start offset of something that matched no token. It loses every comparison by `min`.
pub const NO_START: usize = usize::MAX;

/// The span of an item that starts at `start`, when the last token so far ended at `end`.
#[inline(always)]
#[must_use]
pub fn span(start: usize, end: usize) -> Span {
    start.min(end)..end
}

/// The error that ends a parse when the action of the arm at `span` fails.
#[cold]
#[must_use]
pub fn action_failed(source: &[u8], span: Span, cause: ActionError) -> Error {
    Error::action(source, span, cause)
}

/// Stands where the tables rule something out, such as a pop from an empty stack.
///
/// # Panics
/// Always: reaching it is a bug in ll1.
#[cold]
#[track_caller]
pub fn impossible() -> ! {
    unreachable!("the parser's tables and its stacks disagree; this is a bug in ll1")
}

/// The bindings of one of two alternatives at the top of an arm.
#[derive(Debug)]
pub enum Either<L, R> {
    /// Those of the first.
    Left(L),
    /// Those of the second.
    Right(R),
}
