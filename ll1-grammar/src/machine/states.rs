//! Finds the states of the machine, from the start rules on, and fills their rows.

use ll1_runtime::tables::{Kind, NodeId};

use super::fusion::Fusion;
use super::layout::Layout;
use super::step::{Exit, Op, Step};
use crate::analysis::Analysis;
use crate::automaton::Automaton;
use crate::limits;
use crate::util::{CollectVec, HashMap, Idx, Interner, PushAll, indices};
use crate::written::Grammar;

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
    pub layout: Layout,
}

indices! {
    StepId;
}

impl Machine {
    /// `None` if it is too large.
    pub fn new(grammar: &Grammar, analysis: &Analysis, automaton: &Automaton) -> Option<Self> {
        let fusion = Fusion::new(grammar, analysis, automaton);
        let width = usize::from(Kind::END.0) + grammar.terminals.len();
        let mut machine = Self {
            states: Vec::new(),
            numbers: HashMap::default(),
            steps: Interner::default(),
            table: Vec::new(),
            layout: Layout::default(),
        };
        machine.steps.intern(Step { ops: Vec::new(), exit: Exit::Fail });
        for &start in &automaton.starts {
            machine.numbers.entry(start).or_insert(machine.states.len() as u16);
            machine.states.push(start);
        }

        let mut budget = SHARED_BUDGET;
        let mut done = 0;
        while let Some(&state) = machine.states.get(done) {
            let fused = fusion.fused(state, budget.max(STATE_BUDGET));
            let is_fused = fused.is_some();
            machine.table.resize(machine.table.len() + width, 0);
            for (tokens, step) in fused.unwrap_or_else(|| fusion.unfused(state)) {
                let known = machine.steps.len();
                let id = machine.steps.intern(step);
                if id.index() == known {
                    if is_fused {
                        budget = budget.saturating_sub(machine.steps[id].ops.len());
                    }
                    machine.add_states(id)?;
                }
                let step = u16::try_from(id.0).ok()?;
                let row = &mut machine.table[done * width..];
                fusion.for_each_kind(&tokens, |kind| row[usize::from(kind.0)] = step);
            }
            done += 1;
            if machine.states.len().max(automaton.rows.len()) * width > limits::TABLE_CELLS {
                return None;
            }
        }
        machine.layout = Layout::new(grammar, &analysis.plain, &machine);
        Some(machine)
    }

    /// The step of `state` for each [`Kind`].
    pub fn row(&self, state: u16) -> &[u16] {
        let width = self.table.len() / self.states.len();
        &self.table[usize::from(state) * width..][..width]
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
            .collect_vec();
        match &step.exit {
            Exit::Goto(node) => nodes.push(*node),
            Exit::Decide { targets, .. } => nodes.push_all(targets.iter().map(|&(_, node)| node)),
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
