//! One bounded attempt to factor a group of productions.
//!
//! It works like the subset construction. A state is a list of [`Remainder`]s, and becomes a
//! nonterminal. Remainders that the next token tells apart become its productions. Of those that
//! it does not, the common head is matched once, and the next state takes over. Where the heads
//! differ, one of them is inlined. Equal states are one nonterminal, which is how loops close.
//!
//! ```text
//! before                  after
//! s  → xs "!" | ys "?"    s  → s'
//! xs → X xs | ε           s' → X s' | "!" | "?"
//! ys → X ys | ε
//! ```
//!
//! This is `X* "!" | X* "?"`, without its marks. The state `s'` is `xs "!"` and `ys "?"`. Inlining
//! gives `X xs "!"`, `"!"`, `X ys "?"` and `"?"`, and what is left after the common `X` is `s'`
//! again. So in `X X X ?`, the choice between `xs` and `ys` waits until the `?`.
//!
//! Unlike the subset construction it need not end. With `xs → X xs {a}` and `ys → X ys {b}`, each
//! round would add an `{a}` to one remainder and a `{b}` to the other, and no state would recur.

use super::defer;
use super::follow_last::{FollowLast, first_conflict};
use super::original::Original;
use super::prefix::{self, Prefix};
use super::remainder::{Remainder, group_by_first};
use super::suffixes::{Suffix, Suffixes};
use crate::plain::{LastResort, NonterminalId, Plain, Production, Symbol};
use crate::util::{HashSet, PushAll};

/// A remainder that grows by this many symbols is taken to be in a recursion that never closes.
const GROWTH: usize = 150;
/// So is one that is nested this many times in one rule.
const NESTING: usize = 6;
/// The most remainders in a group that may have the same syntax as another.
const DUPLICATES: usize = 4;
/// What it costs to handle a remainder, on top of one for each of its symbols.
const WORK_PER_REMAINDER: usize = 4;

/// How much an attempt sets out to do.
#[derive(Clone, Copy)]
pub enum Strategy<'a> {
    /// Removes all FIRST/FIRST conflicts, and the FIRST/FOLLOW conflicts that these sets show.
    /// Fails if any remains.
    Complete(&'a FollowLast),
    /// Factors as far as it can, and leaves the conflicts that remain to the table.
    FirstFirst,
    /// Like that, but for only the prefixes that are the same as they are written.
    NoInlining,
}

pub struct Outcome {
    /// What replaces the group.
    pub productions: Vec<Production>,
    /// Whether one token cannot decide among them, or in one of the new nonterminals.
    pub has_conflict: bool,
    pub inlined: Vec<NonterminalId>,
    /// The nonterminals that stand whole in a common prefix.
    pub shared: Vec<NonterminalId>,
}

pub struct Attempt<'a> {
    original: &'a Original<'a>,
    /// Where the new nonterminals go.
    result: &'a mut Plain,
    strategy: Strategy<'a>,
    suffixes: Suffixes,
    work_left: usize,
    /// The most symbols that a remainder may have.
    max_length: usize,
    has_conflict: bool,
    inlined: Vec<NonterminalId>,
    shared: Vec<NonterminalId>,
}

impl<'a> Strategy<'a> {
    fn follow_last(self) -> Option<&'a FollowLast> {
        if let Self::Complete(follow_last) = self { Some(follow_last) } else { None }
    }

    fn allows_conflicts(self) -> bool {
        !matches!(self, Self::Complete(_))
    }
}

impl<'a> Attempt<'a> {
    /// For productions of `owner`. It gives up once it has handled `work` symbols.
    pub fn new(
        original: &'a Original<'a>,
        result: &'a mut Plain,
        owner: NonterminalId,
        strategy: Strategy<'a>,
        work: usize,
    ) -> Self {
        Self {
            original,
            result,
            strategy,
            suffixes: Suffixes::new(&original.plain.nonterminals[owner]),
            work_left: work,
            max_length: 0,
            has_conflict: false,
            inlined: Vec::new(),
            shared: Vec::new(),
        }
    }

    /// `None` if it gives up. The caller then has to remove the nonterminals that it has added.
    pub fn run(&mut self, group: Vec<Remainder>) -> Option<Outcome> {
        let longest = group.iter().map(|remainder| remainder.production.symbols.len()).max()?;
        self.max_length = longest + GROWTH;
        let productions = self.productions(group)?;
        while let Some(Suffix { id, mut remainders }) = self.suffixes.next_undefined() {
            // Only `finish` makes a suffix of one remainder, and does so to have its head inlined.
            if let [only] = &remainders[..] {
                let head = only.head()?.nonterminal()?;
                remainders = self.inline(remainders, head)?;
            }
            self.result.nonterminals[id].productions = self.productions(remainders)?;
            if self.has_failed() {
                return None;
            }
        }
        if self.has_failed() {
            return None;
        }
        let inlined = std::mem::take(&mut self.inlined);
        Some(Outcome {
            productions,
            has_conflict: self.has_conflict,
            inlined,
            shared: std::mem::take(&mut self.shared),
        })
    }

    pub fn work_left(&self) -> usize {
        self.work_left
    }

    fn has_failed(&self) -> bool {
        self.has_conflict && !self.strategy.allows_conflicts()
    }

    /// The productions of the nonterminal that chooses between `remainders`.
    fn productions(&mut self, remainders: Vec<Remainder>) -> Option<Vec<Production>> {
        let sets = &self.original.sets;
        let mut productions = Vec::new();
        let mut nullable_groups = 0;
        // A stack with the first group on top, so that the productions keep their order.
        let mut groups = group_by_first(remainders, sets);
        groups.reverse();
        while let Some(group) = groups.pop() {
            self.pay_for(&group)?;
            let is_nullable = group.iter().any(|remainder| remainder.is_nullable(sets));
            // If all match the same input, there is one remainder, or the grammar is ambiguous.
            let can_differ = group[1..].iter().any(|other| other.syntax() != group[0].syntax());
            if can_differ && let Some(prefix) = self.common_prefix(&group) {
                productions.push(self.merge(&group, prefix));
            } else if can_differ && let Some(head) = self.head_to_inline(&group) {
                let inlined = self.inline(group, head)?;
                groups.push_all(group_by_first(inlined, sets).into_iter().rev());
                continue;
            } else {
                self.has_conflict |= group.len() > 1;
                productions.push_all(group.into_iter().map(|remainder| self.finish(remainder)));
            }
            nullable_groups += usize::from(is_nullable);
        }
        // FIRST sets do not show the conflict between two productions that can both be empty.
        self.has_conflict |= nullable_groups > 1;
        Some(productions)
    }

    /// Counts the work of handling `group`. `None` if that passes a bound.
    fn pay_for(&mut self, group: &[Remainder]) -> Option<()> {
        for remainder in group {
            let length = remainder.production.symbols.len();
            if length > self.max_length {
                return None;
            }
            self.work_left = self.work_left.checked_sub(length + WORK_PER_REMAINDER)?;
        }
        Some(())
    }

    fn common_prefix(&mut self, group: &[Remainder]) -> Option<Prefix> {
        prefix::common_marks(group).or_else(|| {
            prefix::common_head(group, self.strategy.follow_last(), self.original, self.result)
        })
    }

    /// The one production for all of `group`: their `prefix`, and then a suffix for the rest.
    fn merge(&mut self, group: &[Remainder], prefix: Prefix) -> Production {
        debug_assert!(group.len() > 1 && prefix.rest.len() == group.len());
        let Prefix { mut symbols, mut rest } = prefix;
        self.shared.push_all(symbols.iter().filter_map(|symbol| symbol.nonterminal()));
        let last_marks = split_off_last_marks(&mut rest);
        symbols.push(self.suffixes.symbol_for(rest, self.result));
        symbols.push_all(last_marks);

        let first = &group[0].production;
        let empty = group.iter().find(|remainder| remainder.is_nullable(&self.original.sets));
        Production {
            symbols,
            branches: first.branches.clone(),
            is_merged: true,
            last_resort: empty.map_or(LastResort::No, |empty| empty.production.last_resort),
            label: first.label,
            precedence: first.precedence,
            rejects: false,
        }
    }

    /// The production for a remainder that shares no more with others. It first catches up on its
    /// backlog. If a FIRST/FOLLOW conflict lies further on, a suffix takes over from there.
    fn finish(&mut self, mut remainder: Remainder) -> Production {
        let replay = defer::take_replay(&mut remainder);
        let mut production = if let Some(follow_last) = self.strategy.follow_last()
            && let Some(cut) =
                first_conflict(&remainder.production.symbols, follow_last, &self.original.sets)
        {
            let mut production = remainder.production.clone();
            production.symbols.truncate(cut);
            if cut == remainder.leading_marks().len() {
                // No input is matched before the cut, so its label and its greed still apply.
                remainder.production.symbols.drain(..cut);
            } else {
                remainder.pass(cut);
            }
            production.symbols.push(self.suffixes.symbol_for(vec![remainder], self.result));
            production
        } else {
            remainder.production
        };
        if let Some(replay) = replay {
            production.symbols.insert(0, replay);
        }
        production
    }

    /// The highest of the heads. No other head can start with it, so no chance to share it whole is
    /// lost, while it may well turn out to start with one of the others.
    fn head_to_inline(&self, group: &[Remainder]) -> Option<NonterminalId> {
        if let Strategy::NoInlining = self.strategy {
            return None;
        }
        let heads = group.iter().filter_map(|remainder| remainder.head()?.nonterminal());
        heads
            .filter(|&id| self.original.may_inline(id))
            .max_by_key(|&id| (self.original.height[id], id))
    }

    /// Replaces each of `group` that starts with `head` by one remainder for each production of
    /// `head`. `None` if one is too deep in a recursion, or too many become the same.
    fn inline(&mut self, group: Vec<Remainder>, head: NonterminalId) -> Option<Vec<Remainder>> {
        self.inlined.push(head);
        let inner = &self.original.plain.nonterminals[head];
        let mut remainders = Vec::new();
        for remainder in group {
            if remainder.head() != Some(Symbol::Nonterminal(head)) {
                remainders.push(remainder);
            } else if remainder.depth_in(inner.rule, self.result) < NESTING {
                let productions = inner.productions.iter();
                remainders.push_all(productions.map(|inner| remainder.with_head_inlined(inner)));
            } else {
                return None;
            }
        }

        // No token ever tells two remainders with the same syntax apart. It is worth going on only
        // so that the error can show where they meet, and only while they are few: an ambiguity in
        // a loop doubles them with each round.
        let tolerated = if self.strategy.allows_conflicts() { DUPLICATES } else { 0 };
        let distinct = remainders.iter().map(Remainder::syntax).collect::<HashSet<_>>().len();
        (remainders.len() - distinct <= tolerated).then_some(remainders)
    }
}

/// Removes the marks that all of `group` end with, and returns them to be put after the suffix.
///
/// Each round of a right recursion such as `list → X list {cons}` adds one more mark at the end.
/// If those stayed in the remainders, no state would ever come up a second time.
fn split_off_last_marks(group: &mut [Remainder]) -> Vec<Symbol> {
    let mut marks = Vec::new();
    while let Some(&last) = group[0].production.symbols.last()
        && last.is_mark()
        && group.iter().all(|remainder| remainder.production.symbols.last() == Some(&last))
    {
        marks.push(last);
        for remainder in group.iter_mut() {
            remainder.production.symbols.pop();
        }
    }
    marks.reverse();
    marks
}
