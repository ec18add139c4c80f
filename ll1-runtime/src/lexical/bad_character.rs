//! Tokens that go wrong in the middle, as at the escape in `"a\qb"`.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::prober::{Prober, Reading};
use super::text::{QUOTES, changed, character_at, escapes, is_break, line_end};
use super::{Change, Fault, Mend};
use crate::error::wording::quote;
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
        let mut cures: Vec<Cure> = Vec::new();
        let mut changes: Vec<Change> = Vec::new();
        let mut stop = span.end;
        while cures.len() < CHANGES {
            let from = changes.last().map_or(span.start, |(old, _)| old.end);
            let (cure, kind, end) =
                self.cures(from..stop, cures.is_empty()).into_iter().find_map(|cure| {
                    let text = changed(
                        self.source,
                        line.clone(),
                        &[&changes[..], &[cure.change.clone()]].concat(),
                    );
                    let (kind, found) = self.first(&text).filter(|(_, found)| found.start == 0)?;
                    // All changes lie before the end, so what comes after it is as long as it was.
                    let end = line.end.checked_sub(text.len().checked_sub(found.end)?)?;
                    let is_further =
                        end > stop.max(cure.change.0.end) || (end == stop && kind > Kind::END);
                    is_further.then_some((cure, kind, end))
                })?;
            changes.push(cure.change.clone());
            cures.push(cure);
            stop = end;
            if kind != Kind::INVALID {
                let reading = Reading::Token(kind);
                let message = format!("invalid {} in {}", cures[0].culprit, self.noun(reading)?);
                let others = if cures.len() > 1 { " and mend those like it" } else { "" };
                let hint = format!("{}{others}", cures[0].hint);
                let mends = vec![Mend { span: span.start..end, reading, changes, hint }];
                return Some(Fault { message, mends, ..Fault::default() });
            }
        }
        None
    }

    /// What may help a lexer that has read `read` and then stopped.
    fn cures(&self, read: Span, is_first: bool) -> Vec<Cure> {
        let source = self.source;
        let letter =
            character_at(source, read.end).filter(|&it| !u8::try_from(it).is_ok_and(is_break));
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
        if let Some(at) = read.clone().rev().take(ESCAPE_LIMIT).find(is_backslash) {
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
