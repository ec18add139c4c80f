//! Mistakes so common that their repair comes before others that work as well.

use super::edit::Edit;
use super::site::ErrorSite;
use crate::Source;
use crate::cursor::Kinds;
use crate::tables::Kind;

impl ErrorSite<'_, '_, '_> {
    pub(super) fn is_common_slip(&mut self, edit: &Edit) -> bool {
        let tables = self.tables();
        let literal = |kind: Kind| tables.terminal(kind)?.terminal.literal();
        match edit.inserted[..] {
            _ if edit.to != edit.from + 1 => false,
            // In `[1, 2,]` a comma too many is likelier than an item too few.
            [] => {
                edit.to == self.position
                    && literal(self.input.kind_at(edit.from)) == Some(",")
                    && matches!(literal(self.input.kind_at(edit.to)), Some(")" | "]" | "}"))
            }
            [kind] => {
                let written = self.input.source.cut(self.input.span(edit.from));
                literal(kind).is_some_and(|keyword| misspells(written, keyword.as_bytes()))
            }
            _ => false,
        }
    }
}

/// Whether `written` is `keyword` but for its case and one letter, or two letters swapped.
pub(super) fn misspells(mut written: &[u8], mut keyword: &[u8]) -> bool {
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
