//! Plain productions → plain productions that one token can tell apart, where the user allows it.
//!
//! After this pass nothing is left-recursive. The language, and the reductions for each input, are
//! unchanged, unless a cycle had to be cut because it is an error.

mod attempt;
mod factor;
mod left_recursion;
mod soft;
mod source;
mod thread;

pub use factor::factor;
pub use left_recursion::{Corner, LeftRecursion, Obstacle, remove_left_recursion};
pub use soft::split_by_soft_keywords;
