//! A graph-structured stack, as in GLL parsers.
//!
//! In `(a = (b = (c`, each `(` may open parameters or an expression, and both go on with an
//! assignment. Threads with stacks of their own would double at each level. So all that make the
//! same call before the same token share it: one thread runs it, and returns to each caller.

use alloc::vec::Vec;

use super::history::History;
use super::stacks::{Stacks, Top};
use crate::map::mix;
use crate::tables::NodeId;

/// What a thread returns to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Below {
    Plain(Top),
    Shared(CallId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct CallId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CallerId(pub usize);

#[derive(Default)]
pub(super) struct SharedCalls {
    calls: Vec<Call>,
    callers: Vec<Caller>,
}

/// How much of [`SharedCalls`] is in use.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    calls: usize,
    callers: usize,
}

#[derive(Clone, Copy)]
struct Call {
    oldest: CallerId,
    newest: CallerId,
    /// Whether there is only one way down from here.
    is_linear: bool,
    /// Equal to that of a plain stack with the same return points.
    hash: u64,
}

/// A thread that waits for a call.
#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub node: NodeId,
    pub below: Below,
    pub history: History,
    /// The one that came to the same call before it.
    pub earlier: Option<CallerId>,
}

impl SharedCalls {
    /// A call that `caller` is the first to make.
    pub fn add_call(&mut self, caller: Caller) -> CallId {
        let id = CallerId(self.callers.len());
        self.callers.push(caller);
        self.calls.push(Call { oldest: id, newest: id, is_linear: false, hash: 0 });
        CallId(self.calls.len() - 1)
    }

    pub fn add_caller(&mut self, call: CallId, caller: Caller) {
        let id = CallerId(self.callers.len());
        let earlier = Some(core::mem::replace(&mut self.calls[call.0].newest, id));
        self.callers.push(Caller { earlier, ..caller });
    }

    /// Sums up the calls since `size`, which will get no more callers.
    pub fn close(&mut self, size: Size, stacks: &Stacks<'_>) {
        // The oldest caller of a call is in an older call, so the order is right for `is_linear`.
        for index in size.calls..self.calls.len() {
            let Call { oldest, newest, .. } = self.calls[index];
            let mut hash: u64 = 0;
            let mut next = Some(newest);
            while let Some(caller) = next.map(|id| self.caller(id)) {
                let below = match caller.below {
                    Below::Shared(later) if later.0 >= index => mix(later.0 as u64, 0),
                    below => self.hash(below, stacks),
                };
                hash = hash.wrapping_add(mix(below, caller.node.0));
                next = caller.earlier;
            }
            let is_linear = oldest == newest && self.is_linear(self.caller(oldest).below);
            self.calls[index] = Call { oldest, newest, is_linear, hash };
        }
    }

    /// The id that the next caller will get.
    pub fn next_caller(&self) -> CallerId {
        CallerId(self.callers.len())
    }

    pub fn oldest_caller(&self, call: CallId) -> CallerId {
        self.calls[call.0].oldest
    }

    pub fn newest_caller(&self, call: CallId) -> CallerId {
        self.calls[call.0].newest
    }

    pub fn caller(&self, id: CallerId) -> Caller {
        self.callers[id.0]
    }

    pub fn set_history(&mut self, id: CallerId, history: History) {
        self.callers[id.0].history = history;
    }

    pub fn is_linear(&self, below: Below) -> bool {
        match below {
            Below::Plain(_) => true,
            Below::Shared(call) => self.calls[call.0].is_linear,
        }
    }

    pub fn hash(&self, below: Below, stacks: &Stacks<'_>) -> u64 {
        match below {
            Below::Plain(top) => stacks.frame(top).hash,
            Below::Shared(call) => self.calls[call.0].hash,
        }
    }

    pub fn size(&self) -> Size {
        Size { calls: self.calls.len(), callers: self.callers.len() }
    }

    /// Frees what has been added since `size`.
    pub fn truncate(&mut self, size: Size) {
        self.calls.truncate(size.calls);
        self.callers.truncate(size.callers);
    }
}

impl Size {
    /// How many calls come before `call` and after this size. `None` for an older one.
    pub fn calls_until(self, call: CallId) -> Option<usize> {
        call.0.checked_sub(self.calls)
    }

    /// The inverse of [`calls_until`](Self::calls_until).
    pub fn call_after(self, count: usize) -> CallId {
        CallId(self.calls + count)
    }

    /// As [`calls_until`](Self::calls_until), for callers.
    pub fn callers_until(self, caller: CallerId) -> Option<usize> {
        caller.0.checked_sub(self.callers)
    }
}

impl Below {
    /// A number that no other has.
    pub fn number(self) -> u64 {
        match self {
            Self::Plain(top) => top.0 as u64 * 2,
            Self::Shared(call) => call.0 as u64 * 2 + 1,
        }
    }
}
