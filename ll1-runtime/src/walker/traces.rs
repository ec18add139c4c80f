//! Remembers what the walker has done at a node on a kind of token, so that it is decoded once.
//!
//! A *trace* reaches as far as those two alone show the way. With `sum → NAME ("+" term)*`:
//!
//! ```text
//! in the loop, on "+"     Shift "+"
//! after that, on NAME     Call, Shift NAME
//! in the loop, on ")"     Reduce sum, Return
//! ```

use alloc::vec;
use alloc::vec::Vec;

use super::interpreter::{Jump, Mark, Walker};
use super::stacks::Stacks;
use crate::tables::{ForkId, Kind, NodeId, ReduceId, ReduceInfo, RuleId, Tables};

pub(crate) struct Traces<'a> {
    walker: Walker<'a>,
    /// All traces, one after the other. None starts at 0.
    ops: Vec<Op>,
    /// A row for each state: its node, and then for each kind where its trace starts, or 0. The
    /// node has the column of [`Kind::PENDING`], which no token is of.
    rows: Vec<usize>,
    /// By node.
    states: Vec<State>,
    marks: Vec<Mark>,
}

/// A node at which a trace can start, as the index of its row. No row starts at 0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct State(usize);

/// One thing that a trace does. Those from `Shift` on end it.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(crate) enum Op {
    /// Combines so many items into a part of a rule.
    Reduce(u16, ReduceId),
    /// Combines so many items into a whole rule.
    Complete(u16, ReduceId, RuleId),
    Mark(Mark),
    /// Pushes the state to return to.
    Call(State),
    TailCall(State),
    /// Consumes the token, as one of this kind.
    Shift(Kind, State),
    Return,
    Fork(ForkId, NodeId),
    Accept,
    Refuse,
}

impl<'a> Traces<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        let mut traces = Self {
            walker: Walker::new(tables, Stacks::new()),
            ops: Vec::with_capacity(64),
            rows: Vec::with_capacity(512),
            states: vec![State(0); tables.node_count()],
            marks: Vec::new(),
        };
        traces.ops.push(Op::Refuse);
        traces.rows.push(0);
        traces
    }

    /// The index of the first operation of the trace from `state` on a token of `kind`.
    #[inline]
    pub fn start(&mut self, state: State, kind: Kind) -> usize {
        let cell = state.0 + usize::from(kind.0);
        if self.rows[cell] == 0 {
            self.rows[cell] = self.ops.len();
            self.record(self.node(state), kind);
        }
        self.rows[cell]
    }

    #[inline]
    pub fn op(&self, index: usize) -> &Op {
        &self.ops[index]
    }

    pub fn node(&self, state: State) -> NodeId {
        NodeId(self.rows[state.0] as u32)
    }

    pub fn state(&mut self, node: NodeId) -> State {
        let state = &mut self.states[node.0 as usize];
        if *state == State(0) {
            *state = State(self.rows.len());
            let kinds = usize::from(Kind::END.0) + self.walker.tables.terminals.len();
            self.rows.resize(state.0 + kinds, 0);
            self.rows[state.0] = node.0 as usize;
        }
        *state
    }

    #[cold]
    fn record(&mut self, mut node: NodeId, kind: Kind) {
        let tables = self.walker.tables;
        let mut depth = 0;
        loop {
            self.marks.clear();
            let jump = self.walker.step(node, kind, &mut self.marks);
            let mut matched = kind;
            for index in 0..self.marks.len() {
                let mark = self.marks[index];
                match mark {
                    Mark::Match { kind, .. } => matched = kind,
                    Mark::Reduce(id) => self.reduce(id),
                    Mark::Eof | Mark::Defer(_) | Mark::Replay(_) => self.ops.push(Op::Mark(mark)),
                    Mark::Label(_) | Mark::Precedence(..) => {}
                }
            }
            let (op, entry) = match jump {
                Jump::Call { entry, next } if depth < tables.max_depth => {
                    depth += 1;
                    (Op::Call(self.state(next)), Some(entry))
                }
                Jump::TailCall { entry, next } => (Op::TailCall(self.state(next)), Some(entry)),
                Jump::Shift(next) => (Op::Shift(matched, self.state(next)), None),
                Jump::Return => (Op::Return, None),
                Jump::Fork(node, _, fork) => (Op::Fork(fork, node), None),
                Jump::Accept => (Op::Accept, None),
                Jump::Call { .. } | Jump::Refuse => (Op::Refuse, None),
            };
            self.ops.push(op);
            let Some(entry) = entry else { return };
            node = entry;
        }
    }

    fn reduce(&mut self, id: ReduceId) {
        let tables = self.walker.tables;
        let ReduceInfo { mut arity, completes, .. } = tables.reduce(id);
        // A part that is at once combined further needs no step of its own. But a deferral holds
        // reductions back by their ids.
        if let Some(&Op::Reduce(inner, _)) = self.ops.last()
            && let Some(both) = arity.checked_sub(1).and_then(|rest| rest.checked_add(inner))
            && tables.deferrals.is_empty()
        {
            self.ops.pop();
            arity = both;
        }
        match completes.rule() {
            Some(rule) => self.ops.push(Op::Complete(arity, id, rule)),
            // One item stays one item.
            None if arity == 1 => {}
            None => self.ops.push(Op::Reduce(arity, id)),
        }
    }
}
