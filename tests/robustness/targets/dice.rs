//! Choices read off a fuzzer's bytes.

use arbitrary::Unstructured;

/// Once the bytes run out, every choice is the first, so the first must be the simplest.
pub struct Dice<'a>(Unstructured<'a>);

impl<'a> Dice<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(Unstructured::new(bytes))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.choose_index(count).unwrap_or(0)
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// `text` one time in `count`, and otherwise nothing.
    pub fn sometimes(&mut self, count: usize, text: &'static str) -> &'static str {
        if self.one_in(count) { text } else { "" }
    }

    /// From one to `most` results of `make`.
    pub fn several<T>(&mut self, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..=self.below(most)).map(|_| make(self)).collect()
    }

    /// As [`several`](Self::several), but mostly one.
    pub fn few<T>(&mut self, most: usize, make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let most = if self.one_in(2) { most } else { 1 };
        self.several(most, make)
    }

    /// Deletes, repeats, swaps or replaces a few of `items`, or inserts what `make` gives.
    pub fn mutate<T: Clone>(&mut self, items: &mut Vec<T>, mut make: impl FnMut(&mut Self) -> T) {
        for _ in 0..self.below(6) {
            let (at, other) = (self.below(items.len()), self.below(items.len()));
            match self.below(if items.is_empty() { 1 } else { 5 }) {
                0 => items.insert(at, make(self)),
                1 => items[at] = make(self),
                2 => items.insert(at, items[other].clone()),
                3 => items.swap(at, other),
                _ => drop(items.remove(at)),
            }
        }
    }

    pub fn rest(self) -> &'a [u8] {
        self.0.take_rest()
    }
}
