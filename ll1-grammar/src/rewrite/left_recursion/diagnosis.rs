//! Whether a cycle can be removed, and a path round it to show in the error if it stays.

use super::cycle::{Cycle, Recursion};
use crate::plain::{Branch, NonterminalId, Plain, Production};
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, Idx};

/// Why `#[rewrite]` cannot remove a left recursion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The recursion comes after something that can be empty, as in `a → b? a "x"`. The parser
    /// would have to reduce an empty `b?` for each `"x"` before it has seen how many there are.
    Hidden,
    /// A rule can be itself and nothing more, as in `a → a "x"?`, so the grammar is ambiguous.
    Circular,
    /// The result would pass [`crate::limits::REWRITTEN_SYMBOLS`].
    TooLarge,
}

/// One step round a cycle: a nonterminal, and how it comes to start with the next one.
#[derive(Clone, Debug)]
pub struct Corner {
    pub nonterminal: NonterminalId,
    /// The arm, or the part of one, in which it does.
    pub branch: Option<Branch>,
    /// What stands before the next member of the cycle, and can be empty.
    pub skipped: Vec<NonterminalId>,
}

pub struct Diagnosis {
    /// Never [`Obstacle::TooLarge`], which depends on the other cycles too.
    pub obstacle: Option<Obstacle>,
    /// Each member on a path round the cycle, once. It leads through the obstacle if there is one.
    path: Vec<NonterminalId>,
}

/// An index into [`Cycle::members`], as the node of a graph. It has no type of its own, since the
/// graph searches would be compiled again for that.
type Member = NonterminalId;

impl Diagnosis {
    pub fn new(cycle: &Cycle<'_>, plain: &Plain) -> Self {
        let mut starts_with = Graph::<Member>::filled(Vec::new(), cycle.members.len());
        let mut can_be = starts_with.clone();
        let mut hidden_edge = None;
        for (member, production) in cycle.productions(plain) {
            let from = Member::new(member);
            for recursion in cycle.recursions(production) {
                let to = Member::new(recursion.member);
                starts_with[from].push(to);
                match possible_obstacle(cycle, production, recursion) {
                    Some(Obstacle::Hidden) => hidden_edge = hidden_edge.or(Some((from, to))),
                    Some(Obstacle::Circular) => can_be[from].push(to),
                    _ => {}
                }
            }
        }

        if let Some(circle) = graph::cycles(&can_be).first() {
            let path = graph::path(&can_be, circle[0], circle[0]);
            Self::with_path(cycle, Some(Obstacle::Circular), path)
        } else if let Some((from, to)) = hidden_edge {
            let back =
                if from == to { Some(vec![to]) } else { graph::path(&starts_with, to, from) };
            let path = back.map(|back| [back, vec![to]].concat());
            Self::with_path(cycle, Some(Obstacle::Hidden), path)
        } else {
            let first = Member::new(0);
            Self::with_path(cycle, None, graph::path(&starts_with, first, first))
        }
    }

    /// `round_trip` ends with the member that it starts with.
    fn with_path(
        cycle: &Cycle<'_>,
        obstacle: Option<Obstacle>,
        round_trip: Option<Vec<Member>>,
    ) -> Self {
        debug_assert!(round_trip.is_some(), "each member of a cycle leads to every other");
        let members = round_trip.into_iter().flatten().skip(1);
        let mut path: Vec<NonterminalId> =
            members.map(|member| cycle.members[member.index()]).collect_vec();
        // Rules have the lowest numbers, so this starts the path with the first rule in the text.
        let first = (0..path.len()).min_by_key(|&index| path[index]).unwrap_or(0);
        path.rotate_left(first);
        Self { obstacle, path }
    }

    /// The steps of the path, for the error.
    pub fn corners(&self, cycle: &Cycle<'_>, plain: &Plain) -> Vec<Corner> {
        let corner = |(step, &from): (usize, &NonterminalId)| {
            self.corner(cycle, plain, from, self.path[(step + 1) % self.path.len()])
        };
        self.path.iter().enumerate().map(corner).collect_vec()
    }

    /// The first place where `from` starts with `to`, or rather the first that shows the obstacle.
    fn corner(
        &self,
        cycle: &Cycle<'_>,
        plain: &Plain,
        from: NonterminalId,
        to: NonterminalId,
    ) -> Corner {
        let mut first = None;
        for production in &plain.nonterminals[from].productions {
            for recursion in cycle.recursions(production) {
                if cycle.members[recursion.member] != to {
                    continue;
                }
                let before = &production.symbols[..recursion.index];
                let corner = Corner {
                    nonterminal: from,
                    branch: production.branches.first().copied(),
                    skipped: before.iter().filter_map(|symbol| symbol.nonterminal()).collect_vec(),
                };
                if self.obstacle.is_none()
                    || self.obstacle == possible_obstacle(cycle, production, recursion)
                {
                    return corner;
                }
                first.get_or_insert(corner);
            }
        }
        debug_assert!(first.is_some(), "the path follows left corners");
        first.unwrap_or(Corner { nonterminal: from, branch: None, skipped: Vec::new() })
    }
}

/// The obstacle that `recursion` can be a part of. One hidden recursion is an obstacle by itself,
/// while circular ones have to form a cycle of their own.
fn possible_obstacle(
    cycle: &Cycle<'_>,
    production: &Production,
    recursion: Recursion,
) -> Option<Obstacle> {
    if recursion.index > 0 {
        Some(Obstacle::Hidden)
    } else if cycle.sets.all_nullable(&production.symbols[1..]) {
        Some(Obstacle::Circular)
    } else {
        None
    }
}
