//! The off-side rule: turns line breaks and indents into tokens.
//!
//! ```text
//! if a:        "if" NAME ":" NEWLINE
//!     b        INDENT NAME NEWLINE
//! c            DEDENT NAME NEWLINE
//! ```

use alloc::vec::Vec;

use crate::Span;
use crate::tables::{Kind, LayoutInfo};

#[derive(Clone, Default)]
pub(super) struct Layout {
    /// The text of each open indent but the outermost, which is empty.
    indents: Vec<Span>,
    /// The tokens that come before any more text, the next one last.
    pub due: Vec<(Kind, Span)>,
    /// How many brackets are open.
    pub brackets: usize,
    /// Whether a token has come since the last `NEWLINE`.
    is_in_line: bool,
    /// Whether the indent of the current line has been dealt with.
    has_begun: bool,
}

/// The line breaks that count in the text between two tokens.
#[derive(Clone, Default)]
pub(super) struct Breaks {
    first: Option<Span>,
    /// The offset after the last.
    line_start: Option<usize>,
}

impl Breaks {
    /// Takes in the match of a skip.
    pub fn add(&mut self, source: &str, skipped: Span) {
        let text = &source[skipped.clone()];
        if !text.chars().all(char::is_whitespace) {
            return;
        }
        for at in skipped {
            // A carriage return is a break of its own only where no line feed follows it.
            let rest = &source.as_bytes()[at..];
            if matches!(rest[0], b'\n' | b'\r') && !rest.starts_with(b"\r\n") {
                self.first.get_or_insert(at..at + 1);
                self.line_start = Some(at + 1);
            }
        }
    }
}

impl Layout {
    /// Makes the tokens due that the `skipped` text calls for. `is_end` if no token can follow.
    pub fn pass(
        &mut self,
        info: &LayoutInfo,
        source: &str,
        skipped: Span,
        breaks: Breaks,
        is_end: bool,
    ) {
        let starts_line = breaks.first.is_some() || !self.has_begun;
        if self.brackets > 0 || !(starts_line || is_end) {
            return;
        }
        self.has_begun = true;
        let mut line_end = skipped.start..skipped.start;
        if core::mem::take(&mut self.is_in_line) {
            line_end = breaks.first.unwrap_or(line_end);
            self.due.push((info.newline, line_end.clone()));
        }
        let line_start = breaks.line_start.unwrap_or(skipped.start);
        let line = &source[line_start..if is_end { line_start } else { skipped.end }];
        let indent =
            line_start..line_start + line.len() - line.trim_start_matches([' ', '\t']).len();
        self.indent(info, source, indent, line_end.end);
        self.due.reverse();
    }

    /// Hears of a token that is no layout token.
    pub fn token_taken(&mut self, info: &LayoutInfo, kind: Kind) {
        self.is_in_line = true;
        self.has_begun = true;
        if info.brackets.iter().any(|&(opener, _)| opener == kind) {
            self.brackets += 1;
        } else if info.brackets.iter().any(|&(_, closer)| closer == kind) {
            self.brackets = self.brackets.saturating_sub(1);
        }
    }

    /// A block ends at `line_end`, so that the comments after it are no part of it.
    fn indent(&mut self, info: &LayoutInfo, source: &str, indent: Span, line_end: usize) {
        let text = &source[indent.clone()];
        let kept = self.indents.iter().rposition(|open| text.starts_with(&source[open.clone()]));
        let kept = kept.map_or(0, |index| index + 1);
        let is_longer =
            text.len() > kept.checked_sub(1).map_or(0, |index| self.indents[index].len());
        let closed = self.indents.len() - kept;
        self.indents.truncate(kept);
        self.indents.extend(is_longer.then(|| indent.clone()));
        // A misfit takes the place of the indent that it was most likely meant to be.
        let is_misfit = is_longer && closed > 0;
        let dedents = closed - usize::from(is_misfit);
        self.due.extend((0..dedents).map(|_| (info.dedent, line_end..line_end)));
        if is_misfit {
            self.due.push((info.misfit, indent));
        } else if is_longer {
            self.due.push((info.indent, indent.end..indent.end));
        }
    }
}
