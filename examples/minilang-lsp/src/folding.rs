//! Folds what stands between two brackets of one rule, and comments on neighbouring lines.

use std::iter::successors;

use ll1::{Node, NodeKind};
use lsp_types::{FoldingRange, FoldingRangeKind};

use crate::document::Document;

const BRACKETS: [(&str, &str); 2] = [("{", "}"), ("(", ")")];

pub fn ranges(document: &Document) -> Vec<FoldingRange> {
    let nodes = document.tree.root().descendants();
    let mut ranges: Vec<_> = nodes.filter_map(|node| bracketed(document, node)).collect();
    ranges.extend(comments(document));
    ranges.retain(|range| range.start_line < range.end_line);
    ranges
}

/// The lines from `opener` to its closer. The line of the closer stays in sight.
fn bracketed(document: &Document, opener: Node<'_>) -> Option<FoldingRange> {
    let literal = |node: Node<'_>| node.terminal()?.literal();
    let &(_, closing) = BRACKETS.iter().find(|(opening, _)| literal(opener) == Some(opening))?;
    let closer = successors(Some(opener), |node| node.next_sibling())
        .find(|&node| literal(node) == Some(closing))?;
    let last = document.position(closer.span().start).line;
    Some(FoldingRange {
        start_line: document.position(opener.span().start).line,
        end_line: if closer.kind() == NodeKind::Missing { last } else { last.saturating_sub(1) },
        ..FoldingRange::default()
    })
}

/// Each run of lines that hold only a comment.
fn comments(document: &Document) -> Vec<FoldingRange> {
    let mut runs: Vec<FoldingRange> = Vec::new();
    let mut line_of_code = None;
    for node in document.tree.root().descendants() {
        let line = document.position(node.span().start).line;
        let is_comment = node.terminal().is_some_and(|terminal| terminal.name() == "COMMENT");
        if matches!(node.kind(), NodeKind::Token | NodeKind::Error) {
            line_of_code = Some(line);
        } else if is_comment && line_of_code != Some(line) {
            match runs.last_mut() {
                Some(run) if run.end_line + 1 == line => run.end_line = line,
                _ => runs.push(FoldingRange {
                    start_line: line,
                    end_line: line,
                    kind: Some(FoldingRangeKind::Comment),
                    ..FoldingRange::default()
                }),
            }
        }
    }
    runs
}
