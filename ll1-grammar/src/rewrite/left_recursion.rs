//! Removes left recursion by the left-corner transform, or finds out why not.
//!
//! For a cycle of rules, `A/B` matches the rest of an `A` whose leftmost `B` has been read:
//!
//! ```text
//! A   → β A/B    for each B → β that does not start with a member of the cycle
//! A/B → γ A/C    for each C → B γ
//! A/A → ε
//! ```

use crate::limits;
use crate::plain::{
    Branch, BranchKind, LastResort, Nonterminal, NonterminalId, Plain, Production, Role, Symbol,
};
use crate::sets::Sets;
use crate::util::graph::{self, Graph};
use crate::util::{Idx, SortedSet};
use crate::written::{AttributeId, Options};

/// A cycle that stays an error.
#[derive(Clone, Debug)]
pub struct LeftRecursion {
    /// Each starts with the next, and the last with the first.
    pub corners: Vec<Corner>,
    /// What `#[rewrite]` cannot get past, whether it was asked to or not.
    pub obstacle: Option<Obstacle>,
    pub has_rewrite: bool,
}

#[derive(Clone, Debug)]
pub struct Corner {
    pub nonterminal: NonterminalId,
    pub branch: Option<Branch>,
    /// What stands before the next member of the cycle, and can be empty.
    pub skipped: Vec<NonterminalId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The recursion comes after something that can be empty.
    Hidden,
    /// A rule can be itself and nothing more.
    Circular,
    TooLarge,
}

/// Cycles that cannot be removed are cut with a stand-in terminal, and returned.
pub fn remove_left_recursion(
    plain: &mut Plain,
    used: &mut SortedSet<AttributeId>,
) -> Vec<LeftRecursion> {
    let sets = Sets::new(plain);
    let corners = sets.left_corners(plain);
    let cycles = graph::cycles(&corners);
    let entries = entries(plain, &cycles);
    let (mut faults, mut room) = (Vec::new(), limits::REWRITTEN_SYMBOLS);
    for members in &cycles {
        let cycle = Cycle { members, sets: &sets };
        let rewrites: Vec<AttributeId> =
            members.iter().filter_map(|&id| plain.nonterminals[id].options.rewrite).collect();
        used.extend(rewrites.iter().copied());
        let entries: Vec<NonterminalId> =
            members.iter().copied().filter(|id| entries.contains(id)).collect();
        let size = cycle
            .productions(plain)
            .map(|(_, production)| production.symbols.len() + 1)
            .sum::<usize>()
            * entries.len();
        let (path, obstacle) = cycle.diagnose(plain);
        let obstacle = obstacle.or((size > room).then_some(Obstacle::TooLarge));
        if obstacle.is_none() && !rewrites.is_empty() {
            room -= size;
            cycle.transform(plain, &entries);
        } else {
            let corners = path
                .windows(2)
                .map(|pair| cycle.corner(plain, pair[0], pair[1], obstacle))
                .collect();
            faults.push(LeftRecursion { corners, obstacle, has_rewrite: !rewrites.is_empty() });
            cycle.cut(plain);
        }
    }
    faults
}

/// The members of cycles that are used other than as the left corner of another member.
fn entries(plain: &Plain, cycles: &[Vec<NonterminalId>]) -> SortedSet<NonterminalId> {
    let mut cycle_of = plain.nonterminals.map(|_| None);
    for (index, members) in cycles.iter().enumerate() {
        members.iter().for_each(|&id| cycle_of[id] = Some(index));
    }
    let mut entries: SortedSet<_> = plain.starts.iter().chain(&plain.unused).copied().collect();
    for (outer, nonterminal) in plain.nonterminals.entries() {
        for (index, symbol) in nonterminal
            .productions
            .iter()
            .flat_map(|production| production.symbols.iter().enumerate())
        {
            entries.extend(symbol.nonterminal().filter(|&inner| {
                cycle_of[inner].is_some() && (index > 0 || cycle_of[inner] != cycle_of[outer])
            }));
        }
    }
    entries
}

/// Nonterminals that can all start with one another.
struct Cycle<'a> {
    members: &'a [NonterminalId],
    sets: &'a Sets,
}

impl Cycle<'_> {
    fn position(&self, symbol: Symbol) -> Option<usize> {
        self.members.binary_search(&symbol.nonterminal()?).ok()
    }

    fn productions<'p>(&self, plain: &'p Plain) -> impl Iterator<Item = (usize, &'p Production)> {
        self.members.iter().enumerate().flat_map(|(member, &id)| {
            plain.nonterminals[id].productions.iter().map(move |production| (member, production))
        })
    }

    /// Where members lead `production`, and which they are.
    fn leading_members(&self, production: &Production) -> impl Iterator<Item = (usize, usize)> {
        let leading = self.sets.leading(&production.symbols).iter().enumerate();
        leading.filter_map(|(index, &symbol)| Some((index, self.position(symbol)?)))
    }

    /// A path round the cycle, through its obstacle if it has one.
    fn diagnose(&self, plain: &Plain) -> (Vec<NonterminalId>, Option<Obstacle>) {
        // These graphs number the members from 0.
        let mut all = Graph::<NonterminalId>::filled(Vec::new(), self.members.len());
        let (mut bare, mut hidden) = (all.clone(), None);
        for (from, production) in self.productions(plain) {
            for (index, to) in self.leading_members(production) {
                let (from, to) = (NonterminalId::new(from), NonterminalId::new(to));
                all[from].push(to);
                if index > 0 {
                    hidden = hidden.or(Some((from, to)));
                } else if self.sets.all_nullable(&production.symbols[1..]) {
                    bare[from].push(to);
                }
            }
        }
        let (path, obstacle) = match (hidden, graph::cycles(&bare).first()) {
            (_, Some(circle)) => {
                (graph::path(&bare, circle[0], circle[0]), Some(Obstacle::Circular))
            }
            (Some((from, to)), _) => {
                let back = if from == to { Some(vec![to]) } else { graph::path(&all, to, from) };
                (back.map(|back| [back, vec![to]].concat()), Some(Obstacle::Hidden))
            }
            (None, None) => (graph::path(&all, NonterminalId(0), NonterminalId(0)), None),
        };
        let mut path: Vec<NonterminalId> =
            path.into_iter().flatten().skip(1).map(|id| self.members[id.index()]).collect();
        // Rules have the lowest numbers, so the path starts with the first rule in the text.
        let first = (0..path.len()).min_by_key(|&index| path[index]).unwrap_or(0);
        path.rotate_left(first);
        path.extend(path.first().copied());
        (path, obstacle)
    }

    fn corner(
        &self,
        plain: &Plain,
        from: NonterminalId,
        to: NonterminalId,
        obstacle: Option<Obstacle>,
    ) -> Corner {
        let places = plain.nonterminals[from].productions.iter().flat_map(|production| {
            let leads =
                self.leading_members(production).filter(|&(_, member)| self.members[member] == to);
            leads.map(move |(index, _)| (production, index))
        });
        let best = places.min_by_key(|&(production, index)| match obstacle {
            Some(Obstacle::Hidden) => index == 0,
            Some(Obstacle::Circular) => {
                index > 0 || !self.sets.all_nullable(&production.symbols[1..])
            }
            _ => false,
        });
        let before = best.iter().flat_map(|(production, index)| &production.symbols[..*index]);
        let skipped = before.filter_map(|symbol| symbol.nonterminal()).collect();
        Corner {
            nonterminal: from,
            branch: best.and_then(|(production, _)| production.branches.first().copied()),
            skipped,
        }
    }

    fn cut(&self, plain: &mut Plain) {
        for &id in self.members {
            let mut productions = std::mem::take(&mut plain.nonterminals[id].productions);
            for production in &mut productions {
                if self.leading_members(production).next().is_some() {
                    production.symbols.insert(0, plain.stand_in());
                }
            }
            plain.nonterminals[id].productions = productions;
        }
    }

    fn transform(&self, plain: &mut Plain, entries: &[NonterminalId]) {
        let old: Vec<(usize, Production)> = self
            .productions(plain)
            .map(|(member, production)| (member, production.clone()))
            .collect();
        // The members become one piece of the parser, so an attribute on one is on all.
        let all = || self.members.iter().map(|&id| plain.nonterminals[id].options);
        let options = Options {
            rewrite: all().find_map(|options| options.rewrite),
            greedy: all().find_map(|options| options.greedy),
            lookahead: all().filter_map(|options| options.lookahead).max(),
        };
        let labels: Vec<_> =
            entries.iter().map(|&id| plain.nonterminals[id].productions[0].label).collect();
        for &id in self.members {
            plain.nonterminals[id].productions.clear();
            plain.nonterminals[id].options = options;
        }

        for (&entry, label) in entries.iter().zip(labels) {
            let Nonterminal { rule, origin, .. } = plain.nonterminals[entry];
            let ascent = Nonterminal {
                rule,
                origin,
                role: Role::RecursionTail,
                options,
                output: None,
                productions: Vec::new(),
            };
            let ascents: Vec<NonterminalId> =
                self.members.iter().map(|_| plain.nonterminals.push(ascent.clone())).collect();
            for (member, production) in &old {
                let mut production = production.clone();
                let owner = match production.symbols.first().and_then(|&first| self.position(first))
                {
                    Some(corner) => {
                        production.symbols.remove(0);
                        production.label = None;
                        ascents[corner]
                    }
                    None => {
                        production.label = label.or(production.label);
                        entry
                    }
                };
                production.symbols.push(Symbol::Nonterminal(ascents[*member]));
                plain.nonterminals[owner].productions.push(production);
            }
            let branches = vec![Branch { origin, kind: BranchKind::End, rule }];
            let end = Production {
                branches,
                last_resort: options.greedy.map_or(LastResort::No, LastResort::GreedyRule),
                ..Production::default()
            };
            let own = ascents[self.members.partition_point(|&id| id < entry)];
            plain.nonterminals[own].productions.push(end);
        }
    }
}
