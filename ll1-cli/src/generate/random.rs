//! Random numbers that are the same on every machine, whatever the width of its `usize`.

use oorandom::Rand32;

pub struct Random(Rand32);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Rand32::new(seed))
    }

    /// A number less than `bound`; 0 if there is none.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.rand_range(0..u32::try_from(bound).unwrap_or(u32::MAX).max(1)) as usize
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).cloned()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
    }
}
