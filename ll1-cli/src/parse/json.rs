//! The verdict on a file, as a JSON object on one line.

use std::io::{self, Write};

use ll1_runtime::tree::{Node, NodeKind, Tree};
use ll1_runtime::{Edit, Error, Span};
use serde_json::{Value, json};

use super::Verdict;
use crate::disk::Unreadable;
use crate::runner::walk::{Visit, visits};

pub fn write(out: &mut impl Write, name: &str, verdict: &Verdict) -> io::Result<()> {
    let (errors, tree): (Vec<Value>, _) = match verdict {
        Verdict::Parsed { errors, tree, .. } => (errors.iter().map(error).collect(), tree.as_ref()),
        Verdict::Unreadable(cause) => (vec![unreadable(cause)], None),
    };
    let (name, is_ok) = (json!(name), errors.is_empty());
    write!(out, r#"{{"file":{name},"ok":{is_ok},"errors":{}"#, Value::Array(errors))?;
    if let Some(tree) = tree {
        out.write_all(br#","tree":"#)?;
        write_tree(out, tree)?;
    }
    out.write_all(b"}")
}

fn error(error: &Error) -> Value {
    let edit = |edit: &Edit| json!({ "span": pair(edit.span()), "text": edit.text() });
    json!({
        "message": error.message(),
        "kind": format!("{:?}", error.kind()),
        "span": pair(error.span()),
        "line": error.line(),
        "column": error.column(),
        "expected": Vec::from_iter(error.expected().map(|terminal| terminal.name())),
        "hint": error.hint(),
        "edits": Vec::from_iter(error.edits().iter().map(edit)),
        "opener": error.opener().map(pair),
        "incomplete": error.is_incomplete(),
    })
}

/// It has the keys of any other error, so that a reader needs no second case.
fn unreadable(Unreadable(message): &Unreadable) -> Value {
    json!({
        "message": message,
        "kind": "Unreadable",
        "span": null,
        "line": null,
        "column": null,
        "expected": [],
        "hint": null,
        "edits": [],
        "opener": null,
        "incomplete": false,
    })
}

fn pair(span: Span) -> [usize; 2] {
    [span.start, span.end]
}

/// A `Value` would recurse on the tree, both to be printed and to be dropped.
fn write_tree(out: &mut impl Write, tree: &Tree) -> io::Result<()> {
    let mut follows_sibling = false;
    for visit in visits(tree) {
        match visit {
            Visit::Enter(node) => {
                out.write_all(if follows_sibling { b"," } else { b"" })?;
                open(out, node)?;
            }
            Visit::Leave(node) if node.kind() == NodeKind::Rule => out.write_all(b"]}")?,
            Visit::Leave(_) => out.write_all(b"}")?,
        }
        follows_sibling = matches!(visit, Visit::Leave(_));
    }
    Ok(())
}

/// Writes the object of `node` up to its children.
fn open(out: &mut impl Write, node: Node<'_>) -> io::Result<()> {
    let (kind, key) = match node.kind() {
        NodeKind::Rule => ("rule", "rule"),
        NodeKind::Token => ("token", "token"),
        NodeKind::Missing => ("missing", "token"),
        NodeKind::Skipped => ("skipped", "skip"),
        _ => ("error", "token"),
    };
    write!(out, r#"{{"kind":"{kind}","{key}":"#)?;
    serde_json::to_writer(&mut *out, &node.rule().or_else(|| Some(node.terminal()?.name())))?;
    let Span { start, end } = node.span();
    write!(out, r#","span":[{start},{end}],"#)?;
    if node.kind() == NodeKind::Rule {
        return out.write_all(br#""children":["#);
    }
    out.write_all(br#""text":"#)?;
    Ok(serde_json::to_writer(out, node.text())?)
}
