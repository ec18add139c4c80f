//! Advice on operators.
//!
//! Greed or a preference would also settle the conflicts of an operand, but would group it without
//! regard to precedence: `10 - 2 - 3` would be 11. So these get [`levels`], or changed [`arms`].

pub mod arms;
mod custom;
pub mod inner;
pub mod levels;
pub mod preferred;
mod shape;
