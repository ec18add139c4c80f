//! The quick pass of `tree`, which gives up at the first error.
//!
//! It never goes back, so it needs no log and no checkpoints. It plays the walker's traces on a plain
//! stack, and calls the builder directly.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::build::TreeBuilder;
use crate::Span;
use crate::cursor::Kinds;
use crate::derivation::{Event, InOrder, Leaf, Request, Sink};
use crate::input::TokenFeed;
use crate::partial::PrefixFeed;
use crate::recovery::Provenance;
use crate::steps::count_steps;
use crate::tables::{Decision, ForkId, Kind, Node, NodeId, Tables};
use crate::walker::{Memory, Op, Recogniser, Searches, Stacks, State, Traces, Walker, decide};

struct QuickPass<'a, 'lex> {
    tables: &'a Tables,
    traces: Traces<'a>,
    tokens: Tokens<'lex>,
    /// The stack that `parse_*` would have.
    calls: Vec<State>,
    /// The tail calls in between, each with the number of `calls` below it.
    tail_calls: Vec<(usize, State)>,
    searches: Searches,
    /// The space that the last search has used, for the next one.
    memory: Option<Box<Memory>>,
}

struct Tokens<'lex> {
    lexer: &'lex mut dyn TokenFeed,
    /// The kind of the current token.
    kind: Kind,
    /// How many tokens have been read, not counting those `ahead`.
    count: usize,
    /// The tokens after the current one that a choice has looked at.
    ahead: VecDeque<(Kind, Span)>,
}

/// Gives `builder` the derivation of what `lexer` gives. `None` if that is not valid.
pub(super) fn derive(
    Request { tables, start, is_partial, .. }: Request<'_>,
    lexer: &mut dyn TokenFeed,
    builder: &mut TreeBuilder<'_, '_>,
) -> Option<()> {
    let lexer: &mut dyn TokenFeed =
        if is_partial { &mut PrefixFeed::new(tables, start, lexer) } else { lexer };
    let pass = QuickPass {
        tables,
        traces: Traces::new(tables),
        tokens: Tokens { lexer, kind: Kind::PENDING, count: 0, ahead: VecDeque::new() },
        calls: Vec::new(),
        tail_calls: Vec::new(),
        searches: Searches::new(),
        memory: None,
    };
    pass.run(start, builder)
}

impl QuickPass<'_, '_> {
    fn run(mut self, start: NodeId, builder: &mut TreeBuilder<'_, '_>) -> Option<()> {
        let mut in_order = InOrder::default();
        let mut span = self.tokens.advance();
        let mut state = self.traces.state(start);
        loop {
            let mut index = self.traces.start(state, self.tokens.kind);
            state = loop {
                count_steps(1);
                match *self.traces.op(index) {
                    Op::Reduce(_, id) | Op::Complete(_, id, _) if in_order.is_holding() => {
                        in_order.hold(Event::Reduce(id));
                    }
                    Op::Reduce(arity, _) => builder.reduce(arity, None),
                    Op::Complete(arity, _, rule) => builder.reduce(arity, Some(rule)),
                    Op::Mark(mark) => in_order.mark(self.tables, mark, &mut |it| builder.event(it)),
                    Op::Call(next) if self.calls.len() < self.tables.max_depth => {
                        self.calls.push(next);
                    }
                    Op::TailCall(next) => self.tail_calls.push((self.calls.len(), next)),
                    Op::Shift(kind, next) => {
                        if in_order.is_holding() {
                            let provenance = Provenance::Lexer(self.tokens.count - 1);
                            let leaf = Leaf { kind, keeps_value: false, span, provenance };
                            in_order.hold(Event::Leaf(leaf));
                        } else {
                            builder.token(kind, span);
                        }
                        span = self.tokens.advance();
                        break next;
                    }
                    Op::Return => match self.tail_calls.pop_if(|it| it.0 == self.calls.len()) {
                        Some((_, next)) => break next,
                        None => break self.calls.pop()?,
                    },
                    Op::Fork(fork, node) => break self.choose(node, fork)?,
                    Op::Accept => return Some(()),
                    Op::Call(_) | Op::Refuse => return None,
                }
                index += 1;
            };
        }
    }

    /// Makes the choice at `node`, which the current token has left at `fork`.
    #[inline(never)]
    fn choose(&mut self, node: NodeId, fork: ForkId) -> Option<State> {
        let tables = self.tables;
        let Node::Choose(choice) = tables.node(node) else { crate::impossible() };
        let position = self.tokens.count - 1;
        let (decision, horizon) = match self.searches.next_verdict() {
            Some(winner) => (Decision::Take(winner), position + 1),
            None => decide(tables, fork, &mut self.tokens, position),
        };
        let winner = match decision {
            Decision::Take(winner) => winner,
            Decision::Refuse => return None,
            Decision::Fork(fork) => {
                let base = |index: usize| self.traces.node(self.calls[index]);
                let stacks = Stacks::on(&base, self.calls.len());
                let at = (stacks.at(node), choice, fork);
                let memory = self.memory.take().unwrap_or_default();
                let mut recogniser = Recogniser::with_memory(Walker::new(tables, stacks), memory);
                let seen = position..horizon;
                let outcome = self.searches.settle(&mut recogniser, at, &mut self.tokens, seen);
                self.memory = Some(recogniser.into_memory());
                outcome.ok()?.winner
            }
        };
        Some(self.traces.state(tables.target(choice, winner)))
    }
}

impl Tokens<'_> {
    /// Moves on to the next token, and returns its span.
    #[inline]
    fn advance(&mut self) -> Span {
        let (kind, span) = self.ahead.pop_front().unwrap_or_else(|| self.lexer.next());
        self.kind = kind;
        self.count += 1;
        span
    }
}

impl Kinds for Tokens<'_> {
    fn kind_at(&mut self, position: usize) -> Kind {
        let Some(index) = position.checked_sub(self.count) else { return self.kind };
        while self.ahead.len() <= index {
            if self.ahead.back().map_or(self.kind, |&(kind, _)| kind) == Kind::END {
                return Kind::END;
            }
            self.ahead.push_back(self.lexer.next());
        }
        self.ahead[index].0
    }
}
