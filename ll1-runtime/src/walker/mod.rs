//! Runs the automaton without values.
//!
//! The [`Walker`] is the only code that interprets nodes. It follows one way through them, and stops
//! where one token does not show the way. The [`Recogniser`] uses it to follow all ways at once, and
//! so knows which tokens can come next. [`decide`] and [`Searches`] pick one way for a real parse.
//! `parse_*` and the derivation both choose through those two, so they cannot disagree.

mod closure;
mod decide;
mod endings;
mod follower;
mod history;
mod interpreter;
mod recogniser;
mod settle;
mod shared_calls;
mod shifts;
mod stacks;
mod thread;
mod traces;

pub(crate) use closure::Memory;
pub(crate) use decide::decide;
pub(crate) use endings::{EndingId, Endings};
pub(crate) use follower::{Follower, Heard, Standing};
pub(crate) use interpreter::{Halt, Mark, Walker};
pub(crate) use recogniser::{Expectation, Frontier, Progress, Recogniser};
pub(crate) use settle::{Searches, Settled, Unsettled};
pub(crate) use stacks::{Config, Stacks};
pub(crate) use traces::{Op, State, Traces};
