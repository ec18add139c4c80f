//! Finds the FIRST/FOLLOW conflicts that inlining can turn into common prefixes.
//!
//! FOLLOW-LAST of a nonterminal is the set of tokens with which it can go on where it could also
//! have ended. There is a conflict wherever one of them can also come after it:
//!
//! ```text
//! before                         after
//! import → path "." "*"          import → NAME more
//! path   → NAME rounds           more   → "." last
//! rounds → "." NAME rounds | ε   last   → NAME more | "*"
//! ```
//!
//! FOLLOW-LAST of `path` is `"."`. In `a.b.*`, `rounds` cannot tell its own `"."` from that of
//! `import`. Once it is inlined, the choice is between `"." NAME rounds "." "*"` and `"." "*"`,
//! which have a common prefix. The example is simplified: it has no marks, which [`super::defer`]
//! deals with, and the real result has a few more nonterminals with a single production.

use super::original::Original;
use crate::plain::{LastResort, Nonterminal, NonterminalId, Plain, Production, Role, Symbol};
use crate::sets::{Endings, Sets};
use crate::token_set::TokenSet;
use crate::util::IndexVec;

/// FOLLOW-LAST of each nonterminal, or the part of it that an attempt is to act on.
pub type FollowLast = IndexVec<NonterminalId, TokenSet>;

/// A conflict may be removed if either of its two rules has `#[rewrite]`: the outer one, in which
/// the token follows, or the inner one, which could go on with it.
pub struct FollowLastSets {
    /// For an outer rule with the attribute.
    from_any_rule: Goals,
    /// For one without.
    from_rewrite_rules: Goals,
}

/// The conflicts to remove, for a first attempt and for a more modest one.
pub struct Goals {
    pub all: FollowLast,
    /// Without those that `#[greedy]` or `#[lookahead]` may settle in the table.
    pub unsettled: FollowLast,
}

impl FollowLastSets {
    pub fn new(plain: &Plain, sets: &Sets) -> Self {
        let endings = &Endings::new(plain, sets);
        Self {
            from_any_rule: Goals::new(endings, &|_| true),
            from_rewrite_rules: Goals::new(endings, &|inner| inner.options.rewrite.is_some()),
        }
    }

    /// The sets that count in the productions of `outer`.
    pub fn inside(&self, outer: &Nonterminal) -> &Goals {
        if outer.options.rewrite.is_some() { &self.from_any_rule } else { &self.from_rewrite_rules }
    }

    /// Adds what shows only in the `factored` grammar, and says whether a set has grown that
    /// overlaps the FOLLOW of its nonterminal.
    pub fn learn_from(&mut self, factored: &Plain, original: &Original<'_>) -> bool {
        let found = Self::new(factored, &Sets::only_first(factored));
        let mut may_conflict = false;
        for (known, found) in [
            (&mut self.from_any_rule.all, &found.from_any_rule.all),
            (&mut self.from_any_rule.unsettled, &found.from_any_rule.unsettled),
            (&mut self.from_rewrite_rules.all, &found.from_rewrite_rules.all),
            (&mut self.from_rewrite_rules.unsettled, &found.from_rewrite_rules.unsettled),
        ] {
            for id in known.ids() {
                let has_grown = known[id].add(&found[id]);
                may_conflict |= has_grown && known[id].overlaps(&original.sets.follow[id]);
            }
        }
        may_conflict
    }
}

impl Goals {
    /// Only the choices of the nonterminals that `counts` accepts add tokens.
    fn new(endings: &Endings<'_>, counts: &dyn Fn(&Nonterminal) -> bool) -> Self {
        let is_settled = |inner: &Nonterminal, ending: &Production| {
            ending.last_resort != LastResort::No
                || inner.options.lookahead.is_some()
                || inner.options.search.is_some()
        };
        Self {
            all: without_operators(endings, &|inner, _| counts(inner)),
            unsettled: without_operators(endings, &|inner, ending| {
                counts(inner) && !is_settled(inner, ending)
            }),
        }
    }
}

/// [`Endings::follow_last`], but for the loops over operators. To inline one of those would move only
/// the first of any number of operators.
fn without_operators(
    endings: &Endings<'_>,
    counts: &dyn Fn(&Nonterminal, &Production) -> bool,
) -> FollowLast {
    let is_operator_loop =
        |nonterminal: &Nonterminal| matches!(nonterminal.role, Role::Operators | Role::Tighter);
    let mut follow_last =
        endings.follow_last(&|inner, ending| !is_operator_loop(inner) && counts(inner, ending));
    for (id, nonterminal) in endings.plain.nonterminals.entries() {
        if is_operator_loop(nonterminal) {
            follow_last[id] = TokenSet::default();
        }
    }
    follow_last
}

/// The index of the first nonterminal in `symbols` that could go on with a token with which the
/// symbols after it can start.
pub fn first_conflict(symbols: &[Symbol], follow_last: &FollowLast, sets: &Sets) -> Option<usize> {
    let mut after = TokenSet::default();
    let mut conflict = None;
    let mut index = symbols.len();
    while index > 0 {
        index -= 1;
        if matches!(symbols[index], Symbol::Nonterminal(id) if follow_last[id].overlaps(&after)) {
            conflict = Some(index);
        }
        sets.prepend_to_first(symbols[index], &mut after);
    }
    conflict
}
