//! Plain productions → the prediction table, and its conflicts.
//!
//! After this pass each token predicts at most one production of each nonterminal, or leads to a
//! [`Fork`] that picks one.

mod build;
mod conflict;
mod contest;
mod dead;
mod dfa;
mod forks;
mod moves;
mod rows;
mod runs;
mod search;
mod trie;

pub use conflict::{Conflict, ConflictKind};
pub use contest::Defeat;
pub use dead::dead_branches;
pub use rows::{Edges, Fork, Overruled, Row, Table};
