//! The shortest way from a start rule to a choice.
//!
//! ```text
//! s    → name ";" | "[" name ":" N "]"
//! name → X (":" X)?
//! ```
//!
//! The shortest way to the option is through the first arm of `s`. But its conflict is with a
//! `":"` that follows, and only the second arm has one. So the search goes outwards from the
//! option, through all that can end with it, to a place where the token follows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::plain::{NonterminalId, Position, Symbol};
use crate::report::lookup::Distance;
use crate::report::reporter::Reporter;
use crate::util::{CollectVec, HashMap};
use crate::written::TerminalId;

/// What it costs to look at one use of a nonterminal.
const STEPS_PER_USE: usize = 4;

#[derive(Clone)]
pub struct Route {
    pub root: NonterminalId,
    /// Where each nonterminal on the way holds the next, the outermost first.
    pub steps: Vec<Position>,
    /// Where the token comes from, if one had to be able to follow.
    pub follower: Option<Follower>,
}

#[derive(Clone, Copy)]
pub struct Follower {
    /// The index of the step in whose production the token follows.
    pub step: usize,
    /// The symbol there that starts with it.
    pub symbol: Symbol,
}

/// A use of `inner`, which can end with the goal. They are ordered by the fewest tokens around it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Use {
    /// From the start rule if the token follows here, and else from this production.
    distance: Distance,
    is_followed: bool,
    position: Position,
    inner: NonterminalId,
}

impl Route {
    /// A route to `goal` on which `token` can follow it.
    pub fn new(
        reporter: Reporter<'_>,
        goal: NonterminalId,
        token: Option<TerminalId>,
    ) -> Option<Self> {
        let last_steps = match token {
            // The end follows a start rule with no `EOF` there to say so.
            Some(token @ TerminalId::END) => {
                steps_from_follower(reporter, goal, token).unwrap_or_default()
            }
            Some(token) => steps_from_follower(reporter, goal, token)?,
            None => Vec::new(),
        };
        Self::ending_with(reporter, &last_steps, goal, token)
    }

    /// The shortest route that comes to `goal` by `last_steps`.
    pub fn ending_with(
        reporter: Reporter<'_>,
        last_steps: &[Position],
        goal: NonterminalId,
        token: Option<TerminalId>,
    ) -> Option<Self> {
        let mut root = last_steps.first().map_or(goal, |step| step.nonterminal);
        let mut steps = Vec::new();
        while let Some(position) = reporter.lookup.entrance(root)?.position {
            steps.push(position);
            root = position.nonterminal;
        }
        steps.reverse();
        steps.extend_from_slice(last_steps);
        let follower = token.and_then(|token| {
            steps.iter().enumerate().rev().find_map(|(step, &position)| {
                Some(Follower { step, symbol: symbol_with(reporter, position, token)? })
            })
        });
        Some(Self { root, steps, follower })
    }
}

/// The steps to `goal` from the production in which `token` follows it, by Dijkstra's algorithm.
fn steps_from_follower(
    reporter: Reporter<'_>,
    goal: NonterminalId,
    token: TerminalId,
) -> Option<Vec<Position>> {
    let sets = &reporter.analysis.sets;
    let mut open = BinaryHeap::new();
    // For each nonterminal that can end with the goal, the first step of the way there.
    let mut ways_in = HashMap::<NonterminalId, Use>::default();
    let mut inner = goal;
    let mut inside = Distance::default();
    loop {
        for &position in reporter.lookup.occurrences(inner) {
            reporter.budget.spend(STEPS_PER_USE);
            let symbols = &reporter.analysis.plain.production_at(position).symbols;
            let rest = &symbols[position.index + 1..];
            let before = sets.length(&symbols[..position.index]);
            let distance = inside.plus(Distance { before, after: sets.length(rest) });
            let Some(entrance) = reporter.lookup.entrance(position.nonterminal) else { continue };
            if symbol_with(reporter, position, token).is_some() {
                let distance = distance.plus(entrance.distance);
                open.push(Reverse(Use { distance, is_followed: true, position, inner }));
            } else if sets.all_nullable(rest) {
                open.push(Reverse(Use { distance, is_followed: false, position, inner }));
            }
        }
        let is_new = |id: NonterminalId| id != goal && !ways_in.contains_key(&id);
        let mut uses = std::iter::from_fn(|| open.pop()).map(|Reverse(it)| it);
        let next = uses.find(|it| it.is_followed || is_new(it.position.nonterminal))?;
        if next.is_followed {
            let uses = std::iter::successors(Some(&next), |it| ways_in.get(&it.inner));
            return Some(uses.map(|it| it.position).collect_vec());
        }
        inner = next.position.nonterminal;
        inside = next.distance;
        ways_in.insert(inner, next);
    }
}

/// The symbol that can start with `token` right after the one at `position`.
fn symbol_with(reporter: Reporter<'_>, position: Position, token: TerminalId) -> Option<Symbol> {
    let rest = &reporter.analysis.plain.production_at(position).symbols[position.index + 1..];
    reporter.analysis.sets.leading(rest).iter().copied().find(|&symbol| match symbol {
        Symbol::Terminal(terminal, _) => reporter.fits(terminal, token),
        Symbol::Nonterminal(id) => reporter.lookup.outline(id).first.contains(token),
        _ => false,
    })
}
