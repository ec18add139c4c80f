//! Tokens that go wrong in the middle, as at the escape in `"a\qb"`.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::prober::{Prober, Reading};
use super::text::{QUOTES, character_at, escapes, line_end};
use super::{Change, Fault, Mend};
use crate::error::wording::quote;
use crate::source::is_line_break;
use crate::tables::Kind;
use crate::{Source, Span};

/// The most characters that are mended in one token.
const CHANGES: usize = 32;
/// The most bytes in an escape, as in `\u{10ffff}`.
const ESCAPE_LIMIT: usize = 10;

/// One bad character, and what to do about it.
struct Cure {
    /// ``escape `\q` ``
    culprit: String,
    hint: String,
    change: Change,
}

impl Prober<'_> {
    /// The fault if the invalid text at `span` becomes a token once the characters are changed at
    /// which the lexer stops.
    pub(super) fn bad_character(&self, span: &Span) -> Option<Fault> {
        let line = span.start..line_end(self.source, span.end);
        let mut first: Option<Cure> = None;
        let mut changes: Vec<Change> = Vec::new();
        let (mut kind, mut stop) = (Kind::INVALID, span.end);
        while kind == Kind::INVALID && changes.len() < CHANGES {
            let from = changes.last().map_or(span.start, |(old, _)| old.end);
            let mut cures = self.cures(from..stop, changes.is_empty()).into_iter();
            let cure;
            (cure, kind, stop) = cures.find_map(|cure| {
                let mut all = changes.clone();
                all.push(cure.change.clone());
                let (kind, end) = self.token_after(line.clone(), &all)?;
                let is_further =
                    end > stop.max(cure.change.0.end) || (end == stop && kind > Kind::END);
                is_further.then_some((cure, kind, end))
            })?;
            changes.push(cure.change.clone());
            first.get_or_insert(cure);
        }
        let (Cure { culprit, mut hint, .. }, reading) = (first?, Reading::Token(kind));
        if changes.len() > 1 {
            hint.push_str(" and mend those like it");
        }
        let message = format!("invalid {culprit} in {}", self.noun(reading)?);
        let mends = vec![Mend { span: span.start..stop, reading, changes, hint }];
        Some(Fault { message, mends, ..Fault::default() })
    }

    /// What may help a lexer that has read `read` and then stopped.
    fn cures(&self, read: Span, is_first: bool) -> Vec<Cure> {
        let source = self.source;
        let letter = character_at(source, read.end)
            .filter(|&it| !u8::try_from(it).is_ok_and(|byte| is_line_break(&byte)));
        let bad = read.end..read.end + letter.map_or(0, char::len_utf8);
        let mut cures = Vec::new();
        let mut add = |what: &str, culprit: Span, old: Span, new: &str| {
            let culprit = source.cut(culprit);
            let whole = [new.as_bytes(), culprit.get(old.len()..).unwrap_or_default()].concat();
            let hint = match &whole[..] {
                [] => format!("delete {}", quote(culprit)),
                _ => format!("replace {} with {}", quote(culprit), quote(&whole)),
            };
            let culprit = format!("{what} {}", quote(culprit));
            cures.push(Cure { culprit, hint, change: (old, new.into()) });
        };
        if letter == Some('\t') && !escapes(source.cut(read.clone())) {
            add("character", bad.clone(), bad.clone(), "\\t");
        }
        let is_backslash =
            |&at: &usize| source[at] == b'\\' && !escapes(source.cut(read.start..at));
        // If a quote could end the token here, its escapes are sound.
        let closes =
            |&sign: &u8| self.whole([source.cut(read.clone()), &[sign]].concat()).is_some();
        if let Some(at) = read.clone().rev().take(ESCAPE_LIMIT).find(is_backslash)
            && !(is_first && QUOTES.iter().any(closes))
        {
            let is_quote = source.get(bad.start).is_some_and(|byte| QUOTES.contains(byte));
            let is_needless = is_quote && at + 1 == bad.start;
            let end = if is_quote && !is_needless { bad.start } else { bad.end };
            for new in if is_needless { ["", "\\\\"] } else { ["\\\\", ""] } {
                add("escape", at..end, at..at + 1, new);
            }
        }
        // To drop letter after letter would make a token of almost anything.
        if letter.is_some_and(|it| it.is_control() || (is_first && !it.is_whitespace())) {
            add("character", bad.clone(), bad, "");
        }
        cures
    }
}
