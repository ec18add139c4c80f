//! Runs the automaton from one state on all tokens at once, and writes down what it does.

use ll1_runtime::tables::{Alternative, Choice, Keep, Kind, Node, NodeId};

use super::step::{Exit, Op, Step};
use crate::analysis::Analysis;
use crate::automaton::Automaton;
use crate::plain::Symbol;
use crate::token_set::TokenSet;
use crate::util::{CollectVec, Idx, IndexVec, PushAll, SortedSet};
use crate::written::{Grammar, Lexer, TerminalId};

/// Code that several paths lead to is always copied into a step if it has no more operations.
const CHEAP: usize = 3;
/// A step of this many operations is fused no further.
const LONG: usize = 24;
/// A step of this many operations matches no further token. Thousands would overflow rustc's stack.
const LONGEST: usize = 128;
/// A step makes at most this many choices, even if they cost no operation.
const CHOICES: usize = 16;
/// The operations that all calls that hand over may cost, and how many are considered.
const HAND_OVER_BUDGET: usize = 400;
const HAND_OVER_CANDIDATES: usize = 24;

pub struct Fusion<'a> {
    analysis: &'a Analysis,
    automaton: &'a Automaton,
    /// Whether several paths lead to each node.
    is_shared: IndexVec<NodeId, bool>,
    /// For each node, the first from there on that is not a reduction that does nothing.
    useful: IndexVec<NodeId, NodeId>,
    /// Calls that get a state of their own, in which the callee's short arms hand their values
    /// straight to the caller's reductions. In JSON, a number in an array then goes from its token
    /// into the list in one step, and never lies on a stack.
    hands_over: IndexVec<NodeId, bool>,
    /// For each terminal, the tokens that will do for it.
    fitting: IndexVec<TerminalId, TokenSet>,
    /// All terminals, `bad`, and `pending` if the input can be lazy.
    all: TokenSet,
    /// Stands for the tokens that no rule accepts.
    bad: TerminalId,
    /// Stands for a token that a lazy input has not pulled yet.
    pending: TerminalId,
}

/// The way through the automaton for some tokens, so far.
#[derive(Clone)]
struct Path {
    node: NodeId,
    tokens: TokenSet,
    ops: Vec<Op>,
    /// For each call that has not returned: where its `Push` is in `ops`.
    calls: Vec<usize>,
    has_consumed: bool,
    choices: usize,
}

/// The steps of one state, while they are collected.
struct StateSteps {
    state: NodeId,
    is_fused: bool,
    open: Vec<Path>,
    done: Vec<(TokenSet, Step)>,
    size: usize,
}

impl<'a> Fusion<'a> {
    pub fn new(grammar: &Grammar, analysis: &'a Analysis, automaton: &'a Automaton) -> Self {
        let nodes = &automaton.nodes;
        let mut arrivals = nodes.map(|_| 0);
        automaton.targets.iter().for_each(|&target| arrivals[target] += 1);
        let mut useful: IndexVec<NodeId, NodeId> = nodes.ids().collect();
        for (id, &node) in nodes.entries() {
            successor(node).into_iter().for_each(|next| arrivals[next] += 1);
            match node {
                // Each of the callee's ways to return arrives there.
                Node::Call(_, next) => arrivals[useful[next]] += 2,
                Node::Reduce(reduce, next) if analysis.plain.reduces[reduce].is_free() => {
                    useful[id] = useful[next]
                }
                _ => {}
            }
        }
        let mut fitting: IndexVec<TerminalId, TokenSet> =
            grammar.terminals.ids().map(|id| TokenSet::from_iter([id])).collect();
        grammar
            .soft_keywords()
            .into_iter()
            .for_each(|(keyword, name)| fitting[name].insert(keyword));
        let bad = TerminalId::new(fitting.len());
        let pending = TerminalId::new(fitting.len() + 1);
        let all = fitting
            .ids()
            .chain([bad])
            .chain(matches!(grammar.lexer, Lexer::Own(_)).then_some(pending))
            .collect();
        let is_shared = arrivals.map(|&count| count > 1);
        let hands_over = nodes.map(|_| false);
        let mut fusion =
            Self { analysis, automaton, is_shared, useful, hands_over, fitting, all, bad, pending };
        fusion.choose_hand_overs();
        fusion
    }

    fn choose_hand_overs(&mut self) {
        let nodes = &self.automaton.nodes;
        let mut budget = HAND_OVER_BUDGET;
        let is_reduced = |next: NodeId| matches!(nodes[self.useful[next]], Node::Reduce(..));
        let calls =
            nodes.ids().filter(|&id| matches!(nodes[id], Node::Call(_, next) if is_reduced(next)));
        for call in calls.take(HAND_OVER_CANDIDATES).collect_vec() {
            let steps = self.fused(call, budget).unwrap_or_default();
            let returns =
                |step: &Step| matches!(step.ops.first(), Some(Op::Reserve(_))) && step.consumes();
            if steps.len() > 1 && steps.iter().any(|(_, step)| returns(step)) {
                budget -= steps.iter().map(|(_, step)| step.ops.len()).sum::<usize>();
                self.hands_over[call] = true;
            }
        }
    }

    /// The steps of `state`, fused through choices, unless they have more than `budget` operations.
    pub fn fused(&self, state: NodeId, budget: usize) -> Option<Vec<(TokenSet, Step)>> {
        self.steps_of(state, true, if self.hands_over[state] { usize::MAX } else { budget })
    }

    /// The steps of `state`, copying next to nothing.
    pub fn unfused(&self, state: NodeId) -> Vec<(TokenSet, Step)> {
        self.steps_of(state, false, usize::MAX).unwrap_or_default()
    }

    pub fn for_each_kind(&self, tokens: &TokenSet, mut visit: impl FnMut(Kind)) {
        for token in tokens.iter() {
            if token < self.bad {
                visit(token.kind());
            } else if token == self.bad {
                visit(Kind::INVALID);
                visit(Kind::STRAY);
            } else {
                visit(Kind::PENDING);
            }
        }
    }

    fn steps_of(
        &self,
        state: NodeId,
        is_fused: bool,
        budget: usize,
    ) -> Option<Vec<(TokenSet, Step)>> {
        let path = Path {
            node: state,
            tokens: self.all.clone(),
            ops: Vec::new(),
            calls: Vec::new(),
            has_consumed: false,
            choices: 0,
        };
        let mut steps = StateSteps { state, is_fused, open: vec![path], done: Vec::new(), size: 0 };
        while let Some(path) = steps.open.pop() {
            self.follow(path, &mut steps);
            if steps.size > budget {
                return None;
            }
        }
        Some(steps.done)
    }

    fn follow(&self, mut path: Path, steps: &mut StateSteps) {
        let exit = loop {
            let avoids_copies = !steps.is_fused || path.ops.len() >= LONG;
            let may_stop = avoids_copies && !path.ops.is_empty();
            if may_stop && self.is_shared[path.node] && !self.is_cheap(path.node) {
                break Exit::Goto(self.useful[path.node]);
            }
            path.node = match self.automaton.nodes[path.node] {
                Node::Choose(_) if path.has_consumed || may_stop || path.choices == CHOICES => {
                    break Exit::Goto(path.node);
                }
                Node::Choose(choice) => return self.choose(path, choice, steps),
                // An error after the last token is worded from the state there, label and all.
                Node::Label(..) if path.has_consumed => break Exit::Goto(path.node),
                // `EOF` only looks at the token. A later error is still that of the last token read.
                Node::Match(Kind::END, _, next) if self.automaton.nodes[next] != Node::Accept => {
                    if path.has_consumed {
                        break Exit::Goto(path.node);
                    } else if !self.narrow(&mut path, TerminalId::END, steps) {
                        return;
                    }
                    next
                }
                Node::Match(kind, keep, next) => {
                    let wanted = TerminalId::of_kind(kind);
                    if !path.has_consumed {
                        if !self.narrow(&mut path, wanted, steps) {
                            return;
                        }
                    } else if self.fitting[wanted].iter().count() > 1 || path.ops.len() >= LONGEST {
                        break Exit::Goto(path.node);
                    } else {
                        path.ops.push(Op::Expect(wanted));
                    }
                    path.consume(wanted, keep);
                    next
                }
                Node::Call(..) if path.has_consumed && self.hands_over[path.node] => {
                    break Exit::Goto(path.node);
                }
                Node::Call(entry, next) => {
                    path.calls.push(path.ops.len());
                    path.ops.push(Op::Push(Some(self.useful[next])));
                    entry
                }
                Node::Return => match path.leave() {
                    Some(next) => next,
                    None => break Exit::Return,
                },
                Node::Accept => break Exit::Accept,
                Node::Reduce(id, next) => {
                    path.ops.push_all(
                        (!self.analysis.plain.reduces[id].is_free()).then_some(Op::Reduce(id)),
                    );
                    next
                }
                Node::Defer(id, next) => {
                    path.ops.push(Op::Defer(id));
                    next
                }
                Node::Replay(backlog, next) => {
                    path.ops.push(Op::Replay(backlog));
                    next
                }
                Node::Label(_, next) | Node::Precedence(.., next) | Node::TailCall(next, _) => next,
            };
        };
        steps.add(&path, path.tokens.clone(), exit);
    }

    fn choose(&self, path: Path, choice: Choice, steps: &mut StateSteps) {
        let cells = self.automaton.row(choice);
        let alternatives = self.automaton.alternatives(choice);
        let mut served = TokenSet::default();
        let mut candidates = SortedSet::default();
        let mut forks = SortedSet::default();
        for &(token, fork) in cells.forks.iter().filter(|(token, _)| path.tokens.contains(*token)) {
            served.insert(token);
            if forks.insert(fork) {
                candidates.extend(self.analysis.table.fork(fork).candidates.iter().copied());
            }
        }
        if !served.is_empty() {
            let target = |it: Alternative| (it, self.useful[alternatives[usize::from(it.0)]]);
            let targets = candidates.into_iter().map(target).collect_vec();
            steps.add(&path, served.clone(), Exit::Decide { node: path.node, targets });
        }
        for (predict, &node) in cells
            .predicts
            .iter()
            .zip(alternatives)
            .rev()
            .filter(|(predict, _)| predict.overlaps(&path.tokens))
        {
            served.add(predict);
            steps.open.push(Path {
                node,
                tokens: path.tokens.intersection(predict),
                ops: path.ops.clone(),
                calls: path.calls.clone(),
                has_consumed: false,
                choices: path.choices + 1,
            });
        }
        self.refuse(&path, path.tokens.without(&served), steps);
    }

    /// Ends `path` for the tokens that will not do for `wanted`, and says whether any are left.
    fn narrow(&self, path: &mut Path, wanted: TerminalId, steps: &mut StateSteps) -> bool {
        self.refuse(path, path.tokens.without(&self.fitting[wanted]), steps);
        path.tokens = path.tokens.intersection(&self.fitting[wanted]);
        !path.tokens.is_empty()
    }

    /// Ends `path` for `tokens`, which cannot go on. Its actions run first, as they would have
    /// before anyone looked at the token.
    fn refuse(&self, path: &Path, mut tokens: TokenSet, steps: &mut StateSteps) {
        let is_action = |op: &Op| match *op {
            Op::Reduce(id) => self.analysis.plain.is_action(Symbol::Reduce(id)),
            op => matches!(op, Op::Replay(_)),
        };
        let acts = path.ops.iter().any(is_action);
        if tokens.contains(self.pending) {
            let pending = TokenSet::from_iter([self.pending]);
            tokens = tokens.without(&pending);
            if acts {
                steps.add(path, pending, Exit::Goto(path.node));
            } else {
                steps.done.push((pending, Step { ops: Vec::new(), exit: Exit::Pull }));
            }
        }
        if acts && !tokens.is_empty() {
            steps.add(path, tokens, Exit::Fail);
        }
    }

    fn is_cheap(&self, start: NodeId) -> bool {
        let mut path = std::iter::successors(Some(self.useful[start]), |&node| {
            Some(self.useful[successor(self.automaton.nodes[node])?])
        });
        path.nth(CHEAP + 1).is_none()
    }
}

/// The node that comes next whatever the input is.
fn successor(node: Node) -> Option<NodeId> {
    match node {
        Node::Choose(_) | Node::Return | Node::Accept => None,
        Node::Call(next, _)
        | Node::TailCall(next, _)
        | Node::Match(.., next)
        | Node::Label(_, next)
        | Node::Precedence(.., next)
        | Node::Reduce(_, next)
        | Node::Defer(_, next)
        | Node::Replay(_, next) => Some(next),
    }
}

impl Path {
    fn consume(&mut self, terminal: TerminalId, keep: Keep) {
        self.ops.push(Op::Consume { value: keep.value.then_some(terminal), start: keep.start });
        self.has_consumed = true;
    }

    /// Returns from the newest call of this path, which then needs no push.
    fn leave(&mut self) -> Option<NodeId> {
        let call = self.calls.pop()?;
        // The calls inside it have been left already, and lie one deeper than the stack shows.
        for op in &mut self.ops[call..] {
            if let Op::Reserve(count) = op {
                *count += 1;
            }
        }
        match std::mem::replace(&mut self.ops[call], Op::Reserve(1)) {
            Op::Push(next) => next,
            _ => None,
        }
    }
}

impl StateSteps {
    fn add(&mut self, path: &Path, tokens: TokenSet, exit: Exit) {
        let mut ops = Vec::new();
        let mut reserved = 0;
        for (index, &op) in path.ops.iter().enumerate() {
            match op {
                Op::Reserve(count) if count <= reserved => {}
                Op::Reserve(count) => {
                    reserved = count;
                    ops.push(op);
                }
                Op::Push(_) if exit == Exit::Fail => {}
                Op::Push(node) => {
                    ops.push_all(
                        (!path.has_consumed && path.calls[0] == index).then_some(Op::Protect),
                    );
                    ops.push(Op::Push(node.filter(|&node| node != self.state)));
                    reserved = reserved.saturating_sub(1);
                }
                _ => ops.push(op),
            }
        }
        self.size += ops.len();
        self.done.push((tokens, Step { ops, exit }));
    }
}
