//! Follows the automaton on behalf of a lexer, which has to know what fits before the parser has
//! seen the token.
//!
//! It runs the walker as long as one token decides each choice. At a fork it runs the recogniser,
//! until one thread is left, and then takes the walker along that thread's way.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::closure::Purpose;
use super::interpreter::{Halt, Mark, MarkSink, Walker};
use super::recogniser::{Frontier, Progress, RESERVE, Recogniser, allowance};
use super::shifts::Shifts;
use super::stacks::{Config, Stacks};
use crate::deferred::Deferred;
use crate::map::mix;
use crate::tables::{Alternative, Kind, NodeId, ReduceId, RuleId, Tables};

/// Garbage is collected when there are about so many more frames than twice those that were left.
const SLACK: usize = 1024;

pub(crate) struct Follower {
    recogniser: Recogniser<'static>,
    /// Whether anyone wants to hear of tokens and rules.
    has_listener: bool,
    marks: Vec<Mark>,
    /// Empty if there is a listener, who has to hear of each step.
    shifts: Shifts,
    /// The frames that the last collection has left.
    live_frames: usize,
    /// The tokens that have passed since the recogniser last got fuel for them.
    uncredited: usize,
}

/// Where the parser stands after some tokens.
#[derive(Clone)]
pub(crate) enum Standing {
    Settled(Settled),
    Open(Box<Open>),
    /// After an error, or in a grammar whose lexer does not care.
    Lost,
}

#[derive(Clone)]
pub(crate) struct Settled {
    config: Config,
    /// How many of the marks after `config` need no token, and so have been heard already.
    heard: usize,
    deferred: Option<Box<Deferred<()>>>,
}

/// Inside a choice that the tokens so far have not made.
#[derive(Clone)]
pub(crate) struct Open {
    from: Settled,
    /// The tokens since then.
    kinds: Vec<Kind>,
    frontier: Frontier,
}

/// What a listener is told.
pub(crate) enum Heard<'a> {
    Token(Kind, &'a str),
    Rule(RuleId),
}

struct Deaf;

impl Follower {
    pub fn new(tables: &'static Tables, has_listener: bool) -> Self {
        let mut recogniser = Recogniser::new(Walker::new(tables, Stacks::new()));
        // A follower that runs out of fuel is lost, and its wrong tokens would give a false syntax
        // error. With more than the parser has, it is the parser that runs out, and says so.
        recogniser.fuel += RESERVE;
        Self {
            recogniser,
            has_listener,
            marks: Vec::new(),
            shifts: Shifts::default(),
            live_frames: 0,
            uncredited: 0,
        }
    }

    pub fn start(&self, start: NodeId) -> Standing {
        let config = self.recogniser.walker.stacks.at(start);
        Standing::Settled(Settled { config, heard: 0, deferred: None })
    }

    /// A hash that is equal for standings at which the same tokens fit. `None` if it is lost.
    #[inline]
    pub fn fingerprint(&self, standing: &Standing) -> Option<u64> {
        match standing {
            Standing::Settled(Settled { config, .. }) => {
                Some(mix(self.recogniser.walker.stacks.frame(config.top).hash, config.node.0))
            }
            Standing::Open(open) => Some(self.recogniser.fingerprint(&open.frontier)),
            Standing::Lost => None,
        }
    }

    pub fn fits(&mut self, standing: &Standing, kind: Kind) -> bool {
        let recogniser = &mut self.recogniser;
        recogniser.walker.make_durable();
        // The parser does not ask such questions, so they must not use up the fuel for its way.
        let fuel = recogniser.fuel;
        let fits = match standing {
            Standing::Settled(Settled { config, .. }) => {
                let newest = recogniser.walker.stacks.newest();
                let halt = recogniser.walker.run(*config, kind, usize::MAX, &mut Deaf);
                recogniser.walker.stacks.free_after(newest);
                match halt {
                    Halt::Forked(..) => recogniser.admits(&Frontier::new(*config), [kind]),
                    _ => matches!(halt, Halt::Shifted(_) | Halt::Accepted),
                }
            }
            Standing::Open(open) => recogniser.admits(&open.frontier, [kind]),
            Standing::Lost => false,
        };
        recogniser.fuel = fuel;
        fits
    }

    /// Moves `standing` past a token.
    #[inline(always)]
    pub fn advance(
        &mut self,
        standing: &mut Standing,
        kind: Kind,
        text: &str,
        hear: &mut dyn FnMut(Heard<'_>),
    ) {
        self.uncredited += 1;
        match standing {
            Standing::Settled(Settled { config, .. }) => match self.shifts.get(*config, kind) {
                Some(next) => *config = next,
                None => self.walk(standing, kind, text, hear),
            },
            Standing::Open(_) => self.walk(standing, kind, text, hear),
            Standing::Lost => {}
        }
    }

    /// As [`advance`](Self::advance), where the result is not known yet.
    fn walk(
        &mut self,
        standing: &mut Standing,
        kind: Kind,
        text: &str,
        hear: &mut dyn FnMut(Heard<'_>),
    ) {
        if let Standing::Settled(settled) = standing {
            let from = settled.config;
            match self.shift(settled, kind, &mut Vec::new(), hear) {
                Halt::Shifted(to) if !self.has_listener => return self.shifts.add(from, kind, to),
                Halt::Shifted(_) => {
                    hear(Heard::Token(kind, text));
                    return self.hear_what_is_certain(settled, hear);
                }
                Halt::Forked(..) => {
                    let frontier = Frontier::new(settled.config);
                    *standing = Standing::Open(Box::new(Open {
                        from: settled.clone(),
                        kinds: Vec::new(),
                        frontier,
                    }));
                }
                _ => *standing = Standing::Lost,
            }
        }
        if let Standing::Open(open) = standing {
            let tokens = core::mem::take(&mut self.uncredited);
            let earned = tokens.saturating_mul(allowance(self.recogniser.walker.tables));
            self.recogniser.fuel = self.recogniser.fuel.saturating_add(earned);
            self.recogniser.purpose = Purpose::History;
            let progress = self.recogniser.advance(&mut open.frontier, kind);
            self.recogniser.purpose = Purpose::Nothing;
            if progress != Progress::Shifted {
                *standing = Standing::Lost;
                return;
            }
            hear(Heard::Token(kind, text));
            open.kinds.push(kind);
            if self.recogniser.is_settled(&open.frontier) {
                *standing = Standing::Settled(self.catch_up(open, hear));
            }
        }
    }

    /// Whether [`collect_garbage`](Self::collect_garbage) is worth its time with so many roots.
    #[inline]
    pub fn has_garbage(&self, roots: usize) -> bool {
        let recogniser = &self.recogniser;
        recogniser.walker.stacks.newest().0 + recogniser.memory.histories.count()
            > 2 * self.live_frames + roots + SLACK
    }

    /// Frees what none of `standings` needs. Nothing is freed if one of them is open.
    pub fn collect_garbage<'a>(&mut self, standings: impl Iterator<Item = &'a mut Standing>) {
        let mut roots = Vec::new();
        for standing in standings {
            match standing {
                Standing::Settled(settled) => roots.push(&mut settled.config),
                Standing::Open(_) => {
                    self.live_frames = 2 * self.live_frames + SLACK;
                    return;
                }
                Standing::Lost => {}
            }
        }
        self.shifts.clear();
        self.recogniser.memory.clear();
        self.recogniser.walker.collect_garbage(&mut roots);
        self.live_frames = self.recogniser.walker.stacks.newest().0;
    }

    /// Walks the way of the one thread that is left.
    fn catch_up(&mut self, open: &Open, hear: &mut dyn FnMut(Heard<'_>)) -> Settled {
        let mut verdicts = Vec::new();
        self.recogniser.unwind(&open.frontier, Progress::Shifted, &mut verdicts);
        let mut settled = open.from.clone();
        for &kind in &open.kinds {
            let halt = self.shift(&mut settled, kind, &mut verdicts, hear);
            debug_assert!(matches!(halt, Halt::Shifted(_)));
        }
        if self.has_listener {
            self.hear_what_is_certain(&mut settled, hear);
        }
        settled
    }

    /// Moves `settled` past a token, unless it comes to a fork for which no verdict is left.
    #[inline]
    fn shift(
        &mut self,
        settled: &mut Settled,
        kind: Kind,
        verdicts: &mut Vec<Alternative>,
        hear: &mut dyn FnMut(Heard<'_>),
    ) -> Halt {
        let walker = &mut self.recogniser.walker;
        let mut config = settled.config;
        self.marks.clear();
        loop {
            let halt = match self.has_listener {
                true => walker.run(config, kind, usize::MAX, &mut self.marks),
                false => walker.run(config, kind, usize::MAX, &mut Deaf),
            };
            match (halt, verdicts.last()) {
                (Halt::Forked(at, choice, _), Some(&winner)) => {
                    config = Config { node: walker.tables.target(choice, winner), ..at };
                    verdicts.pop();
                }
                (Halt::Shifted(next), _) => {
                    if self.has_listener {
                        self.hear_marks(settled, hear);
                    }
                    settled.config = next;
                    settled.heard = 0;
                    return halt;
                }
                _ => return halt,
            }
        }
    }

    /// Tells of the rules that are complete whatever token comes next.
    fn hear_what_is_certain(&mut self, settled: &mut Settled, hear: &mut dyn FnMut(Heard<'_>)) {
        self.marks.clear();
        // No choice and no match takes this kind.
        self.recogniser.walker.run(settled.config, Kind::PENDING, usize::MAX, &mut self.marks);
        self.hear_marks(settled, hear);
        settled.heard = self.marks.len();
    }

    fn hear_marks(&self, settled: &mut Settled, hear: &mut dyn FnMut(Heard<'_>)) {
        let tables = self.recogniser.walker.tables;
        let mut tell = |id: ReduceId| {
            tables.reduce(id).completes.rule().into_iter().for_each(|rule| hear(Heard::Rule(rule)))
        };
        for &mark in &self.marks[settled.heard..] {
            match mark {
                Mark::Reduce(id) => tell(id),
                Mark::Defer(id) => settled.deferred.get_or_insert_default().defer(id.0, ()),
                Mark::Replay(backlog) => {
                    let deferred = settled.deferred.get_or_insert_default();
                    deferred.settle(backlog);
                    let owed: Vec<_> = core::iter::from_fn(|| deferred.rewind(tables)).collect();
                    owed.iter()
                        .rev()
                        .flat_map(|(_, reduces, ())| *reduces)
                        .for_each(|&id| tell(id));
                }
                _ => {}
            }
        }
    }
}

impl Standing {
    /// Whether it needs nothing of the recogniser's memory.
    #[inline]
    pub fn is_settled(&self) -> bool {
        !matches!(self, Self::Open(_))
    }
}

impl MarkSink for Deaf {
    const NEEDS_REDUCTIONS: bool = false;

    #[inline]
    fn mark(&mut self, _: Mark) {}
}
