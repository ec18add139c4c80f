//! The spellings that a `mistaken` item lists.

use alloc::string::String;
use alloc::{format, vec};

use super::prober::{Prober, Reading};
use super::text::{is_word, line_start};
use super::{Fault, Mend};
use crate::error::wording::quote;
use crate::{Error, Source, Span};

impl Prober<'_> {
    /// The fault if the token at `span` is a mistaken spelling, or a piece of one.
    pub(super) fn mistaken(&self, span: &Span) -> Option<Fault> {
        let mend = self.starts_before(span.start + 1).find_map(|start| {
            let mend = self.respelling(start).filter(|mend| mend.span.end > span.start)?;
            // What was expected at an earlier piece is not known.
            (start < span.start || self.fits(mend.reading)).then_some(mend)
        })?;
        let (old, new) = self.spellings(&mend)?;
        let message = format!("unexpected {old}: did you mean {new}?");
        Some(Fault { message, mends: vec![mend], ..Fault::default() })
    }

    /// The fault if a mistaken spelling has passed for other tokens just before `error`, as `elif`
    /// does for a name.
    pub(super) fn mistaken_before(&self, error: &Error) -> Option<Fault> {
        let offset = error.span().start;
        let end = self.source.cut(0..offset).trim_ascii_end().len();
        let mut mends = self.starts_before(end).filter_map(|start| self.respelling(start));
        let (old, new) = self.spellings(&mends.find(|mend| mend.span.end == end)?)?;
        let message = format!("{}; did you mean {new} instead of {old}?", error.message());
        Some(Fault { message, ..Fault::default() })
    }

    /// Puts the right token in the place of the longest mistaken spelling at `start`.
    pub fn respelling(&self, start: usize) -> Option<Mend> {
        let source = self.source;
        let is_word_at = |offset: usize| source.get(offset).copied().is_some_and(is_word);
        let follows_word = start > 0 && is_word_at(start - 1);
        let matches = self.tables.mistaken.iter().filter_map(|&(spelling, kind)| {
            let end = start + spelled(source.get(start..)?, spelling)?;
            let cuts_word =
                (follows_word && is_word_at(start)) || (is_word_at(end - 1) && is_word_at(end));
            (!cuts_word).then_some((end, kind))
        });
        let (end, kind) = matches.max()?;
        let right = self.tables.terminal(kind)?.terminal.literal()?;
        // `a&&b` must not become `aandb`.
        let gap = |touches: bool, own: Option<u8>| {
            if touches && own.is_some_and(is_word) { " " } else { "" }
        };
        let before = gap(follows_word, right.bytes().next());
        let after = gap(is_word_at(end), right.bytes().next_back());
        Some(Mend {
            span: start..end,
            reading: Reading::Token(kind),
            changes: vec![(start..end, format!("{before}{right}{after}"))],
            hint: format!(
                "replace {} with {}",
                quote(source.cut(start..end)),
                quote(right.as_bytes())
            ),
        })
    }

    /// The offsets at which a spelling could start and reach `end`.
    fn starts_before(&self, end: usize) -> Span {
        let longest = self.tables.mistaken.iter().map(|(spelling, _)| spelling.len()).max();
        end.saturating_sub(longest.unwrap_or(0)).max(line_start(self.source, end))..end
    }

    /// The wrong spelling of `mend` and the right one, for a message.
    fn spellings(&self, mend: &Mend) -> Option<(String, &'static str)> {
        let Reading::Token(kind) = mend.reading else { return None };
        Some((
            quote(self.source.cut(mend.span.clone())),
            self.tables.terminal(kind)?.terminal.label(),
        ))
    }
}

/// The length of `spelling` at the start of `text`, in any letter case.
fn spelled(text: &[u8], spelling: &str) -> Option<usize> {
    let len = spelling.len();
    (len > 0 && text.get(..len)?.eq_ignore_ascii_case(spelling.as_bytes())).then_some(len)
}
