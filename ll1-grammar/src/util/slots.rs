//! The part of a hash map that is the same for all types.

/// A hash table of the indices 0, 1, 2 and so on, with linear probing. It is at most half full.
#[derive(Clone, Debug, Default)]
pub struct Slots {
    /// The hash of each index.
    hashes: Vec<u64>,
    /// Its length is a power of two, or zero.
    table: Vec<usize>,
}

const EMPTY: usize = usize::MAX;

impl Slots {
    /// The index with this `hash` that `is_wanted`.
    pub fn find(&self, hash: u64, is_wanted: &dyn Fn(usize) -> bool) -> Option<usize> {
        let (table, hashes) = (self.table.as_slice(), self.hashes.as_slice());
        if table.is_empty() {
            return None;
        }
        let mut slot = first_slot(hash, table.len());
        while table[slot] != EMPTY {
            if hashes[table[slot]] == hash && is_wanted(table[slot]) {
                return Some(table[slot]);
            }
            slot = (slot + 1) % table.len();
        }
        None
    }

    /// Adds the next index, and returns it.
    pub fn push(&mut self, hash: u64) -> usize {
        let new = self.hashes.len();
        self.hashes.push(hash);
        let mut index = new;
        if 2 * new >= self.table.len() {
            self.table = vec![EMPTY; (4 * self.table.len()).max(16)];
            index = 0;
        }
        let (table, hashes) = (self.table.as_mut_slice(), self.hashes.as_slice());
        while index <= new {
            let mut slot = first_slot(hashes[index], table.len());
            while table[slot] != EMPTY {
                slot = (slot + 1) % table.len();
            }
            table[slot] = index;
            index += 1;
        }
        new
    }

    /// Removes the last index. No other has had to probe past it, so its slot can just be emptied.
    pub fn pop(&mut self) {
        let Some(hash) = self.hashes.pop() else { return };
        let mut slot = first_slot(hash, self.table.len());
        while self.table[slot] != self.hashes.len() {
            slot = (slot + 1) % self.table.len();
        }
        self.table[slot] = EMPTY;
    }
}

/// Folds the hash and multiplies it again, since runs of similar keys would otherwise crowd a part
/// of the table.
#[inline(always)]
fn first_slot(hash: u64, len: usize) -> usize {
    ((hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % len
}
