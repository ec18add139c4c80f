//! A parser under test, and its results in the oracle's terms.

use ll1_runtime::tree::{Node, NodeKind, Tree};
use ll1_runtime::{Error, Terminal};

use crate::input::Input;

/// The parser for one start rule. An action that can fail does so once `fails_from` have run.
pub trait Subject {
    /// One result for each way to feed it tokens.
    fn parse(&self, input: &Input, fails_from: usize) -> Vec<Parsed>;
    fn recover(&self, input: &Input, fails_from: usize) -> Recovered;
    fn check(&self, input: &Input) -> Vec<Error>;
    fn tree(&self, input: &Input) -> Tree;
    fn expected_at(&self, input: &Input, offset: usize) -> Vec<Terminal>;
}

#[derive(Debug)]
pub struct Parsed {
    /// The actions that ran, as [`Call`](crate::Call) describes them.
    pub calls: Vec<String>,
    pub result: Result<String, Error>,
}

#[derive(Debug)]
pub struct Recovered {
    pub calls: Vec<String>,
    pub value: Option<String>,
    pub errors: Vec<Error>,
}

impl Parsed {
    /// All of it, in a form that can be compared.
    pub fn summary(&self) -> (&[String], Result<&String, String>) {
        (&self.calls, self.result.as_ref().map_err(summary))
    }
}

/// All that `parse_*` and recovery have to agree on.
pub fn summary(error: &Error) -> String {
    format!("{error}: {:?}", (error.kind(), error.span(), error.expected().collect::<Vec<_>>()))
}

/// `node` in the form of [`Meaning::tree`](crate::Meaning::tree).
pub fn shape(node: Node<'_>) -> String {
    let Some(rule) = node.rule() else {
        let terminal = node.terminal().filter(|_| node.kind() == NodeKind::Token);
        return terminal.map_or("error", |terminal| terminal.name()).to_owned();
    };
    let has_span = node.parent().is_some() && !node.span().is_empty();
    let span = if has_span { format!(" {:?}", node.span()) } else { String::new() };
    let children = node.children().filter(|child| child.kind() != NodeKind::Skipped);
    format!(
        "({rule}{span}{})",
        children.map(|child| " ".to_owned() + &shape(child)).collect::<String>()
    )
}

/// Checks that the children of each rule cover it without gap or overlap, and that the leaves are
/// the source. Adds the names of the rules, children first.
pub fn check_nesting(node: Node<'_>, leaves: &mut String, rules: &mut Vec<&'static str>) {
    assert_eq!(node.span().start, leaves.len(), "where {node:?} starts");
    for child in node.children() {
        assert_eq!(child.parent(), Some(node));
        check_nesting(child, leaves, rules);
    }
    match node.rule() {
        Some(rule) => rules.push(rule),
        None => leaves.push_str(node.text()),
    }
    assert_eq!(node.span().end, leaves.len(), "where {node:?} ends");
}
