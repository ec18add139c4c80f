//! The parts that the generated `parse_*` machine is assembled from.
//!
//! They are inlined only in optimised builds. In a debug build, that would multiply the time to
//! compile a parser, and its stack frame.

mod control;
mod interpreter;
mod lookahead;
mod validation;

use alloc::vec::Vec;

pub use crate::cursor::Cursor;
pub use crate::deferred::Deferred;
pub use crate::impossible;
pub use crate::input::{Input, Pulled};
pub use crate::partial::Prefix;
pub use crate::source::BYTE_ORDER_MARK;
pub use crate::stack::Stack;
pub use control::Control;
pub use interpreter::{Registers, Work, consume, replay};
pub use lookahead::Lookahead;
pub use validation::is_valid;

use crate::lexical::syntax_error;
use crate::source::Locator;
use crate::tables::{Kind, Tables};
use crate::walker::Expectation;
use crate::{ActionError, Error, Span};

/// The start offsets of the items whose spans may be asked for.
pub type Starts = Stack<usize, 16>;

/// `list` with one more element.
#[inline(always)]
#[must_use]
pub fn pushed<T>(mut list: Vec<T>, element: T) -> Vec<T> {
    list.push(element);
    list
}

/// The entry for `step` in a table of little-endian `u16`s, which starts with that for `first`.
#[inline(always)]
#[must_use]
pub fn entry(table: &[u8], step: u16, first: u16) -> u16 {
    u16::from_le_bytes(table.as_chunks().0[usize::from(step - first)])
}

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
    Error::action(Locator::new(source), span, cause)
}

/// `error`, which the parser has met when the last token so far ended at `end`.
#[cold]
#[must_use]
pub fn stopped(mut error: Error, end: usize) -> Error {
    error.offer_last_end(end);
    error
}

/// The error for a token of `kind` at `span` where only `wanted` can come.
#[cold]
#[must_use]
pub fn missing(tables: &Tables, source: &[u8], wanted: u16, kind: Kind, span: Span) -> Error {
    let expected = tables.terminal(Kind(wanted)).map(|info| Expectation {
        info,
        shown_as: Some(info.terminal.label()),
        is_required: true,
    });
    syntax_error(tables, Locator::new(source), (kind, span), expected.as_slice())
}

/// The error for a refused push before the token at `span`.
#[cold]
#[must_use]
pub fn too_deep(tables: &Tables, source: &[u8], span: Span) -> Error {
    Error::too_deep(tables, source, span)
}

/// The input of a grammar that does not compile.
#[must_use]
pub fn no_input() -> impl Input {
    Pulled::new(&[], core::iter::empty::<(Result<Kind, ()>, Span)>(), |&kind: &Kind| kind)
}

/// The bindings of one of two alternatives at the top of an arm.
#[derive(Debug)]
pub enum Either<L, R> {
    /// Those of the first.
    Left(L),
    /// Those of the second.
    Right(R),
}
