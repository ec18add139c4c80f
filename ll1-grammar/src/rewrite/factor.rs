//! Factors out common prefixes, wherever `#[rewrite]` allows it and an [attempt](super::attempt)
//! succeeds. What it cannot mend it leaves as it is, for the table to find.

use super::attempt::{Attempt, Outcome};
use super::source::Source;
use super::thread::{Thread, rivals};
use crate::plain::{LastResort, Nonterminal, NonterminalId, Plain, Production, Role};
use crate::sets::{Reach, Sets};
use crate::token_set::TokenSet;
use crate::util::{IndexVec, SortedSet};
use crate::written::{AttributeId, Grammar};

/// Factoring a rule can show that it has more sequels than it seemed; then all is done again.
const ROUNDS: usize = 4;
/// The most symbols that one attempt handles, and that all that fail do.
const WORK_PER_ATTEMPT: usize = 60_000;
const WASTED_WORK: usize = 600_000;

/// The tokens with which each nonterminal can go on where it could also have ended. If one of them
/// comes after it, the two are told apart by writing the nonterminal out in that place.
pub type Sequels = IndexVec<NonterminalId, TokenSet>;

pub fn factor(grammar: &Grammar, plain: Plain, used: &mut SortedSet<AttributeId>) -> Plain {
    if plain.nonterminals.iter().all(|nonterminal| nonterminal.options.rewrite.is_none()) {
        return plain;
    }
    let source = Source::new(grammar, plain);
    let mut sequels = all_sequels(&source.plain, &source.sets);
    let mut result = source.plain.clone();
    for round in 1.. {
        let mut factoring = Factoring {
            source: &source,
            result,
            sequels: &sequels,
            used,
            patience: WASTED_WORK,
            has_changed: false,
        };
        source.plain.nonterminals.ids().for_each(|id| factoring.nonterminal(id));
        result = factoring.result;
        if !factoring.has_changed || round == ROUNDS {
            break;
        }
        let mut is_news = false;
        for (known, found) in sequels.iter_mut().zip(all_sequels(&result, &Sets::new(&result))) {
            for id in source
                .plain
                .nonterminals
                .ids()
                .filter(|&id| !is_operator_tail(&source.plain.nonterminals[id]))
            {
                is_news |= known[id].add(&found[id]) && known[id].overlaps(&source.sets.follow[id]);
            }
        }
        if !is_news {
            break;
        }
        result = source.plain.clone();
    }
    result
}

/// All sequels, and those that no other attribute can settle; then the same two for only the
/// sequels that come from a `#[rewrite]` rule.
fn all_sequels(plain: &Plain, sets: &Sets) -> [Sequels; 4] {
    [(false, false), (false, true), (true, false), (true, true)].map(
        |(only_rewritten, only_unsettled)| {
            let mut sequels = sets.follow_last(plain, |nonterminal, end| {
                let is_settled =
                    end.last_resort != LastResort::No || nonterminal.options.lookahead.is_some();
                !(is_operator_tail(nonterminal)
                    || only_rewritten && nonterminal.options.rewrite.is_none()
                    || only_unsettled && is_settled)
            });
            for (id, _) in plain
                .nonterminals
                .entries()
                .filter(|(_, nonterminal)| is_operator_tail(nonterminal))
            {
                sequels[id] = TokenSet::default();
            }
            sequels
        },
    )
}

/// Writing one of these out would only move the first of any number of operators.
fn is_operator_tail(nonterminal: &Nonterminal) -> bool {
    matches!(nonterminal.role, Role::Operators | Role::Tighter)
}

struct Factoring<'a> {
    source: &'a Source<'a>,
    result: Plain,
    sequels: &'a [Sequels; 4],
    used: &'a mut SortedSet<AttributeId>,
    /// How much more work may be wasted.
    patience: usize,
    has_changed: bool,
}

impl Factoring<'_> {
    fn nonterminal(&mut self, id: NonterminalId) {
        let source = self.source;
        let nonterminal = &source.plain.nonterminals[id];
        if source.sets.reach[id] == Reach::Nothing {
            return;
        }
        let threads: Vec<Thread> =
            nonterminal.productions.iter().cloned().map(Thread::from).collect();
        let groups = match nonterminal.options.rewrite {
            Some(_) => rivals(threads, &source.sets),
            None => threads.into_iter().map(|thread| vec![thread]).collect(),
        };
        let productions = groups.into_iter().flat_map(|group| {
            self.group(id, &group)
                .unwrap_or_else(|| group.into_iter().map(|thread| thread.production).collect())
        });
        self.result.nonterminals[id].productions = productions.collect();
    }

    /// Tries ever more modest ways to factor `group`, until one leaves no conflict of its own.
    fn group(&mut self, owner: NonterminalId, group: &[Thread]) -> Option<Vec<Production>> {
        let (source, rewrite) =
            (self.source, self.source.plain.nonterminals[owner].options.rewrite);
        let sequels = &self.sequels[if rewrite.is_some() { 0..2 } else { 2..4 }];
        let is_fine = matches!(group, [only] if source.clash(&only.production.symbols, &sequels[0]).is_none());
        if is_fine || !source.may_merge(group.iter().map(|thread| &thread.production)) {
            return None;
        }

        let ladder =
            [(Some(&sequels[0]), true), (Some(&sequels[1]), true), (None, true), (None, false)];
        let rungs = if group.len() == 1 { 2 } else { 4 };
        for (sequels, may_expand) in ladder.into_iter().take(rungs) {
            let count = self.result.nonterminals.len();
            // Without expansion nothing grows, so only a very long prefix needs much.
            let work = if may_expand { WORK_PER_ATTEMPT.min(self.patience) } else { WASTED_WORK };
            let mut attempt =
                Attempt::new(source, &mut self.result, owner, sequels, may_expand, work);
            match attempt.run(group.to_vec()) {
                Some(Outcome { productions, is_clean, expanded })
                    if is_clean || sequels.is_none() =>
                {
                    if self.result.nonterminals.len() > count || !expanded.is_empty() {
                        let inlined = expanded
                            .iter()
                            .filter_map(|&id| source.plain.nonterminals[id].options.rewrite);
                        self.used.extend(rewrite.into_iter().chain(inlined));
                        self.has_changed = true;
                    }
                    // An ambiguity is not for want of the attribute.
                    self.used.extend(rewrite.filter(|_| !is_clean));
                    return Some(productions);
                }
                _ => self.patience = self.patience.saturating_sub(work - attempt.work_left()),
            }
            self.result.nonterminals.truncate(count);
        }
        None
    }
}
