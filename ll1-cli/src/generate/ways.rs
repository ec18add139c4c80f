//! The cheapest ways down from some nonterminals to all others, by Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ll1_grammar::plain::NonterminalId;
use ll1_grammar::util::IndexVec;

use super::costs::{Cost, Costs, IMPOSSIBLE};
use super::productions::{Dot, Productions};

/// `S` tells the starting points apart.
pub struct Ways<'a, S> {
    productions: &'a Productions,
    costs: &'a Costs,
    best: IndexVec<NonterminalId, Option<Way<S>>>,
    open: BinaryHeap<Reverse<(Cost, NonterminalId)>>,
}

#[derive(Clone, Copy)]
pub struct Way<S> {
    pub cost: Cost,
    pub source: S,
    /// `None` at the source itself.
    pub last_turn: Option<Dot>,
}

impl<'a, S: Copy> Ways<'a, S> {
    pub fn new(productions: &'a Productions, costs: &'a Costs) -> Self {
        let best = IndexVec::filled(None, productions.of.len());
        Self { productions, costs, best, open: BinaryHeap::new() }
    }

    pub fn offer(&mut self, id: NonterminalId, way: Way<S>) {
        if self.best[id].is_none_or(|known| way.cost < known.cost) {
            self.best[id] = Some(way);
            self.open.push(Reverse((way.cost, id)));
        }
    }

    /// The nearest nonterminal that has not been given yet. Each turn out of it costs `toll` more.
    pub fn advance(&mut self, mut toll: impl FnMut() -> Cost) -> Option<(NonterminalId, S)> {
        let (id, Way { cost, source, .. }) = loop {
            let Reverse((cost, id)) = self.open.pop()?;
            if let Some(way) = self.best[id].filter(|way| way.cost == cost) {
                break (id, way);
            }
        };
        let productions = self.productions;
        for &production in &productions.of[id] {
            let surcharge = self.costs.surcharge(productions, production);
            for (index, symbol) in productions.all[production].symbols.iter().enumerate() {
                if let Some(inner) = symbol.nonterminal().filter(|_| surcharge < IMPOSSIBLE) {
                    let cost = cost.saturating_add(surcharge).saturating_add(1 + toll());
                    self.offer(
                        inner,
                        Way { cost, source, last_turn: Some(Dot { production, index }) },
                    );
                }
            }
        }
        Some((id, source))
    }

    pub fn reaches(&self, id: NonterminalId) -> bool {
        self.best[id].is_some()
    }

    /// The turns of the way to `id`, the last first.
    pub fn turns_back(&self, id: NonterminalId) -> impl Iterator<Item = Dot> {
        let before = |id: NonterminalId| self.best[id]?.last_turn;
        std::iter::successors(before(id), move |turn| {
            before(self.productions.all[turn.production].owner)
        })
    }
}
