//! Works out the parts of the runtime's tables.

use ll1_runtime::tables::{
    self, Alternative, Decision, Kind, NodeId, ReduceInfo, RowId, StackId, Test,
};

use super::matrix::Packed;
use super::steps::{programs_and_hops, table};
use crate::analysis::Analysis;
use crate::automaton::Automaton;
use crate::limits;
use crate::lower::{Purpose, lower};
use crate::machine::Machine;
use crate::plain::{Keep, Reduce, ReduceId, Role, Slot};
use crate::sets::Sets;
use crate::token_set::TokenSet;
use crate::util::{CollectVec, PushAll};
use crate::written::{Grammar, RuleId, TerminalId};

/// The parts of [`Tables`](tables::Tables) that take working out, which has their meaning.
pub struct Encoded {
    pub nodes: Vec<u8>,
    pub targets: Vec<u8>,
    pub states: Vec<u8>,
    pub steps: Packed,
    /// Whether `steps` has powers of two for its sides, and one byte for each cell.
    pub is_padded: bool,
    pub programs: Vec<u8>,
    pub hops: Vec<u8>,
    pub cells: Packed,
    pub forks: Vec<u8>,
    pub candidates: Vec<Alternative>,
    pub reduces: Vec<u8>,
    pub fallible: Vec<ReduceId>,
    /// For each terminal, the stack that its value goes to.
    pub stacks: Vec<Option<StackId>>,
    /// For each deferral, that of the symbol that it passes.
    pub passed: Vec<Option<StackId>>,
    /// The terminals that start an infix operator.
    pub operators: TokenSet,
    /// For each rule: what it can start with, if it has a label.
    pub firsts: Vec<Vec<Kind>>,
}

/// The prediction table while it is laid out: the rows of the choices, then those of the forks.
struct Cells {
    cells: Vec<u16>,
    width: usize,
}

impl Encoded {
    /// `None` if the prediction table is too large.
    pub fn new(
        grammar: &Grammar,
        analysis: &Analysis,
        automaton: &Automaton,
        machine: &Machine,
    ) -> Option<Self> {
        let width = usize::from(Kind::END.0) + grammar.terminals.len();
        let mut cells = Cells { cells: Vec::new(), width };
        for row in &automaton.rows {
            cells.add_row(row.edges())?;
        }
        let mut forks = Vec::new();
        let mut candidates = Vec::new();
        for fork in &analysis.table.forks {
            let test = match &fork.test {
                Test::NextToken(edges) => Test::NextToken(cells.add_row(edges.iter().copied())?),
                Test::Stack => Test::Stack,
                Test::Search => Test::Search,
            };
            let start = candidates.len() as u32;
            candidates.extend_from_slice(&fork.candidates);
            forks.push_all(tables::Fork::encode(
                test,
                fork.overrules,
                start,
                candidates.len() as u32,
            ));
        }

        let stack = |slot: Slot| automaton.stacks.find(&slot.value?);
        let reduce_info = |reduce: &Reduce| ReduceInfo {
            arity: reduce.inputs.len() as u16,
            completes: reduce.completes,
            stack: stack(reduce.output),
            starts: reduce.inputs.iter().filter(|slot| slot.start).count() as u16,
            keeps_start: reduce.output.start,
        };
        let token_stack = |id: TerminalId| {
            stack(Slot::of_terminal(grammar, id, Keep { value: true, start: false }))
        };
        let can_fail = |&id: &ReduceId| analysis.plain.reduces[id].can_fail(grammar);
        let (steps, is_padded) = table(machine);
        let (programs, hops) = programs_and_hops(machine);
        let numbers = |ids: &[NodeId]| bytes(ids.iter().map(|id| id.0));
        Some(Self {
            nodes: bytes(automaton.nodes.iter().flat_map(|node| node.encode())),
            targets: numbers(&automaton.targets),
            states: numbers(&machine.states),
            steps,
            is_padded,
            programs: bytes(programs.into_iter()),
            hops: bytes(hops.into_iter()),
            passed: analysis
                .plain
                .deferrals
                .iter()
                .map(|deferral| stack(deferral.item))
                .collect_vec(),
            cells: Packed::new(&cells.cells, width),
            forks: bytes(forks.into_iter()),
            candidates,
            reduces: bytes(analysis.plain.reduces.iter().flat_map(|it| reduce_info(it).encode())),
            stacks: grammar.terminals.ids().map(token_stack).collect_vec(),
            fallible: automaton.reduces.iter().copied().filter(can_fail).collect_vec(),
            operators: infix_operators(analysis),
            firsts: firsts_of_labelled_rules(grammar, analysis),
        })
    }
}

impl Cells {
    fn add_row(&mut self, edges: impl Iterator<Item = (TerminalId, Decision)>) -> Option<RowId> {
        let start = self.cells.len();
        // The choices alone are within the limit, and the forks may take as much again.
        if start > 2 * limits::TABLE_CELLS {
            return None;
        }
        self.cells.resize(start + self.width, Decision::Refuse.encode());
        for (token, decision) in edges {
            self.cells[start + usize::from(token.kind().0)] = decision.encode();
        }
        u16::try_from(start / self.width).ok().map(RowId)
    }
}

fn bytes(words: impl Iterator<Item = u32>) -> Vec<u8> {
    let mut bytes = Vec::new();
    words.for_each(|word| bytes.extend_from_slice(&word.to_le_bytes()));
    bytes
}

fn firsts_of_labelled_rules(grammar: &Grammar, analysis: &Analysis) -> Vec<Vec<Kind>> {
    // Rewriting may have left nothing of a labelled rule but its label.
    let has_labels = grammar.rules.iter().any(|rule| rule.label.is_some());
    let written = has_labels.then(|| Sets::new(&lower(grammar, &analysis.facts, Purpose::Display)));
    let first = |id: RuleId| match (&grammar.rules[id].label, &written) {
        (Some(_), Some(sets)) => sets.first[id.into()].iter().map(TerminalId::kind).collect_vec(),
        _ => Vec::new(),
    };
    grammar.rules.ids().map(first).collect_vec()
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
