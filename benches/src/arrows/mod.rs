//! JavaScript-like expressions with arrow functions, whose parameters may have defaults.
//!
//! Both grammars fold the tree into the same hash, so nothing is allocated that would hide the cost
//! of parsing.

mod cover;
mod inputs;
mod looking;

pub use cover::Cover;
pub use inputs::{functions, mixed, nested};
pub use looking::Looking;

/// The hash of a node with this tag and these two children.
fn node(tag: u8, left: u64, right: u64) -> u64 {
    (left.rotate_left(7) ^ right ^ u64::from(tag)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

fn leaf(text: &str) -> u64 {
    node(text.as_bytes()[0], text.len() as u64, 0)
}
