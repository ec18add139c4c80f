//! The tokens that one or two bytes decide: blanks and signs. They are most of any text.

use super::Kind;

/// Tables by byte, for a lexer whose tokens are declared in place.
#[derive(Debug)]
pub struct Shortcuts {
    /// For each first byte [`UNKNOWN`](Self::UNKNOWN), [`BLANK`](Self::BLANK), or else the index of
    /// its row among the cells of `signs`. Without those, it is the kind of a sign of one byte.
    pub starts: &'static [u16; 256],
    /// The column of each second byte, and the cells: twice a kind, plus one if the sign takes both
    /// bytes. 0 is for a text that is no sign.
    pub signs: Option<(&'static [u8; 256], &'static [u16])>,
}

impl Shortcuts {
    /// A byte that has no shortcut.
    pub const UNKNOWN: u16 = 0;
    /// A byte that is skipped.
    pub const BLANK: u16 = 1;
    /// Stands for the end of the text. No `str` has this byte.
    pub const END: u8 = 0xff;

    /// The sign at `at`, whose first byte has the entry `start`, and its end.
    #[inline(always)]
    #[must_use]
    pub fn sign(&self, bytes: &[u8], at: usize, start: u16) -> Option<(Kind, usize)> {
        let Some((columns, cells)) = self.signs else { return Some((Kind(start), at + 1)) };
        let column = columns[usize::from(byte_at(bytes, at + 1))];
        let cell = *cells.get(usize::from(start) + usize::from(column))?;
        (cell != 0).then_some((Kind(cell / 2), at + 1 + usize::from(cell % 2)))
    }

    /// The offset after the blank at `at` and, eight at a time, the spaces of an indentation.
    #[inline(always)]
    #[must_use]
    pub fn after_blank(&self, bytes: &[u8], at: usize) -> usize {
        let mut at = at + 1;
        if self.starts[usize::from(b' ')] == Self::BLANK && at < bytes.len() && bytes[at] == b' ' {
            while let Some(&eight) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
                let others = u64::from_le_bytes(eight) ^ u64::from_le_bytes([b' '; 8]);
                if others != 0 {
                    return at + others.trailing_zeros() as usize / 8;
                }
                at += 8;
            }
        }
        at
    }
}

/// The byte at `at`, or [`Shortcuts::END`].
#[inline(always)]
#[must_use]
pub fn byte_at(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { Shortcuts::END }
}
