//! Where the missing closer of a string or comment may go, the most plausible place first.
//!
//! Both `f("a, b")` and `f("a", b)` parse. The second is more plausible if `b` looks like code, as
//! it does when it is a token somewhere near. Otherwise the string takes as much as it can.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::Mend;
use super::prober::Prober;
use super::text::{QUOTES, REACH, escapes, line_end, line_start};
use super::unclosed::repeats;
use crate::error::wording::quote;
use crate::sort::sorted_by_rank;
use crate::source::is_word_byte;
use crate::vec::{CollectVec, PushAll};
use crate::{Source, Span};

/// The most places on the opener's line, and the most later lines, at which a closer is tried.
const PLACES: usize = 48;
const LINES: usize = 24;
/// How many bytes before and after a string are searched for the words in it.
const NEIGHBOURHOOD: usize = 5 * REACH;

impl Prober<'_> {
    /// The ways to end what starts `span` with `closer`, somewhere in `span`.
    pub fn closings(&self, span: Span, closer: &str) -> Vec<Mend> {
        let source = self.source;
        let trimmed = |end: usize| span.start + source.cut(span.start..end).trim_ascii_end().len();
        let first_line = line_end(source, span.start).min(span.end);
        let mut places = self.places(span.start..trimmed(first_line), closer);
        let breaks = (first_line + 1..span.end).filter(|&at| source[at] == b'\n');
        places.push_all(breaks.take(LINES).chain([span.end]).map(trimmed));
        places.dedup();
        let close = |at: usize| {
            let is_escaped = at == span.end && escapes(source.cut(span.start..at));
            repeats(closer).find_map(|closers| {
                let text = if is_escaped { format!("\\{closers}") } else { closers };
                let hint = format!("insert {}", quote(text.as_bytes()));
                self.mend(span.start..at, vec![(at..at, text)], hint)
            })
        };
        places.into_iter().filter_map(close).collect_vec()
    }

    /// The places for `closer` in `line`, which starts with the opener.
    fn places(&self, line: Span, closer: &str) -> Vec<usize> {
        let source = self.source;
        let is_string = closer.bytes().all(|byte| QUOTES.contains(&byte));
        let code = if is_string { self.start_of_code(&line) } else { line.end };
        let last_word = line.clone().rfind(|&at| is_word_byte(&source[at])).unwrap_or(line.start);
        let is_before_code =
            |&at: &usize| (code..last_word).contains(&at) && follows_string(&source[at..]);
        let all = (line.start + 1..=line.end)
            .filter(|&at| at == line.end || !(is_word_byte(&source[at]) || source[at] == b'\\'));
        let (early, late): (Vec<usize>, Vec<usize>) = all.partition(is_before_code);
        let places = early.into_iter().take(PLACES / 2).chain(late.into_iter().rev()).take(PLACES);
        sorted_by_rank(places.collect_vec(), |&at| oddness(source, line.start..at))
    }

    /// The end of the last word in `line` that looks like prose.
    fn start_of_code(&self, line: &Span) -> usize {
        let source = self.source;
        let before = line_start(source, line.start.saturating_sub(NEIGHBOURHOOD))..line.start;
        let after = line_end(source, line.end);
        let after = after..line_end(source, (after + NEIGHBOURHOOD).min(source.len()));
        let near = [self.tokens(before, usize::MAX), self.tokens(after, usize::MAX)].concat();
        let is_code = |word: Span| {
            let text = source.cut(word.clone());
            let is_literal = |literal: &str| literal.as_bytes() == text;
            text[0].is_ascii_digit()
                || matches!(source[word.start - 1], b'.' | b':')
                || matches!(
                    source.cut(word.end..source.len()),
                    [b'(' | b'[', ..] | [b'.' | b':', b'A'..=b'z', ..]
                )
                || self
                    .tables
                    .terminals
                    .iter()
                    .any(|it| it.terminal.literal().is_some_and(is_literal))
                || near.iter().any(|(_, span)| source.cut(span.clone()) == text)
        };
        let mut end = line.end;
        while let Some(last) = (line.start + 1..end).rfind(|&at| is_word_byte(&source[at])) {
            let sign =
                (line.start..last).rfind(|&at| !is_word_byte(&source[at])).unwrap_or(line.start);
            if !is_code(sign + 1..last + 1) {
                return last + 1;
            }
            end = sign;
        }
        line.start
    }
}

/// Whether `rest` starts as what follows a string usually does, unlike `-b`, `%d` or a second blank.
pub(crate) fn follows_string(rest: &[u8]) -> bool {
    match *rest {
        [] | [b',' | b';' | b')' | b']' | b'}' | b'\n' | b'\r', ..] => true,
        [b' ', next, ..] => next != b' ',
        [first, second, ..] => first == second,
        _ => false,
    }
}

/// How unlikely a string is to be the text in `span`, and to leave what comes after it outside.
fn oddness(source: &[u8], span: Span) -> usize {
    let text = source.cut(span.clone());
    let count = |signs: &[u8]| text.iter().filter(|byte| signs.contains(byte)).count();
    let takes_bracket = count(b")]}") > count(b"([{");
    let next = source.cut(span.end..source.len());
    let takes_separator =
        matches!(text.last(), Some(b',' | b';')) && !matches!(next, [b',' | b')', ..]);
    // Outside the string, an operator has a blank on both sides or on neither.
    let unspaced = next.strip_prefix(b" ").unwrap_or(next);
    let operator = unspaced.iter().take_while(|byte| byte.is_ascii_punctuation()).count();
    let is_lopsided = match unspaced {
        [b'}' | b']', ..] => text.ends_with(b" "),
        [] | [b',' | b';' | b')', ..] => false,
        _ if operator == 0 => false,
        _ if unspaced.get(operator).is_none_or(u8::is_ascii_whitespace) => !next.starts_with(b" "),
        _ => next.starts_with(b" "),
    };
    2 * usize::from(takes_bracket) + usize::from(takes_separator || is_lopsided)
}
