//! The automaton → the arrays that the runtime reads, which the macro prints.

mod encoded;
#[cfg(feature = "leak")]
mod leak;
mod matrix;
mod steps;

pub use encoded::Encoded;
pub use matrix::Packed;
