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

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub fn of(source: &[u8], offset: usize) -> Self {
        let before = &source[..source.floor(offset)];
        let in_line = before[line_start(before)..].utf8_chunks();
        let characters: usize = in_line
            .map(|chunk| chunk.valid().chars().count() + usize::from(!chunk.invalid().is_empty()))
            .sum();
        let line_ends = before.iter().filter(|&&byte| byte == b'\n').count();
        Self { line: line_ends + 1, column: characters + 1 }
    }
}

impl core::fmt::Display for Position {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Where the last line of `text` starts. A byte-order mark is no part of the first line.
pub(crate) fn line_start(text: &[u8]) -> usize {
    match text.iter().rposition(|&byte| byte == b'\n') {
        Some(line_end) => line_end + 1,
        None if text.starts_with(BYTE_ORDER_MARK) => BYTE_ORDER_MARK.len(),
        None => 0,
    }
}
