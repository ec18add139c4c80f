//! Text that is no part of the language at all: another language's comment, the markers of a merge
//! conflict, a line that is only half typed.

use alloc::vec::Vec;

use super::edit::Edit;
use super::site::ErrorSite;
use super::text::line_at;
use crate::source::is_line_break;
use crate::steps::count_steps;
use crate::{Source, Span};

/// How comments start and end. One with no end runs to the end of its line.
const COMMENTS: [(&str, &str); 6] =
    [("//", ""), ("#", ""), ("--", ""), ("/*", "*/"), ("(*", "*)"), ("<!--", "-->")];
/// The most bytes of a comment, and of a conflict.
const LENGTH_LIMIT: usize = 1 << 16;

/// The lines that a version control system has put into the text.
pub(super) struct Conflict {
    /// The line `<<<<<<<`, or whichever marker stands alone.
    pub marker: Span,
    /// The second version with its markers.
    pub rest: Option<Span>,
}

impl ErrorSite<'_, '_, '_> {
    /// The edit that deletes a comment in which, or right after which, the error lies.
    pub(super) fn foreign_comment(&mut self) -> Option<Edit> {
        let source = self.input.source;
        let error = self.input.span(self.position).start;
        (self.earliest..=self.position).find_map(|from| {
            let start = source.floor(self.input.span(from).start);
            let rest = source.cut(start..source.floor(start + LENGTH_LIMIT));
            let (opener, closer) = COMMENTS.iter().find(|it| rest.starts_with(it.0.as_bytes()))?;
            let end = if closer.is_empty() {
                let line = line_at(source, start);
                // On a single line, a lone `#` is more likely a stray character.
                (*opener == "//" || line.len() < source.len()).then_some(line.end)?
            } else {
                start + find(rest, opener.len(), closer.as_bytes())? + closer.len()
            };
            let edit = self.deletion_up_to(from, end);
            let is_whole = self.input.span_of(from, edit.to.max(from + 1)).end <= end;
            let is_near = error <= end || edit.to == self.position;
            (edit.to > from && is_whole && is_near).then_some(edit)
        })
    }

    /// The merge conflict whose marker holds the error, and the edit that deletes that marker.
    pub(super) fn conflict(&mut self) -> Option<(Conflict, Edit)> {
        let source = self.input.source;
        let line = line_at(source, self.input.span(self.position).start);
        let is_first = marker_of(source.cut(line.clone()))? == b'<';
        let rest = is_first.then(|| second_version(source, line.end)).flatten();
        let marker = line.start..after_line_break(source, line.end);
        Some((Conflict { marker: marker.clone(), rest }, self.deletion_around_error(marker)?))
    }

    /// The edit that deletes the second version of a conflict, if that has been reported and the
    /// error lies in it.
    pub fn rest_of_conflict(&mut self) -> Option<Edit> {
        let error = self.input.span(self.position).start;
        let rest = self.past.second_version.take_if(|rest| rest.start <= error)?;
        self.deletion_around_error(rest)
    }

    /// Where `<<` is an operator, the error lies after the start of a marker.
    fn deletion_around_error(&mut self, span: Span) -> Option<Edit> {
        let is_in_span = |at: &usize| self.input.span(*at).end > span.start;
        let from = (self.earliest..=self.position).find(is_in_span)?;
        Some(self.deletion_up_to(from, span.end)).filter(|edit| edit.to > self.position)
    }

    /// The edit that gives up the line of the error, or the one before it, if all else then parses.
    pub(super) fn without_line(&mut self) -> Option<Edit> {
        let mut starts = Vec::new();
        for position in (self.earliest..=self.position).rev() {
            if starts.len() < 2 && self.starts_line(position) {
                starts.push(position);
            }
        }
        starts
            .into_iter()
            .find_map(|from| {
                let line = line_at(self.input.source, self.input.span(from).start);
                let edit = Edit { gives_up: true, ..self.deletion_up_to(from, line.end) };
                (edit.to > from && !self.input.is_last(edit.to)).then(|| self.try_out(edit))?
            })
            .map(|runner| runner.edit)
    }

    /// Deletes the tokens from the one at `from` that start before `offset`.
    fn deletion_up_to(&mut self, from: usize, offset: usize) -> Edit {
        let mut to = from;
        while !self.input.is_last(to) && self.input.span(to).start < offset {
            to += 1;
        }
        count_steps(to - from);
        Edit::new(from, to, Vec::new())
    }
}

/// The character of which `line` starts with exactly seven, if it is a conflict's marker.
fn marker_of(line: &[u8]) -> Option<u8> {
    let (marker, rest) = line.split_at_checked(7)?;
    let is_marker = b"<|=>".contains(&marker[0]) && marker.iter().all(|byte| *byte == marker[0]);
    (is_marker && matches!(rest, [] | [b' ', ..])).then_some(marker[0])
}

/// From the first marker after `offset` to the end of the line `>>>>>>>`.
fn second_version(source: &[u8], mut offset: usize) -> Option<Span> {
    let limit = source.floor(offset + LENGTH_LIMIT);
    let mut start = None;
    while offset < limit {
        let line = offset
            ..offset + source[offset..limit].iter().take_while(|byte| !is_line_break(byte)).count();
        offset = after_line_break(source, line.end);
        match marker_of(&source[line.clone()]) {
            Some(b'<') => break,
            Some(b'>') => return Some(start?..offset),
            Some(_) => start = start.or(Some(line.start)),
            None => {}
        }
    }
    None
}

fn after_line_break(source: &[u8], line_end: usize) -> usize {
    match source[line_end..] {
        [b'\r', b'\n', ..] => line_end + 2,
        [b'\r' | b'\n', ..] => line_end + 1,
        _ => line_end,
    }
}

fn find(text: &[u8], from: usize, wanted: &[u8]) -> Option<usize> {
    text[from..].windows(wanted.len()).position(|window| window == wanted).map(|at| from + at)
}
