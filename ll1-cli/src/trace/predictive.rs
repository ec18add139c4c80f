//! The textbook's predictive parser, on the table that the macro would use.

use ll1_grammar::analysis::Analysis;
use ll1_grammar::plain::Symbol;
use ll1_grammar::textbook::{Move, Textbook};
use ll1_grammar::written::{Grammar, RuleId, TerminalId};
use ll1_runtime::start_rule::StartRule;
use ll1_runtime::tables::{Kind, NodeId, Tables};
use ll1_runtime::tree::{NodeKind, Tree};

use super::input::Input;
use super::steps::Steps;
use super::tree;
use crate::layout::{BAD, GOOD, paint};
use crate::output::Output;
use crate::runner::Interpreted;
use crate::view::View;

pub fn run(
    grammar: &Grammar,
    analysis: &Analysis,
    (tables, node): (&'static Tables, NodeId),
    start: RuleId,
    input: &Input,
) -> Output {
    let view = View::rewritten(grammar, analysis);
    let mut steps = Steps::new(&view, input);
    let mut run =
        Textbook::new(grammar, &analysis.plain, &analysis.table, start.into(), &input.tokens);
    let rule = StartRule::<Interpreted>::__new(tables, node);
    let kinds: Vec<Kind> = input.tokens.iter().map(|token| token.kind()).collect();
    run.choices = Some(rule.__choices("", &kinds).into_iter());
    // The tokens as they were matched, which for a soft keyword may be as a name.
    let mut leaves = Vec::new();
    loop {
        if run.stack.last().is_some_and(|symbol| symbol.is_mark()) {
            run.next();
            continue;
        }
        let state = steps.state(run.stack.iter().rev().copied(), run.position);
        let action = match run.next() {
            Some(Move::Predict(id, production)) => view.production(id, production),
            Some(Move::Pop(Symbol::Terminal(TerminalId::END, _))) => "match EOF".to_owned(),
            Some(Move::Pop(Symbol::Terminal(terminal, _))) => {
                leaves.push(steps.token(terminal, leaves.len()));
                format!("match {}", leaves[leaves.len() - 1])
            }
            Some(Move::Pop(_)) => continue,
            Some(Move::Accept) => paint(GOOD, "accept"),
            Some(Move::Fail) => paint(BAD, "error"),
            None => break,
        };
        steps.push(state, action);
    }

    // The runtime gives the tree of the rules as written, and the message that a user would get.
    let tree = rule.tree_tokens(&input.text, input.spanned());
    match tree.errors().first() {
        Some(error) => Output {
            result: steps.render(),
            ..input.rejection(error.span(), error.message(), None)
        },
        None => Output::success(format!("{}\n{}", steps.render(), draw(&tree, leaves))),
    }
}

fn draw(tree: &Tree, leaves: Vec<String>) -> String {
    let mut nodes = Vec::new();
    let mut open = vec![(0, tree.root())];
    let mut leaves = leaves.into_iter();
    while let Some((depth, node)) = open.pop() {
        let label = match node.kind() {
            NodeKind::Token => leaves.next(),
            _ => node.rule().map(String::from),
        };
        nodes.extend(label.map(|label| tree::Line { depth, label }));
        open.extend(node.children().rev().map(|child| (depth + 1, child)));
    }
    tree::draw(&nodes)
}
