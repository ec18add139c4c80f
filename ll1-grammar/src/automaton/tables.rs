//! The automaton in the form that the runtime reads.

use ll1_runtime::Terminal;
use ll1_runtime::tables::{
    Cell, DeferralInfo, ForkId, Kind, NodeId, ReduceInfo, RuleInfo, StackId, Tables, TerminalInfo,
    Verdict, Words,
};

use super::{Automaton, Packed};
use crate::analysis::Analysis;
use crate::lower::{Purpose, lower};
use crate::machine::Machine;
use crate::plain::{Keep, ReduceId, Role, Slot, Value};
use crate::sets::Sets;
use crate::table::Row;
use crate::token_set::TokenSet;
use crate::written::{Grammar, RuleId, TerminalId};

/// The parts of [`Tables`] that take working out. The macro prints them; [`leak`](Self::leak) makes
/// the same tables without a compiler.
pub struct Encoded {
    pub nodes: Vec<u8>,
    pub targets: Vec<u8>,
    pub states: Vec<u8>,
    pub cells: Packed,
    pub branches: Vec<(ForkId, Kind, Verdict)>,
    pub candidates: Vec<(ForkId, u16)>,
    pub lookahead: usize,
    pub reduces: Vec<ReduceInfo>,
    pub fallible: Vec<ReduceId>,
    /// For each terminal.
    pub stacks: Vec<Option<StackId>>,
    /// The terminals that start an infix operator.
    pub operators: TokenSet,
    /// For each rule: what it can start with, if it has a label.
    pub firsts: Vec<Vec<Kind>>,
}

impl Encoded {
    pub fn new(
        grammar: &Grammar,
        analysis: &Analysis,
        automaton: &Automaton,
        machine: &Machine,
    ) -> Self {
        let words = |ids: &[NodeId]| ids.iter().flat_map(|id| id.0.to_le_bytes()).collect();
        let width = usize::from(Kind::END.0) + grammar.terminals.len();
        let stack = |slot: Slot| automaton.stacks.find(&slot.value?);
        let forks = || (0..).map(ForkId).zip(&analysis.table.forks);
        let deepest = grammar.rules.iter().filter_map(|rule| rule.options.lookahead).max();
        // Rewriting may have left nothing of a labelled rule but its label.
        let has_labels = grammar.rules.iter().any(|rule| rule.label.is_some());
        let written =
            has_labels.then(|| Sets::new(&lower(grammar, &analysis.facts, Purpose::Display)));
        let first = |id: RuleId| match (&grammar.rules[id].label, &written) {
            (Some(_), Some(sets)) => sets.first[id.into()].iter().map(TerminalId::kind).collect(),
            _ => Vec::new(),
        };
        let can_fail = |&id: &ReduceId| match analysis.plain.reduces[id].value {
            Value::Action(action, ..) => grammar.actions[action].is_fallible,
            _ => false,
        };
        let mut nodes = Vec::new();
        for word in automaton.nodes.iter().flat_map(|node| node.encode()) {
            nodes.extend_from_slice(&word.to_le_bytes());
        }
        Self {
            nodes,
            targets: words(&automaton.targets),
            states: words(&machine.states),
            cells: Packed::new(&cells(&automaton.rows, width), width),
            branches: forks()
                .flat_map(|(id, fork)| {
                    fork.edges.iter().map(move |&(token, verdict)| (id, token.kind(), verdict))
                })
                .collect(),
            candidates: forks()
                .flat_map(|(id, fork)| {
                    fork.candidates.iter().map(move |&candidate| (id, candidate))
                })
                .collect(),
            lookahead: deepest
                .filter(|_| !analysis.table.forks.is_empty())
                .map_or(1, |(tokens, _)| tokens.into()),
            reduces: analysis
                .plain
                .reduces
                .iter()
                .map(|reduce| {
                    ReduceInfo(reduce.inputs.len() as u16, reduce.completes, stack(reduce.output))
                })
                .collect(),
            stacks: grammar
                .terminals
                .ids()
                .map(|id| stack(Slot::of_terminal(grammar, id, Keep { value: true, start: false })))
                .collect(),
            fallible: automaton.reduces.iter().copied().filter(can_fail).collect(),
            operators: infix_operators(analysis),
            firsts: grammar.rules.ids().map(first).collect(),
        }
    }

    /// The runtime's tables, which live for ever as generated ones do.
    pub fn leak(self, grammar: &Grammar, analysis: &Analysis) -> &'static Tables {
        let text = |text: &String| &*text.clone().leak();
        let terminals =
            grammar.terminals.entries().zip(self.stacks).map(|((id, terminal), stack)| {
                TerminalInfo {
                    terminal: Terminal::__new(
                        text(&terminal.name),
                        text(&terminal.label),
                        terminal.literal.as_ref().map(text),
                    ),
                    soft: terminal.soft.map(TerminalId::kind),
                    stack,
                    is_operator: self.operators.contains(id),
                }
            });
        let rules = grammar.rules.iter().zip(self.firsts).map(|(rule, first)| RuleInfo {
            name: text(&rule.name),
            label: rule.label.as_ref().map(|label| (text(label), &*first.leak())),
            recovers: rule.recover.is_some(),
        });
        let deferrals = analysis.plain.deferrals.iter().map(|deferral| {
            let readings = deferral
                .backlogs
                .iter()
                .map(|backlog| (backlog.previous, &*backlog.reduces.clone().leak()));
            DeferralInfo {
                is_first: deferral.is_first,
                readings: readings.collect::<Vec<_>>().leak(),
            }
        });
        Box::leak(Box::new(Tables {
            nodes: Words(self.nodes.leak()),
            targets: Words(self.targets.leak()),
            cells: self.cells.leak(),
            branches: self.branches.leak(),
            candidates: self.candidates.leak(),
            lookahead: self.lookahead,
            terminals: terminals.collect::<Vec<_>>().leak(),
            rules: rules.collect::<Vec<_>>().leak(),
            reduces: self.reduces.leak(),
            fallible: self.fallible.leak(),
            deferrals: deferrals.collect::<Vec<_>>().leak(),
            states: Words(self.states.leak()),
            max_depth: grammar.max_depth,
        }))
    }
}

fn infix_operators(Analysis { plain, sets, .. }: &Analysis) -> TokenSet {
    let is_operand = |id| plain.nonterminals[id].role == Role::Operand;
    let mut operators = TokenSet::default();
    let arms = plain
        .nonterminals
        .iter()
        .filter(|nonterminal| matches!(nonterminal.role, Role::Operator(_)));
    for production in arms.flat_map(|arm| &arm.productions) {
        if let Some(operand) = production
            .symbols
            .iter()
            .position(|symbol| symbol.nonterminal().is_some_and(is_operand))
        {
            operators.add(&sets.first_of(&production.symbols[..operand]));
        }
    }
    operators
}

fn cells(rows: &[Row], width: usize) -> Vec<u16> {
    let mut cells = vec![Cell::Error.encode(); rows.len() * width];
    for (row, cells) in rows.iter().zip(cells.chunks_mut(width)) {
        for (alternative, tokens) in (0..).zip(&row.predicts) {
            let cell = Cell::Take(alternative).encode();
            tokens.iter().for_each(|token| cells[usize::from(token.kind().0)] = cell);
        }
        for &(token, fork) in &row.forks {
            cells[usize::from(token.kind().0)] = Cell::Look(fork).encode();
        }
    }
    cells
}
