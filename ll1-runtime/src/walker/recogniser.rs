//! Follows all the ways through the automaton side by side, a token at a time.
//!
//! The parser itself looks ahead, so where it stands depends on tokens that it has not consumed yet.
//! The recogniser never does: its [`Frontier`] depends on the tokens so far alone. That makes it the
//! one definition of a syntax error, which is the first token that leaves the frontier empty, and of
//! the expected set, which is the tokens that would not.
//!
//! At a fork, one *thread* goes on for each candidate. Attributes can overrule a candidate that the
//! rules allow, so each thread takes along a [`Guard`], which reads the next tokens in the fork's
//! trie and ends the thread if the parser would choose otherwise. With `soft "k" = NAME` and
//! `#[lookahead(2)]` on `s → "k" "!" | NAME "!" "!" | NAME "?"`:
//!
//! ```text
//! after `k`      three threads, one in each arm
//! after `k !`    the trie says Take(0), so the second thread ends, though it could match `!`
//! ```

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::interpreter::{Halt, Mark, MarkSink, Walker};
use super::stacks::Config;
use crate::map::mix;
use crate::steps::count_steps;
use crate::tables::{Alternative, Decision, ForkId, Kind, Tables, TerminalInfo, Test};

/// The most forks that are followed for one token. Only an absurd grammar has so many, and its
/// least preferred readings are then left out of expected sets and repairs.
const FORK_LIMIT: usize = 4096;

pub(crate) struct Recogniser<'a> {
    pub walker: Walker<'a>,
    /// A thread that would need a deeper stack ends.
    pub max_depth: usize,
    /// The threads that have yet to reach the current token, the most preferred last.
    open: Vec<(Thread, Wording)>,
    /// Those that have consumed it.
    arrived: Vec<(Thread, Wording)>,
    /// How many forks have been passed in all.
    forks: usize,
}

/// Everywhere that the parser can stand after some tokens, the preferred place first.
#[derive(Clone, Debug)]
pub(crate) struct Frontier(Vec<Thread>);

#[derive(Clone, Debug)]
struct Thread {
    /// `None` once it has accepted the input.
    config: Option<Config>,
    /// One for each choice on its way that is still open, the oldest first.
    guards: Vec<Guard>,
}

/// The condition that a thread's choice will turn out to be the parser's.
#[derive(Clone, Copy, Debug)]
struct Guard {
    /// The same for all threads that parted at one visit to a fork. Later visits have greater ones.
    visit: usize,
    taken: Alternative,
    /// How far the tokens since then have led in the trie.
    fork: ForkId,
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
}

/// How a thread has come to the current token, as far as a message cares.
#[derive(Clone, Copy, Default)]
struct Wording {
    /// That of the outermost labelled rule that the token starts.
    label: Option<&'static str>,
    /// Whether the token is a soft keyword that stands for a name.
    is_name: bool,
}

/// The sink that finds a [`Wording`].
struct Listener<'a> {
    tables: &'a Tables,
    token: Kind,
    wording: Wording,
}

impl<'a> Recogniser<'a> {
    pub fn new(walker: Walker<'a>) -> Self {
        Self { walker, max_depth: usize::MAX, open: Vec::new(), arrived: Vec::new(), forks: 0 }
    }

    /// Moves `frontier` past a token of `kind`. If the token cannot come, it stays where it is.
    pub fn advance(&mut self, frontier: &mut Frontier, kind: Kind) -> Progress {
        self.consume(frontier, kind);
        if self.arrived.is_empty() {
            return Progress::Stuck;
        } else if self.arrived.iter().any(|(thread, _)| thread.config.is_none()) {
            return Progress::Accepted;
        }
        frontier.0.clear();
        frontier.0.extend(self.arrived.drain(..).map(|(thread, _)| thread));
        Progress::Shifted
    }

    /// Whether tokens of `kinds` can come after `frontier`, whatever comes after them.
    pub fn admits(&mut self, frontier: &Frontier, kinds: impl IntoIterator<Item = Kind>) -> bool {
        let newest = self.walker.stacks.newest();
        let mut frontier = frontier.clone();
        let mut outcomes = kinds.into_iter().map(|kind| self.advance(&mut frontier, kind));
        let last = outcomes.find(|&progress| progress != Progress::Shifted);
        self.walker.stacks.free_after(newest);
        last != Some(Progress::Stuck)
    }

    /// The terminals that can come after `frontier`, the end of the input last.
    pub fn expected(&mut self, frontier: &Frontier) -> Vec<Expectation> {
        let kinds = self.walker.tables.token_kinds().chain([Kind::END]);
        kinds.filter_map(|kind| self.expects(frontier, kind)).collect()
    }

    /// `None` if a token of `kind` cannot come after `frontier`.
    pub fn expects(&mut self, frontier: &Frontier, kind: Kind) -> Option<Expectation> {
        let newest = self.walker.stacks.newest();
        self.consume(frontier, kind);
        self.walker.stacks.free_after(newest);
        let info = self.walker.tables.terminal(kind).filter(|_| !self.arrived.is_empty())?;
        let as_itself = self.arrived.iter().rfind(|(_, wording)| !wording.is_name);
        let shown_as = as_itself.map(|(_, wording)| wording.label.unwrap_or(info.terminal.label()));
        Some(Expectation { info, shown_as })
    }

    /// A hash that is equal for frontiers that will go on alike.
    pub fn fingerprint(&self, frontier: &Frontier) -> u64 {
        frontier.hash(|config| self.walker.stacks.frame(config.top).hash)
    }

    /// As [`fingerprint`](Self::fingerprint), but blind to all below the top of each stack.
    pub fn shallow_fingerprint(&self, frontier: &Frontier) -> u64 {
        let stacks = &self.walker.stacks;
        frontier.hash(|config| mix(0, stacks.frame(stacks.frame(config.top).bare).resume.node.0))
    }

    /// Fills `arrived` with the threads of `frontier` that get past a token of `kind`.
    fn consume(&mut self, frontier: &Frontier, kind: Kind) {
        let tables = self.walker.tables;
        let last_fork = self.forks + FORK_LIMIT;
        self.arrived.clear();
        let threads = frontier.0.iter().rev().filter_map(|thread| thread.guarded(tables, kind));
        self.open.extend(threads.map(|thread| (thread, Wording::default())));
        while let Some((Thread { config: Some(config), guards }, wording)) = self.open.pop() {
            let mut listener = Listener { tables, token: kind, wording };
            let config = match self.walker.run(config, kind, self.max_depth, &mut listener) {
                Halt::Shifted(config) => Some(config),
                Halt::Accepted => None,
                Halt::Forked(at, choice, fork) if self.forks < last_fork => {
                    self.forks += 1;
                    for &taken in tables.fork(fork).candidates.iter().rev() {
                        let config = Some(Config { node: tables.target(choice, taken), ..at });
                        let mut guards = guards.clone();
                        guards.push(Guard { visit: self.forks, taken, fork });
                        self.open.push((Thread { config, guards }, listener.wording));
                    }
                    continue;
                }
                Halt::Forked(..) | Halt::Stuck | Halt::TooDeep => continue,
            };
            self.arrived.push((Thread { config, guards }, listener.wording));
        }
        self.test_on_stacks(kind);
    }

    /// Settles the open choices that no further token will: the first candidate wins that has a
    /// thread left. Inner choices go first, since they decide whether an outer candidate has one.
    fn test_on_stacks(&mut self, kind: Kind) {
        let tables = self.walker.tables;
        // A made-up token says nothing of what the user meant, so it ends the looking.
        let is_due =
            |guard: &&Guard| kind == Kind::ANY || tables.fork(guard.fork).test == Test::Stack;
        loop {
            let guards = || self.arrived.iter().flat_map(|(thread, _)| &thread.guards);
            let Some(&due) = guards().filter(is_due).max_by_key(|guard| guard.visit) else {
                return;
            };
            count_steps(self.arrived.len());
            let is_alive = |taken: &Alternative| {
                guards().any(|guard| guard.visit == due.visit && guard.taken == *taken)
            };
            let winner = tables.fork(due.fork).candidates.iter().copied().find(is_alive);
            self.arrived.retain_mut(|(thread, _)| {
                let index = thread.guards.iter().position(|guard| guard.visit == due.visit);
                index.is_none_or(|index| Some(thread.guards.remove(index).taken) == winner)
            });
        }
    }
}

impl Frontier {
    pub fn new(config: Config) -> Self {
        Self(vec![Thread { config: Some(config), guards: Vec::new() }])
    }

    fn hash(&self, of_stack: impl Fn(Config) -> u64) -> u64 {
        let mut hash: u64 = 0;
        for thread in &self.0 {
            if let Some(config) = thread.config {
                hash = mix(hash.rotate_left(1) ^ of_stack(config), config.node.0);
            }
            for guard in &thread.guards {
                hash = mix(mix(hash, guard.fork.0.into()), guard.taken.0.into());
            }
        }
        hash
    }
}

impl Thread {
    /// The thread once its guards have read a token of `kind`. `None` if one of them ends it.
    fn guarded(&self, tables: &Tables, kind: Kind) -> Option<Self> {
        let mut thread = self.clone();
        if kind == Kind::ANY {
            return Some(thread);
        }
        for guard in mem::take(&mut thread.guards) {
            let Test::NextToken(row) = tables.fork(guard.fork).test else { crate::impossible() };
            match tables.decision(row, kind) {
                Decision::Take(winner) if winner == guard.taken => {}
                Decision::Fork(fork) if tables.fork(fork).candidates.contains(&guard.taken) => {
                    thread.guards.push(Guard { fork, ..guard });
                }
                _ => return None,
            }
        }
        Some(thread)
    }
}

impl MarkSink for Listener<'_> {
    const NEEDS_REDUCTIONS: bool = false;

    #[inline]
    fn mark(&mut self, mark: Mark) {
        match mark {
            Mark::Match { kind, .. } => self.wording.is_name = kind != self.token,
            Mark::Label(rule) if self.wording.label.is_none() => {
                let label = self.tables.rule(rule).label;
                let started = label.filter(|(_, first)| first.binary_search(&self.token).is_ok());
                self.wording.label = started.map(|(words, _)| words);
            }
            _ => {}
        }
    }
}
