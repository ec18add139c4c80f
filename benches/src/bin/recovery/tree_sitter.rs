//! tree-sitter with its published grammars. It gives no repair, so only its line is judged.

use std::cell::RefCell;

use anyhow::Result;
use tree_sitter::{Language, Node, Parser};

use crate::contestant::{Contestant, Offers, Report};

pub fn contestant(language: &Language) -> Result<Contestant> {
    let mut parser = Parser::new();
    parser.set_language(language)?;
    let parser = RefCell::new(parser);
    let run = Box::new(move |source: &str, _| {
        let tree = parser.borrow_mut().parse(source, None).expect("the language is set");
        let mut reports = Vec::new();
        collect(tree.root_node(), &mut reports);
        reports
    });
    Ok(Contestant { name: "tree-sitter", offers: Offers::Place, run })
}

/// Takes the innermost `ERROR` and `MISSING` nodes, since an outer one may span the whole file.
fn collect(node: Node<'_>, reports: &mut Vec<Report>) {
    if !node.has_error() && !node.is_error() {
        return;
    }
    let known = reports.len();
    for child in node.children(&mut node.walk()) {
        collect(child, reports);
    }
    if reports.len() == known {
        let message = node.kind().to_owned();
        reports.push(Report { offset: node.start_byte(), message, ..Report::default() });
    }
}
