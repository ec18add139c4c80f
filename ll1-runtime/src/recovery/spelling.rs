//! Whether a text is a slip for a keyword or a sign.

use crate::source::is_word_byte;

/// No keyword is longer, and the work for one comparison is the square of it.
const LENGTH_LIMIT: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Likeness {
    /// Only case, blanks, order or doubling differ: `True`, `else if`, `=>` for `>=`, `=` for `==`.
    Same,
    /// One letter differs.
    Close,
    /// Two letters of a long word differ, one of a short word, or one character of a sign; or only
    /// the start of a word is right.
    Loose,
}

/// `None` if nobody would write `written` for `meant`.
pub(super) fn likeness(written: &[u8], meant: &[u8], is_operator: bool) -> Option<Likeness> {
    if written.is_empty() || written.len().max(meant.len()) > LENGTH_LIMIT {
        None
    } else if meant.iter().all(u8::is_ascii_punctuation) {
        written
            .iter()
            .all(u8::is_ascii_punctuation)
            .then(|| of_signs(written, meant, is_operator))?
    } else {
        (written.iter().any(is_word_byte) && meant.iter().any(is_word_byte))
            .then(|| of_words(written, meant))?
    }
}

fn of_words(written: &[u8], meant: &[u8]) -> Option<Likeness> {
    let is_swapped = written.len() == 2 && meant.eq_ignore_ascii_case(&[written[1], written[0]]);
    let shorter = written.len().min(meant.len());
    // One word may abridge the other, or both may have one stem, as `endif` and `endfor` do.
    let has_stem = shorter >= 3 && written[..3].eq_ignore_ascii_case(&meant[..3]);
    match (distance(written, meant), meant.len()) {
        (0, _) => Some(Likeness::Same),
        _ if is_swapped => Some(Likeness::Close),
        (1, 3..) => Some(Likeness::Close),
        (1, 2) => Some(Likeness::Loose),
        (2, length) if length.max(written.len()) >= 6 => Some(Likeness::Loose),
        _ => has_stem.then_some(Likeness::Loose),
    }
}

fn of_signs(written: &[u8], meant: &[u8], is_operator: bool) -> Option<Likeness> {
    // Keyboards and languages have two signs for "not".
    let negation = |byte: &u8| if *byte == b'~' { b'!' } else { *byte };
    let has_all = |text: &[u8], other: &[u8]| other.iter().all(|byte| text.contains(byte));
    if has_all(written, meant) && has_all(meant, written) {
        Some(Likeness::Same)
    } else if written.len() > 1 && written.iter().map(negation).eq(meant.iter().map(negation)) {
        Some(Likeness::Close)
    } else {
        // One character makes another operator: `!=` is no slip for `==`.
        let shares = written.iter().any(|byte| meant.contains(byte));
        (!is_operator && shares && distance(written, meant) == 1).then_some(Likeness::Loose)
    }
}

/// How many bytes must be inserted, deleted, replaced or swapped, whatever their case.
fn distance(a: &[u8], b: &[u8]) -> u8 {
    let same = |i: usize, j: usize| a[i - 1].eq_ignore_ascii_case(&b[j - 1]);
    let mut table = [[0_u8; LENGTH_LIMIT + 1]; LENGTH_LIMIT + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            table[i][j] = if i == 0 || j == 0 {
                (i + j) as u8
            } else if i > 1 && j > 1 && !same(i, j) && same(i - 1, j) && same(i, j - 1) {
                table[i - 2][j - 2].min(table[i - 1][j]).min(table[i][j - 1]) + 1
            } else {
                let replaced = table[i - 1][j - 1] + u8::from(!same(i, j));
                replaced.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1)
            };
        }
    }
    table[a.len()][b.len()]
}
