//! The leaves of the tree as semantic tokens.

use ll1::{Node, NodeKind};
use lsp_types::{
    Position, Range, SemanticToken, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
};

use crate::document::{Document, is_word};

/// The protocol names a type by its index in this list.
const TYPES: [SemanticTokenType; 6] = [
    SemanticTokenType::KEYWORD,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::NUMBER,
    SemanticTokenType::STRING,
    SemanticTokenType::COMMENT,
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend { token_types: TYPES.to_vec(), token_modifiers: Vec::new() }
}

pub fn tokens(document: &Document) -> SemanticTokens {
    let mut data = Vec::new();
    let mut previous = Position::default();
    for node in document.tree.root().descendants() {
        let Some(token_type) = type_index(node) else { continue };
        // No token of minilang holds a line break. One that did would be sent line by line.
        let Range { start, end } = document.range(node.span());
        let origin = if start.line == previous.line { previous.character } else { 0 };
        data.push(SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character - origin,
            length: end.character.saturating_sub(start.character),
            token_type,
            token_modifiers_bitset: 0,
        });
        previous = start;
    }
    SemanticTokens { result_id: None, data }
}

/// An index into `TYPES`, or `None` for what gets no colour.
fn type_index(node: Node<'_>) -> Option<u32> {
    let terminal = node.terminal().filter(|_| node.kind() != NodeKind::Missing)?;
    let token_type = match (terminal.name(), terminal.literal()) {
        ("NAME", _) => SemanticTokenType::VARIABLE,
        ("NUMBER", _) => SemanticTokenType::NUMBER,
        ("STRING", _) => SemanticTokenType::STRING,
        ("COMMENT", _) => SemanticTokenType::COMMENT,
        (_, None | Some("(" | ")" | "{" | "}" | "," | ";")) => return None,
        (_, Some(text)) if is_word(text) => SemanticTokenType::KEYWORD,
        (_, Some(_)) => SemanticTokenType::OPERATOR,
    };
    TYPES.iter().position(|known| *known == token_type).map(|index| index as u32)
}
