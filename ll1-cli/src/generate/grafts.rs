//! Finds short ways from the nodes of a derivation to productions that are still wanted.

use std::ops::Range;

use ll1_grammar::plain::NonterminalId;

use super::costs::{Cost, TOKEN};
use super::derivation::{LONGEST, Route, Step};
use super::productions::ProductionId;
use super::ways::{Way, Ways};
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

impl Workshop<'_> {
    /// Up to `most` grafts to the nearest wanted productions, at sites that do not overlap. It looks
    /// through `reach` nonterminals. Some noise in the costs lets another call find other routes.
    pub fn plan<'a>(
        &mut self,
        sites: &'a [Site],
        is_wanted: impl Fn(ProductionId) -> bool,
        most: usize,
        reach: usize,
    ) -> Vec<Graft<'a>> {
        let productions = self.productions;
        let mut ways = Ways::new(productions, &self.deriver.costs);
        self.spend(productions.of.len() / 256);
        for site in sites {
            let cost = site.cost + self.noise();
            ways.offer(site.nonterminal, Way { cost, source: site, last_turn: None });
        }
        let mut grafts: Vec<Graft<'a>> = Vec::new();
        for _ in 0..reach {
            let Some((id, site)) = ways.advance(|| self.noise()) else { break };
            self.spend(1 + productions.of[id].len() / 8);
            let wanted = productions.of[id].iter().copied().filter(|&it| is_wanted(it));
            let is_apart = |other: &Graft<'_>| {
                other.site.steps.end <= site.steps.start || site.steps.end <= other.site.steps.start
            };
            if let Some(goal) = self.random.pick(&Vec::from_iter(wanted))
                && grafts.iter().all(is_apart)
            {
                let mut turns = Vec::from_iter(ways.turns_back(id));
                turns.reverse();
                grafts.push(Graft { site, route: Route { turns, goal, precedent: None } });
                if grafts.len() == most {
                    break;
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

    fn noise(&mut self) -> Cost {
        self.random.below(TOKEN as usize) as Cost
    }
}
