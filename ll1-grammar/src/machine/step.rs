//! What the machine does between two looks at its table.

use ll1_runtime::tables::{Alternative, DeferralId, NodeId, ReduceId};

use crate::written::TerminalId;

/// States are given by their nodes; [`Machine::state`](super::Machine::state) has their numbers.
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
    Decide {
        node: NodeId,
        targets: Vec<(Alternative, NodeId)>,
    },
    /// Pulls the pending token from a lazy input.
    Pull,
    Accept,
    Fail,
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
