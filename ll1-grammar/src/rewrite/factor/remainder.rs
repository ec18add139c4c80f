//! What is left of one production while its prefix is being factored out.
//!
//! ```text
//! {var} {place}   "="    sum {assign}
//! leading marks   head   after the head
//! ```

use crate::plain::{Completes, Keep, LastResort, Nonterminal, Plain, Production, Symbol};
use crate::sets::Sets;
use crate::token_set::TokenSet;
use crate::util::sort_by_key;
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
        productions.map(|production| Self { production, backlog: None }).collect()
    }

    /// The marks before its head.
    pub fn leading_marks(&self) -> &[Symbol] {
        let symbols = &self.production.symbols;
        &symbols[..symbols.iter().take_while(|symbol| symbol.is_mark()).count()]
    }

    /// Its first terminal or nonterminal.
    pub fn head(&self) -> Option<Symbol> {
        self.production.symbols.get(self.leading_marks().len()).copied()
    }

    pub fn after_head(&self) -> &[Symbol] {
        self.production.symbols.get(self.leading_marks().len() + 1..).unwrap_or_default()
    }

    /// What it keeps of its head, if that is a terminal.
    pub fn keep(&self) -> Keep {
        if let Some(Symbol::Terminal(_, keep)) = self.head() { keep } else { Keep::default() }
    }

    /// Its terminals and nonterminals, which alone decide what input it matches.
    pub fn syntax(&self) -> impl Iterator<Item = Symbol> {
        let symbols = self.production.symbols.iter();
        symbols.filter(|symbol| !symbol.is_mark()).map(|symbol| symbol.bare())
    }

    pub fn is_nullable(&self, sets: &Sets) -> bool {
        sets.all_nullable(&self.production.symbols)
    }

    /// How many times its head is nested in `rule`: each arm that it is in has yet to be reduced.
    pub fn depth_in(&self, rule: RuleId, plain: &Plain) -> usize {
        let arms = [Completes::Arm(rule), Completes::Action(rule)];
        let completes_arm = |symbol: &&Symbol| match **symbol {
            Symbol::Reduce(id) => arms.contains(&plain.reduces[id].completes),
            _ => false,
        };
        self.after_head().iter().filter(completes_arm).count()
    }

    /// A copy with `inner`, a production of its head, in place of the head.
    pub fn with_head_inlined(&self, inner: &Production) -> Self {
        let outer = &self.production;
        // `#[greedy]` on the outer rule covers all of it. Otherwise the inner choice has the say.
        let last_resort = match (outer.last_resort, inner.last_resort) {
            (LastResort::GreedyRule(_), _) | (_, LastResort::No) => outer.last_resort,
            _ => inner.last_resort,
        };
        let production = Production {
            symbols: [self.leading_marks(), &inner.symbols, self.after_head()].concat(),
            branches: [&outer.branches[..], &inner.branches].concat(),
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

/// Remainders whose FIRST sets overlap, directly or through one another.
struct Overlap {
    first: TokenSet,
    /// Each with its place among all remainders.
    members: Vec<(usize, Remainder)>,
}

/// Splits `remainders` into the smallest groups that the next token tells apart. Both the groups
/// and their members stay in the order of the grammar.
pub fn group_by_first(remainders: Vec<Remainder>, sets: &Sets) -> Vec<Vec<Remainder>> {
    let without_places = |group: Vec<(usize, Remainder)>| {
        group.into_iter().map(|(_, remainder)| remainder).collect()
    };
    group_with_places(remainders, sets).into_iter().map(without_places).collect()
}

/// The same, with the place that each remainder had.
pub fn group_with_places(remainders: Vec<Remainder>, sets: &Sets) -> Vec<Vec<(usize, Remainder)>> {
    let mut groups: Vec<Overlap> = Vec::new();
    // With this, a remainder that overlaps no other costs no search through the groups.
    let mut seen = TokenSet::default();
    for (place, remainder) in remainders.into_iter().enumerate() {
        let first = sets.first_of(&remainder.production.symbols);
        let mut group = Overlap { first, members: vec![(place, remainder)] };
        if group.first.overlaps(&seen) {
            let own = group.first.clone();
            for mut other in groups.extract_if(.., |other| other.first.overlaps(&own)) {
                // To move the larger group for each newcomer would take quadratic time.
                if other.members.len() >= group.members.len() {
                    std::mem::swap(&mut group, &mut other);
                }
                group.first.add(&other.first);
                group.members.extend(other.members);
            }
        }
        seen.add(&group.first);
        groups.push(group);
    }
    for group in groups.iter_mut().filter(|group| group.members.len() > 1) {
        sort_by_key(&mut group.members, |&(place, _)| place);
    }
    sort_by_key(&mut groups, |group| group.members[0].0);
    groups.into_iter().map(|group| group.members).collect()
}
