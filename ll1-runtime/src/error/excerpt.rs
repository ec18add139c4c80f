//! One line of the source, with marks under it.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use unicode_width::UnicodeWidthStr;

use super::wording::{is_hidden, is_space};
use crate::source::{BYTE_ORDER_MARK, ends_line};
use crate::vec::PushAll;
use crate::{Source, Span};

/// The most bytes shown before a span, of it, and after it, so that a huge line renders short.
const CONTEXT: usize = 60;

/// A span to underline.
pub(super) struct Mark {
    pub line: usize,
    pub span: Span,
    pub sign: &'static str,
    pub remark: String,
}

/// The line on which all `marks` start, and the lines to print under it. `marks` are in order.
///
/// ```text
/// f(a, b;
///  -    ^
///  unclosed
/// ```
pub(super) fn excerpt(source: &[u8], marks: &[Mark]) -> (String, Vec<String>) {
    let mut text = String::new();
    let mut underline = String::new();
    let mut remarks = Vec::new();
    // All before this offset has been shown or left out.
    let mut shown = line_start(source, source.floor(marks[0].span.start));
    for (index, mark) in marks.iter().enumerate() {
        let next = marks.get(index + 1).map(|next| source.floor(next.span.start));
        let start = source.floor(mark.span.start).max(shown);
        let last = line_end(source, start);
        let limit = next.map_or(last, |next| next.clamp(start, last));
        let from = boundary(source, start.saturating_sub(CONTEXT)).clamp(shown, start);
        let end = boundary(source, mark.span.end.min(start + CONTEXT)).clamp(start, limit);
        let is_cut = end < mark.span.end;
        let to = if is_cut { end } else { boundary(source, end + CONTEXT).clamp(end, limit) };

        text.push_str(if from > shown { "..." } else { "" });
        push_printable(&mut text, &source[from..start]);
        let column = text.width();
        push_printable(&mut text, &source[start..end]);
        underline.push_str(&" ".repeat(column.saturating_sub(underline.len())));
        underline.push_str(&mark.sign.repeat(text.width().saturating_sub(column).max(1)));
        push_printable(&mut text, &source[end..to]);
        text.push_str(if next.is_none() && to < last { "..." } else { "" });
        shown = to;

        match (mark.remark.as_str(), next) {
            ("", _) => {}
            (remark, None) => underline.push_str(&format!(" {remark}")),
            (remark, Some(_)) => remarks.push(format!("{}{remark}", " ".repeat(column))),
        }
    }
    let mut under = vec![underline];
    under.push_all(remarks.into_iter().rev());
    (text, under)
}

/// Where the line that holds `offset` starts, or a place further back than an excerpt shows. A
/// byte-order mark is no part of the first line.
fn line_start(source: &[u8], offset: usize) -> usize {
    let from = offset.saturating_sub(2 * CONTEXT);
    match (from..offset).rfind(|&at| ends_line(source, at)) {
        Some(line_end) => line_end + 1,
        None if source[..offset].starts_with(BYTE_ORDER_MARK) => from.max(BYTE_ORDER_MARK.len()),
        None => from,
    }
}

/// Where that line ends, or a place further on than an excerpt shows.
fn line_end(source: &[u8], offset: usize) -> usize {
    let to = source.floor(offset + 3 * CONTEXT);
    (offset..to).find(|&at| matches!(source[at], b'\n' | b'\r')).unwrap_or(to)
}

/// `offset`, moved back to the start of its character.
fn boundary(source: &[u8], offset: usize) -> usize {
    let is_start = |&at: &usize| source.get(at).is_none_or(|byte| byte & 0xc0 != 0x80);
    (offset.saturating_sub(3)..=offset).rfind(is_start).unwrap_or(offset)
}

fn push_printable(text: &mut String, bytes: &[u8]) {
    for character in String::from_utf8_lossy(bytes).chars() {
        match character {
            '\t' => text.push_str("    "),
            // This is the first half of a line break, when the error is at the second.
            '\r' => {}
            _ if is_space(character) => text.push(' '),
            _ if is_hidden(character, text) => text.push('\u{fffd}'),
            _ => text.push(character),
        }
    }
}
