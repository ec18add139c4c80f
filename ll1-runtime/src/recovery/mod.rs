//! Finds the edit that lets a parse go on after one syntax error.
//!
//! Recovery only edits tokens, and runs no action. It tries edits on the
//! [recogniser](crate::walker::Recogniser), so a trial costs nothing to take back.

mod edit;
mod hint;
mod input;
mod lexical;
mod panic_mode;
mod search;
mod site;
mod slips;

pub(crate) use edit::Edit;
pub(crate) use input::{EditedInput, Provenance, Skipped};
pub(crate) use site::{BACK_UP, ErrorSite};
