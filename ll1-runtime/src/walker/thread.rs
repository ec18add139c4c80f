//! One way through the automaton, and the conditions under which it is the parser's.
//!
//! Attributes can overrule a candidate that the rules allow. So at such a fork each thread takes
//! along a [`Guard`], which reads the next tokens in the fork's trie, and ends the thread if the
//! parser would choose otherwise. With `soft "k" = NAME` and `#[lookahead(2)]` on
//! `s → "k" "!" | NAME "!" "!" | NAME "?"`:
//!
//! ```text
//! after `k`      three threads, one in each arm
//! after `k !`    the trie says Take(0), so the second thread ends, though it could match `!`
//! ```

use alloc::vec::Vec;

use super::history::History;
use super::interpreter::{Mark, MarkSink};
use super::shared_calls::Below;
use crate::steps::count_steps;
use crate::tables::{
    Alternative, Decision, ForkId, Kind, NodeId, Precedence, RuleId, Tables, Test,
};

#[derive(Clone, Debug)]
pub(super) struct Thread {
    pub node: NodeId,
    pub below: Below,
    /// Its choices since the call `below` began, if they are recorded.
    pub history: History,
    /// One for each choice on its way that may yet be overruled, the oldest first.
    pub guards: Vec<Guard>,
    pub notes: Notes,
}

/// The condition that a thread's choice will turn out to be the parser's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guard {
    /// The same for all threads that parted at one visit to a fork. Later visits have greater ones.
    pub visit: usize,
    pub taken: Alternative,
    /// How far the tokens since then have led in the trie.
    pub fork: ForkId,
}

/// What a thread has passed on its way to the current token.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Notes {
    /// The outermost labelled rule that the token starts.
    pub label: Option<RuleId>,
    /// Whether the token is a soft keyword that stands for a name.
    pub is_name: bool,
    /// What the token was matched as.
    pub matched: Option<Kind>,
    pub bar: Option<Bar>,
    /// The latest choice at which it has passed over a candidate, as an index into a list of those.
    pub passed: Option<usize>,
}

/// The operators that cannot come next, since an operand has ended that would have taken them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bar {
    rule: RuleId,
    /// The least strength among them.
    from: u16,
    /// Whether those of greater strength are among them too.
    has_tighter: bool,
    /// Whether one of them is barred as non-associative, so that the operand could not take it.
    pub is_nonassoc: bool,
}

/// The sink that keeps [`Notes`].
pub(super) struct Listener<'a> {
    pub tables: &'a Tables,
    pub token: Kind,
    pub notes: &'a mut Notes,
    /// Whether the thread has entered an operator that was barred.
    pub is_barred: bool,
}

impl Thread {
    /// The thread as it goes for a token of `kind`. `None` if one of its guards ends it.
    #[inline]
    pub fn before(&self, tables: &Tables, kind: Kind) -> Option<Self> {
        let mut thread = Self { guards: Vec::new(), notes: Notes::default(), ..*self };
        for &guard in &self.guards {
            if kind == Kind::ANY {
                thread.guards.push(guard);
                continue;
            }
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

/// Settles the guards of `threads`, which have consumed a token of `kind`, where no further token
/// will: the first candidate wins that has a thread left. Inner choices go first, since they decide
/// whether an outer candidate has one.
pub(super) fn settle_guards(tables: &Tables, threads: &mut Vec<Thread>, kind: Kind) {
    // A made-up token says nothing of what the user meant, so it ends the looking.
    let is_due = |guard: &&Guard| kind == Kind::ANY || tables.fork(guard.fork).test == Test::Stack;
    loop {
        let guards = || threads.iter().flat_map(|thread| &thread.guards);
        let Some(&due) = guards().filter(is_due).max_by_key(|guard| guard.visit) else { return };
        count_steps(threads.len());
        let is_alive = |taken: &Alternative| {
            guards().any(|guard| guard.visit == due.visit && guard.taken == *taken)
        };
        let winner = tables.fork(due.fork).candidates.iter().copied().find(is_alive);
        threads.retain_mut(|thread| {
            let index = thread.guards.iter().position(|guard| guard.visit == due.visit);
            index.is_none_or(|index| Some(thread.guards.remove(index).taken) == winner)
        });
    }
}

impl Notes {
    /// A number of 24 bits that differs for bars that differ.
    pub fn bar_number(self) -> u64 {
        self.bar.map_or(0, |Bar { rule, from, has_tighter, is_nonassoc }| {
            let flags = u64::from(has_tighter) << 1 | u64::from(is_nonassoc);
            (u64::from(rule.0) + 1) << 11 | u64::from(from) << 2 | flags
        })
    }
}

impl Listener<'_> {
    fn apply(&mut self, rule: RuleId, precedence: Precedence) {
        let bar = self.notes.bar.filter(|bar| bar.rule == rule);
        match precedence {
            Precedence::Operator(strength) => {
                self.is_barred |= bar.is_some_and(|bar| {
                    strength == bar.from || strength > bar.from && bar.has_tighter
                });
            }
            Precedence::EndOfOperand(from) => {
                self.notes.bar = Some(Bar {
                    rule,
                    from: bar.map_or(from, |bar| bar.from.min(from)),
                    has_tighter: true,
                    is_nonassoc: from % 2 == 1 || bar.is_some_and(|bar| bar.is_nonassoc),
                });
            }
            Precedence::EndOfNonassoc(from) => {
                self.notes.bar =
                    bar.or(Some(Bar { rule, from, has_tighter: false, is_nonassoc: true }));
            }
            Precedence::EndOfRule if bar.is_some() => self.notes.bar = None,
            Precedence::EndOfRule => {}
        }
    }
}

impl MarkSink for Listener<'_> {
    const NEEDS_REDUCTIONS: bool = false;

    #[inline]
    fn mark(&mut self, mark: Mark) {
        match mark {
            Mark::Match { kind, .. } => {
                self.notes.is_name = kind != self.token;
                self.notes.matched = Some(kind);
            }
            Mark::Label(rule) if self.notes.label.is_none() => {
                let first = self.tables.rule(rule).label.map_or(&[][..], |(_, first)| first);
                self.notes.label = first.binary_search(&self.token).ok().map(|_| rule);
            }
            Mark::Precedence(rule, precedence) if self.token != Kind::ANY => {
                self.apply(rule, precedence);
            }
            _ => {}
        }
    }
}
