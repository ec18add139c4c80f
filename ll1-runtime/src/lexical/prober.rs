//! Questions to the grammar's lexer.

use alloc::string::String;
use alloc::vec::Vec;

use super::text::{QUOTES, changed, line_end, line_start, quotes};
use super::{Change, Mend};
use crate::source::is_line_break;
use crate::tables::{Kind, OnToken, Tables};
use crate::vec::CollectVec;
use crate::{Error, Source, Span};

/// Follows a text on trial. No token goes on with it, unless that is still open.
const SENTINEL: u8 = 1;

/// What hardly anything but a comment takes in.
const PROSE: &[u8] = b"a ,;:<[{(";

/// Lexes edited pieces of one source, on behalf of one error.
pub(crate) struct Prober<'a> {
    pub(super) tables: &'a Tables,
    pub(super) source: &'a [u8],
    /// The kinds that were expected at the error.
    pub(super) fitting: Vec<Kind>,
}

/// What the lexer makes of a text as a whole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    Token(Kind),
    Skip,
}

impl Reading {
    pub fn kind(self) -> Option<Kind> {
        match self {
            Self::Token(kind) => Some(kind),
            Self::Skip => None,
        }
    }
}

impl<'a> Prober<'a> {
    pub fn new(tables: &'a Tables, source: &'a [u8], error: &Error) -> Self {
        let is_expected = |&kind: &Kind| {
            let terminal = tables.terminal(kind).map(|info| info.terminal);
            error.expected().any(|expected| Some(expected) == terminal)
        };
        Self { tables, source, fitting: tables.token_kinds().filter(is_expected).collect_vec() }
    }

    /// Has the lexer try tokens of `kind` too, if they depend on their place.
    pub fn admit(&mut self, kind: Kind) {
        self.fitting.push(kind);
    }

    /// The first `limit` tokens in `span` of the source. The last is `END` if the span has no more.
    pub fn tokens(&self, span: Span, limit: usize) -> Vec<(Kind, Span)> {
        let mut tokens = Vec::new();
        self.lex(self.source.cut(span.clone()), span.start == 0, &mut |kind, found| {
            tokens.push((kind, span.start + found.start..span.start + found.end));
            tokens.len() < limit
        });
        tokens
    }

    /// The mend that `changes` are, if they make one token or comment of `span`.
    pub fn mend(&self, span: Span, changes: Vec<Change>, hint: String) -> Option<Mend> {
        let reading = self.whole(changed(self.source, span.clone(), &changes))?;
        Some(Mend { span, reading, changes, hint })
    }

    /// Whether the source, whose last token is at `last`, ends in a comment that would go on. That
    /// may be skipped, or be the token itself.
    pub(super) fn is_in_comment(&self, last: Span) -> bool {
        let is_token = last.end == self.source.len();
        let start = if is_token { last.start } else { last.end };
        let tail = self.source.cut(start..self.source.len());
        let text = [tail, PROSE].concat();
        let is_taken_in = self.first_in(&text, start == 0).is_some_and(|(kind, span)| {
            let starts_with_sign = text.get(span.start).is_some_and(u8::is_ascii_punctuation);
            match kind {
                Kind::END => !is_token,
                Kind::INVALID => false,
                _ => starts_with_sign && span.start < tail.len() && span.end == text.len(),
            }
        });
        is_taken_in && self.first(PROSE).is_some_and(|(kind, _)| kind != Kind::END)
    }

    /// The kind of a plain name, if the grammar has such a token.
    pub fn name(&self) -> Option<Kind> {
        self.whole(b"name".into())?.kind().filter(|&kind| self.tables.literal(kind).is_none())
    }

    /// `None` unless `text` is one token of the grammar, or is skipped, and takes nothing after it.
    pub(super) fn whole(&self, mut text: Vec<u8>) -> Option<Reading> {
        let len = text.len();
        text.push(SENTINEL);
        let (kind, span) = self.first(&text)?;
        if span.start == len {
            return Some(Reading::Skip);
        }
        (span == (0..len) && kind > Kind::END).then_some(Reading::Token(kind))
    }

    /// The token that starts `span` after `changes`, and where in the source it ends. `None` if it
    /// ends before the last of them.
    pub(super) fn token_after(&self, span: Span, changes: &[Change]) -> Option<(Kind, usize)> {
        let text = changed(self.source, span.clone(), changes);
        let (kind, found) = self.first(&text).filter(|(_, found)| found.start == 0)?;
        let end = span.end.checked_sub(text.len().checked_sub(found.end)?)?;
        (end >= changes.last()?.0.end).then_some((kind, end))
    }

    pub(super) fn first(&self, text: &[u8]) -> Option<(Kind, Span)> {
        self.first_in(text, false)
    }

    fn first_in(&self, text: &[u8], starts_source: bool) -> Option<(Kind, Span)> {
        let mut first = None;
        self.lex(text, starts_source, &mut |kind, span| {
            first = Some((kind, span));
            false
        });
        first
    }

    /// The tokens of the line that holds `offset`, and the index of the one that starts there.
    /// `None` if none does, as when the line starts inside a string.
    pub(super) fn line_around(&self, offset: usize) -> Option<(Vec<(Kind, Span)>, usize)> {
        let line = line_start(self.source, offset)..line_end(self.source, offset);
        let tokens = self.tokens(line, usize::MAX);
        let index = tokens.iter().position(|(_, span)| span.start == offset)?;
        Some((tokens, index))
    }

    /// Spans from a user's iterator may point anywhere.
    pub(super) fn has_text(&self, span: &Span) -> bool {
        self.source.get(span.clone()).is_some_and(|text| !text.is_empty())
    }

    pub(super) fn fits(&self, reading: Reading) -> bool {
        reading.kind().is_none_or(|kind| self.fitting.contains(&kind))
    }

    /// What a message calls it: `string`, `comment`. `None` for a token with a fixed spelling.
    pub(super) fn noun(&self, reading: Reading) -> Option<&'static str> {
        let Reading::Token(kind) = reading else { return Some("comment") };
        let terminal = self.tables.terminal(kind)?.terminal;
        let label = terminal.label();
        let noun = ["a ", "an "].iter().find_map(|article| label.strip_prefix(article));
        terminal.literal().is_none().then(|| noun.unwrap_or(label))
    }

    /// Without a lexer to ask, text that the user's iterator has rejected is an unclosed string if
    /// it has its first quote only. The result is that quote, and whether it reaches the end.
    pub(super) fn lone_quote(&self, span: &Span) -> Option<(u8, bool)> {
        let text = self.source.cut(span.clone());
        let quote = *text.first().filter(|first| QUOTES.contains(first))?;
        let next = self.source.get(span.end);
        let is_lone =
            text.len() > 1 && quotes(text, quote).count() == 1 && next.is_none_or(is_line_break);
        (is_lone && self.first(b"").is_none()).then_some((quote, next.is_none()))
    }

    /// A lexer may have rules for offset 0 alone, as for `#!` or a byte-order mark. So other text
    /// is lexed after a blank, unless that becomes part of a token.
    fn lex(&self, text: &[u8], starts_source: bool, on_token: OnToken<'_>) {
        let Some(probe) = self.tables.probe else { return };
        let mut is_blank_skipped = false;
        if !starts_source {
            (probe.lex)(&[b" ", text].concat(), &self.fitting, &mut |kind, span| {
                is_blank_skipped |= span.start > 0;
                is_blank_skipped
                    && on_token(kind, span.start.saturating_sub(1)..span.end.saturating_sub(1))
            });
        }
        if !is_blank_skipped {
            (probe.lex)(text, &self.fitting, on_token);
        }
    }
}
