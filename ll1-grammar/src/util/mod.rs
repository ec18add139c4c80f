//! Data structures and graph algorithms that know nothing of grammars.

pub mod graph;
mod hash;
mod index;

pub use hash::{HashMap, HashSet};
pub(crate) use index::indices;
pub use index::{Idx, IndexVec, Interner};
pub use ll1_runtime::sorted::{SortedMap, SortedSet, sort_by_key};
