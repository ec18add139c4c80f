//! Hash maps with a cheap hash. In a macro, which runs unoptimised, the default one takes most of
//! the time of whatever uses it.

use std::hash::{BuildHasherDefault, Hasher};

pub type HashMap<K, V> = std::collections::HashMap<K, V, BuildHasherDefault<Multiply>>;
pub type HashSet<T> = std::collections::HashSet<T, BuildHasherDefault<Multiply>>;

/// Adds each word to the state, and multiplies that by 2⁶⁴ over the golden ratio.
#[derive(Default)]
pub struct Multiply(u64);

impl Hasher for Multiply {
    fn finish(&self) -> u64 {
        // The high bits are the well-mixed ones, and a table picks its slot by the low ones.
        self.0.rotate_left(26)
    }

    fn write(&mut self, bytes: &[u8]) {
        let mut index = 0;
        while index < bytes.len() {
            self.write_u64(bytes[index] as u64);
            index += 1;
        }
    }

    fn write_u32(&mut self, value: u32) {
        self.write_u64(value as u64);
    }

    fn write_usize(&mut self, value: usize) {
        self.write_u64(value as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, value: u64) {
        self.0 = self.0.wrapping_add(value).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
}
