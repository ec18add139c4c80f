//! Characters and lines in a source that need not be UTF-8.

use alloc::vec::Vec;

use super::Change;
use crate::source::{is_line_break, is_word_byte};
use crate::{Source, Span};

/// The most bytes of a line that are looked at on either side of an error.
pub(crate) const REACH: usize = 400;

/// What strings stand between in most languages, the commonest first.
pub(super) const QUOTES: [u8; 3] = *b"\"'`";

/// The UTF-8 text at the start of `span`.
pub(super) fn text(source: &[u8], span: Span) -> &str {
    let span = span.start..span.end.min(source.len());
    source.cut(span).utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

pub(super) fn character_at(source: &[u8], offset: usize) -> Option<char> {
    text(source, offset..offset.saturating_add(4)).chars().next()
}

/// `offset`, or the end of the character that it lies inside.
pub(super) fn end_of_character(source: &[u8], offset: usize) -> usize {
    let end = |start: usize| Some(start + character_at(source, start)?.len_utf8());
    (offset.saturating_sub(3)..offset).filter_map(end).fold(offset, usize::max)
}

/// Where the line of `offset` ends, or a place within reach.
pub(crate) fn line_end(source: &[u8], offset: usize) -> usize {
    let rest = source.cut(offset..source.len()).iter().take(REACH);
    end_of_character(source, offset + rest.take_while(|&byte| !is_line_break(byte)).count())
}

/// Where the line of `offset` starts, or a place within reach.
pub(super) fn line_start(source: &[u8], offset: usize) -> usize {
    let before = source.cut(0..offset).iter().rev().take(REACH);
    end_of_character(source, offset - before.take_while(|&byte| !is_line_break(byte)).count())
}

/// Whether a token that starts with `text` is a string, as far as its quote shows.
pub(crate) fn starts_string(text: &[u8]) -> bool {
    text.iter()
        .find(|&byte| !is_word_byte(byte) && *byte != b'#')
        .is_some_and(|it| QUOTES.contains(it))
}

/// Whether a backslash takes the meaning from what comes after `before`.
pub(super) fn escapes(before: &[u8]) -> bool {
    before.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

/// The offsets in `text` of each `quote` that is not escaped.
pub(super) fn quotes(text: &[u8], quote: u8) -> impl DoubleEndedIterator<Item = usize> {
    (0..text.len()).filter(move |&at| text[at] == quote && !escapes(&text[..at]))
}

/// The text in `span` after `changes`, which lie in it.
pub(super) fn changed(source: &[u8], span: Span, changes: &[Change]) -> Vec<u8> {
    let mut text = Vec::new();
    let mut offset = span.start;
    for (old, new) in changes {
        text.extend_from_slice(source.cut(offset..old.start));
        text.extend_from_slice(new.as_bytes());
        offset = old.end;
    }
    text.extend_from_slice(source.cut(offset..span.end));
    text
}
