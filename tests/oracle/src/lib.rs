//! Random grammars, and what they should do. Of ll1, this only reads errors and trees.
//!
//! A [`Grammar`] comes from [`Style::generate`] or [`Grammar::from_shorthand`], and its `Display`
//! is the inside of a `grammar!` call. An [`Oracle`] says what the parser must make of an input,
//! and [judges](Oracle::judge) a [`Subject`] by that.

mod bnf;
mod decorate;
mod descent;
mod earley;
mod generate;
mod grammar;
mod input;
mod judge;
mod meaning;
mod operands;
mod oracle;
mod preference;
mod print;
mod shorthand;
mod subject;

pub use fastrand::Rng;

pub use earley::Chart;
pub use generate::Style;
pub use grammar::{Grammar, Search, Token, TokenSet};
pub use input::Input;
pub use meaning::{Call, Meaning, Value};
pub use oracle::{Oracle, Verdict};
pub use subject::{Parsed, Recovered, Subject};
