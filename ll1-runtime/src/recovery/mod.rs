//! Finds the edit that lets a parse go on after one syntax error.
//!
//! Recovery only edits tokens, and runs no action. It tries edits on the
//! [recogniser](crate::walker::Recogniser), so a trial costs nothing to take back.

mod cost;
mod edit;
mod extra_closers;
mod foreign;
mod hint;
mod indentation;
mod input;
mod insertion;
mod lexical;
mod openers;
mod outline;
mod panic_mode;
mod race;
mod search;
mod site;
mod spelling;
mod text;
mod trail;

pub(crate) use edit::Edit;
pub(crate) use input::{EditedInput, Provenance, Skipped};
pub(crate) use outline::Outline;
pub(crate) use site::{ErrorSite, Past};
pub(crate) use trail::{Checkpoint, Trail};
