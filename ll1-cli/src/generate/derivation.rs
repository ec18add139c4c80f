//! Random derivations, as flat lists in which each node comes before its children.

use std::rc::Rc;

use ll1_grammar::plain::{NonterminalId, Symbol};
use ll1_grammar::util::IndexVec;
use ll1_grammar::written::TerminalId;

use super::costs::{Cost, Costs, IMPOSSIBLE, TOKEN};
use super::productions::{Dot, ProductionId, Productions};
use super::random::Random;

/// The most steps in a derivation. A few rules can call for exponentially many.
pub const LONGEST: usize = 500_000;

#[derive(Clone)]
pub enum Step {
    /// `failures` counts how often it has been replaced to no avail.
    Node {
        production: ProductionId,
        failures: u8,
    },
    Leaf(Leaf),
}

/// A token. It keeps its spelling, so that what has worked stays as the derivation grows.
#[derive(Clone)]
pub struct Leaf {
    pub terminal: TerminalId,
    pub text: Option<Rc<str>>,
    /// The skipped text after it, if the usual one will not do.
    pub gap: Option<Rc<str>>,
}

/// A way down from a nonterminal to a production.
pub struct Route {
    /// At each level, the production to take and the symbol to go on in.
    pub turns: Vec<Dot>,
    pub goal: ProductionId,
    /// A derivation to copy for the goal, in place of a new one.
    pub precedent: Option<Vec<Step>>,
}

pub struct Deriver<'a> {
    pub productions: &'a Productions,
    pub costs: Costs,
    /// These hold after an `EOF`, where no token may come.
    costs_at_end: Costs,
}

impl<'a> Deriver<'a> {
    pub fn new(productions: &'a Productions, of_terminal: &IndexVec<TerminalId, Cost>) -> Self {
        let at_end = |id: TerminalId| if id == TerminalId::END { 0 } else { IMPOSSIBLE };
        let costs = Costs::new(productions, |id| of_terminal[id]);
        Self { productions, costs, costs_at_end: Costs::new(productions, at_end) }
    }

    /// A derivation of `root` that follows `route`, and elsewhere spends about `spare` tokens more
    /// than it has to. It is cut off after [`LONGEST`] steps.
    pub fn derive(
        &self,
        root: NonterminalId,
        route: Option<&Route>,
        spare: usize,
        random: &mut Random,
    ) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut costs = &self.costs;
        // Each symbol comes with its share of the spare cost, and with its level if it is on the route.
        let mut open = vec![(Symbol::Nonterminal(root), spare as Cost * TOKEN, route.map(|_| 0))];
        let mut unspent: Cost = 0;
        while let Some((symbol, share, level)) = open.pop().filter(|_| steps.len() <= LONGEST) {
            let Symbol::Nonterminal(id) = symbol else {
                let Symbol::Terminal(terminal, _) = symbol else { continue };
                if terminal == TerminalId::END {
                    costs = &self.costs_at_end;
                }
                steps.push(Step::Leaf(Leaf { terminal, text: None, gap: None }));
                continue;
            };
            let mut share = share + std::mem::take(&mut unspent);
            let on_route = route.zip(level);
            let turn = on_route.and_then(|(route, level)| route.turns.get(level));
            if let (Some((Route { precedent: Some(precedent), .. }, _)), None) = (on_route, turn) {
                steps.extend_from_slice(precedent);
                continue;
            }
            // Little is left at the end of a long route, but there the contents matter most.
            if on_route.is_some() && turn.is_none() {
                share = share.max(random.below(spare + 1) as Cost * TOKEN);
            }
            let production = match on_route {
                Some((route, _)) => turn.map_or(route.goal, |turn| turn.production),
                None => self.choose(id, costs, &mut share, random),
            };
            steps.push(Step::Node { production, failures: 0 });

            let symbols = &self.productions.all[production].symbols;
            let heirs = symbols.iter().filter(|it| it.nonterminal().is_some()).count() as Cost;
            unspent = if heirs == 0 { share } else { share % heirs };
            for (index, &symbol) in symbols.iter().enumerate().rev() {
                let level = level.filter(|_| turn.is_some_and(|turn| turn.index == index));
                open.push((symbol, share / heirs.max(1), level.map(|level| level + 1)));
            }
        }
        steps
    }

    /// Any production of `id` that `share` can pay for.
    fn choose(
        &self,
        id: NonterminalId,
        costs: &Costs,
        share: &mut Cost,
        random: &mut Random,
    ) -> ProductionId {
        let costs = if costs.of_nonterminal[id] == IMPOSSIBLE { &self.costs } else { costs };
        let surcharge = |id: ProductionId| costs.surcharge(self.productions, id);
        let all = &self.productions.of[id];
        let affordable = Vec::from_iter(all.iter().copied().filter(|&it| surcharge(it) <= *share));
        // The dearer of two, while there is much to spend, or most lists would be empty.
        let draws = if *share > 8 * TOKEN && affordable.len() <= 3 { 2 } else { 1 };
        let drawn = (0..draws).filter_map(|_| random.pick(&affordable));
        let chosen = drawn.max_by_key(|&it| surcharge(it)).unwrap_or(all[0]);
        *share = share.saturating_sub(surcharge(chosen));
        chosen
    }
}

/// For each of `steps`, the index after its last descendant.
pub fn ends(productions: &Productions, steps: &[Step]) -> Vec<usize> {
    let mut ends = vec![0; steps.len()];
    for (index, step) in steps.iter().enumerate().rev() {
        let children = step.production().map_or(0, |id| productions.all[id].symbols.len());
        ends[index] = (0..children).fold(index + 1, |child, _| ends[child]);
    }
    ends
}

impl Step {
    pub fn production(&self) -> Option<ProductionId> {
        if let Self::Node { production, .. } = *self { Some(production) } else { None }
    }
}
