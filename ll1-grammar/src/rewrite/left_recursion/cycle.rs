//! A strongly connected component of the graph of left corners.

use crate::plain::{NonterminalId, Plain, Production, Symbol};
use crate::sets::Sets;

/// Nonterminals that can all start with one another.
pub struct Cycle<'a> {
    /// In ascending order. A *member* is an index into these.
    pub members: &'a [NonterminalId],
    pub sets: &'a Sets,
}

/// A member of the cycle that a production can start with.
#[derive(Clone, Copy)]
pub struct Recursion {
    pub member: usize,
    /// Its place among the production's symbols. All that stands before it can be empty.
    pub index: usize,
}

impl<'a> Cycle<'a> {
    pub fn new(members: &'a [NonterminalId], sets: &'a Sets) -> Self {
        debug_assert!(!members.is_empty() && members.is_sorted());
        Self { members, sets }
    }

    /// Which member `symbol` is, if any.
    pub fn member(&self, symbol: Symbol) -> Option<usize> {
        self.members.binary_search(&symbol.nonterminal()?).ok()
    }

    /// The productions of all members, each with the member that it belongs to.
    pub fn productions<'p>(
        &self,
        plain: &'p Plain,
    ) -> impl Iterator<Item = (usize, &'p Production)> {
        self.members.iter().enumerate().flat_map(|(member, &id)| {
            plain.nonterminals[id].productions.iter().map(move |production| (member, production))
        })
    }

    pub fn recursions(&self, production: &Production) -> impl Iterator<Item = Recursion> {
        let leading = self.sets.leading(&production.symbols).iter().enumerate();
        leading
            .filter_map(|(index, &symbol)| Some(Recursion { member: self.member(symbol)?, index }))
    }

    /// Ends the recursion by putting a stand-in terminal before each production that takes part.
    /// That changes the language, but no parser is made of a grammar with an error.
    pub fn cut(&self, plain: &mut Plain) {
        for &id in self.members {
            let mut productions = std::mem::take(&mut plain.nonterminals[id].productions);
            for production in &mut productions {
                if self.recursions(production).next().is_some() {
                    production.symbols.insert(0, plain.stand_in());
                }
            }
            plain.nonterminals[id].productions = productions;
        }
    }
}
