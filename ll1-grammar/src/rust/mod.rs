//! The user's Rust: actions, types, bindings and callbacks. No other module reads or changes it.
//!
//! It is kept as the user's own tokens, so that rustc's messages point into their text. A question
//! about its meaning is answered from syn's syntax tree. There are three cases without a tree:
//!
//! - the input of a macro call, which need not be Rust;
//! - an action that is half typed, which must still reach the editor to be completed;
//! - syntax that nests so deeply that syn, which recurses, would overflow the stack.
//!
//! So each question also has a cautious answer that looks only at tokens.

mod exits;
mod extent;
mod fragments;
mod lifetimes;
mod nesting;
mod parameters;
mod receiver;
mod token_pattern;
pub mod tokens;

pub use exits::{Exits, error_type_name, exits};
pub use extent::{Expression, expression, parse_as_tokens};
pub use fragments::{keep_fragments_whole, keep_outer_fragments_whole};
pub use lifetimes::{holds_source, name_lifetimes, with_static_lifetimes};
pub use nesting::{DEEPEST, check_nesting, too_deep};
pub use parameters::{TypeArgument, substitute_in_action, substitute_in_type};
pub use receiver::{receiver, without_self};
pub use token_pattern::{Shape, TokenPattern, Variant};
