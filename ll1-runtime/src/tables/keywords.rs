//! Tells keywords from the names that they look like.

use super::Kind;
use crate::Span;

/// The bytes of a key and of a kind.
const ENTRY: usize = 18;
/// A 1 in each byte.
const ONES: u128 = u128::MAX / 0xff;

/// A hash table with linear probing, in which a whole word is one number.
#[derive(Debug)]
pub struct Keywords {
    /// The number of an entry, from 1 on, in two bytes each. There is a power of two of them, and
    /// some are 0.
    pub slots: &'static [u8],
    /// The [`key`](Self::key) and the kind of each keyword.
    pub entries: &'static [u8],
    /// Whether the letters of ASCII match in either case.
    pub ignore_case: bool,
}

impl Keywords {
    /// The most bytes in a keyword. A longer literal is left to the automaton.
    pub const LONGEST: usize = 15;

    /// The keyword at `span` of `bytes`, or else `host`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn find(&self, bytes: &[u8], span: Span, host: Kind) -> Kind {
        let slots = self.slots.as_chunks::<2>().0;
        let key = Self::key(bytes, span, self.ignore_case);
        let mut slot = Self::hash(key);
        loop {
            let number = usize::from(u16::from_le_bytes(slots[slot % slots.len()]));
            match self.entries.as_chunks::<ENTRY>().0.get(number.wrapping_sub(1)) {
                None => return host,
                Some(&[text @ .., low, high]) if u128::from_le_bytes(text) == key => {
                    return Kind(u16::from_le_bytes([low, high]));
                }
                Some(_) => slot += 1,
            }
        }
    }

    /// The first bytes at `span`, with its length in the highest byte.
    #[inline(always)]
    #[must_use]
    pub fn key(bytes: &[u8], span: Span, ignore_case: bool) -> u128 {
        let rest = &bytes[span.start..];
        let sixteen =
            rest.first_chunk().map_or_else(|| padded(rest), |&it| u128::from_le_bytes(it));
        let len = span.end - span.start;
        let mut text = sixteen & ((1 << (8 * len.min(Self::LONGEST))) - 1);
        if ignore_case {
            // Each sum sets the high bit of the bytes from some letter on.
            let from = |first: u8| (text & (ONES * 0x7f)) + ONES * u128::from(0x80 - first);
            let capitals = (from(b'A') ^ from(b'Z' + 1)) & !text & (ONES * 0x80);
            text |= capitals >> 2;
        }
        text | (len.min(Self::LONGEST + 1) as u128) << 120
    }

    /// Where the search for `key` starts. It is the same on every target.
    #[inline(always)]
    #[must_use]
    pub fn hash(key: u128) -> usize {
        let folded = key as u64 ^ (key >> 64) as u64;
        ((folded ^ folded >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 44) as usize
    }
}

#[cold]
fn padded(bytes: &[u8]) -> u128 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u128::from(byte))
}
