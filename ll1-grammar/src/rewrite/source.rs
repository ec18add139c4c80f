//! What all attempts to factor need to know of the grammar.

use super::factor::Sequels;
use super::thread::{Thread, rivals};
use crate::plain::{NonterminalId, Plain, Production, Role, Symbol};
use crate::sets::Sets;
use crate::token_set::TokenSet;
use crate::util::{IndexVec, graph};
use crate::written::{Fixity, Grammar, Operator};

/// The grammar that attempts read. They write to a copy, so none sees another's work.
pub struct Source<'a> {
    pub grammar: &'a Grammar,
    pub plain: Plain,
    pub sets: Sets,
    /// Higher than that of every nonterminal that it can start with.
    pub height: IndexVec<NonterminalId, usize>,
    pub runs_action: IndexVec<NonterminalId, bool>,
}

impl<'a> Source<'a> {
    pub fn new(grammar: &'a Grammar, plain: Plain) -> Self {
        let sets = Sets::new(&plain);
        let corners = sets.left_corners(&plain);
        let mut height = corners.map(|_| 0);
        for id in graph::components(&corners).into_iter().flatten() {
            height[id] = corners[id].iter().map(|&corner| height[corner] + 1).max().unwrap_or(0);
        }
        let acts = |&id: &NonterminalId| {
            plain.nonterminals[id]
                .productions
                .iter()
                .flat_map(|production| &production.symbols)
                .any(|&symbol| plain.is_action(symbol))
        };
        let runs_action =
            graph::reachable(&graph::reversed(&plain.uses()), corners.ids().filter(acts));
        Self { grammar, plain, sets, height, runs_action }
    }

    /// The position of the first nonterminal in `symbols` that one of its sequels comes after.
    pub fn clash(&self, symbols: &[Symbol], sequels: &Sequels) -> Option<usize> {
        let (mut after, mut clash) = (TokenSet::default(), None);
        for (index, &symbol) in symbols.iter().enumerate().rev() {
            if symbol.nonterminal().is_some_and(|id| sequels[id].overlaps(&after)) {
                clash = Some(index);
            }
            self.sets.prepend_to_first(symbol, &mut after);
        }
        clash
    }

    /// Operators stay apart unless they agree in level and in being non-associative: which of them
    /// may come depends on the place.
    pub fn may_merge<'p>(
        &self,
        mut productions: impl Iterator<Item = &'p Production> + Clone,
    ) -> bool {
        let mut levels = productions.clone().filter_map(|production| {
            match self.plain.nonterminals[production.symbols.first()?.nonterminal()?].role {
                Role::Operator(Operator { level, fixity }) => {
                    Some((level, fixity == Fixity::Nonassoc))
                }
                _ => None,
            }
        });
        let first = levels.next();
        levels.all(|level| Some(level) == first)
            && !productions.any(|production| production.rejects)
    }

    pub fn is_expandable(&self, id: NonterminalId) -> bool {
        let nonterminal = &self.plain.nonterminals[id];
        match nonterminal.role {
            Role::Tighter => false,
            Role::Operators => {
                let threads = nonterminal.productions.iter().cloned().map(Thread::from).collect();
                rivals(threads, &self.sets)
                    .iter()
                    .all(|group| self.may_merge(group.iter().map(|thread| &thread.production)))
            }
            _ => true,
        }
    }
}
