//! Left factoring, wherever `#[rewrite]` allows it.
//!
//! ```text
//! before                              after
//! stmt → var "=" sum {assign}         stmt  → NAME stmt'
//!      | NAME "(" ")" {call}          stmt' → {var} "=" sum {assign}
//! var  → NAME {var}                         | "(" ")" {call}
//! ```
//!
//! `var` is inlined, to bring the common `NAME` to light, and the choice moves behind that. On
//! `x = 1`, both grammars give `x {var} = 1 … {assign}`.
//!
//! This goes beyond the textbook in three ways:
//!
//! - An [`attempt`] inlines rules as deep as it must, and factors through loops and recursion.
//! - Where the productions have different marks inside their common prefix, it [`defer`]s them.
//! - It also removes FIRST/FOLLOW conflicts, which it finds with [`follow_last`] sets.
//!
//! Not every grammar can be factored, and inlining may never end, so all work is counted. What
//! cannot be mended is left as it is, and the table finds the conflict.

mod attempt;
mod defer;
mod follow_last;
mod original;
mod preference;
mod prefix;
mod remainder;
mod suffixes;

use crate::plain::{NonterminalId, Plain};
use crate::sets::Reach;
use crate::util::{CollectVec, PushAll, SortedSet};
use crate::written::{AttributeId, Grammar};
use attempt::{Attempt, Outcome, Strategy};
use follow_last::{FollowLastSets, first_conflict};
use original::Original;
use preference::{Factored, Group};
use remainder::{Remainder, group_with_places};

/// The most times that the whole grammar is factored.
const ROUNDS: usize = 4;
/// The most symbols that one attempt handles.
const WORK_PER_ATTEMPT: usize = 60_000;
/// The most symbols that all the failed attempts of a round handle.
const WASTED_WORK: usize = 600_000;
/// The same two where a search can take over, and so a failure costs only speed.
const WORK_BEFORE_SEARCH: usize = 4_000;
const WASTED_BEFORE_SEARCH: usize = 50_000;
/// What a round costs for each symbol of the grammar, in the steps of the [budget](crate::budget).
/// A symbol that an attempt handles is two thirds of a step.
const STEPS_PER_SYMBOL: usize = 6;

/// Factors `plain`, and adds to `used` each `#[rewrite]` that had a part in it, and to `steps`
/// what that has cost.
pub fn factor(
    grammar: &Grammar,
    plain: Plain,
    used: &mut SortedSet<AttributeId>,
    steps: &mut usize,
) -> Plain {
    if plain.nonterminals.iter().all(|nonterminal| nonterminal.options.rewrite.is_none()) {
        return plain;
    }
    let original = Original::new(grammar, plain);
    let mut follow_last = FollowLastSets::new(&original.plain, &original.sets);
    let mut rounds_left = ROUNDS;
    loop {
        let mut round = Round {
            original: &original,
            follow_last: &follow_last,
            result: original.plain.clone(),
            used,
            waste_left: WASTED_WORK,
            waste_before_search: WASTED_BEFORE_SEARCH,
            has_changed: false,
            work: 0,
        };
        let reached = original
            .plain
            .nonterminals
            .ids()
            .filter(|&id| original.sets.reach[id] != Reach::Nothing);
        let groups = reached.map(|id| (id, round.factor_nonterminal(id))).collect_vec();
        preference::assemble(&mut round.result, groups, &grammar.soft_keywords());
        rounds_left -= 1;

        // Only once `a → X | X Y` has become `a → X (ε | Y)` does it show that `a` can go on with
        // `Y` where it could have ended. If `Y` can also follow `a`, all is done again.
        let Round { result, has_changed, work, .. } = round;
        *steps += work * 2 / 3 + result.size() * STEPS_PER_SYMBOL;
        if !has_changed || rounds_left == 0 || !follow_last.learn_from(&result, &original) {
            return result;
        }
    }
}

/// One pass over all nonterminals.
struct Round<'a> {
    original: &'a Original<'a>,
    follow_last: &'a FollowLastSets,
    result: Plain,
    used: &'a mut SortedSet<AttributeId>,
    /// What is left of [`WASTED_WORK`].
    waste_left: usize,
    /// What is left of [`WASTED_BEFORE_SEARCH`].
    waste_before_search: usize,
    has_changed: bool,
    /// The symbols that all its attempts have handled.
    work: usize,
}

impl Round<'_> {
    fn factor_nonterminal(&mut self, id: NonterminalId) -> Vec<Group> {
        let original = self.original;
        let nonterminal = &original.plain.nonterminals[id];
        let remainders = Remainder::all_of(nonterminal);
        let groups = match nonterminal.options.rewrite {
            Some(_) => group_with_places(remainders, &original.sets),
            // Its productions stay apart, but a `#[rewrite]` rule may yet be inlined into each.
            None => remainders.into_iter().enumerate().map(|member| vec![member]).collect_vec(),
        };
        let factor = |members: Vec<(usize, Remainder)>| {
            let (places, group): (Vec<usize>, Vec<Remainder>) = members.into_iter().unzip();
            let factored = self.factor_group(id, &group);
            let productions = group.into_iter().map(|remainder| remainder.production);
            Group { original: places.into_iter().zip(productions).collect_vec(), factored }
        };
        groups.into_iter().map(factor).collect_vec()
    }

    /// Tries ever more modest strategies on `group`, which are productions of `owner`. `None` if
    /// they need no change, or none succeeds.
    fn factor_group(&mut self, owner: NonterminalId, group: &[Remainder]) -> Option<Factored> {
        let original = self.original;
        let follow_last = self.follow_last.inside(&original.plain.nonterminals[owner]);
        if let [only] = group
            && first_conflict(&only.production.symbols, &follow_last.all, &original.sets).is_none()
        {
            return None;
        }
        if !original.may_merge(group) {
            return None;
        }

        let mut strategies =
            vec![Strategy::Complete(&follow_last.all), Strategy::Complete(&follow_last.unsettled)];
        let has_search = original.plain.nonterminals[owner].options.search.is_some();
        if group.len() > 1 && !has_search {
            strategies.push_all([Strategy::FirstFirst, Strategy::NoInlining]);
        }
        strategies.into_iter().find_map(|strategy| self.attempt(owner, group, strategy))
    }

    /// Runs one attempt, and takes back the nonterminals that it has added if it fails.
    fn attempt(
        &mut self,
        owner: NonterminalId,
        group: &[Remainder],
        strategy: Strategy<'_>,
    ) -> Option<Factored> {
        let count_before = self.result.nonterminals.len();
        let nonterminals = &self.original.plain.nonterminals;
        let searches = |id: &NonterminalId| nonterminals[*id].options.search.is_some();
        let (most, waste_left) = match searches(&owner) {
            true => (WORK_BEFORE_SEARCH, &mut self.waste_before_search),
            false => (WORK_PER_ATTEMPT, &mut self.waste_left),
        };
        let work = match strategy {
            // Nothing grows, so only a very long prefix needs much, and it should get it.
            Strategy::NoInlining => WASTED_WORK,
            _ => most.min(*waste_left),
        };
        let mut attempt = Attempt::new(self.original, &mut self.result, owner, strategy, work);
        let outcome = attempt.run(group.to_vec());
        self.work += work - attempt.work_left();
        let Some(Outcome { productions, has_conflict, inlined, shared }) = outcome else {
            *waste_left = waste_left.saturating_sub(work - attempt.work_left());
            self.result.nonterminals.truncate(count_before);
            return None;
        };

        let has_changed = self.result.nonterminals.len() > count_before || !inlined.is_empty();
        self.has_changed |= has_changed;
        // A conflict that remains gets an error. It would mislead to call the attribute useless.
        if has_changed || has_conflict {
            self.used.extend(nonterminals[owner].options.rewrite);
        }
        self.used.extend(inlined.iter().filter_map(|&id| nonterminals[id].options.rewrite));
        Some(Factored {
            productions,
            suffixes: count_before..self.result.nonterminals.len(),
            shared,
            has_search: searches(&owner) || inlined.iter().any(searches),
        })
    }
}
