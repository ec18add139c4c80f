//! What is left of one production while its prefix is being factored out.
//!
//! ```text
//! {var} {place}   "="    sum {assign}
//! leading marks   head   after the head
//! ```

use std::hash::{Hash, Hasher};

use crate::plain::{Completes, Keep, LastResort, Nonterminal, Plain, Production, Symbol};
use crate::sets::Sets;
use crate::token_set::TokenSet;
use crate::util::CollectVec;
use crate::written::RuleId;

#[derive(Clone)]
pub struct Remainder {
    /// Its symbols are those that have yet to be matched.
    pub production: Production,
    /// `None` while no reduction has been [deferred](super::defer).
    pub backlog: Option<BacklogRef>,
}

/// Which reductions a remainder has put off.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct BacklogRef {
    /// An index into the backlogs of the latest [`Deferral`](crate::plain::Deferral).
    pub index: u16,
    /// Whether an action of the user's is among the reductions.
    pub has_action: bool,
}

impl Remainder {
    /// The productions of `nonterminal`, with nothing matched yet.
    pub fn all_of(nonterminal: &Nonterminal) -> Vec<Self> {
        let productions = nonterminal.productions.iter().cloned();
        productions.map(|production| Self { production, backlog: None }).collect_vec()
    }

    /// The marks before its head.
    pub fn leading_marks(&self) -> &[Symbol] {
        let symbols = self.production.symbols.as_slice();
        &symbols[..next_non_mark(symbols, 0)]
    }

    /// Its first terminal or nonterminal.
    pub fn head(&self) -> Option<Symbol> {
        let symbols = self.production.symbols.as_slice();
        let index = next_non_mark(symbols, 0);
        if index < symbols.len() { Some(symbols[index]) } else { None }
    }

    pub fn after_head(&self) -> &[Symbol] {
        let symbols = self.production.symbols.as_slice();
        symbols.get(next_non_mark(symbols, 0) + 1..).unwrap_or_default()
    }

    /// What it keeps of its head, if that is a terminal.
    pub fn keep(&self) -> Keep {
        if let Some(Symbol::Terminal(_, keep)) = self.head() { keep } else { Keep::default() }
    }

    pub fn syntax(&self) -> Syntax<'_> {
        Syntax(&self.production.symbols)
    }

    pub fn is_nullable(&self, sets: &Sets) -> bool {
        sets.all_nullable(&self.production.symbols)
    }

    /// How many times its head is nested in `rule`: each arm that it is in has yet to be reduced.
    pub fn depth_in(&self, rule: RuleId, plain: &Plain) -> usize {
        let mut symbols = self.after_head();
        let mut depth = 0;
        while let [symbol, rest @ ..] = symbols {
            if let Symbol::Reduce(id) = *symbol
                && let Completes::Arm(owner) | Completes::Action(owner) =
                    plain.reduces[id].completes
                && owner == rule
            {
                depth += 1;
            }
            symbols = rest;
        }
        depth
    }

    /// A copy with `inner`, a production of its head, in place of the head.
    pub fn with_head_inlined(&self, inner: &Production) -> Self {
        let outer = &self.production;
        // `#[greedy]` on the outer rule covers all of it. Otherwise the inner choice has the say.
        let last_resort = match (outer.last_resort, inner.last_resort) {
            (LastResort::GreedyRule(_), _) | (_, LastResort::No) => outer.last_resort,
            _ => inner.last_resort,
        };
        let mut symbols = Vec::with_capacity(outer.symbols.len() + inner.symbols.len());
        symbols.extend_from_slice(self.leading_marks());
        symbols.extend_from_slice(&inner.symbols);
        symbols.extend_from_slice(self.after_head());
        let mut branches = outer.branches.clone();
        branches.extend_from_slice(&inner.branches);
        let production = Production {
            symbols,
            branches,
            last_resort,
            label: outer.label.or(inner.label),
            precedence: outer.precedence,
            ..Production::default()
        };
        Self { production, backlog: self.backlog }
    }

    /// Moves past the leading marks and the head.
    pub fn pass_head(&mut self) {
        self.pass(self.leading_marks().len() + 1);
    }

    /// Moves past `count` symbols, which are not all marks.
    pub fn pass(&mut self, count: usize) {
        debug_assert!(count > self.leading_marks().len());
        self.production.symbols.drain(..count);
        // A label and a greedy item were about the place that has now been left.
        self.production.label = None;
        self.production.precedence = None;
        if let LastResort::GreedyItem(_) = self.production.last_resort {
            self.production.last_resort = LastResort::No;
        }
    }
}

/// Symbols that are compared only by their terminals and nonterminals, which alone decide what
/// input they match.
#[derive(Eq)]
pub struct Syntax<'a>(&'a [Symbol]);

impl PartialEq for Syntax<'_> {
    fn eq(&self, other: &Self) -> bool {
        let (mut ours, mut theirs) = (next_non_mark(self.0, 0), next_non_mark(other.0, 0));
        while ours < self.0.len() && theirs < other.0.len() {
            if self.0[ours].bare() != other.0[theirs].bare() {
                return false;
            }
            ours = next_non_mark(self.0, ours + 1);
            theirs = next_non_mark(other.0, theirs + 1);
        }
        ours == self.0.len() && theirs == other.0.len()
    }
}

impl Hash for Syntax<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut index = next_non_mark(self.0, 0);
        while index < self.0.len() {
            self.0[index].bare().hash(state);
            index = next_non_mark(self.0, index + 1);
        }
    }
}

/// The index of the first terminal or nonterminal from `index` on, or else the length.
fn next_non_mark(symbols: &[Symbol], mut index: usize) -> usize {
    while index < symbols.len() && symbols[index].is_mark() {
        index += 1;
    }
    index
}

/// Splits `remainders` into the smallest groups that the next token tells apart. Both the groups
/// and their members stay in the order of the grammar.
pub fn group_by_first(remainders: Vec<Remainder>, sets: &Sets) -> Vec<Vec<Remainder>> {
    let numbers = group_numbers(&remainders, sets);
    distribute(remainders, &numbers)
}

/// The same, with the place that each remainder had.
pub fn group_with_places(remainders: Vec<Remainder>, sets: &Sets) -> Vec<Vec<(usize, Remainder)>> {
    let numbers = group_numbers(&remainders, sets);
    distribute(remainders.into_iter().enumerate(), &numbers)
}

/// Remainders whose FIRST sets overlap, directly or through one another.
struct Overlap {
    /// The place of the first of them.
    leader: usize,
    first: TokenSet,
}

/// For each remainder, the number of its group.
fn group_numbers(remainders: &[Remainder], sets: &Sets) -> Vec<usize> {
    let mut overlaps: Vec<Overlap> = Vec::new();
    // For each remainder, an earlier one of its group, or itself if it leads the group.
    let mut links = Vec::new();
    // With this, a remainder that overlaps no other costs no search through the groups.
    let mut seen = TokenSet::default();
    while links.len() < remainders.len() {
        let place = links.len();
        links.push(place);
        let first = sets.first_of(&remainders[place].production.symbols);
        let mut joined = Overlap { leader: place, first };
        let mut index = if joined.first.overlaps(&seen) { overlaps.len() } else { 0 };
        seen.add(&joined.first);
        while index > 0 {
            index -= 1;
            if overlaps.as_slice()[index].first.overlaps(&joined.first) {
                let other = overlaps.swap_remove(index);
                let leader = joined.leader.min(other.leader);
                links[joined.leader.max(other.leader)] = leader;
                joined.leader = leader;
                joined.first.add(&other.first);
            }
        }
        overlaps.push(joined);
    }
    // Links point back, so the one that is followed has already become a number.
    let mut count = 0;
    for place in 0..links.len() {
        let is_leader = links[place] == place;
        links[place] = if is_leader { count } else { links[links[place]] };
        count += usize::from(is_leader);
    }
    links
}

fn distribute<T>(items: impl IntoIterator<Item = T>, numbers: &[usize]) -> Vec<Vec<T>> {
    let mut groups = Vec::new();
    for (item, &number) in items.into_iter().zip(numbers) {
        if number == groups.len() {
            groups.push(Vec::new());
        }
        groups[number].push(item);
    }
    groups
}
