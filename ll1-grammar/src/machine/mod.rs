//! The automaton → the fused machine that `parse_*` runs.
//!
//! `table[state][kind]` names a [`Step`]: all that the automaton does from that state on that token,
//! up to the next choice that needs another. Equal steps are shared. Fusing through choices copies
//! code, so it has a budget, and the machine stays linear in the size of the grammar.

mod trace;

use ll1_runtime::tables::{DeferralId, ForkId, Kind, NodeId, ReduceId};

use crate::analysis::Analysis;
use crate::automaton::Automaton;
use crate::limits;
use crate::util::{HashMap, Idx, Interner, indices};
use crate::written::{Grammar, TerminalId};
use trace::Tracer;

/// Operations that fusion may add in all, and those that it may add to any one state.
const SHARED_BUDGET: usize = 500;
const STATE_BUDGET: usize = 12;

pub struct Machine {
    /// The node that each state stands for. The start rules come first, in their order.
    pub states: Vec<NodeId>,
    numbers: HashMap<NodeId, u16>,
    /// The first is the one that only fails.
    pub steps: Interner<StepId, Step>,
    /// A row for each state, and a column for each [`Kind`].
    pub table: Vec<u16>,
}

indices! {
    StepId;
}

/// States are given by their nodes; [`Machine::state`] has their numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub ops: Vec<Op>,
    pub exit: Exit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Takes the current token: its value as this terminal, and perhaps its start.
    Consume {
        value: Option<TerminalId>,
        start: bool,
    },
    /// Moves on to the next token, which must be this one. A `Consume` follows.
    Expect(TerminalId),
    /// Pushes a return state; `None` is the state that the step starts in.
    Push(Option<NodeId>),
    /// Checks that the stack has room for so many entries, of calls that return within the step.
    Reserve(usize),
    /// Saves the part of the stack that a syntax error would need, before a push overwrites it.
    Protect,
    Reduce(ReduceId),
    Defer(DeferralId),
    Replay(u16),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Exit {
    Goto(NodeId),
    /// Goes on with the state on top of the stack.
    Return,
    /// Makes the choice at this node by looking ahead, and goes on with one of these alternatives.
    Decide(NodeId, ForkId, Vec<(u16, NodeId)>),
    /// Pulls the pending token from a lazy input.
    Pull,
    Accept,
    Fail,
}

impl Machine {
    /// `None` if it is too large.
    pub fn new(grammar: &Grammar, analysis: &Analysis, automaton: &Automaton) -> Option<Self> {
        let tracer = Tracer::new(grammar, analysis, automaton);
        let width = usize::from(Kind::END.0) + grammar.terminals.len();
        let mut machine = Self {
            states: Vec::new(),
            numbers: HashMap::default(),
            steps: Interner::default(),
            table: Vec::new(),
        };
        machine.steps.intern(Step { ops: Vec::new(), exit: Exit::Fail });
        for &start in &automaton.starts {
            machine.numbers.entry(start).or_insert(machine.states.len() as u16);
            machine.states.push(start);
        }

        let (mut budget, mut done) = (SHARED_BUDGET, 0);
        while let Some(&state) = machine.states.get(done) {
            let fused = tracer.fused(state, budget.max(STATE_BUDGET));
            let is_fused = fused.is_some();
            machine.table.resize(machine.table.len() + width, 0);
            for (tokens, step) in fused.unwrap_or_else(|| tracer.plain(state)) {
                let (known, id) = (machine.steps.len(), machine.steps.intern(step));
                if id.index() == known {
                    budget = budget.saturating_sub(if is_fused {
                        machine.steps[id].ops.len()
                    } else {
                        0
                    });
                    machine.add_states(id)?;
                }
                let (row, step) = (&mut machine.table[done * width..], u16::try_from(id.0).ok()?);
                tracer.for_each_kind(&tokens, |kind| row[usize::from(kind.0)] = step);
            }
            done += 1;
            if machine.states.len().max(automaton.rows.len()) * width > limits::TABLE_CELLS {
                return None;
            }
        }
        Some(machine)
    }

    pub fn state(&self, node: NodeId) -> u16 {
        self.numbers[&node]
    }

    /// Numbers the states that the step leads to.
    fn add_states(&mut self, id: StepId) -> Option<()> {
        let step = &self.steps[id];
        let mut nodes: Vec<NodeId> = step
            .ops
            .iter()
            .filter_map(|op| if let Op::Push(node) = op { *node } else { None })
            .collect();
        match &step.exit {
            Exit::Goto(node) => nodes.push(*node),
            Exit::Decide(.., alternatives) => {
                nodes.extend(alternatives.iter().map(|&(_, node)| node))
            }
            _ => {}
        }
        for node in nodes {
            let next = u16::try_from(self.states.len()).ok().filter(|&next| next < u16::MAX)?;
            if *self.numbers.entry(node).or_insert(next) == next {
                self.states.push(node);
            }
        }
        Some(())
    }
}

impl Step {
    /// The states that it pushes, then the one that it goes to.
    pub fn states_mut(&mut self) -> impl Iterator<Item = &mut NodeId> {
        let pushed = self
            .ops
            .iter_mut()
            .filter_map(|op| if let Op::Push(node) = op { node.as_mut() } else { None });
        pushed.chain(if let Exit::Goto(node) = &mut self.exit { Some(node) } else { None })
    }

    /// Whether the next step needs a new token.
    pub fn consumes(&self) -> bool {
        self.ops.iter().any(|op| matches!(op, Op::Consume { .. }))
    }
}
