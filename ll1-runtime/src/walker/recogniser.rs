//! Follows all the ways through the automaton side by side, a token at a time.
//!
//! The parser itself looks ahead, so where it stands depends on tokens that it has not consumed yet.
//! The recogniser never does: its [`Frontier`] depends on the tokens so far alone. That makes it the
//! one definition of a syntax error, which is the first token that leaves the frontier empty, and of
//! the expected set, which is the tokens that would not.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::closure::{ACCEPTED, Closure, Memory, Purpose};
use super::history::History;
use super::interpreter::Walker;
use super::shared_calls::Below;
use super::stacks::Config;
use super::thread::{Notes, Thread};
use crate::map::mix;
use crate::tables::{Alternative, Kind, Node, Tables, TerminalInfo};

/// The steps that threads may take beyond the allowance of each token. It lets short inputs be as
/// ambiguous as they like.
pub(super) const RESERVE: usize = 2_000_000;

pub(crate) struct Recogniser<'a> {
    pub walker: Walker<'a>,
    /// A lone thread that would need a deeper stack ends.
    pub max_depth: usize,
    pub(super) memory: Box<Memory>,
    pub(super) purpose: Purpose,
    /// The steps that threads may yet take while they share. Each token adds its [`allowance`].
    pub(super) fuel: usize,
    /// Whether the latest token was not followed to the end, for lack of fuel.
    pub is_exhausted: bool,
}

/// Everywhere that the parser can stand after some tokens.
#[derive(Clone, Debug)]
pub(crate) struct Frontier {
    threads: Vec<Thread>,
    /// See [`super::closure`].
    is_sharing: bool,
}

/// What a token has done to a frontier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Shifted,
    Accepted,
    Stuck,
}

/// A token that may come next.
#[derive(Clone, Copy)]
pub(crate) struct Expectation {
    pub info: &'static TerminalInfo,
    /// Its words in a message. A soft keyword that would only be a name has none.
    pub shown_as: Option<&'static str>,
    /// Whether the shortest way to finish the input starts with it. Only `expected` finds that out.
    pub is_required: bool,
}

/// The steps that one token may take: enough to visit the whole automaton.
pub(super) fn allowance(tables: &Tables) -> usize {
    100 + tables.node_count()
}

impl<'a> Recogniser<'a> {
    pub fn new(walker: Walker<'a>) -> Self {
        Self::with_memory(walker, Box::default())
    }

    /// One that uses the space that another has allocated.
    pub fn with_memory(walker: Walker<'a>, memory: Box<Memory>) -> Self {
        Self {
            walker,
            max_depth: usize::MAX,
            memory,
            purpose: Purpose::Nothing,
            fuel: RESERVE,
            is_exhausted: false,
        }
    }

    pub fn into_memory(self) -> Box<Memory> {
        self.memory
    }

    /// Starts afresh, with all the fuel that the tokens before `position` allow. No frontier from
    /// before may be used again.
    pub fn start_at(&mut self, position: usize) {
        self.memory.clear();
        self.fuel = position.saturating_mul(allowance(self.walker.tables)).saturating_add(RESERVE);
    }

    /// Moves `frontier` past a token of `kind`. It stays where it is if the token cannot come, or
    /// ends the input.
    pub fn advance(&mut self, frontier: &mut Frontier, kind: Kind) -> Progress {
        let (progress, is_sharing) = self.consume(frontier, kind);
        if progress == Progress::Shifted {
            mem::swap(&mut frontier.threads, &mut self.memory.arrived);
            let is_alone = matches!(frontier.threads[..], [Thread { below: Below::Plain(_), .. }]);
            frontier.is_sharing = is_sharing && !is_alone;
        }
        progress
    }

    /// Whether tokens of `kinds` can come after `frontier`, whatever comes after them.
    pub fn admits(&mut self, frontier: &Frontier, kinds: impl IntoIterator<Item = Kind>) -> bool {
        let mut frontier = frontier.clone();
        self.on_trial(|this| {
            let mut outcomes = kinds.into_iter().map(|kind| this.advance(&mut frontier, kind));
            outcomes.find(|&progress| progress != Progress::Shifted) != Some(Progress::Stuck)
        })
    }

    /// Whether the start rule is complete at `frontier`, with no need of an `EOF`.
    pub fn can_stop(&mut self, frontier: &Frontier) -> bool {
        self.walker.make_durable();
        self.walker.has_passed_eof = false;
        self.admits(frontier, [Kind::END]) && !self.walker.has_passed_eof
    }

    /// Whether the start rule is complete at `frontier`, with not even a choice left.
    pub fn is_finished(&self, frontier: &Frontier) -> bool {
        let [Thread { mut node, below: Below::Plain(mut top), ref guards, .. }] =
            frontier.threads[..]
        else {
            return false;
        };
        let Walker { tables, stacks, .. } = &self.walker;
        loop {
            Config { node, top } = match tables.node(self.walker.past_reductions(node)) {
                Node::Return => stacks.frame(top).resume,
                Node::Precedence(.., node) => Config { node, top },
                Node::Match(Kind::END, _, next) => {
                    return tables.node(next) == Node::Accept && guards.is_empty();
                }
                _ => return false,
            };
        }
    }

    /// The terminals that can come after `frontier`, the end of the input last.
    pub fn expected(&mut self, frontier: &Frontier) -> Vec<Expectation> {
        let kinds = self.walker.tables.token_kinds().chain([Kind::END]);
        self.expects(frontier, Kind::ANY);
        let required: Vec<Option<Kind>> =
            self.memory.arrived.iter().map(|thread| thread.notes.matched).collect();
        let expectation = |kind: Kind| {
            let is_required = required.contains(&Some(kind));
            Some(Expectation { is_required, ..self.expects(frontier, kind)? })
        };
        kinds.filter_map(expectation).collect()
    }

    /// `None` if a token of `kind` cannot come after `frontier`.
    pub fn expects(&mut self, frontier: &Frontier, kind: Kind) -> Option<Expectation> {
        let tables = self.walker.tables;
        self.purpose = Purpose::Wording;
        self.on_trial(|this| this.consume(frontier, kind));
        self.purpose = Purpose::Nothing;
        let arrived = &self.memory.arrived;
        let info = tables.terminal(kind).filter(|_| !arrived.is_empty())?;
        // A label sums up several tokens, so it is used if any reading has one.
        let as_itself = arrived.iter().map(|thread| thread.notes).filter(|notes| !notes.is_name);
        let shown_as =
            as_itself.min_by_key(|notes| (notes.label.is_none(), notes.label)).map(|notes| {
                let label = notes.label.and_then(|rule| tables.rule(rule).label);
                label.map_or(info.terminal.label(), |(words, _)| words)
            });
        Some(Expectation { info, shown_as, is_required: false })
    }

    /// A hash that is equal for frontiers that will go on alike.
    pub fn fingerprint(&self, frontier: &Frontier) -> u64 {
        frontier.hash(|below| self.memory.calls.hash(below, &self.walker.stacks))
    }

    /// As [`fingerprint`](Self::fingerprint), but blind to all below the top of each stack.
    pub fn shallow_fingerprint(&self, frontier: &Frontier) -> u64 {
        let calls = &self.memory.calls;
        frontier.hash(|below| match below {
            Below::Plain(top) => mix(0, self.walker.stacks.bare_frame(top).resume.node.0),
            Below::Shared(call) => mix(0, calls.caller(calls.oldest_caller(call)).node.0),
        })
    }

    /// Whether only one way leads to `frontier`, so that all its choices are made.
    pub(super) fn is_settled(&self, frontier: &Frontier) -> bool {
        matches!(&frontier.threads[..], [only] if only.guards.is_empty() && self.memory.calls.is_linear(only.below))
    }

    /// Adds the choices of the preferred thread to `choices`, the newest first. The latest token has
    /// made this `progress`, and has settled `frontier` or ended the input.
    pub(super) fn unwind(
        &self,
        frontier: &Frontier,
        progress: Progress,
        choices: &mut Vec<Alternative>,
    ) {
        let Memory { calls, histories, arrived, .. } = &*self.memory;
        let threads = if progress == Progress::Accepted { arrived } else { &frontier.threads };
        let mut best = &threads[0];
        for thread in &threads[1..] {
            if histories.prefers(thread.history, best.history) {
                best = thread;
            }
        }
        histories.unwind(best.history, choices);
        let mut below = best.below;
        while let Below::Shared(call) = below {
            let caller = calls.caller(calls.oldest_caller(call));
            histories.unwind(caller.history, choices);
            below = caller.below;
        }
    }

    /// Finds the threads of `frontier` that get past a token of `kind`, and whether they share.
    fn consume(&mut self, frontier: &Frontier, kind: Kind) -> (Progress, bool) {
        self.fuel = self.fuel.saturating_add(allowance(self.walker.tables));
        let mut closure = Closure {
            start: self.memory.calls.size(),
            walker: &mut self.walker,
            memory: &mut self.memory,
            kind,
            max_depth: self.max_depth,
            purpose: self.purpose,
            is_sharing: frontier.is_sharing,
            fuel: &mut self.fuel,
        };
        closure.run(&frontier.threads);
        let is_sharing = closure.is_sharing;
        self.is_exhausted = self.fuel == 0;
        let progress = match self.memory.arrived.first() {
            None => Progress::Stuck,
            Some(thread) if thread.node == ACCEPTED => Progress::Accepted,
            Some(_) => Progress::Shifted,
        };
        (progress, is_sharing)
    }

    /// Runs `trial`, and frees the stacks that it has made.
    fn on_trial<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let newest = self.walker.stacks.newest();
        let size = self.memory.calls.size();
        let result = trial(self);
        self.walker.stacks.free_after(newest);
        self.memory.calls.truncate(size);
        result
    }
}

impl Frontier {
    pub fn new(config: Config) -> Self {
        let thread = Thread {
            node: config.node,
            below: Below::Plain(config.top),
            history: History::EMPTY,
            guards: Vec::new(),
            notes: Notes::default(),
        };
        Self { threads: vec![thread], is_sharing: false }
    }

    fn hash(&self, of_stack: impl Fn(Below) -> u64) -> u64 {
        let of_thread = |thread: &Thread| {
            let place = mix(of_stack(thread.below), thread.node.0);
            let guards = thread.guards.iter();
            guards.fold(place, |hash, guard| {
                mix(mix(hash, guard.fork.0.into()), guard.taken.0.into())
            })
        };
        self.threads.iter().map(of_thread).fold(0, u64::wrapping_add)
    }
}
