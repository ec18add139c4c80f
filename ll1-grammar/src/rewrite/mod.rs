//! Plain productions → plain productions that one token can tell apart, where the user allows it.
//!
//! These are the textbook's two transformations, [`remove_left_recursion`] and then [`factor()`].
//! The textbook applies them to a grammar without actions, and gets other trees. Here the actions
//! are marks among the symbols (see [`crate::plain`]) and move along with them, so each input
//! still gives the reductions of the grammar as written.
//!
//! After this pass nothing is left-recursive. The language is unchanged, unless a cycle had to be
//! cut because it is an error.

mod factor;
mod left_recursion;
mod soft;

pub use factor::factor;
pub use left_recursion::{Corner, LeftRecursion, Obstacle, remove_left_recursion};
pub use soft::split_by_soft_keywords;
