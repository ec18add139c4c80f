//! The shortest way from a start rule to a choice.
//!
//! ```text
//! s    → name ";" | "[" name ":" N "]"
//! name → X (":" X)?
//! ```
//!
//! The shortest way to the option is through the first arm of `s`. But its conflict is with a
//! `":"` that follows, and only the second arm has one. So the search is over pairs of a
//! nonterminal and whether the token can follow it on the way taken.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::plain::{NonterminalId, Position, Symbol};
use crate::report::reporter::Reporter;
use crate::sets::Reach;
use crate::util::HashMap;
use crate::written::TerminalId;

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

/// A node of the search.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Waypoint {
    nonterminal: NonterminalId,
    /// Whether the token can follow it. Always true if there is no token.
    is_followed: bool,
}

/// One way to reach a waypoint. They are ordered by the fewest tokens around it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    tokens_before: usize,
    tokens_after: usize,
    at: Waypoint,
    /// `None` at a root.
    edge: Option<Edge>,
}

/// A use of a nonterminal in a production of `from`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    from: Waypoint,
    position: Position,
}

impl Route {
    /// A route to `goal` on which `token` can follow it, by Dijkstra's algorithm.
    pub fn new(
        reporter: Reporter<'_>,
        goal: NonterminalId,
        token: Option<TerminalId>,
    ) -> Option<Self> {
        let plain = &reporter.analysis.plain;
        let sets = &reporter.analysis.sets;
        let roots =
            if sets.reach[goal] == Reach::StartRule { &plain.starts } else { &plain.unused };
        let mut search = Search { reporter, token, open: BinaryHeap::new() };
        for &nonterminal in roots {
            let at = Waypoint { nonterminal, is_followed: token.is_none() };
            search.open.push(Reverse(Arrival {
                tokens_before: 0,
                tokens_after: 0,
                at,
                edge: None,
            }));
        }
        let goal = Waypoint { nonterminal: goal, is_followed: true };
        let mut best_edges = HashMap::<Waypoint, Option<Edge>>::default();
        while !best_edges.contains_key(&goal) {
            let Reverse(arrival) = search.open.pop()?;
            if best_edges.contains_key(&arrival.at) {
                continue;
            }
            best_edges.insert(arrival.at, arrival.edge);
            search.go_on_from(arrival);
        }

        let mut steps = Vec::new();
        let mut at = goal;
        while let Some(edge) = best_edges[&at] {
            steps.push(edge.position);
            at = edge.from;
        }
        steps.reverse();
        let follower = search.follower(&steps);
        Some(Self { root: at.nonterminal, steps, follower })
    }
}

struct Search<'a> {
    reporter: Reporter<'a>,
    token: Option<TerminalId>,
    open: BinaryHeap<Reverse<Arrival>>,
}

impl Search<'_> {
    /// Adds an arrival at each nonterminal in the productions of the one that has been reached.
    fn go_on_from(&mut self, outer: Arrival) {
        let analysis = self.reporter.analysis;
        let sets = &analysis.sets;
        let nonterminal = outer.at.nonterminal;
        let productions = &analysis.plain.nonterminals[nonterminal].productions;
        for (number, production) in productions.iter().enumerate() {
            if production.rejects {
                continue;
            }
            let symbols = &production.symbols;
            // Whether the token can come before each symbol, and at the end.
            let mut can_come = vec![outer.at.is_followed; symbols.len() + 1];
            for (index, &symbol) in symbols.iter().enumerate().rev() {
                can_come[index] =
                    self.can_start(symbol) || sets.is_nullable(symbol) && can_come[index + 1];
            }
            let mut before = 0_usize;
            let mut after = sets.length(symbols);
            for (index, &symbol) in symbols.iter().enumerate() {
                let length = sets.length(&[symbol]);
                after = after.saturating_sub(length);
                if let Symbol::Nonterminal(inner) = symbol {
                    let is_followed = self.token.is_none() || can_come[index + 1];
                    let position = Position { nonterminal, production: number, index };
                    self.open.push(Reverse(Arrival {
                        tokens_before: outer.tokens_before.saturating_add(before),
                        tokens_after: outer.tokens_after.saturating_add(after),
                        at: Waypoint { nonterminal: inner, is_followed },
                        edge: Some(Edge { from: outer.at, position }),
                    }));
                }
                before = before.saturating_add(length);
            }
        }
    }

    /// The innermost of `steps` after which the token can come.
    fn follower(&self, steps: &[Position]) -> Option<Follower> {
        let analysis = self.reporter.analysis;
        steps.iter().enumerate().rev().find_map(|(step, &position)| {
            let rest = &analysis.plain.production_at(position).symbols[position.index + 1..];
            let mut leading = analysis.sets.leading(rest).iter().copied();
            Some(Follower { step, symbol: leading.find(|&symbol| self.can_start(symbol))? })
        })
    }

    /// Whether `symbol` can start with the token.
    fn can_start(&self, symbol: Symbol) -> bool {
        self.token.is_some_and(|token| {
            let first = self.reporter.analysis.sets.first_of(&[symbol]);
            first.iter().any(|terminal| self.reporter.fits(terminal, token))
        })
    }
}
