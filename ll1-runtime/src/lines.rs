//! Byte offsets to and from lines and columns, as editors count them.

use alloc::vec;
use alloc::vec::Vec;

use crate::Span;
use crate::source::BYTE_ORDER_MARK;

/// Converts between the byte offsets of one text and its lines and columns.
///
/// Both count from 0, as in the Language Server Protocol. `\n`, `\r\n` and a lone `\r` end a line.
/// A byte-order mark at the start takes no column. Bytes that are not UTF-8 count as the `U+FFFD`
/// that `String::from_utf8_lossy` makes of them, except in columns of bytes.
///
/// The index does not borrow the text. A conversion takes logarithmic time, however long the line.
#[derive(Clone, Debug)]
pub struct LineIndex {
    /// Each line without its line break. There is at least one.
    lines: Vec<Span>,
    /// The whole text, in order. There is at least one.
    runs: Vec<Run>,
}

/// Neighbouring characters of one size, measured in bytes and in columns.
#[derive(Clone, Copy, Debug)]
struct Run {
    bytes: Scale,
    columns: Scale,
}

#[derive(Clone, Copy, Debug)]
struct Scale {
    /// Where the run starts, counted from the start of the text.
    start: usize,
    /// The size of each character.
    step: usize,
}

impl LineIndex {
    /// An index whose columns count UTF-16 code units: the default of the Language Server Protocol.
    #[must_use]
    pub fn utf16(source: impl AsRef<[u8]>) -> Self {
        Self::new(source.as_ref(), |character, _| character.len_utf16())
    }

    /// An index whose columns count bytes.
    #[must_use]
    pub fn utf8(source: impl AsRef<[u8]>) -> Self {
        Self::new(source.as_ref(), |_, bytes| bytes)
    }

    /// An index whose columns count characters, which the protocol calls UTF-32.
    #[must_use]
    pub fn chars(source: impl AsRef<[u8]>) -> Self {
        Self::new(source.as_ref(), |_, _| 1)
    }

    /// The line and the column of `offset`.
    ///
    /// An offset inside a character or a `\r\n` counts as its start, and one past the end of the
    /// text as that end.
    #[must_use]
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.lines.partition_point(|line| line.start <= offset).saturating_sub(1);
        let Span { start, end } = self.lines[line];
        (line, self.columns_before(offset.clamp(start, end)) - self.columns_before(start))
    }

    /// The offset of a line and a column. The text can always be cut there.
    ///
    /// A column inside a character counts as its start, a column past the end of its line as that
    /// end, and a line past the last as the end of the text.
    #[must_use]
    pub fn offset(&self, line: usize, column: usize) -> usize {
        let Some(&Span { start, end }) = self.lines.get(line) else {
            return self.lines.last().map_or(0, |last| last.end);
        };
        let columns = self.columns_before(start).saturating_add(column);
        self.convert(columns.min(self.columns_before(end)), |run| (run.columns, run.bytes))
    }

    /// `width` gives the columns of a character that takes so many bytes.
    fn new(source: &[u8], width: fn(char, usize) -> usize) -> Self {
        Self { lines: lines(source), runs: runs(source, width) }
    }

    fn columns_before(&self, offset: usize) -> usize {
        self.convert(offset, |run| (run.bytes, run.columns))
    }

    /// Takes `place` from the first of the `scales` to the second, rounding down to a character.
    fn convert(&self, place: usize, scales: fn(&Run) -> (Scale, Scale)) -> usize {
        let index = self.runs.partition_point(|run| scales(run).0.start <= place) - 1;
        let (from, to) = scales(&self.runs[index]);
        to.start + (place - from.start) / from.step * to.step
    }
}

fn lines(source: &[u8]) -> Vec<Span> {
    let mut lines = Vec::new();
    let mut start = if source.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    while let Some(length) = source[start..].iter().position(|byte| matches!(byte, b'\n' | b'\r')) {
        let end = start + length;
        lines.push(start..end);
        start = end + if source[end..].starts_with(b"\r\n") { 2 } else { 1 };
    }
    lines.push(start..source.len());
    lines
}

fn runs(source: &[u8], width: fn(char, usize) -> usize) -> Vec<Run> {
    let ascii = Scale { start: 0, step: 1 };
    let mut next = Run { bytes: ascii, columns: ascii };
    let mut runs = vec![next];
    let mut add = |character: char, bytes: usize| {
        let steps = (bytes, width(character, bytes));
        if steps != (next.bytes.step, next.columns.step) {
            (next.bytes.step, next.columns.step) = steps;
            runs.push(next);
        }
        next.bytes.start += next.bytes.step;
        next.columns.start += next.columns.step;
    };
    for chunk in source.utf8_chunks() {
        chunk.valid().chars().for_each(|character| add(character, character.len_utf8()));
        if !chunk.invalid().is_empty() {
            add(char::REPLACEMENT_CHARACTER, chunk.invalid().len());
        }
    }
    runs
}
