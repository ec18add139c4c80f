//! Strings and comments that lack their end.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::prober::{Prober, Reading};
use super::text::{
    QUOTES, character_at, end_of_character, escapes, line_end, line_start, quotes, text,
};
use super::{Fault, Mend};
use crate::error::wording::quote;
use crate::source::{is_line_break, is_word_byte};
use crate::tables::Kind;
use crate::vec::{CollectVec, PushAll};
use crate::{Error, ErrorKind, Source, Span};

/// The most signs in an opener, as in `--[==[`.
const OPENER_LIMIT: usize = 8;
/// The most comments that are found open inside each other.
const NESTING_LIMIT: usize = 6;
/// The most quotes at which a string may end whose missing quote cannot be placed.
const STRETCHES: usize = 8;
/// How far back the opening quote of a string over several lines is looked for.
const STRING_LIMIT: usize = 10_000;
/// What finishes an escape that has been cut short, or fills a token that must not be empty.
const FILLERS: [&str; 6] = ["", "n", "0", "00", "000", "0000"];

/// A token or comment that has been opened.
struct Open {
    start: usize,
    closer: String,
    reading: Reading,
}

impl Prober<'_> {
    /// The fault if the token at `span` is, or is part of, an opener whose closer never comes.
    pub(super) fn unclosed(&self, is_invalid: bool, span: &Span) -> Option<Fault> {
        if let Some((closer, is_incomplete)) = self.lone_quote(span).filter(|_| is_invalid) {
            let message = lacks_closer("string", &[closer]);
            return Some(Fault { message, is_incomplete, ..Fault::default() });
        }
        let open = self.open_at(is_invalid, span).filter(|it| is_invalid || it.closer != "\n")?;
        let reaches_end = self.reaches_end(&open, span);
        let first_line = line_end(self.source, open.start);
        let limit = if reaches_end { self.source.len() } else { span.end.max(first_line) };
        Some(Fault {
            message: lacks_closer(self.noun(open.reading)?, open.closer.as_bytes()),
            mends: self.closings(open.start..limit, &open.closer),
            is_incomplete: reaches_end && (open.start < span.start || self.fits(open.reading)),
            closer: Some(open.closer),
        })
    }

    /// The fault if the invalid text at `span` could be closed, though the rest of its line does not
    /// fit in: a character in `'a;`, or a string with more than one mistake.
    pub(super) fn cut_short(&self, span: &Span) -> Option<Fault> {
        let Open { closer, reading, .. } = self.open_between(span.clone())?;
        let noun = self.noun(reading)?;
        let next = character_at(self.source, span.end)?;
        let after = span.end + next.len_utf8();
        let invalid = |what: &str, start: usize| {
            let message =
                format!("invalid {what} {} in {noun}", quote(self.source.cut(start..after)));
            Fault { message, ..Fault::default() }
        };
        let Some(mend) = self
            .closings(span.clone(), &closer)
            .into_iter()
            .find(|mend| mend.span == *span && !escapes(self.source.cut(span.clone())))
        else {
            return Some(invalid("escape", span.clone().rfind(|&at| self.source[at] == b'\\')?));
        };
        if next.is_alphanumeric() || next.is_control() {
            // A lone sign is more likely stray than the start of anything.
            return (span.len() > 1).then(|| invalid("character", span.end));
        }
        let message = lacks_closer(noun, closer.as_bytes());
        Some(Fault { message, mends: vec![mend], ..Fault::default() })
    }

    /// The fault if a string before `span` has taken the opening quote of the next for its own end,
    /// as in `f("a, "b")`.
    pub(super) fn unclosed_before(&self, span: &Span) -> Option<Fault> {
        let ((closer, reading, start), line) = match self.line_around(span.start) {
            Some((tokens, index)) => (self.odd_quote(&tokens, index)?, "this"),
            None => (self.quote_from_earlier_line(span.start)?, "an earlier"),
        };
        let noun = self.noun(reading)?;
        let rest = self.source.cut(span.start..line_end(self.source, span.start));
        let stretch = |at: usize| Mend::unchanged(start..span.start + at + 1, reading);
        Some(Fault {
            message: format!("unclosed {noun}: a {} is missing on {line} line", quote(&[closer])),
            mends: quotes(rest, closer).take(STRETCHES).map(stretch).collect_vec(),
            closer: Some(char::from(closer).into()),
            ..Fault::default()
        })
    }

    /// Whether all from `error` on is inside one token or comment.
    pub(super) fn is_open_to_the_end(&self, error: &Error) -> bool {
        let is_invalid = error.kind() == ErrorKind::InvalidToken;
        let span = error.span();
        if !self.has_text(&span) {
            return false;
        }
        (is_invalid && error.is_incomplete())
            || self.open_at(is_invalid, &span).is_some_and(|open| self.reaches_end(&open, &span))
    }

    /// Whether the first token in `span`, which the parser has not seen, opens a comment.
    pub(super) fn opens_comment(&self, span: Span) -> bool {
        self.tokens(span, 1).into_iter().any(|(_, first)| {
            let open = self.open_between(first.start..line_end(self.source, first.start));
            open.is_some_and(|open| {
                open.reading == Reading::Skip && self.reaches_end(&open, &first)
            })
        })
    }

    fn open_at(&self, is_invalid: bool, span: &Span) -> Option<Open> {
        let end = line_end(self.source, span.start);
        // Without its closer, the lexer may have taken an opener for other tokens: `/` and `*`.
        let mut starts = vec![span.start];
        let is_glued = self.source.cut(0..span.start).last().is_some_and(u8::is_ascii_graphic);
        if let Some((tokens, index)) = is_glued.then(|| self.line_around(span.start)).flatten() {
            let glued = tokens[..=index].windows(2).rev().take(3);
            let glued = glued.take_while(|pair| pair[0].1.end == pair[1].1.start);
            starts.push_all(glued.map(|pair| pair[0].1.start));
        }
        starts.into_iter().rev().find_map(|start| {
            let open = self.open_between(start..end)?;
            // A callback may have refused a token that does end, on a later line.
            let is_closed = start == span.start
                && span.end > end
                && self.source.cut(span.clone()).ends_with(open.closer.as_bytes())
                && !self.reaches_end(&open, span);
            let is_expected = start == span.start && self.fits(open.reading);
            let is_in_opener = start < span.start && open.closer.len() > 1;
            let is_meant =
                is_invalid || is_expected || is_in_opener || open.reading == Reading::Skip;
            (is_meant && !is_closed).then_some(open)
        })
    }

    fn open_between(&self, span: Span) -> Option<Open> {
        let start = span.start;
        closers(text(self.source, start..start + 4 * OPENER_LIMIT)).into_iter().find_map(|closer| {
            let reading = self.closed(self.source.cut(span.clone()), &closer)?;
            self.noun(reading).map(|_| Open { start, closer, reading })
        })
    }

    /// What `body` is with `closer` after it.
    fn closed(&self, body: &[u8], closer: &str) -> Option<Reading> {
        let is_in_escape = body.iter().rev().take(FILLERS.len()).any(|&byte| byte == b'\\');
        let is_empty = matches!(body, [last] | [_, last] if QUOTES.contains(last));
        let fillers = &FILLERS[..if is_in_escape || is_empty { FILLERS.len() } else { 1 }];
        fillers.iter().find_map(|filler| {
            let with = |closers: String| [body, filler.as_bytes(), closers.as_bytes()].concat();
            repeats(closer).find_map(|closers| self.whole(with(closers)))
        })
    }

    /// Whether a closer at the end of the source would be that of `open`, whose error is at `span`.
    fn reaches_end(&self, open: &Open, span: &Span) -> bool {
        // Most strings end with their line, and a short text shows that.
        let near = line_end(self.source, span.end).saturating_add(1).min(self.source.len());
        let closes_at = |end: usize| {
            let body = self.source.cut(open.start..end_of_character(self.source, end));
            self.closed(body, &open.closer) == Some(open.reading)
        };
        closes_at(near) && (near == self.source.len() || closes_at(self.source.len()))
    }

    /// The quote of which a line has one too few, if a string has it before the token at `index`;
    /// with the reading and the start of that string.
    fn odd_quote(&self, tokens: &[(Kind, Span)], index: usize) -> Option<(u8, Reading, usize)> {
        let last_byte = |span: &Span| self.source.cut(span.clone()).last().copied();
        let quote_of = |(kind, span): &(Kind, Span)| {
            last_byte(span)
                .filter(|last| QUOTES.contains(last) && span.len() > 1 && *kind > Kind::END)
        };
        if quote_of(&tokens[index]).is_some() {
            return None;
        }
        let offset = tokens[index].1.start;
        let end = line_end(self.source, offset);
        let is_whole_line = self.source.get(end).is_none_or(is_line_break);
        tokens[..index].iter().rev().find_map(|token| {
            let quote = quote_of(token)?;
            let is_left_open = |(kind, span): &(Kind, Span)| {
                *kind == Kind::INVALID
                    && self.source.get(span.start) == Some(&quote)
                    && span.end == end
            };
            let is_odd = if token.1.end == offset {
                quotes(self.source.cut(offset..end), quote).count() % 2 == 1
            } else {
                tokens[index..].iter().any(is_left_open)
            };
            // In a line too long to count, it is a word right after the quote that gives it away.
            let is_glued = token.1.end == offset && is_word_byte(&self.source[offset]);
            (if is_whole_line { is_odd } else { is_glued }).then_some((
                quote,
                Reading::Token(token.0),
                token.1.start,
            ))
        })
    }

    /// The quote just before `offset`, if it ends a string from an earlier line although those on
    /// its own line are in pairs.
    fn quote_from_earlier_line(&self, offset: usize) -> Option<(u8, Reading, usize)> {
        let line = line_start(self.source, offset)..line_end(self.source, offset);
        let end = line.start + self.source.cut(line.start..offset).trim_ascii_end().len();
        let quote =
            *self.source.cut(line.start..end).last().filter(|last| QUOTES.contains(last))?;
        let from = end.saturating_sub(STRING_LIMIT);
        let start = from + quotes(self.source.cut(from..end - 1), quote).next_back()?;
        let is_paired = quotes(self.source.cut(line), quote).count().is_multiple_of(2);
        let string = self.source.cut(start..end);
        let reading = self.whole(string.into())?;
        (is_paired && string.contains(&b'\n')).then_some((quote, reading, start))
    }
}

fn lacks_closer(noun: &str, closer: &[u8]) -> String {
    format!("unclosed {noun}: the closing {} is missing", quote(closer))
}

/// What may end the token that starts `text`, the shortest first. A closer mirrors some of the
/// signs of its opener: `"#` for `r#"`, and `]]` for `--[[`.
fn closers(text: &str) -> Vec<String> {
    let prefix = text.bytes().take_while(u8::is_ascii_alphabetic).take(2).count();
    let is_sign = |letter: &char| !letter.is_alphanumeric() && !letter.is_whitespace();
    let signs: Vec<char> =
        text[prefix..].chars().take_while(is_sign).take(OPENER_LIMIT).collect_vec();
    let mirrored = |&sign: &char| {
        let pairs = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>'), ('«', '»'), ('“', '”')];
        pairs.iter().find(|pair| pair.0 == sign).map_or(sign, |pair| pair.1)
    };
    let mut closers: Vec<String> = Vec::new();
    for part in (1..=signs.len()).flat_map(|len| signs.windows(len)) {
        let closer = part.iter().rev().map(mirrored).collect();
        if !closers.contains(&closer) {
            closers.push(closer);
        }
    }
    if !signs.is_empty() {
        closers.push_all(["-->", "\n"].map(String::from));
    }
    closers
}

/// `closer`, and if it could be that of a comment that nests, several of it.
pub(super) fn repeats(closer: &str) -> impl Iterator<Item = String> {
    let may_nest = matches!(closer.as_bytes(), [first, second] if first != second);
    (1..=if may_nest { NESTING_LIMIT } else { 1 }).map(|count| closer.repeat(count))
}
