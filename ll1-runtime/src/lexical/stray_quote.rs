//! Quotes that are not what the lexer takes them for: one inside a string, as in `'It's'`, and one
//! that ends a string which was never opened.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::prober::{Prober, Reading};
use super::text::{QUOTES, line_end, quotes};
use super::{Fault, Mend};
use crate::error::wording::quote;
use crate::sort::sorted_by_rank;
use crate::source::{is_line_break, is_word_byte};
use crate::tables::Kind;
use crate::vec::CollectVec;
use crate::{Source, Span};

/// The most tokens before an error at which its string may start.
const LOOK_BACK: usize = 16;

impl Prober<'_> {
    /// The fault if the token at `span` is in a string that a quote inside it has ended too soon.
    pub(super) fn inner_quote(&self, span: &Span) -> Option<Fault> {
        let (tokens, index) = self.quoted_line(span.start)?;
        let end = line_end(self.source, span.start);
        tokens[..index].iter().rev().take(LOOK_BACK).find_map(|(kind, string)| {
            let sign = *self.source.cut(string.clone()).last().filter(|it| QUOTES.contains(it))?;
            let (inner, closer) = self.inner_quotes(string.end - 1..end, sign)?;
            if *kind <= Kind::END || string.len() < 2 || closer < span.start {
                return None;
            }
            let (whole, reading) = (string.start..closer + 1, Reading::Token(*kind));
            let escaped = [b'\\', sign].into_iter().find_map(|escape| {
                let new = String::from_iter([escape, sign].map(char::from));
                let others = if inner.len() > 1 { " and mend those like it" } else { "" };
                let hint = format!("replace `{}` with `{new}`{others}", char::from(sign));
                let changes = inner.iter().map(|&at| (at..at + 1, new.clone())).collect_vec();
                self.mend(whole.clone(), changes, hint).filter(|mend| mend.reading == reading)
            });
            Some(Fault {
                message: format!("unescaped {} in {}", quote(&[sign]), self.noun(reading)?),
                mends: vec![escaped.unwrap_or_else(|| Mend::unchanged(whole, reading))],
                ..Fault::default()
            })
        })
    }

    /// The fault if the token at `span` is in a string that has only its closing quote.
    pub(super) fn unopened(&self, span: &Span) -> Option<Fault> {
        let source = self.source;
        let (tokens, index) = self.quoted_line(span.start)?;
        let line = tokens[0].1.start..line_end(source, span.start);
        let (_, last) = tokens[index..].iter().find(|(kind, span)| {
            *kind == Kind::INVALID && source.get(span.start).is_some_and(|it| QUOTES.contains(it))
        })?;
        let (at, sign) = (last.start, source[last.start]);
        let before = *source.cut(line.start..at).last()?;
        let is_closer = (is_word_byte(&before) || b".!?".contains(&before))
            && match source.cut(at + 1..line.end).first() {
                Some(next) => b",;)]}".contains(next),
                None => at > span.start,
            };
        if !is_closer || quotes(source.cut(line), sign).count() > 1 {
            return None;
        }
        // A value follows a sign or a keyword, and most often one of a few signs.
        let previous = |index: usize| self.tables.literal(tokens[index.checked_sub(1)?].0);
        let starts = (0..=index).rev().take(LOOK_BACK);
        let starts =
            starts.filter(|&it| tokens[it].1.start < at && (it == 0 || previous(it).is_some()));
        let starts = sorted_by_rank(starts.collect_vec(), |&it| {
            usize::from(!matches!(previous(it), Some("(" | "[" | "{" | "," | "=" | ":=")))
        });
        let open = |index: usize| {
            let start = tokens[index].1.start;
            let changes = vec![(start..start, char::from(sign).into())];
            self.mend(start..at + 1, changes, format!("insert {}", quote(&[sign])))
        };
        let mends: Vec<Mend> = starts.into_iter().filter_map(open).collect_vec();
        let noun = self.noun(mends.first()?.reading)?;
        let message = format!("the opening {} of this {noun} is missing", quote(&[sign]));
        Some(Fault { message, mends, ..Fault::default() })
    }

    /// As `line_around`, if the line has a quote from `offset` on, and all of them can be counted.
    fn quoted_line(&self, offset: usize) -> Option<(Vec<(Kind, Span)>, usize)> {
        let end = line_end(self.source, offset);
        let has_quote = self.source.cut(offset..end).iter().any(|byte| QUOTES.contains(byte));
        let is_whole = self.source.get(end).is_none_or(is_line_break);
        (has_quote && is_whole).then(|| self.line_around(offset))?
    }

    /// The offsets of the apostrophes and quotations in `rest`, which starts with the first of them
    /// and ends with its line, and the offset of the `sign` after them that closes the string.
    fn inner_quotes(&self, rest: Span, sign: u8) -> Option<(Vec<usize>, usize)> {
        let source = self.source;
        let precedes_word = |at: usize| source.get(at + 1).is_some_and(is_word_byte);
        let before = |at: usize| source.cut(0..at).last().copied().unwrap_or(b' ');
        let mut all = quotes(source.cut(rest.clone()), sign).map(|at| rest.start + at);
        let mut inner = Vec::new();
        loop {
            let at = all.next()?;
            if !precedes_word(at) {
                return (!inner.is_empty() && all.count().is_multiple_of(2)).then_some((inner, at));
            }
            inner.push(at);
            if !is_word_byte(&before(at)) {
                inner.push(all.next().filter(|&end| !precedes_word(end) && before(end) != b' ')?);
            } else if sign != b'\'' {
                return None;
            }
        }
    }
}
