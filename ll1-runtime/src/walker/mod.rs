//! Runs the automaton without values.
//!
//! The [`Walker`] is the only code that interprets nodes. It follows one way through them, and stops
//! where one token does not show the way. The [`Recogniser`] uses it to follow all ways at once, and
//! so knows which tokens can come next. [`decide`] uses that to pick one way for a real parse.

mod decide;
mod interpreter;
mod recogniser;
mod stacks;

pub(crate) use decide::{decide, settle};
pub(crate) use interpreter::{Halt, Mark, MarkSink, Walker};
pub(crate) use recogniser::{Expectation, Frontier, Progress, Recogniser};
pub(crate) use stacks::{Config, Stacks};
