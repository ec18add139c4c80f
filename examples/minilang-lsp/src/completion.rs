//! Offers the keywords that the grammar allows at the cursor, and names where it allows one.

use std::collections::BTreeSet;

use ll1::{Node, Terminal};
use lsp_types::{CompletionItem, CompletionItemKind, Position};

use crate::document::{Document, is_word};
use crate::grammar::Minilang;

/// The editor narrows these down to those that go on with the word at the cursor.
pub fn items(document: &Document, cursor: Position) -> Vec<CompletionItem> {
    let tree = &document.tree;
    let offset = document.offset(cursor);
    let before = offset.checked_sub(1).and_then(|last| tree.leaf_at(last));
    let half_typed = before.filter(|leaf| is_word(leaf.text()));
    let start = half_typed.map_or(offset, |word| word.span().start);
    let expected = Minilang::PROGRAM.expected_at(tree.source(), start);

    let keywords = expected.iter().filter_map(Terminal::literal).filter(|text| is_word(text));
    let mut items: Vec<_> = keywords.map(|text| item(text, CompletionItemKind::KEYWORD)).collect();
    if let Some(&name) = expected.iter().find(|terminal| terminal.name() == "NAME") {
        let names: BTreeSet<&str> = (tree.root().descendants())
            .filter(|&node| node.terminal() == Some(name) && Some(node) != half_typed)
            .map(Node::text)
            // A name that recovery found missing has no text.
            .filter(|text| !text.is_empty())
            .collect();
        items.extend(names.into_iter().map(|text| item(text, CompletionItemKind::VARIABLE)));
    }
    items
}

fn item(text: &str, kind: CompletionItemKind) -> CompletionItem {
    CompletionItem { label: text.to_owned(), kind: Some(kind), ..CompletionItem::default() }
}
