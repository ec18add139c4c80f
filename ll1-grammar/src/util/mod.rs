//! Data structures and graph algorithms that know nothing of grammars.

pub mod graph;
mod index;

pub(crate) use index::indices;
pub use index::{Idx, IndexVec, Interner};
