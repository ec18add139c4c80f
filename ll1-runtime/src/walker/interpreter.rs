//! The interpreter of the automaton's nodes.

use alloc::vec::Vec;

use super::stacks::{Config, Stacks, Top};
use crate::map::Map;
use crate::steps::count_steps;
use crate::tables::{
    Choice, Decision, DeferralId, ForkId, Kind, Node, NodeId, Precedence, ReduceId, RuleId, Tables,
};

/// A frame at every so many levels of a stack remembers where tokens have fallen to from there.
const MILESTONE: usize = 16;

pub(crate) struct Walker<'a> {
    pub tables: &'a Tables,
    pub stacks: Stacks<'a>,
    /// The nodes visited so far, by which searches are bounded.
    pub work: usize,
    /// Set whenever an `EOF` of a pattern is matched.
    pub has_passed_eof: bool,
    /// For a frame and a kind, the lowest frame that a token of this kind goes on to return from.
    ///
    /// After `1 ^ 1 ^ … ^ 1`, a `)` ends every open operand. A parse pays for that once, but
    /// recovery tries many tokens on one stack, and would pay for each.
    falls: Map,
    /// The frames up to this one are freed only by [`Self::collect_garbage`], so `falls` can name them.
    durable: Top,
    /// The milestones that the current token has returned from.
    passed: Vec<Top>,
}

/// Hears what the walker passes on its way.
pub(crate) trait MarkSink {
    /// Whether it needs every reduction. If not, the walker skips frames that only reduce.
    const NEEDS_REDUCTIONS: bool;

    fn mark(&mut self, mark: Mark);
}

/// What a node means, besides where to go on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Mark {
    /// The token was matched as `kind`, and its value may be wanted.
    Match {
        kind: Kind,
        keeps_value: bool,
    },
    /// An `EOF` of a pattern was matched, and the token is still to be consumed.
    Eof,
    Label(RuleId),
    Precedence(RuleId, Precedence),
    Reduce(ReduceId),
    Defer(DeferralId),
    Replay(u16),
}

/// Why a run has ended.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Halt {
    /// It has consumed the token.
    Shifted(Config),
    /// The token is the end of a valid input.
    Accepted,
    /// The token does not settle this choice.
    Forked(Config, Choice, ForkId),
    /// The token cannot come here.
    Stuck,
    TooDeep,
}

/// Where the walker has got to, before it needs the stack or has to stop.
pub(super) enum Jump {
    Shift(NodeId),
    Call { entry: NodeId, next: NodeId },
    TailCall { entry: NodeId, next: NodeId },
    Return,
    Fork(NodeId, Choice, ForkId),
    Accept,
    Refuse,
}

impl<'a> Walker<'a> {
    pub fn new(tables: &'a Tables, stacks: Stacks<'a>) -> Self {
        let durable = stacks.newest();
        Self {
            tables,
            stacks,
            work: 0,
            has_passed_eof: false,
            falls: Map::default(),
            durable,
            passed: Vec::new(),
        }
    }

    /// Follows the automaton from `config` until it consumes a token of `kind`, or cannot.
    #[inline]
    pub fn run<S: MarkSink>(
        &mut self,
        mut config: Config,
        kind: Kind,
        max_depth: usize,
        sink: &mut S,
    ) -> Halt {
        let mut lowest_left = config.top;
        let halt = loop {
            let top = config.top;
            config = match self.step(config.node, kind, sink) {
                Jump::Shift(node) => break Halt::Shifted(Config { node, top }),
                Jump::Fork(node, choice, fork) => {
                    break Halt::Forked(Config { node, top }, choice, fork);
                }
                Jump::Accept => break Halt::Accepted,
                Jump::Refuse => break Halt::Stuck,
                // Made-up tokens must be able to finish any parse, however deep.
                Jump::Call { .. }
                    if self.stacks.frame(top).depth >= max_depth && kind != Kind::ANY =>
                {
                    break Halt::TooDeep;
                }
                Jump::Call { entry, next } => {
                    Config { node: entry, top: self.stacks.push(Config { node: next, top }) }
                }
                Jump::TailCall { entry, next } if S::NEEDS_REDUCTIONS => {
                    Config { node: entry, top: self.stacks.push_tail(Config { node: next, top }) }
                }
                Jump::TailCall { entry, .. } => Config { node: entry, top },
                Jump::Return if S::NEEDS_REDUCTIONS => self.stacks.frame(top).resume,
                Jump::Return => {
                    let left = self.fall(top, kind);
                    lowest_left = lowest_left.min(left);
                    self.stacks.frame(left).resume
                }
            };
        };
        while let Some(milestone) = self.passed.pop() {
            if lowest_left < milestone {
                self.falls.try_insert((milestone.0 as u64, kind.0.into()), lowest_left.0);
            }
        }
        halt
    }

    /// Follows the nodes from `node` on that need no stack.
    #[inline]
    pub(super) fn step(&mut self, mut node: NodeId, kind: Kind, sink: &mut impl MarkSink) -> Jump {
        let tables = self.tables;
        loop {
            self.work += 1;
            count_steps(1);
            let (mark, next) = match tables.node(node) {
                Node::Match(wanted, ..) if !tables.matches(wanted, kind) => {
                    return Jump::Refuse;
                }
                Node::Accept => return Jump::Accept,
                Node::Match(Kind::END, _, next) if tables.node(next) == Node::Accept => {
                    return Jump::Accept;
                }
                Node::Match(Kind::END, _, next) => {
                    self.has_passed_eof = true;
                    (Mark::Eof, next)
                }
                Node::Match(wanted, keep, next) => {
                    sink.mark(Mark::Match { kind: wanted, keeps_value: keep.value });
                    return Jump::Shift(next);
                }
                Node::Choose(choice) => {
                    let decision = match kind {
                        Kind::ANY => Decision::Take(choice.shortest),
                        _ => tables.decision(choice.row, kind),
                    };
                    node = match decision {
                        Decision::Take(alternative) => tables.target(choice, alternative),
                        Decision::Fork(fork) => return Jump::Fork(node, choice, fork),
                        Decision::Refuse => return Jump::Refuse,
                    };
                    continue;
                }
                Node::Call(entry, next) => return Jump::Call { entry, next },
                Node::TailCall(entry, next) => return Jump::TailCall { entry, next },
                Node::Return => return Jump::Return,
                Node::Label(rule, next) => (Mark::Label(rule), next),
                Node::Precedence(rule, precedence, next) => {
                    (Mark::Precedence(rule, precedence), next)
                }
                Node::Reduce(id, next) => (Mark::Reduce(id), next),
                Node::Defer(id, next) => (Mark::Defer(id), next),
                Node::Replay(backlog, next) => (Mark::Replay(backlog), next),
            };
            sink.mark(mark);
            node = next;
        }
    }

    /// The first node from `node` on that does more than to combine values.
    pub(super) fn past_reductions(&self, mut node: NodeId) -> NodeId {
        while let Node::Reduce(_, next) | Node::Defer(_, next) | Node::Replay(_, next) =
            self.tables.node(node)
        {
            node = next;
        }
        node
    }

    /// The lowest frame that a token of `kind` is known to return from, if it returns from `top`.
    fn fall(&mut self, top: Top, kind: Kind) -> Top {
        let frame = self.stacks.frame(top);
        if frame.bare > self.durable || !frame.depth.is_multiple_of(MILESTONE) {
            return frame.bare;
        }
        self.passed.push(frame.bare);
        self.falls.get((frame.bare.0 as u64, kind.0.into())).map_or(frame.bare, Top)
    }

    /// Promises that [`Stacks::free_after`] will spare all the stacks that exist now.
    pub fn make_durable(&mut self) {
        self.durable = self.stacks.newest();
    }

    /// Frees the stacks that none of `roots` needs.
    pub fn collect_garbage(&mut self, roots: &mut [&mut Config]) {
        self.stacks.collect_garbage(roots);
        self.falls.clear();
        self.make_durable();
    }
}

/// Keeps the marks that bear on values and trees.
impl MarkSink for Vec<Mark> {
    const NEEDS_REDUCTIONS: bool = true;

    #[inline]
    fn mark(&mut self, mark: Mark) {
        if !matches!(mark, Mark::Label(_) | Mark::Precedence(..)) {
            self.push(mark);
        }
    }
}
