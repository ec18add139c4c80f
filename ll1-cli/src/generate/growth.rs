//! Makes a valid text take more productions, by replacing the parts that it can spare.

use std::collections::{HashMap, HashSet};

use super::costs::{Cost, TOKEN};
use super::derivation::{Step, ends};
use super::grafts::{Graft, Site};
use super::productions::{ProductionId, ProductionSet};
use super::workshop::{Specimen, Workshop};

/// How often a node is replaced in vain, and how often a production is aimed at, for one text.
const FAILURES_OF_SITE: u8 = 12;
const FAILURES_OF_GOAL: u8 = 16;
/// The cost of a site for each production that would be lost with it, and for each failure.
const LOSS: Cost = 64 * TOKEN;

#[derive(Clone, Copy)]
pub struct Limits {
    /// A text is left as it is once it has so many tokens, and twice as many as at first.
    pub tokens: usize,
    /// So is one after so many failures in a row.
    pub failures: usize,
    /// How many nonterminals are looked through for something to add.
    pub reach: usize,
}

impl Workshop<'_> {
    /// A specimen that takes at least as many of the `wanted` productions as `best`.
    pub fn grow(&mut self, mut best: Specimen, wanted: &ProductionSet, limits: Limits) -> Specimen {
        let mut misses: HashMap<ProductionId, u8> = HashMap::new();
        // Each trial parses the whole text, so a long one has to grow in many places at once.
        let mut batch = 1;
        let mut failures = 0;
        let most_tokens = limits.tokens.max(2 * best.token_count);
        while best.token_count < most_tokens && failures < limits.failures && !self.is_exhausted() {
            let sites = self.sites(&best, wanted);
            let is_wanted = |id: ProductionId| {
                wanted[id]
                    && !best.takes(id)
                    && misses.get(&id).is_none_or(|&it| it < FAILURES_OF_GOAL)
            };
            let mut grafts = self.plan(&sites, is_wanted, batch, limits.reach);
            if grafts.is_empty() {
                break;
            }
            for Graft { route, .. } in &mut grafts {
                let is_hard = misses.contains_key(&route.goal) && !self.random.one_in(3);
                route.precedent = self.precedents.of(route.goal).filter(|_| is_hard).map(Vec::from);
            }
            let spare = self.random.below(2 + failures.min(8));
            let steps = self.grafted(&best.steps, &grafts, spare);
            let new = self.examine(steps);
            // A valid text that is no better shows that the site cannot be spared.
            let blame = if new.is_some() { 4 } else { 1 };
            match new.filter(|new| new.gain(wanted) > best.gain(wanted)) {
                Some(new) => {
                    for graft in grafts.iter().filter(|graft| !new.takes(graft.route.goal)) {
                        *misses.entry(graft.route.goal).or_default() += 1;
                    }
                    batch = (2 * grafts.len()).min(1 + new.token_count / 16);
                    (best, failures) = (new, 0);
                }
                None if grafts.len() > 1 => batch = grafts.len() / 2,
                None => {
                    failures += 1;
                    *misses.entry(grafts[0].route.goal).or_default() += 1;
                    if let Step::Node { failures, .. } = &mut best.steps[grafts[0].site.steps.start]
                    {
                        *failures += blame;
                    }
                }
            }
        }
        best
    }

    /// The nodes of `specimen`, each with a cost for the `wanted` productions that it holds.
    fn sites(&mut self, specimen: &Specimen, wanted: &ProductionSet) -> Vec<Site> {
        let productions = self.productions;
        self.spend(specimen.steps.len() / 4);
        // What replaces the end of a recursion will end in the same way.
        let comes_back = |id: ProductionId| {
            self.deriver.costs.surcharge(productions, id) == 0
                && productions.is_recursive(productions.all[id].owner)
        };
        let mut seen = HashSet::new();
        let mut held_before: Vec<Cost> = vec![0];
        for (index, step) in specimen.steps.iter().enumerate() {
            let is_held = step
                .production()
                .is_some_and(|id| wanted[id] && seen.insert(id) && !comes_back(id));
            held_before.push(held_before[index] + Cost::from(is_held));
        }
        let nodes = specimen.steps.iter().zip(ends(productions, &specimen.steps)).enumerate();
        let sites = nodes.filter_map(|(start, (step, end))| {
            let Step::Node { production, failures: failures @ ..FAILURES_OF_SITE } = *step else {
                return None;
            };
            let cost = (held_before[end] - held_before[start] + Cost::from(failures)) * LOSS;
            Some(Site { steps: start..end, nonterminal: productions.all[production].owner, cost })
        });
        sites.collect()
    }
}
