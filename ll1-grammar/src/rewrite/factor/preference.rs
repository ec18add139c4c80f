//! Takes back factoring that would change which tree a search prefers.
//!
//! ```text
//! before                     after
//! s → xs X "!" | xs "!"      s → xs (X "!" | "!")
//! ```
//!
//! On `X !`, both arms fit, and the first must win. After factoring, the choices inside `xs` come
//! first: it goes on, takes the `X`, and leaves only the second arm. So factoring is kept only where
//! it has left nothing to search for: not in what it made, nor in a nonterminal that it shares.

use std::ops::Range;

use crate::plain::{LastResort, NonterminalId, Plain, Production};
use crate::sets::Sets;
use crate::token_set::TokenSet;
use crate::util::{CollectVec, Idx, IndexVec, PushAll, graph, sort_by_key};
use crate::written::TerminalId;

/// To take back one group can spoil another. After so many passes, all are taken back.
const PASSES: usize = 6;

/// Productions of one nonterminal that start alike, with what factoring has made of them.
pub struct Group {
    /// Each with its index among the productions of the owner.
    pub original: Vec<(usize, Production)>,
    pub factored: Option<Factored>,
}

pub struct Factored {
    pub productions: Vec<Production>,
    /// The indices of the nonterminals that were added for it.
    pub suffixes: Range<usize>,
    /// The nonterminals that it matches once for several productions.
    pub shared: Vec<NonterminalId>,
    /// Whether a rule with a search is the owner, or has been inlined.
    pub has_search: bool,
}

/// Gives each nonterminal of `plain` the productions of its `groups`.
pub fn assemble(
    plain: &mut Plain,
    mut groups: Vec<(NonterminalId, Vec<Group>)>,
    soft: &[(TerminalId, TerminalId)],
) {
    for pass in 0.. {
        for (owner, groups) in &groups {
            let keeps_order = plain.nonterminals[*owner].options.search.is_some();
            plain.nonterminals[*owner].productions = productions(groups, keeps_order);
        }
        let all = groups.iter().flat_map(|(_, groups)| groups);
        if !all.flat_map(|group| &group.factored).any(|factored| factored.has_search) {
            return;
        }

        let sets = Sets::new(plain);
        let contested: IndexVec<NonterminalId, TokenSet> =
            plain.nonterminals.ids().map(|id| contested(plain, &sets, id, soft)).collect();
        let searching = plain.nonterminals.entries().filter(|&(id, nonterminal)| {
            nonterminal.options.search.is_some() && !contested[id].is_empty()
        });
        let leads_to_search =
            graph::reachable(&graph::reversed(&plain.uses()), searching.map(|(id, _)| id));
        let mut has_changed = false;
        for (owner, groups) in &mut groups {
            let owner_searches = plain.nonterminals[*owner].options.search.is_some();
            let is_spoilt = |factored: &mut Factored| {
                let starts = |production: &Production| sets.first_of(&production.symbols);
                let is_open = |production: &Production| {
                    starts(production).with_keywords(soft).overlaps(&contested[*owner])
                        || sets.all_nullable(&production.symbols) && !contested[*owner].is_empty()
                };
                factored.has_search
                    && (pass >= PASSES
                        || factored
                            .suffixes
                            .clone()
                            .any(|id| !contested[NonterminalId::new(id)].is_empty())
                        || owner_searches && factored.productions.iter().any(is_open)
                        || owner_searches && factored.shared.iter().any(|&id| leads_to_search[id]))
            };
            for group in groups {
                has_changed |= group.factored.take_if(is_spoilt).is_some();
            }
        }
        if !has_changed {
            return;
        }
    }
}

fn productions(groups: &[Group], keeps_order: bool) -> Vec<Production> {
    let mut productions: Vec<(usize, Production)> = Vec::new();
    for Group { original, factored } in groups {
        match factored {
            Some(factored) => {
                productions
                    .push_all(factored.productions.iter().map(|it| (original[0].0, it.clone())));
            }
            None => productions.extend_from_slice(original),
        }
    }
    if keeps_order {
        sort_by_key(&mut productions, |&(index, _)| index);
    }
    productions.into_iter().map(|(_, production)| production).collect_vec()
}

/// The tokens that predict several productions of `id`, unless precedence alone decides them.
fn contested(
    plain: &Plain,
    sets: &Sets,
    id: NonterminalId,
    soft: &[(TerminalId, TerminalId)],
) -> TokenSet {
    let mut seen = TokenSet::default();
    let mut contested = TokenSet::default();
    for production in &plain.nonterminals[id].productions {
        let mut predict = sets.first_of(&production.symbols);
        if sets.all_nullable(&production.symbols)
            && production.last_resort != LastResort::ByPrecedence
        {
            predict.add(&sets.follow[id]);
        }
        let predict = predict.with_keywords(soft);
        contested.add(&seen.intersection(&predict));
        seen.add(&predict);
    }
    contested
}
