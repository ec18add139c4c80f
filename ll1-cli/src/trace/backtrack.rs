//! The general top-down parser: it tries the productions in their order, and on a mismatch goes
//! back to the latest choice that has one left. It runs the grammar as written, and uses no table.

use ll1_grammar::plain::{NonterminalId, Symbol};
use ll1_grammar::util::graph;
use ll1_grammar::written::{RuleId, TerminalId};

use super::input::Input;
use super::steps::Steps;
use super::tree;
use crate::layout::{BAD, FAINT, GOOD, paint};
use crate::view::View;
use crate::{Outcome, Output, Status};

struct Search<'a> {
    view: &'a View<'a>,
    input: &'a Input,
    steps: Steps<'a>,
    /// The stacks of all choices, as lists that share their tails.
    frames: Vec<Frame>,
    /// The tree so far, as [`tree::draw`] takes it.
    nodes: Vec<(usize, String)>,
    /// Where to go on after a mismatch, each with the step that made the choice.
    choices: Vec<(State, usize)>,
}

#[derive(Clone, Copy)]
struct Frame {
    symbol: Symbol,
    /// In the tree.
    depth: usize,
    below: Option<usize>,
}

#[derive(Clone, Copy)]
struct State {
    top: Option<usize>,
    position: usize,
    /// The next one to try, if a nonterminal is on top.
    production: usize,
    node_count: usize,
}

pub fn run(view: &View<'_>, start: RuleId, input: &Input, max_steps: usize) -> Output {
    let frames = vec![Frame { symbol: Symbol::Nonterminal(start.into()), depth: 0, below: None }];
    let steps = Steps::new(view, input);
    let mut search = Search { view, input, steps, frames, nodes: Vec::new(), choices: Vec::new() };
    let mut state = State { top: Some(0), position: 0, production: 0, node_count: 0 };
    let mut furthest = 0;
    while search.steps.count() < max_steps {
        let cells = search.steps.state(search.stack(state.top), state.position);
        furthest = state.position.max(furthest);
        if state.top.is_none() && state.position == input.tokens.len() {
            search.steps.push(cells, paint(GOOD, "accept"));
            return Output::success(format!(
                "{}\n{}",
                search.steps.render(),
                tree::draw(&search.nodes)
            ));
        } else if let Some((next, action)) = search.advance(state) {
            search.steps.push(cells, action);
            state = State { node_count: search.nodes.len(), ..next };
        } else if let Some((choice, step)) = search.choices.pop() {
            search.steps.push(cells, format!("{}: back to step {step}", paint(BAD, "mismatch")));
            search.nodes.truncate(choice.node_count);
            state = choice;
        } else {
            search.steps.push(cells, format!("{}: no choice is left", paint(BAD, "mismatch")));
            let message = "the input is rejected: no derivation gets past this place";
            let rejection = input.rejection(input.span(furthest), message, None);
            return Output { result: search.steps.render(), ..rejection };
        }
    }
    let message = format!("no answer after {max_steps} steps: raise `--max-steps` to go on");
    Output::success(search.steps.render()).error(Status::Trouble, message)
}

/// The search would expand such a rule for ever.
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

impl Search<'_> {
    /// The state after one step, and the words for that step. `None` on a mismatch.
    fn advance(&mut self, state: State) -> Option<(State, String)> {
        let frame = self.frames[state.top?];
        match frame.symbol {
            Symbol::Nonterminal(id) => Some(self.expand(state, frame, id)),
            Symbol::Terminal(wanted, _) if self.matches(wanted, state.position) => {
                let token = self.steps.token(wanted, state.position);
                self.nodes.push((frame.depth, token.clone()));
                let next = State { top: frame.below, position: state.position + 1, ..state };
                Some((next, format!("match {token}")))
            }
            _ => None,
        }
    }

    fn expand(&mut self, state: State, frame: Frame, id: NonterminalId) -> (State, String) {
        let (productions, number) = (self.view.productions(id), state.production + 1);
        if number < productions.len() {
            self.choices.push((State { production: number, ..state }, self.steps.count() + 1));
        }
        // Groups and repetitions are no nodes of the tree.
        let rule = self.view.rule(id);
        self.nodes.extend(rule.map(|rule| (frame.depth, rule.name.clone())));
        let (depth, mut top) = (frame.depth + usize::from(rule.is_some()), frame.below);
        for &symbol in productions[state.production].symbols.iter().rev() {
            self.frames.push(Frame { symbol, depth, below: top });
            top = Some(self.frames.len() - 1);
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
        let indices = std::iter::successors(top, |&index| self.frames[index].below);
        indices.map(|index| self.frames[index].symbol)
    }
}
