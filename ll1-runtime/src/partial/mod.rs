//! `#[partial]` rules, which stop where they cannot go on.
//!
//! The parser knows nothing of them. A recogniser runs between it and the lexer, and makes the input
//! end before the first token that no reading takes, if the rule is complete there:
//!
//! ```text
//! sum → N ("+" N)*       1 + 2 ; @       the parser gets `1 + 2` and the end
//!                        1 + ; @         it gets `1 + ;`, and reports the `;`
//! ```

mod feed;
mod gate;
mod input;

pub(crate) use feed::PrefixFeed;
pub use input::Prefix;
