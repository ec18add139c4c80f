//! A repair in words, and as a change to the text.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::cost::Candidate;
use super::edit::Edit;
use super::foreign::Conflict;
use super::site::ErrorSite;
use super::text::{indentation, is_sign_byte};
use super::text::{line_at, line_break_near};
use crate::cursor::Kinds;
use crate::error::wording::{quote, with_article};
use crate::source::Locator;
use crate::source::{is_line_break, is_word_byte};
use crate::tables::Kind;
use crate::vec::CollectVec;
use crate::{Error, Source, Span};

impl ErrorSite<'_, '_, '_> {
    /// Gives `error` the hint and the edits of `repair`.
    pub(super) fn explain(&mut self, repair: &Candidate, error: &mut Error, locator: Locator<'_>) {
        let edit = &repair.edit;
        let span = self.span_of_edit(edit);
        let is_guess = repair.is_guess || self.drops_fault(edit);
        let text = self.spelled(&edit.inserted).filter(|_| !is_guess);
        if !is_guess {
            let words = self.words(edit, text.as_deref());
            let between = locator.source.cut(span.start..error.span().start);
            let is_at_error = edit.from == self.position && !between.iter().any(is_line_break);
            error.set_hint(match is_at_error {
                true => words,
                false => format!("{words} at {}", locator.position(span.start)),
            });
        }
        let text = text.map(|text| self.fitted(edit, span.clone(), &text));
        error.set_edits(vec![crate::Edit::new(span, text)]);
    }

    /// Whether `edit` starts by taking away a token that stands for a fault, such as an indent that
    /// fits no block. The parse can go on without it, but that does not show what was meant.
    fn drops_fault(&mut self, edit: &Edit) -> bool {
        edit.from < edit.to
            && self.tables().terminal(self.input.kind_at(edit.from)).is_some_and(|it| it.is_fault)
    }

    /// ``insert `;` ``
    fn words(&mut self, edit: &Edit, text: Option<&str>) -> String {
        let tables = self.tables();
        let name = |kind: &Kind| Some(with_article(tables.terminal(*kind)?.terminal));
        let new = match text.map(str::trim) {
            Some(text) if edit.inserted.len() > 1 && !text.is_empty() => quote(text.as_bytes()),
            _ => edit.inserted.iter().filter_map(name).collect_vec().join(" and "),
        };
        if edit.from == edit.to {
            return format!("insert {new}");
        }
        let written = self.input.source.cut(self.input.span_of(edit.from, edit.to));
        let old = match tables.terminal(self.input.kind_at(edit.from)) {
            Some(info) if written.trim_ascii().is_empty() => info.terminal.label().into(),
            _ => quote(written),
        };
        if new.is_empty() { format!("delete {old}") } else { format!("replace {old} with {new}") }
    }

    /// What `edit` deletes. An insertion stands right after the token before it, unless it is a
    /// bracket that opens within a line.
    fn span_of_edit(&mut self, edit: &Edit) -> Span {
        if edit.from < edit.to {
            return self.input.span_of(edit.from, edit.to);
        }
        let next = self.input.extent(edit.from).start;
        let last = edit.inserted.last().and_then(|&kind| self.tables().literal(kind));
        let opens = matches!(last, Some("(" | "[")) && !self.starts_line(edit.from);
        let offset = match edit.from > self.trail.first && !opens {
            true => self.input.extent(edit.from - 1).end.min(next),
            false => next,
        };
        offset..offset
    }

    /// `kinds` as they are usually written. `None` if one of them has no fixed text.
    fn spelled(&mut self, kinds: &[Kind]) -> Option<String> {
        let source = self.input.source;
        let has_blanks = source.contains(&b' ');
        let line_break = self.line_break_token();
        let mut text = String::new();
        for &kind in kinds {
            let literal = match self.tables().literal(kind) {
                Some(literal) => literal,
                None if kinds.len() > 1 && line_break == Some(kind) => {
                    line_break_near(source, self.input.span(self.position).start)
                }
                None => return None,
            };
            let is_tight = text.is_empty()
                || text.ends_with(['(', '[', '\n'])
                || matches!(literal, "," | ";" | ")" | "]" | "\n" | "\r\n")
                || (literal, text.as_bytes().last()) == ("}", Some(&b'}')) && text.len() == 1;
            if !is_tight && has_blanks || would_join(text.as_bytes(), literal.as_bytes()) {
                text.push(' ');
            }
            text.push_str(literal);
        }
        Some(text)
    }

    /// `text` with the blanks that keep it apart from its neighbours when it replaces `span`.
    fn fitted(&mut self, edit: &Edit, span: Span, text: &str) -> String {
        let source = self.input.source;
        let before = source.cut(0..span.start);
        let after = source.cut(span.end..source.len());
        let mut fitted = String::new();
        if let Some(indent) = self.own_line_indentation(edit, span.start) {
            if !before.last().is_some_and(is_line_break) {
                fitted.push_str(line_break_near(source, span.start));
            }
            fitted.extend(indent.iter().map(|&blank| char::from(blank)));
        } else {
            let is_keyword =
                span.is_empty() && text.starts_with(|it: char| it.is_alphabetic() || it == '{');
            let is_spaced = after.first().is_some_and(u8::is_ascii_whitespace);
            let follows_text = before.last().is_some_and(|byte| !byte.is_ascii_whitespace());
            let next = if text.is_empty() { after } else { text.as_bytes() };
            if is_keyword && is_spaced && follows_text || would_join(before, next) {
                fitted.push(' ');
            }
        }
        fitted.push_str(text);
        if would_join(text.as_bytes(), after) {
            fitted.push(' ');
        }
        fitted
    }

    /// If `edit` inserts the closer of a block of several lines at the end of one, the indentation
    /// of the block's first line.
    fn own_line_indentation(&mut self, edit: &Edit, offset: usize) -> Option<Vec<u8>> {
        if edit.from < edit.to || edit.from > self.outline.end() {
            return None;
        }
        let debt = self.outline.debt(self.outline.debt_before(edit.from)?);
        let source = self.input.source;
        let opener = self.input.extent(debt.opener);
        let is_closer = Some(&debt.kind) == edit.inserted.first()
            && self
                .outline
                .debts(debt.outer)
                .nth(edit.inserted.len() - 1)
                .is_none_or(|outer| outer.opener != debt.opener)
            && !self.separators().contains(&debt.kind);
        let has_lines = self.outline.entry(edit.from - 1).line > debt.line;
        let gap = source.cut(offset..self.input.extent(edit.from).start);
        let ends_line = gap.iter().any(is_line_break)
            || edit.inserted.last() == self.line_break_token().as_ref();
        (is_closer && has_lines && ends_line)
            .then(|| indentation(source.cut(line_at(source, opener.start))).to_vec())
    }
}

impl Conflict {
    /// Gives `error` the hint and the edits with which recovery goes on.
    pub fn explain(&self, error: &mut Error) {
        let deleted = [Some(self.marker.clone()), self.rest.clone()].into_iter().flatten();
        error.set_edits(
            deleted.map(|span| crate::Edit::new(span, Some(String::new()))).collect_vec(),
        );
        error.set_hint(match self.rest {
            Some(_) => {
                "resolve this merge conflict; the parse went on with its first version".into()
            }
            None => "delete this marker of a merge conflict".into(),
        });
    }
}

/// Whether the two texts, side by side, could be read as one token.
fn would_join(left: &[u8], right: &[u8]) -> bool {
    let (Some(last), Some(first)) = (left.last(), right.first()) else { return false };
    is_word_byte(last) && is_word_byte(first) || is_sign_byte(last) && is_sign_byte(first)
}
