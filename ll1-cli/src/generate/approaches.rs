//! Routes from the start rule to a production.

use ll1_grammar::plain::NonterminalId;
use ll1_grammar::util::IndexVec;

use super::costs::Costs;
use super::derivation::Route;
use super::productions::{Dot, ProductionId, Productions};
use super::random::Random;
use super::ways::{Way, Ways};

pub struct Approaches<'a> {
    productions: &'a Productions,
    shortest: Ways<'a, ()>,
    /// The places at which the start rule can get to each nonterminal.
    uses: IndexVec<NonterminalId, Vec<Dot>>,
}

impl<'a> Approaches<'a> {
    pub fn new(productions: &'a Productions, costs: &'a Costs, start: NonterminalId) -> Self {
        let mut shortest = Ways::new(productions, costs);
        shortest.offer(start, Way { cost: 0, source: (), last_turn: None });
        let mut uses = productions.of.map(|_| Vec::new());
        while let Some((id, ())) = shortest.advance(|| 0) {
            for &production in &productions.of[id] {
                let symbols = productions.all[production].symbols.iter().enumerate();
                for (index, inner) in symbols.filter_map(|(at, it)| Some((at, it.nonterminal()?))) {
                    uses[inner].push(Dot { production, index });
                }
            }
        }
        Self { productions, shortest, uses }
    }

    /// A route to `goal` that leaves the shortest way up to `detours` times. It is found from the
    /// goal upwards, and strays mostly near it, since what is round a choice bears on it most.
    pub fn route(&self, goal: ProductionId, detours: usize, random: &mut Random) -> Option<Route> {
        let owner = |turns: &[Dot]| {
            self.productions.all[turns.last().map_or(goal, |turn| turn.production)].owner
        };
        let mut turns = Vec::new();
        for _ in 0..detours {
            let longest = 1 << random.below(6);
            let stretch = random.below(longest);
            turns.extend(self.shortest.turns_back(owner(&turns)).take(stretch));
            turns.extend(random.pick(&self.uses[owner(&turns)]));
        }
        let top = Some(owner(&turns)).filter(|&top| self.shortest.reaches(top))?;
        turns.extend(self.shortest.turns_back(top));
        turns.reverse();
        Some(Route { turns, goal, precedent: None })
    }
}
