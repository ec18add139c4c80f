//! What the generated code of a lexer reads its text with. The bytes are those of a `str`.

use crate::tables::byte_at;

/// A 1 in each byte.
const ONES: u64 = u64::MAX / 0xff;
const HIGH_BITS: u64 = ONES * 0x80;

/// The offset after the character at `at`.
#[inline]
#[must_use]
pub fn after_character(bytes: &[u8], at: usize) -> usize {
    at + byte_at(bytes, at).leading_ones().max(1) as usize
}

/// Whether `text` stands at `at`.
#[inline]
#[must_use]
pub fn has_text<const N: usize>(bytes: &[u8], at: usize, text: &[u8; N]) -> bool {
    bytes.get(at..).and_then(<[u8]>::first_chunk) == Some(text)
}

/// The offset after the characters of a class from `at` on, which are tested eight bytes at a time.
///
/// Within ASCII, a byte is in the class if an odd number of `bounds` are at most it: `b"0:"` are the
/// digits. All other characters are in it if `takes_wide`.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use]
pub fn after_run(bytes: &[u8], mut at: usize, bounds: &[u8], takes_wide: bool) -> usize {
    while let Some(&eight) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let others = others(u64::from_le_bytes(eight), bounds, takes_wide);
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    after_last_run(bytes, at, bounds, takes_wide)
}

/// The same, for the last few bytes of the text.
#[cold]
fn after_last_run(bytes: &[u8], at: usize, bounds: &[u8], takes_wide: bool) -> usize {
    let left = bytes.len() - at;
    let word = match bytes.last_chunk() {
        Some(&eight) => u64::from_le_bytes(eight).unbounded_shr(8 * (8 - left) as u32),
        None => bytes[at..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    at + left.min(others(word, bounds, takes_wide).trailing_zeros() as usize / 8)
}

/// The high bit of each byte of `word` that is not in the class.
#[inline(always)]
fn others(word: u64, bounds: &[u8], takes_wide: bool) -> u64 {
    let mut members = 0;
    let mut index = 0;
    // An iterator would be several times slower in a debug build.
    while index < bounds.len() {
        // The sum sets the high bit of each byte that is at least the bound.
        members ^= (word & !HIGH_BITS) + ONES * (0x80 - bounds[index] as u64);
        index += 1;
    }
    let members = if takes_wide { members | word } else { members & !word };
    !members & HIGH_BITS
}
