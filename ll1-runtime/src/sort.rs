//! Sorting that is cheap to compile.

use alloc::vec::Vec;

/// A stable sort. The standard one is compiled anew for each type of item, in every user's build,
/// so this one sorts numbers only.
pub(crate) fn sorted_by_rank<T>(items: Vec<T>, mut rank: impl FnMut(&T) -> usize) -> Vec<T> {
    let mut order: Vec<(usize, usize)> = items.iter().map(&mut rank).zip(0..).collect();
    order.sort_unstable();
    let mut items: Vec<Option<T>> = items.into_iter().map(Some).collect();
    order.iter().filter_map(|&(_, index)| items[index].take()).collect()
}
