//! Runs the automaton without values: the base of expected sets, lookahead and recovery.
//!
//! Stacks are persistent lists, so a [`Config`] is two numbers and trying a token changes nothing.

use alloc::vec::Vec;

use crate::machine::Stack;
use crate::tables::{Cell, Choice, ForkId, Kind, Node, NodeId, Tables, TerminalInfo, Verdict};

/// The most readings that one question about the next few tokens explores.
const FORK_LIMIT: usize = 4096;
/// The most such questions that are asked inside one another.
const VERIFY_DEPTH: usize = 2;

/// The kind of the token so many places ahead.
pub(crate) type Peek<'a> = &'a mut dyn FnMut(usize) -> Kind;

pub(crate) struct Walker<'a> {
    pub tables: &'a Tables,
    /// A stack that someone else owns, by index from its bottom. `frames` grow on top of it.
    base: &'a dyn Fn(usize) -> NodeId,
    base_len: usize,
    frames: Stack<Frame, 16>,
    /// Nodes visited so far, by which searches are bounded.
    pub work: usize,
    /// How the latest token was matched.
    reading: Reading,
    verifying: usize,
}

/// A place in the automaton, with its stack.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Config {
    pub node: NodeId,
    /// Up to `base_len`, a height of the base stack; beyond, one more than an index of `frames`.
    top: usize,
}

#[derive(Clone, Copy)]
struct Frame {
    /// Where a return goes on.
    resume: Config,
    depth: usize,
    /// Of the whole stack, so that stacks compare in constant time.
    hash: u64,
}

#[derive(Clone, Copy, Default)]
struct Reading {
    label: Option<&'static str>,
    as_name: bool,
}

/// Why a token was not consumed, or was the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Accepted,
    Stuck,
    TooDeep,
}

enum Halt {
    Shifted(Config),
    Forked(Config, Choice, ForkId),
    Stopped(Stop),
}

/// The outcome of a choice that looks at several tokens.
pub(crate) struct Decision {
    /// The alternative that gets furthest, if any fits the first token.
    pub alternative: Option<u16>,
    /// How many places ahead the first token stands that no alternative accepts.
    pub fails_at: Option<usize>,
}

/// A token that may come next.
#[derive(Clone, Copy)]
pub(crate) struct Expectation {
    pub info: &'static TerminalInfo,
    /// Its words in a message. A soft keyword that would only be a name has none.
    pub shown_as: Option<&'static str>,
}

impl<'a> Walker<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        Self::on(tables, &|_| NodeId(0), 0)
    }

    pub fn on(tables: &'a Tables, base: &'a dyn Fn(usize) -> NodeId, base_len: usize) -> Self {
        Self {
            tables,
            base,
            base_len,
            frames: Stack::new(),
            work: 0,
            reading: Reading::default(),
            verifying: 0,
        }
    }

    /// `node` on the whole base stack.
    pub fn at(&self, node: NodeId) -> Config {
        Config { node, top: self.base_len }
    }

    /// Consumes the token `peek(0)` as the parser would.
    pub fn shift(&mut self, mut config: Config, peek: Peek<'_>) -> Result<Config, Stop> {
        let kind = peek(0);
        let max_depth = if kind == Kind::ANY { usize::MAX } else { self.tables.max_depth };
        loop {
            match self.run(config, kind, max_depth) {
                Halt::Shifted(next) => return Ok(next),
                Halt::Stopped(stop) => return Err(stop),
                Halt::Forked(at, choice, fork) => {
                    let alternative = self.decide(at, choice, fork, peek).alternative;
                    let node = self.tables.target(choice, alternative.ok_or(Stop::Stuck)?);
                    config = Config { node, ..at };
                }
            }
        }
    }

    /// Makes a `#[lookahead]` choice, peeking no further than it must.
    pub fn decide(&mut self, at: Config, choice: Choice, root: ForkId, peek: Peek<'_>) -> Decision {
        let tables = self.tables;
        let take = |alternative| Decision { alternative: Some(alternative), fails_at: None };
        let entering = |alternative| Config { node: tables.target(choice, alternative), ..at };
        let (seen, verdict) = self.look(root, |ahead| Some(peek(ahead)));
        let proposed = match verdict {
            Some(Verdict::Take(alternative)) => return take(alternative),
            Some(Verdict::Verify(alternative)) => Some(alternative),
            Some(Verdict::Look(_) | Verdict::Reject(_)) | None => None,
        };

        // The trie knows what can follow the rule anywhere; only the stack knows what follows here.
        let mut window = [Kind::PENDING; 4];
        let window = &mut window[..seen];
        for (ahead, kind) in window.iter_mut().enumerate() {
            // A made-up token must steer the choice no more than the bad token that it replaces.
            *kind = Some(peek(ahead)).filter(|&kind| kind != Kind::ANY).unwrap_or(Kind::INVALID);
        }
        let mut best = Decision { alternative: None, fails_at: Some(0) };
        for alternative in proposed.into_iter().chain(tables.candidates(root)) {
            if verdict == Some(Verdict::Reject(alternative)) {
                continue;
            }
            let reach = self.reach(entering(alternative), window);
            if reach == seen {
                return take(alternative);
            } else if Some(reach) > best.fails_at {
                best = Decision { alternative: Some(alternative), fails_at: Some(reach) };
            }
        }
        best
    }

    /// Follows a trie as far as `peek` has tokens: how many that takes, and the last edge.
    fn look(
        &self,
        root: ForkId,
        mut peek: impl FnMut(usize) -> Option<Kind>,
    ) -> (usize, Option<Verdict>) {
        let (mut seen, mut verdict) = (1, Some(Verdict::Look(root)));
        while let Some(Verdict::Look(fork)) = verdict
            && let Some(kind) = peek(seen)
        {
            (seen, verdict) = (seen + 1, self.tables.verdict(fork, kind));
        }
        (seen, verdict)
    }

    /// The terminals that can come after `config` has consumed `prefix`, the end of input last.
    pub fn expected(&mut self, config: Config, prefix: &[Kind]) -> Vec<Expectation> {
        let mut kinds = prefix.to_vec();
        let mut expected = Vec::new();
        for kind in self.tables.token_kinds().chain([Kind::END]) {
            kinds.push(kind);
            if self.reach(config, &kinds) == kinds.len()
                && let Some(info) = self.tables.terminal(kind)
            {
                let Reading { label, as_name } = self.reading;
                let shown_as = (!as_name).then(|| label.unwrap_or(info.terminal.label()));
                expected.push(Expectation { info, shown_as });
            }
            kinds.pop();
        }
        expected
    }

    /// How many of `kinds` the best reading consumes, whatever comes after them.
    pub fn reach(&mut self, config: Config, kinds: &[Kind]) -> usize {
        let frames = self.frame_count();
        let mut open = Stack::<(Config, usize, Reading), 8>::new();
        open.push((config, 0, Reading::default()));
        let (mut reach, mut forks) = (0, 0);
        while reach < kinds.len()
            && let Some((config, index, reading)) = open.try_pop()
        {
            self.reading = reading;
            match self.run(config, kinds[index], usize::MAX) {
                Halt::Shifted(next) => {
                    reach = reach.max(index + 1);
                    open.push((next, index + 1, Reading::default()));
                }
                Halt::Stopped(Stop::Accepted) => reach = kinds.len(),
                Halt::Forked(at, choice, fork) if forks < FORK_LIMIT => {
                    forks += 1;
                    let (reading, verdict) =
                        (self.reading, self.verified(at, choice, fork, &kinds[index..]));
                    let is_open = |&alternative: &u16| match verdict {
                        Some(Verdict::Take(taken)) => alternative == taken,
                        verdict => verdict != Some(Verdict::Reject(alternative)),
                    };
                    for alternative in self.tables.candidates(fork).filter(is_open) {
                        let node = self.tables.target(choice, alternative);
                        open.push((Config { node, ..at }, index, reading));
                    }
                }
                Halt::Forked(..) | Halt::Stopped(_) => {}
            }
        }
        self.forget_frames(frames);
        reach
    }

    /// What a trie says of `kinds`, with `Take` for a `Verify` that the stack agrees with.
    fn verified(
        &mut self,
        at: Config,
        choice: Choice,
        root: ForkId,
        kinds: &[Kind],
    ) -> Option<Verdict> {
        let (seen, verdict) = self.look(root, |ahead| kinds.get(ahead).copied());
        let (Some(Verdict::Verify(alternative)), ..VERIFY_DEPTH) = (verdict, self.verifying) else {
            return verdict;
        };
        self.verifying += 1;
        let entered = Config { node: self.tables.target(choice, alternative), ..at };
        let fits = self.reach(entered, &kinds[..seen]) == seen;
        self.verifying -= 1;
        if fits { Some(Verdict::Take(alternative)) } else { verdict }
    }

    /// Follows the automaton until it consumes `kind` or needs more than `kind` to go on.
    fn run(&mut self, mut config: Config, kind: Kind, max_depth: usize) -> Halt {
        let tables = self.tables;
        loop {
            self.work += 1;
            config.node = match tables.node(config.node) {
                Node::Match(wanted, _, _) if !tables.matches(wanted, kind) => {
                    return Halt::Stopped(Stop::Stuck);
                }
                Node::Match(Kind::END, _, _) | Node::Accept => {
                    return Halt::Stopped(Stop::Accepted);
                }
                Node::Match(wanted, _, node) => {
                    self.reading.as_name = wanted != kind;
                    return Halt::Shifted(Config { node, ..config });
                }
                Node::Choose(choice) => match tables.cell(choice, kind) {
                    Cell::Take(alternative) => tables.target(choice, alternative),
                    Cell::Look(fork) => return Halt::Forked(config, choice, fork),
                    Cell::Error => return Halt::Stopped(Stop::Stuck),
                },
                Node::Call(entry, node) => {
                    let Frame { depth, hash, .. } = self.frame(config.top);
                    if depth >= max_depth {
                        return Halt::Stopped(Stop::TooDeep);
                    }
                    let (resume, hash) = (Config { node, ..config }, mix(hash, node));
                    self.frames.push(Frame { resume, depth: depth + 1, hash });
                    config.top = self.base_len + self.frames.len();
                    entry
                }
                Node::Return => {
                    config = self.frame(config.top).resume;
                    config.node
                }
                Node::Label(rule, next) => {
                    if let (None, Some((label, first))) =
                        (self.reading.label, tables.rule(rule).label)
                        && first.binary_search(&kind).is_ok()
                    {
                        self.reading.label = Some(label);
                    }
                    next
                }
                Node::TailCall(next, _)
                | Node::Reduce(_, next)
                | Node::Defer(_, next)
                | Node::Replay(_, next) => next,
            };
        }
    }

    fn frame(&self, top: usize) -> Frame {
        if top > self.base_len {
            return *self.frames.get(top - self.base_len - 1);
        }
        let below = top.checked_sub(1);
        let resume = Config { node: below.map_or(NodeId(0), self.base), top: below.unwrap_or(0) };
        Frame { resume, depth: top, hash: top as u64 }
    }

    /// Whether the last token of the latest `reach` was a soft keyword that stood for a name.
    pub fn took_keyword_as_name(&self) -> bool {
        self.reading.as_name
    }

    /// Equal for configurations that will go on alike.
    pub fn fingerprint(&self, config: Config) -> u64 {
        mix(self.frame(config.top).hash, config.node)
    }

    /// Where the innermost open call returns to.
    pub fn caller(&self, config: Config) -> NodeId {
        self.frame(config.top).resume.node
    }

    pub fn frame_count(&self) -> usize {
        self.frames.len()
    }

    /// Frees the stacks of all configurations made since `frame_count` returned `count`.
    pub fn forget_frames(&mut self, count: usize) {
        self.frames.truncate(count);
    }
}

fn mix(hash: u64, node: NodeId) -> u64 {
    let mixed = (hash ^ (u64::from(node.0) + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ (mixed >> 29)
}
