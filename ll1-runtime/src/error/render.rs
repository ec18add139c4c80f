//! An error with its source line, in rustc's style.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::Display;

use super::excerpt::{Mark, excerpt};
use super::{Edit, Error, wording};
use crate::sort::sorted_by_rank;
use crate::source::{Locator, ends_line};
use crate::vec::PushAll;
use crate::{Source, Span};

impl Error {
    /// The message, the source line and an underline, in rustc's style, without colour.
    ///
    /// `source` is the text that was parsed, as `str` or bytes.
    ///
    /// ```text
    /// error: expected `,` or `]`, found number `3`
    ///  --> list.json:1:7
    ///   |
    /// 1 | [1, 2 3]
    ///   |       ^
    /// ```
    #[must_use]
    pub fn render(&self, file_name: impl Display, source: impl AsRef<[u8]>) -> String {
        self.render_bytes(&file_name, source.as_ref())
    }

    fn render_bytes(&self, file_name: &dyn Display, source: &[u8]) -> String {
        let locator = Locator::new(source);
        let (span, remark, position) = match self.unfinished_at(source) {
            Some(end) => (end..end, "the input ends here", locator.position(end)),
            None => (self.span(), "", self.0.position),
        };
        let line_of = |span: &Span| locator.position(span.start).line;
        let mut marks = vec![Mark { line: position.line, span, sign: "^", remark: remark.into() }];
        marks.push_all(self.opener().map(|span| Mark {
            line: line_of(&span),
            span,
            sign: "-",
            remark: "unclosed".into(),
        }));
        // On the error's own line, the help says enough.
        for edit in self.edits() {
            let (line, span) = (line_of(&edit.span()), edit.span());
            if line != position.line {
                let sign = if span.is_empty() { "+" } else { "~" };
                marks.push(Mark { line, span, sign, remark: describe(edit) });
            }
        }
        let marks = sorted_by_rank(marks, |mark| mark.span.start);

        let width = marks.iter().map(|mark| mark.line.to_string().len()).max().unwrap_or(1);
        let gutter = " ".repeat(width);
        let mut lines: Vec<String> = vec![
            format!("error: {}", self.0.message),
            format!("{gutter}--> {}:{position}", wording::defused(&file_name.to_string())),
            format!("{gutter} |"),
        ];
        for marks in marks.chunk_by(|a, b| a.line == b.line) {
            let (text, underlines) = excerpt(source, marks);
            lines.push(format!("{:>width$} | {text}", marks[0].line).trim_end().into());
            lines.push_all(underlines.iter().map(|underline| format!("{gutter} | {underline}")));
        }
        lines.push_all(self.hint().map(|hint| format!("{gutter} = help: {hint}")));
        lines.join("\n")
    }

    /// Where the last token ends, if the error is at the end of `source` and on a later line.
    fn unfinished_at(&self, source: &[u8]) -> Option<usize> {
        let known = Some(self.0.last_end).filter(|&end| end > 0).unwrap_or(source.len());
        let end = source[..source.floor(known)].trim_ascii_end().len();
        let is_later = || (end..source.len()).any(|at| ends_line(source, at));
        (self.0.span.start == source.len() && is_later()).then_some(end)
    }
}

fn describe(edit: &Edit) -> String {
    let quote = |text: &str| wording::quote(text.trim_matches(' ').as_bytes());
    match (edit.span().is_empty(), edit.text()) {
        (true, Some(text)) => format!("insert {}", quote(text)),
        (true, None) => "something is missing here".into(),
        (false, Some(text)) if text.trim_matches(' ').is_empty() => "delete this".into(),
        (false, Some(text)) => format!("replace this with {}", quote(text)),
        (false, None) => "replace this".into(),
    }
}
