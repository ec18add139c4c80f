//! Finds short ways from the nodes of a derivation to productions that are still wanted.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::ops::Range;

use ll1_grammar::plain::NonterminalId;

use super::costs::{Cost, IMPOSSIBLE};
use super::derivation::{LONGEST, Route, Step};
use super::productions::{Dot, ProductionId};
use super::workshop::Workshop;

/// A node of a derivation that may be replaced.
pub struct Site {
    /// The steps of the node and its descendants.
    pub steps: Range<usize>,
    pub nonterminal: NonterminalId,
    /// How much it is worth to keep.
    pub cost: Cost,
}

/// The plan to derive a site anew.
pub struct Graft<'a> {
    pub site: &'a Site,
    pub route: Route,
}

/// The cheapest known way to a nonterminal.
#[derive(Clone, Copy)]
struct Way<'a> {
    cost: Cost,
    site: &'a Site,
    last_turn: Option<Dot>,
}

impl Workshop<'_> {
    /// Up to `most` grafts to the nearest wanted productions, at sites that do not overlap. Each turn
    /// costs up to `noise` more at random, so that another call finds other routes.
    pub fn plan<'a>(
        &mut self,
        sites: &'a [Site],
        is_wanted: impl Fn(ProductionId) -> bool,
        most: usize,
        noise: Cost,
    ) -> Vec<Graft<'a>> {
        let productions = self.productions;
        let mut ways = Ways::default();
        for site in sites {
            let cost = site.cost + self.random.below(noise as usize) as Cost;
            ways.offer(site.nonterminal, Way { cost, site, last_turn: None });
        }
        let mut grafts: Vec<Graft<'a>> = Vec::new();
        while let Some((id, Way { cost, site, .. })) = ways.next() {
            self.spend(1 + productions.of[id].len() / 4);
            let is_possible =
                |&it: &ProductionId| self.deriver.costs.of_production[it] < IMPOSSIBLE;
            let possible = Vec::from_iter(productions.of[id].iter().copied().filter(is_possible));
            let wanted = Vec::from_iter(possible.iter().copied().filter(|&it| is_wanted(it)));
            let is_apart = |other: &Graft<'_>| {
                other.site.steps.end <= site.steps.start || site.steps.end <= other.site.steps.start
            };
            if let Some(goal) = self.random.pick(&wanted).filter(|_| grafts.iter().all(is_apart)) {
                let before =
                    |turn: &Dot| ways.best[&productions.all[turn.production].owner].last_turn;
                let mut turns =
                    Vec::from_iter(std::iter::successors(ways.best[&id].last_turn, before));
                turns.reverse();
                grafts.push(Graft { site, route: Route { turns, goal, precedent: None } });
                if grafts.len() == most {
                    break;
                }
            }
            for production in possible {
                let cost =
                    cost.saturating_add(self.deriver.costs.surcharge(productions, production));
                for (index, symbol) in productions.all[production].symbols.iter().enumerate() {
                    let Some(inner) = symbol.nonterminal() else { continue };
                    let cost = cost.saturating_add(1 + self.random.below(noise as usize) as Cost);
                    ways.offer(
                        inner,
                        Way { cost, site, last_turn: Some(Dot { production, index }) },
                    );
                }
            }
        }
        grafts.sort_by_key(|graft| graft.site.steps.start);
        grafts
    }

    /// `steps` with `grafts` made, each with about `spare` tokens more than it needs.
    pub fn grafted(&mut self, steps: &[Step], grafts: &[Graft<'_>], spare: usize) -> Vec<Step> {
        let mut result = Vec::new();
        let mut kept_from = 0;
        for Graft { site, route } in grafts {
            result.extend_from_slice(&steps[kept_from..site.steps.start]);
            result.extend(self.deriver.derive(
                site.nonterminal,
                Some(route),
                spare,
                &mut self.random,
            ));
            kept_from = site.steps.end;
            // The result will be refused for its length, so the rest need not be made.
            if result.len() > LONGEST {
                break;
            }
        }
        result.extend_from_slice(&steps[kept_from..]);
        result
    }
}

/// The state of Dijkstra's algorithm.
#[derive(Default)]
struct Ways<'a> {
    best: HashMap<NonterminalId, Way<'a>>,
    open: BinaryHeap<Reverse<(Cost, NonterminalId)>>,
}

impl<'a> Ways<'a> {
    fn offer(&mut self, id: NonterminalId, way: Way<'a>) {
        if self.best.get(&id).is_none_or(|known| way.cost < known.cost) {
            self.best.insert(id, way);
            self.open.push(Reverse((way.cost, id)));
        }
    }

    fn next(&mut self) -> Option<(NonterminalId, Way<'a>)> {
        loop {
            let Reverse((cost, id)) = self.open.pop()?;
            if self.best[&id].cost == cost {
                return Some((id, self.best[&id]));
            }
        }
    }
}
