//! Takes a set of threads past one token.
//!
//! A lone thread just runs. Once threads have parted at a fork that overrules nothing, they may stay
//! apart for any number of tokens, and *sharing* keeps them few:
//!
//! - Threads that make the same call share it (see [`super::shared_calls`]).
//! - Threads that come to the same node on the same stack will go on alike, so only the one with the
//!   preferred history goes on. If it comes second, it does again what the other has done from there.
//! - A thread that comes back to a choice before the same token does not take a candidate that it
//!   has passed over. In `if a if b x • else y`, the thread in which the inner `if` has ended does
//!   not give the `else` to the outer one: whatever follows would also do after the inner one.
//!
//! A thread with a guard shares nothing, since it may be overruled where the others are not.

use alloc::vec::Vec;

use super::history::{Histories, History};
use super::interpreter::{Halt, Jump, Walker};
use super::shared_calls::{Below, CallId, Caller, CallerId, SharedCalls, Size};
use super::stacks::Config;
use super::thread::{Guard, Listener, Notes, Thread, settle_guards};
use crate::map::{Key, Map};
use crate::steps::count_steps;
use crate::tables::{Choice, ForkId, Kind, Node, NodeId};

/// The most forks that are followed for one token without sharing. Only an absurd grammar has so
/// many, and its least preferred readings are then left out of expected sets and repairs.
const FORK_LIMIT: usize = 4096;

/// Stands for the node of a thread that has accepted the input.
pub(super) const ACCEPTED: NodeId = NodeId(u32::MAX);

/// What lasts from one token to the next, and the space that the work on each token uses again.
#[derive(Default)]
pub(crate) struct Memory {
    pub(super) calls: SharedCalls,
    pub(super) histories: Histories,
    /// The threads that have consumed the token.
    pub(super) arrived: Vec<Thread>,
    /// Those that have yet to reach it, the most preferred last.
    open: Vec<Thread>,
    /// The [`Meeting`]s before this token.
    meetings: Map,
    /// The preferred history at each fork and return among those.
    best: Vec<History>,
    /// For each caller since the last token, its notes.
    waiting: Vec<Notes>,
    /// For each call since the last token, the threads that have returned from it already.
    returned: Vec<Vec<Thread>>,
    passed: Vec<Passed>,
    /// How many forks have been visited in all.
    visits: usize,
}

/// A choice at which a thread has taken the candidate of this rank, and not an earlier one.
#[derive(Clone, Copy)]
struct Passed {
    node: NodeId,
    rank: u16,
    earlier: Option<usize>,
}

/// Where threads can meet.
#[derive(Clone, Copy)]
enum Meeting {
    Arrival,
    Fork,
    Call,
    /// As callers of one call.
    Caller,
    Return,
}

/// What is wanted of the threads, besides which of them get through.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Nothing,
    /// Their choices, for a search.
    History,
    /// Their labels, for a message. No thread then stands in for one with another label, so the
    /// message does not depend on which comes first.
    Wording,
}

/// The work on one token.
pub(super) struct Closure<'a, 'walk> {
    pub walker: &'a mut Walker<'walk>,
    pub memory: &'a mut Memory,
    pub kind: Kind,
    pub max_depth: usize,
    pub purpose: Purpose,
    pub is_sharing: bool,
    /// The steps that may yet be taken while sharing.
    pub fuel: &'a mut usize,
    /// That of the shared calls before this token.
    pub start: Size,
}

impl Closure<'_, '_> {
    /// Fills [`Memory::arrived`] with those of `threads` that get past the token. It stays empty if
    /// the fuel runs out.
    pub fn run(&mut self, threads: &[Thread]) {
        let tables = self.walker.tables;
        let kind = self.kind;
        let last_visit = self.memory.visits + FORK_LIMIT;
        self.memory.forget_token();
        let mut threads = threads.iter().filter_map(|thread| thread.before(tables, kind));
        while let Some(mut thread) = self.memory.open.pop().or_else(|| threads.next()) {
            if self.is_sharing && !self.burn() {
                return self.memory.forget_token();
            }
            match self.step(&mut thread) {
                Jump::Shift(node) => self.arrive(Thread { node, ..thread }),
                Jump::Accept => {
                    self.arrive(Thread { node: ACCEPTED, ..thread });
                }
                Jump::Fork(node, choice, fork)
                    if self.is_sharing || self.memory.visits < last_visit =>
                {
                    self.fork(Thread { node, ..thread }, choice, fork);
                }
                Jump::Call { entry, next } | Jump::TailCall { entry, next } => {
                    self.call(thread, entry, next);
                }
                Jump::Return => self.leave(thread),
                Jump::Fork(..) | Jump::Refuse => {}
            }
        }
        settle_guards(tables, &mut self.memory.arrived, self.kind);
        // Made-up tokens only have to finish the input somehow, and one way is enough for that.
        if self.kind == Kind::ANY {
            self.memory.arrived.truncate(1);
        }
        self.memory.calls.close(self.start, &self.walker.stacks);
    }

    /// Runs `thread` up to where other threads may matter.
    fn step(&mut self, thread: &mut Thread) -> Jump {
        let Self { kind, max_depth, .. } = *self;
        let tables = self.walker.tables;
        let mut listener =
            Listener { tables, token: kind, notes: &mut thread.notes, is_barred: false };
        let jump = match thread.below {
            Below::Plain(top) if !self.is_sharing => {
                let config = Config { node: thread.node, top };
                let (jump, top) = match self.walker.run(config, kind, max_depth, &mut listener) {
                    Halt::Shifted(config) => (Jump::Shift(config.node), config.top),
                    Halt::Forked(at, choice, fork) => (Jump::Fork(at.node, choice, fork), at.top),
                    Halt::Accepted => (Jump::Accept, top),
                    Halt::Stuck | Halt::TooDeep => (Jump::Refuse, top),
                };
                thread.below = Below::Plain(top);
                jump
            }
            _ => self.walker.step(thread.node, kind, &mut listener),
        };
        if listener.is_barred { Jump::Refuse } else { jump }
    }

    fn arrive(&mut self, mut thread: Thread) {
        // A bar lasts only up to the token.
        thread.notes.bar = None;
        let count = self.memory.arrived.len();
        let Some(index) = self.meet(Meeting::Arrival, &thread, thread.node, count) else {
            return self.memory.arrived.push(thread);
        };
        let other = &mut self.memory.arrived[index];
        if self.memory.histories.prefers(thread.history, other.history) {
            other.history = thread.history;
        }
        other.notes.is_name &= thread.notes.is_name;
    }

    fn fork(&mut self, thread: Thread, choice: Choice, id: ForkId) {
        let tables = self.walker.tables;
        let fork = tables.fork(id);
        self.is_sharing |= !fork.overrules;
        if !self.is_best_so_far(Meeting::Fork, &thread, thread.node) {
            return;
        }
        self.memory.visits += 1;
        let first = if fork.overrules || self.purpose == Purpose::Wording {
            0
        } else {
            self.rank_before(&thread)
        };
        for rank in (first..fork.candidates.len() as u16).rev() {
            let taken = fork.candidates[usize::from(rank)];
            let guards = if thread.guards.is_empty() { Vec::new() } else { thread.guards.clone() };
            let mut next = Thread { node: tables.target(choice, taken), guards, ..thread };
            if self.purpose == Purpose::History {
                next.history = self.memory.histories.with_choice(thread.history, rank, taken);
            }
            if fork.overrules {
                next.guards.push(Guard { visit: self.memory.visits, taken, fork: id });
            } else if rank > first && !thread.notes.bar.is_some_and(|bar| bar.is_nonassoc) {
                next.notes.passed = Some(self.memory.passed.len());
                self.memory.passed.push(Passed {
                    node: thread.node,
                    rank,
                    earlier: thread.notes.passed,
                });
            }
            self.memory.open.push(next);
        }
    }

    /// The rank that `thread` has taken when it last came to its choice before this token, or 0.
    fn rank_before(&mut self, thread: &Thread) -> u16 {
        let mut next = thread.notes.passed;
        while let Some(passed) = next.map(|index| self.memory.passed[index]) {
            if passed.node == thread.node {
                return passed.rank;
            }
            self.burn();
            next = passed.earlier;
        }
        0
    }

    fn call(&mut self, thread: Thread, entry: NodeId, next: NodeId) {
        // Without values there is nothing to come back for if only reductions follow.
        let node = self.walker.past_reductions(next);
        if self.walker.tables.node(node) == Node::Return {
            return self.memory.open.push(Thread { node: entry, ..thread });
        }
        let caller = Caller { node, below: thread.below, history: thread.history, earlier: None };
        let fresh = self.memory.returned.len();
        let Some(index) = self.meet(Meeting::Call, &thread, entry, fresh) else {
            let call = self.memory.calls.add_call(caller);
            self.memory.returned.push(Vec::new());
            self.memory.waiting.push(thread.notes);
            self.memory
                .meetings
                .try_insert(caller_key(fresh, caller), self.memory.calls.oldest_caller(call).0);
            let notes = Notes { passed: None, ..thread.notes };
            let below = Below::Shared(call);
            let inside = Thread { node: entry, below, history: History::EMPTY, notes, ..thread };
            return self.memory.open.push(inside);
        };

        let call = self.start.call_after(index);
        let id = self.memory.calls.next_caller();
        let id =
            match self.memory.meetings.try_insert(caller_key(index, caller), id.0).map(CallerId) {
                None => {
                    self.memory.calls.add_caller(call, caller);
                    self.memory.waiting.push(thread.notes);
                    id
                }
                Some(same)
                    if self
                        .memory
                        .histories
                        .prefers(caller.history, self.memory.calls.caller(same).history) =>
                {
                    self.memory.calls.set_history(same, caller.history);
                    same
                }
                Some(_) => return,
            };
        for returned in 0..self.memory.returned[index].len() {
            self.resume(id, &self.memory.returned[index][returned].clone());
        }
    }

    fn leave(&mut self, thread: Thread) {
        if !self.is_best_so_far(Meeting::Return, &thread, NodeId(0)) {
            return;
        }
        match thread.below {
            Below::Plain(top) => {
                let Config { node, top } = self.walker.stacks.bare_frame(top).resume;
                let below = Below::Plain(self.walker.stacks.frame(top).bare);
                self.memory.open.push(Thread { node, below, ..thread });
            }
            Below::Shared(call)
                if self.kind == Kind::ANY && self.start.calls_until(call).is_none() =>
            {
                self.resume(self.memory.calls.oldest_caller(call), &thread);
            }
            Below::Shared(call) => {
                let mut next = Some(self.memory.calls.newest_caller(call));
                while let Some(id) = next {
                    self.resume(id, &thread);
                    next = self.memory.calls.caller(id).earlier;
                }
                if let Some(index) = self.start.calls_until(call) {
                    self.memory.returned[index].push(thread);
                }
            }
        }
    }

    /// Lets a caller go on, now that `callee` has returned.
    fn resume(&mut self, id: CallerId, callee: &Thread) {
        let Caller { node, below, history, .. } = self.memory.calls.caller(id);
        let history = self.memory.histories.with_call(history, callee.history);
        let notes = match self.start.callers_until(id) {
            Some(index) => {
                let own = self.memory.waiting[index];
                Notes { label: own.label.or(callee.notes.label), bar: callee.notes.bar, ..own }
            }
            None => callee.notes,
        };
        self.memory.open.push(Thread {
            node,
            below,
            history,
            guards: callee.guards.clone(),
            notes,
        });
    }

    /// Whether `thread` is the first to come here, or preferred to those that have.
    fn is_best_so_far(&mut self, meeting: Meeting, thread: &Thread, node: NodeId) -> bool {
        let Some(index) = self.meet(meeting, thread, node, self.memory.best.len()) else {
            self.memory.best.push(thread.history);
            return true;
        };
        let is_better = self.memory.histories.prefers(thread.history, self.memory.best[index]);
        if is_better {
            self.memory.best[index] = thread.history;
        }
        is_better
    }

    /// The `index` that an earlier thread has left here. If there is none, `thread` leaves its own.
    fn meet(
        &mut self,
        meeting: Meeting,
        thread: &Thread,
        node: NodeId,
        index: usize,
    ) -> Option<usize> {
        if !self.is_sharing || !thread.guards.is_empty() {
            return None;
        }
        // A call is the same whatever lies below it.
        let below =
            if let Meeting::Call = meeting { Below::Shared(CallId(0)) } else { thread.below };
        let (place, node) = key(meeting, thread.notes.bar_number(), below, node);
        self.memory.meetings.try_insert((place, node | self.label_bits(thread.notes)), index)
    }

    /// What tells threads with different labels apart in a key, if they have to stay apart.
    fn label_bits(&self, notes: Notes) -> u64 {
        let label = notes.label.filter(|_| self.purpose == Purpose::Wording);
        label.map_or(0, |rule| u64::from(rule.0 + 1) << 32)
    }

    /// Counts a step, and says whether there was fuel for it.
    fn burn(&mut self) -> bool {
        count_steps(1);
        *self.fuel = self.fuel.saturating_sub(1);
        *self.fuel > 0
    }
}

impl Memory {
    /// Frees all shared calls and histories.
    pub(super) fn clear(&mut self) {
        self.calls.truncate(Size::default());
        self.histories.clear();
    }

    fn forget_token(&mut self) {
        self.arrived.clear();
        self.open.clear();
        self.meetings.clear();
        self.best.clear();
        self.waiting.clear();
        self.returned.clear();
        self.passed.clear();
    }
}

/// The key of a caller of the call with this index among those since the last token.
fn caller_key(call: usize, caller: Caller) -> Key {
    key(Meeting::Caller, call as u64, caller.below, caller.node)
}

/// `detail` has at most 25 bits.
fn key(meeting: Meeting, detail: u64, below: Below, node: NodeId) -> Key {
    ((meeting as u64) << 61 | detail << 36 | below.number(), node.0.into())
}
