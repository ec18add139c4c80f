//! The spellings that a `mistaken` item lists.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::prober::{Prober, Reading};
use super::text::line_start;
use super::{Fault, Mend};
use crate::error::wording::quote;
use crate::source::is_word_byte;
use crate::tables::Kind;
use crate::vec::CollectVec;
use crate::{Error, Source, Span};

impl Prober<'_> {
    /// The fault if the token at `span` is a mistaken spelling, or a piece of one.
    pub(super) fn mistaken(&self, span: &Span) -> Option<Fault> {
        let mut mends = self.respellings_before(span.start + 1);
        // What was expected at an earlier piece is not known.
        mends.retain(|it| {
            it.span.end > span.start && (it.span.start < span.start || self.fits(it.reading))
        });
        let (old, new) = self.spellings(&mends)?;
        let message = format!("unexpected {old}: did you mean {new}?");
        Some(Fault { message, mends, ..Fault::default() })
    }

    /// The fault if a mistaken spelling has passed for other tokens just before `error`, as `elif`
    /// does for a name. One that the rules use as well was most likely meant.
    pub(super) fn mistaken_before(&self, error: &Error) -> Option<Fault> {
        let end = self.source.cut(0..error.span().start).trim_ascii_end().len();
        let is_literal = |text: &[u8]| {
            let mut literals = self.tables.terminals.iter().filter_map(|it| it.terminal.literal());
            literals.any(|literal| literal.as_bytes() == text)
        };
        let mut mends = self.respellings_before(end);
        mends.retain(|it| it.span.end == end && !is_literal(self.source.cut(it.span.clone())));
        let (old, new) = self.spellings(&mends)?;
        let message = format!("{}; did you mean {new} instead of {old}?", error.message());
        Some(Fault { message, ..Fault::default() })
    }

    /// The ways to put a right token in the place of the longest mistaken spelling at `start`.
    pub fn respellings(&self, start: usize) -> Vec<Mend> {
        let span_of = |spelling: &str| {
            let text = self.source.get(start..)?.get(..spelling.len())?;
            let span = start..start + text.len();
            let cuts_word = |at: usize| self.follows_word(at) && self.precedes_word(at);
            let is_whole = !cuts_word(span.start) && !cuts_word(span.end);
            (is_whole && text.eq_ignore_ascii_case(spelling.as_bytes())).then_some(span)
        };
        let found = (self.tables.mistaken.iter())
            .filter_map(|&(spelling, right)| Some((span_of(spelling)?, right)));
        let end = found.clone().map(|(span, _)| span.end).max();
        let longest = found.filter(|(span, _)| Some(span.end) == end);
        longest.filter_map(|(span, right)| self.respelled(span, right)).collect_vec()
    }

    fn respelled(&self, span: Span, right: Kind) -> Option<Mend> {
        let text = self.tables.terminal(right)?.terminal.literal()?;
        // `a&&b` must not become `aandb`.
        let gap = |touches: bool, own: Option<u8>| {
            if touches && own.as_ref().is_some_and(is_word_byte) { " " } else { "" }
        };
        let before = gap(self.follows_word(span.start), text.bytes().next());
        let after = gap(self.precedes_word(span.end), text.bytes().next_back());
        let old = quote(self.source.cut(span.clone()));
        Some(Mend {
            reading: Reading::Token(right),
            changes: vec![(span.clone(), format!("{before}{text}{after}"))],
            hint: format!("replace {old} with {}", quote(text.as_bytes())),
            span,
        })
    }

    /// Those that start before `end`, and near enough to reach it.
    fn respellings_before(&self, end: usize) -> Vec<Mend> {
        let longest = self.tables.mistaken.iter().map(|(spelling, _)| spelling.len()).max();
        let first = end.saturating_sub(longest.unwrap_or(0)).max(line_start(self.source, end));
        (first..end).flat_map(|start| self.respellings(start)).collect_vec()
    }

    /// For a message: the wrong spelling of the first of `mends`, and all that it may stand for.
    fn spellings(&self, mends: &[Mend]) -> Option<(String, String)> {
        let span = &mends.first()?.span;
        let rights = mends
            .iter()
            .filter(|mend| mend.span == *span)
            .filter_map(|mend| Some(self.tables.terminal(mend.reading.kind()?)?.terminal.label()));
        Some((quote(self.source.cut(span.clone())), rights.collect_vec().join(" or ")))
    }

    fn follows_word(&self, offset: usize) -> bool {
        offset.checked_sub(1).is_some_and(|before| self.precedes_word(before))
    }

    fn precedes_word(&self, offset: usize) -> bool {
        self.source.get(offset).is_some_and(is_word_byte)
    }
}
