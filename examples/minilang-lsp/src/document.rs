//! An open file: what the parser makes of it, and its positions as the protocol counts them.

use ll1::{Error, LineIndex, Span, Tree};
use lsp_types::{Position, Range, Uri};

use crate::grammar::Minilang;

pub struct Document {
    pub uri: Uri,
    pub tree: Tree,
    /// The syntax errors, and those of the actions, which the tree does not run.
    pub errors: Vec<Error>,
    lines: LineIndex,
}

impl Document {
    pub fn new(uri: Uri, text: &str) -> Self {
        // An editor that sends a byte-order mark counts it as a column, and the index would not.
        // So the index gets another character of the same size.
        let lines = match text.strip_prefix('\u{feff}') {
            Some(rest) => LineIndex::utf16(format!("\u{fffd}{rest}")),
            None => LineIndex::utf16(text),
        };
        let (_, errors) = Minilang.recover_program(text);
        Self { uri, tree: Minilang::PROGRAM.tree(text), errors, lines }
    }

    pub fn offset(&self, position: Position) -> usize {
        self.lines.offset(position.line as usize, position.character as usize)
    }

    pub fn position(&self, offset: usize) -> Position {
        let (line, column) = self.lines.position(offset);
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }
}

/// Whether `text` is spelt like a keyword or a name.
pub fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
}
