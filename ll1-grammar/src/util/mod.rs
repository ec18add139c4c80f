//! Data structures and graph algorithms that know nothing of grammars.

pub mod graph;
mod hash;
mod index;
mod slots;
mod sorted;

pub use hash::{HashMap, HashSet};
pub(crate) use index::indices;
pub use index::{Idx, IndexVec, Interner};
pub use ll1_runtime::vec::{CollectVec, PushAll};
pub use sorted::{SortedMap, SortedSet, sort_by_key};
