//! The two kinds of source text, and positions in them.

use alloc::boxed::Box;

use crate::Span;

/// `str` or `[u8]`: what a lexer reads.
///
/// Spans may come from a user's token iterator, so no method trusts them.
pub trait Source: AsRef<[u8]> + 'static {
    /// Whether this is `[u8]`.
    const IS_BYTES: bool;

    /// The text in `span`, or nothing if `span` does not fit.
    fn cut(&self, span: Span) -> &Self;
    /// The last place at or before `offset` where the text can be cut.
    fn floor(&self, offset: usize) -> usize;
    /// A copy.
    fn boxed(&self) -> Box<Self>;
}

impl Source for str {
    const IS_BYTES: bool = false;

    #[inline(always)]
    fn cut(&self, span: Span) -> &Self {
        self.get(span).unwrap_or_default()
    }

    fn floor(&self, offset: usize) -> usize {
        (0..=offset.min(self.len())).rfind(|&at| self.is_char_boundary(at)).unwrap_or(0)
    }

    fn boxed(&self) -> Box<Self> {
        self.into()
    }
}

impl Source for [u8] {
    const IS_BYTES: bool = true;

    #[inline(always)]
    fn cut(&self, span: Span) -> &Self {
        self.get(span).unwrap_or_default()
    }

    fn floor(&self, offset: usize) -> usize {
        offset.min(self.len())
    }

    fn boxed(&self) -> Box<Self> {
        self.into()
    }
}

/// What may stand before UTF-8 text, and is no part of it.
pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Whether the byte at `offset` is the last of a line break: `\n`, `\r\n` or `\r`.
pub(crate) fn ends_line(source: &[u8], offset: usize) -> bool {
    source[offset] == b'\n' || source[offset] == b'\r' && source.get(offset + 1) != Some(&b'\n')
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

/// A source, and a position in it from which later ones are counted. Without that, each of many
/// errors would count from the start.
#[derive(Clone, Copy)]
pub(crate) struct Locator<'a> {
    pub source: &'a [u8],
    offset: usize,
    position: Position,
}

impl<'a> Locator<'a> {
    pub fn new(source: &'a [u8]) -> Self {
        let offset = if source.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        Self { source, offset, position: Position { line: 1, column: 1 } }
    }

    pub fn position(self, offset: usize) -> Position {
        let offset = self.source.floor(offset);
        let known = if offset < self.offset { Self::new(self.source) } else { self };
        let mut ends = (known.offset..offset).filter(|&at| ends_line(self.source, at));
        let (line_ends, column, from) = match ends.next_back() {
            None => (0, known.position.column, known.offset),
            Some(last) => (1 + ends.count(), 1, last + 1),
        };
        let in_line = self.source.cut(from..offset);
        let characters: usize = (in_line.utf8_chunks())
            .map(|chunk| chunk.valid().chars().count() + usize::from(!chunk.invalid().is_empty()))
            .sum();
        Position { line: known.position.line + line_ends, column: column + characters }
    }

    /// Counts from `offset` on, if that is further and starts an ASCII character.
    pub fn advance(&mut self, offset: usize) {
        if offset > self.offset && self.source.get(offset).is_some_and(u8::is_ascii) {
            (self.position, self.offset) = (self.position(offset), offset);
        }
    }
}

impl core::fmt::Display for Position {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

pub(crate) fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether `byte` can be part of a word.
pub(crate) fn is_word_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii()
}
