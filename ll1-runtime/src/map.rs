//! A hash map from numbers to numbers, which `alloc` lacks.

use alloc::vec;
use alloc::vec::Vec;

/// Open addressing with linear probing. It can be cleared in constant time.
#[derive(Debug, Default)]
pub(crate) struct Map {
    /// Its length is zero or a power of two.
    slots: Vec<Bucket>,
    len: usize,
    /// How often the map has been cleared.
    generation: u64,
}

pub(crate) type Key = (u64, u64);

#[derive(Clone, Copy, Debug, Default)]
struct Bucket {
    key: Key,
    value: usize,
    /// The first generation in which the slot counts as empty.
    expires: u64,
}

impl Map {
    #[inline]
    pub fn get(&self, key: Key) -> Option<usize> {
        if self.len == 0 {
            return None;
        }
        let slot = self.slots[self.place(key)];
        (slot.expires > self.generation).then_some(slot.value)
    }

    /// Gives `key` this value, unless it has one already. Returns that older value.
    pub fn try_insert(&mut self, key: Key, value: usize) -> Option<usize> {
        if self.len * 2 >= self.slots.len() {
            self.grow();
        }
        let place = self.place(key);
        if self.slots[place].expires > self.generation {
            return Some(self.slots[place].value);
        }
        self.slots[place] = Bucket { key, value, expires: self.generation + 1 };
        self.len += 1;
        None
    }

    /// Adds `key` to a map that serves as a set, and says whether it is new.
    pub fn add(&mut self, key: Key) -> bool {
        self.try_insert(key, 0).is_none()
    }

    pub fn clear(&mut self) {
        self.generation += 1;
        self.len = 0;
    }

    /// The slot that holds `key`, or the empty one where it belongs.
    #[inline]
    fn place(&self, key: Key) -> usize {
        let mask = self.slots.len() - 1;
        let mut place = mix(mix(key.0, 0) ^ key.1, 0) as usize & mask;
        while self.slots[place].expires > self.generation && self.slots[place].key != key {
            place = (place + 1) & mask;
        }
        place
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![Bucket::default(); (self.slots.len() * 2).max(32)];
        for slot in core::mem::replace(&mut self.slots, larger) {
            if slot.expires > self.generation {
                let place = self.place(slot.key);
                self.slots[place] = slot;
            }
        }
    }
}

/// The hash of a sequence with one more number.
#[inline]
pub(crate) fn mix(hash: u64, number: u32) -> u64 {
    let mixed = (hash ^ (u64::from(number) + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ (mixed >> 29)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_keeps_the_first_value_of_each_key_until_it_is_cleared() {
        let mut map = Map::default();
        for round in 0..3 {
            for number in 0..1000 {
                assert_eq!(
                    map.try_insert((number as u64 / 7, number as u64 % 7), number + round),
                    None
                );
            }
            assert_eq!(map.try_insert((2, 1), 0), Some(15 + round));
            assert_eq!((map.get((2, 1)), map.get((2, 7))), (Some(15 + round), None));
            map.clear();
            assert_eq!(map.get((2, 1)), None);
        }
    }
}
