//! Sorting that is cheap to compile. The standard sorts are compiled anew for each type of item, in
//! every user's build, so this one sorts indices only.

use alloc::vec;
use alloc::vec::Vec;

use crate::vec::CollectVec;

/// A stable sort, which computes each rank once.
pub(crate) fn sorted_by_rank<T, R: Ord>(items: Vec<T>, rank: impl FnMut(&T) -> R) -> Vec<T> {
    let ranks = items.iter().map(rank).collect_vec();
    let mut items = items.into_iter().map(Some).collect_vec();
    let mut sorted = Vec::with_capacity(items.len());
    for index in order(ranks.len(), &|a, b| ranks[a] < ranks[b]) {
        if let Some(item) = items[index].take() {
            sorted.push(item);
        }
    }
    sorted
}

/// For each place, the index of the item that belongs there. It is a bottom-up merge sort.
fn order(len: usize, is_less: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut order = (0..len).collect_vec();
    let mut merged = vec![0; len];
    let mut width = 1;
    while width < len {
        let mut place = 0;
        while place < len {
            let (middle, end) = (len.min(place + width), len.min(place + 2 * width));
            let (mut left, mut right) = (place, middle);
            while place < end {
                let takes_right =
                    left == middle || right < end && is_less(order[right], order[left]);
                let next = if takes_right { &mut right } else { &mut left };
                merged[place] = order[*next];
                *next += 1;
                place += 1;
            }
        }
        core::mem::swap(&mut order, &mut merged);
        width *= 2;
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sort_agrees_with_the_standard_one() {
        for len in 0..70 {
            let mut standard = (0..len).map(|index| (index * index * 7 % 11, index)).collect_vec();
            let ours = sorted_by_rank(standard.clone(), |pair| pair.0);
            standard.sort_by_key(|pair| pair.0);
            assert_eq!(ours, standard);
        }
    }
}
