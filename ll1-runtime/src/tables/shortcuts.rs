//! The tokens that need no call of logos: blanks, words and signs. They are most of any text.

use super::Kind;

/// Tables by byte, for a lexer whose tokens are declared in place.
#[derive(Debug)]
pub struct Shortcuts {
    /// [`UNKNOWN`](Self::UNKNOWN), [`BLANK`](Self::BLANK), or the kind of a token that starts so.
    pub starts: &'static [u16; 256],
    /// A word is a token such as `[a-z][a-z0-9]*`, and has a bit. These are the word that a byte
    /// starts, and those that it goes on.
    pub words: Option<[&'static [u8; 256]; 2]>,
    /// A sign is a literal of one or two bytes. These are the row of a first byte, the column of a
    /// second, and cells of twice a kind, plus one for two bytes. 0 leaves it to logos. Without
    /// them, every sign has one byte.
    pub signs: Option<([&'static [u8; 256]; 2], &'static [u16])>,
}

impl Shortcuts {
    /// A byte that logos has to look at.
    pub const UNKNOWN: u16 = 0;
    /// A byte that is skipped.
    pub const BLANK: u16 = 1;
    /// The cells in a row of `signs`.
    pub const COLUMNS: usize = 16;

    /// The token at `at`, whose first byte has the entry `start`, and its end. `None` if logos has
    /// to look after all.
    #[inline(always)]
    #[must_use]
    pub fn token(&self, bytes: &[u8], at: usize, start: u16) -> Option<(Kind, usize)> {
        let first = usize::from(bytes[at]);
        let mut end = at + 1;
        if let Some([starts, continues]) = self.words
            && let word @ 1.. = starts[first]
        {
            while end < bytes.len() && continues[usize::from(bytes[end])] & word != 0 {
                end += 1;
            }
            return (end == bytes.len() || bytes[end].is_ascii()).then_some((Kind(start), end));
        }
        let Some(([rows, columns], cells)) = self.signs else { return Some((Kind(start), end)) };
        let column = if end < bytes.len() { columns[usize::from(bytes[end])] } else { 0 };
        let cell = cells[usize::from(rows[first]) * Self::COLUMNS + usize::from(column)];
        (cell != 0).then_some((Kind(cell / 2), end + usize::from(cell % 2)))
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
