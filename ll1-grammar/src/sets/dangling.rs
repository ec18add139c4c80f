//! Gives an optional part after a right operand to the nearest infix operator.
//!
//! ```text
//! #[prefix(1)] "NOT" e,
//! #[left(2)]   e "LIKE" e ("ESCAPE" e)?,
//! ```
//!
//! In `a LIKE NOT b LIKE c ESCAPE d`, the inner `LIKE` could skip its option and leave `ESCAPE` to
//! the outer one. That makes no further input valid, since the two options match the same. So
//! `ESCAPE` is taken out of FOLLOW of the option, unless it can also follow for some other reason,
//! which is then a conflict like any other.

use super::Sets;
use crate::plain::{NonterminalId, Plain, Position, Role, Symbol};
use crate::token_set::TokenSet;
use crate::util::{HashSet, IndexVec, PushAll, SortedSet};

/// The most steps for all parts of a grammar. Past it, their conflicts stand.
const WORK: usize = 200_000;
/// Two parts that are alike down to this depth, and go deeper, count as different.
const DEPTH: usize = 4;

impl Sets {
    pub(super) fn settle_dangling_parts(&mut self, plain: &Plain) {
        if plain.continuations.is_empty() {
            return;
        }
        let occurrences = self.occurrences(plain);
        let continuations: SortedSet<_> = plain.continuations.iter().map(|it| it.part).collect();
        let mut work = 0;
        for part in self.empty_parts(plain, continuations.iter().copied()) {
            let contested = self.first[part].intersection(&self.follow[part]);
            if !contested.is_empty()
                && let Some(others) =
                    self.other_followers(plain, part, &continuations, &occurrences, &mut work)
            {
                self.follow[part] = self.follow[part].without(&contested.without(&others));
            }
        }
    }

    /// What can follow `part`, but for the start of the same part after an operand that holds it.
    fn other_followers(
        &self,
        plain: &Plain,
        part: NonterminalId,
        continuations: &SortedSet<NonterminalId>,
        occurrences: &IndexVec<NonterminalId, Vec<Position>>,
        work: &mut usize,
    ) -> Option<TokenSet> {
        let mut followers = TokenSet::default();
        let mut seen = HashSet::default();
        // What can end with `part`, and whether a right operand lies between the two.
        let mut open = vec![(part, false)];
        while let Some((id, is_nested)) = open.pop() {
            let is_nested = is_nested || plain.nonterminals[id].role == Role::Tighter;
            if !seen.insert((id, is_nested)) {
                continue;
            }
            for &position in &occurrences[id] {
                let rest = &plain.production_at(position).symbols[position.index + 1..];
                for &symbol in self.leading(rest) {
                    *work += 1;
                    match symbol.nonterminal() {
                        Some(next) if is_nested && continuations.contains(&next) => {
                            self.add_first_of_others(plain, next, part, &mut followers);
                        }
                        _ => self.add_first(symbol, &mut followers),
                    }
                }
                if self.all_nullable(rest) {
                    open.push((position.nonterminal, is_nested));
                }
            }
            if *work > WORK {
                return None;
            }
        }
        Some(followers)
    }

    /// Adds FIRST of the nullable `id`, without what it has from parts that are like `part`.
    fn add_first_of_others(
        &self,
        plain: &Plain,
        id: NonterminalId,
        part: NonterminalId,
        first: &mut TokenSet,
    ) {
        for inner in self.empty_parts(plain, [id]) {
            if !are_alike(plain, inner, part, DEPTH) {
                let productions = plain.nonterminals[inner].productions.iter();
                for production in productions.filter(|it| !self.all_nullable(&it.symbols)) {
                    first.add(&self.first_of(&production.symbols));
                }
            }
        }
    }

    /// The nullable `roots`, and all that they go through when they match nothing.
    fn empty_parts(
        &self,
        plain: &Plain,
        roots: impl IntoIterator<Item = NonterminalId>,
    ) -> Vec<NonterminalId> {
        let mut parts = Vec::new();
        let mut seen = HashSet::default();
        let mut open = Vec::from_iter(roots);
        while let Some(id) = open.pop() {
            if seen.insert(id) {
                parts.push(id);
                let productions = plain.nonterminals[id].productions.iter();
                let empty = productions.filter(|it| self.all_nullable(&it.symbols));
                open.push_all(empty.flat_map(|production| production.nonterminals()));
            }
        }
        parts
    }
}

/// Whether two nonterminals are written alike, and so match the same.
fn are_alike(plain: &Plain, one: NonterminalId, other: NonterminalId, depth: usize) -> bool {
    if one == other {
        return true;
    }
    let pair = [one, other].map(|id| &plain.nonterminals[id]);
    if depth == 0 || pair.iter().any(|nonterminal| nonterminal.role != Role::Part) {
        return false;
    }
    let symbols_agree = |symbols: (&Symbol, &Symbol)| match symbols {
        (&Symbol::Nonterminal(left), &Symbol::Nonterminal(right)) => {
            (left, right) == (one, other) || are_alike(plain, left, right, depth - 1)
        }
        (left, right) => left.bare() == right.bare() || left.is_mark() && right.is_mark(),
    };
    pair[0].productions.len() == pair[1].productions.len()
        && pair[0].productions.iter().zip(&pair[1].productions).all(|(left, right)| {
            left.symbols.len() == right.symbols.len()
                && left.symbols.iter().zip(&right.symbols).all(symbols_agree)
        })
}
