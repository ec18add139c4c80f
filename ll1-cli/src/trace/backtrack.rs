//! The general top-down parser: it tries the productions in their order, and on a mismatch goes
//! back to the latest choice that has one left. It runs the grammar as written, and uses no table.

use ll1_grammar::plain::{NonterminalId, Symbol};
use ll1_grammar::util::graph;
use ll1_grammar::written::{RuleId, TerminalId};

use super::input::Input;
use super::steps::Steps;
use super::tree;
use crate::layout::{BAD, FAINT, GOOD, paint};
use crate::output::{Outcome, Output, Status};
use crate::view::View;

struct Backtracker<'a> {
    view: &'a View<'a>,
    input: &'a Input,
    steps: Steps<'a>,
    /// The stacks of all choices, as lists that share their tails.
    entries: Vec<StackEntry>,
    /// The tree so far, as [`tree::draw`] takes it.
    nodes: Vec<tree::Line>,
    /// After a mismatch the parser goes on from the last of these.
    choices: Vec<ChoicePoint>,
}

/// A choice that has a production left to try.
struct ChoicePoint {
    state: State,
    /// The number of the step that made the choice.
    step: usize,
}

#[derive(Clone, Copy)]
struct StackEntry {
    symbol: Symbol,
    /// The depth of the symbol in the parse tree.
    depth: usize,
    /// The index of the entry under this one.
    below: Option<usize>,
}

#[derive(Clone, Copy)]
struct State {
    /// The index of the entry on top of the stack.
    top: Option<usize>,
    /// How many tokens have been matched.
    position: usize,
    /// The next production to try, if a nonterminal is on top.
    production: usize,
    node_count: usize,
}

pub fn run(view: &View<'_>, start: RuleId, input: &Input, max_steps: usize) -> Output {
    let entries =
        vec![StackEntry { symbol: Symbol::Nonterminal(start.into()), depth: 0, below: None }];
    let steps = Steps::new(view, input);
    let mut parser =
        Backtracker { view, input, steps, entries, nodes: Vec::new(), choices: Vec::new() };
    let mut state = State { top: Some(0), position: 0, production: 0, node_count: 0 };
    let mut furthest = 0;
    while parser.steps.count() < max_steps {
        let cells = parser.steps.state(parser.stack(state.top), state.position);
        furthest = state.position.max(furthest);
        if state.top.is_none() && state.position == input.tokens.len() {
            parser.steps.push(cells, paint(GOOD, "accept"));
            return Output::success(format!(
                "{}\n{}",
                parser.steps.render(),
                tree::draw(&parser.nodes)
            ));
        } else if let Some((next, action)) = parser.advance(state) {
            parser.steps.push(cells, action);
            state = State { node_count: parser.nodes.len(), ..next };
        } else if let Some(ChoicePoint { state: choice, step }) = parser.choices.pop() {
            parser.steps.push(cells, format!("{}: back to step {step}", paint(BAD, "mismatch")));
            parser.nodes.truncate(choice.node_count);
            state = choice;
        } else {
            parser.steps.push(cells, format!("{}: no choice is left", paint(BAD, "mismatch")));
            let message = "the input is rejected: no derivation gets past this place";
            let rejection = input.rejection(input.span(furthest), message, None);
            return Output { result: parser.steps.render(), ..rejection };
        }
    }
    let message = format!("no answer after {max_steps} steps: raise `--max-steps` to go on");
    Output::success(parser.steps.render()).error(Status::Trouble, message)
}

/// Refuses a grammar in which the parser would expand a rule for ever.
pub fn refuse_left_recursion(view: &View<'_>, start: RuleId) -> Outcome<()> {
    let is_reached = graph::reachable(&view.plain.uses(), [start.into()]);
    let Some(cycle) = view.left_recursions().into_iter().find(|cycle| is_reached[cycle[0]]) else {
        return Ok(());
    };
    let rule = &view.names[view.plain.nonterminals[cycle[0]].rule.into()];
    let fault = match view.rule(cycle[0]) {
        Some(_) => "is left-recursive as written",
        None => "repeats something that can match nothing",
    };
    Err(Output::trouble(format!("`{rule}` {fault}, so backtracking would never end")))
}

impl Backtracker<'_> {
    /// The state after one step, and the words for that step. `None` on a mismatch.
    fn advance(&mut self, state: State) -> Option<(State, String)> {
        let entry = self.entries[state.top?];
        match entry.symbol {
            Symbol::Nonterminal(id) => Some(self.expand(state, entry, id)),
            Symbol::Terminal(TerminalId::END, _) if state.position == self.input.tokens.len() => {
                Some((State { top: entry.below, ..state }, "match EOF".to_owned()))
            }
            Symbol::Terminal(wanted, _) if self.matches(wanted, state.position) => {
                let token = self.steps.token(wanted, state.position);
                self.nodes.push(tree::Line { depth: entry.depth, label: token.clone() });
                let next = State { top: entry.below, position: state.position + 1, ..state };
                Some((next, format!("match {token}")))
            }
            _ => None,
        }
    }

    fn expand(&mut self, state: State, entry: StackEntry, id: NonterminalId) -> (State, String) {
        let productions = self.view.productions(id);
        let number = state.production + 1;
        if number < productions.len() {
            let state = State { production: number, ..state };
            self.choices.push(ChoicePoint { state, step: self.steps.count() + 1 });
        }
        // Groups and repetitions are no nodes of the tree.
        let rule = self.view.rule(id);
        self.nodes
            .extend(rule.map(|rule| tree::Line { depth: entry.depth, label: rule.name.clone() }));
        let depth = entry.depth + usize::from(rule.is_some());
        let mut top = entry.below;
        for &symbol in productions[state.production].symbols.iter().rev() {
            self.entries.push(StackEntry { symbol, depth, below: top });
            top = Some(self.entries.len() - 1);
        }
        let mut action = self.view.production(id, state.production);
        if productions.len() > 1 {
            action += &paint(FAINT, &format!("  (choice {number} of {})", productions.len()));
        }
        (State { top, production: 0, ..state }, action)
    }

    fn matches(&self, wanted: TerminalId, position: usize) -> bool {
        self.input.tokens.get(position).is_some_and(|&token| {
            token == wanted || self.view.grammar.terminals[token].soft == Some(wanted)
        })
    }

    fn stack(&self, top: Option<usize>) -> impl Iterator<Item = Symbol> {
        let indices = std::iter::successors(top, |&index| self.entries[index].below);
        indices.map(|index| self.entries[index].symbol)
    }
}
