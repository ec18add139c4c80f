//! Walks a whole input once, repairs it on the way, and tells a [`Sink`] what it has matched.
//!
//! `check`, `tree`, `recover_*` and `expected_at` differ only in their sinks.

mod event;
mod in_order;
mod partial;
mod walk;

pub(crate) use event::{Event, Leaf, NoSink, Sink};
pub(crate) use in_order::InOrder;
pub(crate) use partial::derive;
pub(crate) use walk::{Derived, ERROR_LIMIT, Request, SyntaxError};
