//! An error with its source line, in rustc's style.

use alloc::string::{String, ToString};
use alloc::{format, vec};
use core::fmt::Display;

use unicode_width::UnicodeWidthStr;

use super::{Error, wording};
use crate::source::{BYTE_ORDER_MARK, Locator};
use crate::{Source, Span};

/// The most bytes shown before a span, of it, and after it, so that a huge line renders short.
const CONTEXT: usize = 60;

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
        let position = self.0.position;
        let gutter = " ".repeat(position.line.to_string().len());
        let mut lines = vec![
            format!("error: {}", self.0.message),
            format!("{gutter}--> {file_name}:{position}"),
            format!("{gutter} |"),
        ];
        let opener = self.opener().map(|span| (span, "-", " unclosed"));
        // A blank last line would show nothing.
        let text_end = source.trim_ascii_end().len();
        let is_blank = self.0.span.start == source.len() && source[text_end..].contains(&b'\n');
        let own = if is_blank {
            (text_end..text_end, "^", " the input ends here")
        } else {
            (self.span(), "^", "")
        };
        for (span, mark, remark) in opener.into_iter().chain([own]) {
            let is_own = span.start == self.0.span.start;
            let number =
                if is_own { position } else { Locator::new(source).position(span.start) }.line;
            let [before, marked, after] = excerpt(source, span);
            let text = format!("{number:>width$} | {before}{marked}{after}", width = gutter.len());
            lines.push(text.trim_end().into());
            let indent = " ".repeat(before.width());
            lines
                .push(format!("{gutter} | {indent}{}{remark}", mark.repeat(marked.width().max(1))));
        }
        lines.extend(self.hint().map(|hint| format!("{gutter} = help: {hint}")));
        lines.join("\n")
    }
}

/// The line on which `span` starts, as the text before, in and after `span`.
fn excerpt(source: &[u8], span: Span) -> [String; 3] {
    let start = source.floor(span.start);
    let first = line_start(source, start);
    let rest = source.cut(start..source.floor(start + 3 * CONTEXT));
    let rest = &rest[..rest.iter().position(|&byte| byte == b'\n').unwrap_or(rest.len())];
    let last = start + rest.strip_suffix(b"\r").unwrap_or(rest).len();

    let from = boundary(source, start.saturating_sub(CONTEXT)).clamp(first, start);
    let end = boundary(source, span.end.min(start + CONTEXT)).clamp(start, last);
    let to = if end < span.end { end } else { boundary(source, end + CONTEXT).clamp(end, last) };
    let ellipsis = |is_cut: bool| if is_cut { "..." } else { "" };
    [
        format!("{}{}", ellipsis(from > first), printable(&source[from..start])),
        printable(&source[start..end]),
        format!("{}{}", printable(&source[end..to]), ellipsis(to < last)),
    ]
}

/// Where the line that holds `offset` starts, or a place further back than an excerpt shows. A
/// byte-order mark is no part of the first line.
fn line_start(source: &[u8], offset: usize) -> usize {
    let from = offset.saturating_sub(2 * CONTEXT);
    match source[from..offset].iter().rposition(|&byte| byte == b'\n') {
        Some(line_end) => from + line_end + 1,
        None if source[..offset].starts_with(BYTE_ORDER_MARK) => from.max(BYTE_ORDER_MARK.len()),
        None => from,
    }
}

/// `offset`, moved back to the start of its character.
fn boundary(source: &[u8], offset: usize) -> usize {
    let is_start = |&at: &usize| source.get(at).is_none_or(|byte| byte & 0xc0 != 0x80);
    (offset.saturating_sub(3)..=offset).rfind(is_start).unwrap_or(offset)
}

fn printable(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes).replace('\t', "    ");
    text.replace('\u{a0}', " ").replace(wording::is_invisible, "\u{fffd}")
}
