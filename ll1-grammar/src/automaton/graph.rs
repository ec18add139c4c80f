//! The nodes of the automaton, and what the runtime needs beside them.

use ll1_runtime::tables::{Choice, Kind, Node, NodeId, ReduceId, StackId};

use crate::table::Row;
use crate::types::TypeId;
use crate::util::{IndexVec, Interner};
use crate::written::TerminalId;

pub struct Automaton {
    pub nodes: IndexVec<NodeId, Node>,
    pub targets: Vec<NodeId>,
    /// By [`Choice::row`].
    pub rows: Vec<Row>,
    /// Where each start rule begins, in their order.
    pub starts: Vec<NodeId>,
    /// The reductions that can be made, in ascending order.
    pub reduces: Vec<ReduceId>,
    /// The type of the values on each stack.
    pub stacks: Interner<StackId, TypeId>,
}

impl Automaton {
    pub fn row(&self, choice: Choice) -> &Row {
        &self.rows[usize::from(choice.row.0)]
    }

    pub fn alternatives(&self, choice: Choice) -> &[NodeId] {
        &self.targets[choice.targets as usize..][..self.row(choice).predicts.len()]
    }
}

impl TerminalId {
    pub fn kind(self) -> Kind {
        Kind(self.0 as u16 + Kind::END.0)
    }

    pub fn of_kind(kind: Kind) -> Self {
        Self(u32::from(kind.0 - Kind::END.0))
    }
}
