//! What the characters of a text show in any language.

use crate::source::is_line_break;
use crate::{Source, Span};

/// The likelier comes first.
pub(super) const SEPARATORS: [&str; 2] = [",", ";"];
const TAB_STOP: usize = 8;

/// Whether languages join `byte` with its like to spell their operators.
pub(super) fn is_sign_byte(byte: &u8) -> bool {
    b"!#$%&*+-./:<=>?@\\^|~".contains(byte)
}

pub(super) fn is_separator(literal: &str) -> bool {
    SEPARATORS.contains(&literal)
}

/// The blanks that `line` starts with.
pub(super) fn indentation(line: &[u8]) -> &[u8] {
    &line[..line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()]
}

/// The columns that the indentation of `line` takes.
pub(super) fn blank_width(line: &[u8]) -> usize {
    indentation(line).iter().fold(0, |width, byte| match byte {
        b'\t' => (width + 1_usize).next_multiple_of(TAB_STOP),
        _ => width + 1,
    })
}

/// The line that holds `offset`, without its line break. Of a very long one, only what lies near.
pub(super) fn line_at(source: &[u8], offset: usize) -> Span {
    const REACH: usize = 4096;
    let offset = source.floor(offset);
    let before = source[..offset].iter().rev().take(REACH).take_while(|byte| !is_line_break(byte));
    let after = source[offset..].iter().take(REACH).take_while(|byte| !is_line_break(byte));
    offset - before.count()..offset + after.count()
}

/// The line break that the text around `offset` uses.
pub(super) fn line_break_near(source: &[u8], offset: usize) -> &'static str {
    let line = line_at(source, offset);
    let is_crlf =
        source[..line.start].ends_with(b"\r\n") || source[line.end..].starts_with(b"\r\n");
    if is_crlf { "\r\n" } else { "\n" }
}
