//! Mistakes so common that their repair comes before others that work as well.

use super::{Edit, Recovery, kind_at};
use crate::Source;
use crate::tables::Kind;

impl Recovery<'_> {
    pub(super) fn is_common_slip(&self, edit: &Edit) -> bool {
        match edit.inserted[..] {
            _ if edit.to != edit.from + 1 => false,
            // In `[1, 2,]` a comma too many is likelier than an item too few.
            [] => {
                let literal = |index| self.literal(kind_at(&self.result.pieces, index));
                edit.to == self.position()
                    && literal(edit.from) == Some(",")
                    && matches!(literal(edit.to), Some(")" | "]" | "}"))
            }
            [kind] => {
                let written = self
                    .locator
                    .source
                    .cut(self.result.tokens[self.token_of(edit.from)].span.clone());
                self.literal(kind).is_some_and(|keyword| misspells(written, keyword.as_bytes()))
            }
            _ => false,
        }
    }

    fn literal(&self, kind: Kind) -> Option<&'static str> {
        self.walker.tables.terminal(kind)?.terminal.literal()
    }
}

/// Whether `written` is `keyword` but for its case and one letter, or two letters swapped.
fn misspells(mut written: &[u8], mut keyword: &[u8]) -> bool {
    if keyword.len() < 3 || !keyword.iter().all(u8::is_ascii_alphabetic) {
        return false;
    }
    while let ([a, more @ ..], [b, rest @ ..]) = (written, keyword)
        && a.eq_ignore_ascii_case(b)
    {
        (written, keyword) = (more, rest);
    }
    while let ([more @ .., a], [rest @ .., b]) = (written, keyword)
        && a.eq_ignore_ascii_case(b)
    {
        (written, keyword) = (more, rest);
    }
    match (written, keyword) {
        (&[a, b], _) => keyword.eq_ignore_ascii_case(&[b, a]),
        _ => written.len() <= 1 && keyword.len() <= 1,
    }
}
