//! The grammar as it was before factoring, and what every attempt needs to know of it.

use super::remainder::{Remainder, group_by_first};
use crate::plain::{NonterminalId, Plain, Role};
use crate::sets::Sets;
use crate::util::{IndexVec, graph};
use crate::written::{Fixity, Grammar, Operator};

/// Attempts read this and write to a copy. So none sees the work of another, the sets stay valid,
/// and no production that is inlined holds a `Defer` or a `Replay`.
pub struct Original<'a> {
    pub grammar: &'a Grammar,
    pub plain: Plain,
    pub sets: Sets,
    /// Each nonterminal is higher than all those that it can start with.
    pub height: IndexVec<NonterminalId, usize>,
    /// Whether an action of the user's can run while the nonterminal is being matched.
    pub runs_action: IndexVec<NonterminalId, bool>,
}

impl<'a> Original<'a> {
    pub fn new(grammar: &'a Grammar, plain: Plain) -> Self {
        let sets = Sets::new(&plain);
        let height = heights(&plain, &sets);
        let runs_action = runs_action(&plain);
        Self { grammar, plain, sets, height, runs_action }
    }

    /// Whether the productions of `group` may share a prefix. Operators may only if they agree in
    /// level and in being non-associative, because those two decide where an operator can come.
    pub fn may_merge(&self, group: &[Remainder]) -> bool {
        let mut operators = group.iter().filter_map(|remainder| self.first_operator(remainder));
        let is_nonassoc = |operator: Operator| operator.fixity == Fixity::Nonassoc;
        let operators_agree = operators.next().is_none_or(|first| {
            operators
                .all(|other| other.level == first.level && is_nonassoc(other) == is_nonassoc(first))
        });
        operators_agree && !group.iter().any(|remainder| remainder.production.rejects)
    }

    pub fn may_inline(&self, id: NonterminalId) -> bool {
        let nonterminal = &self.plain.nonterminals[id];
        match nonterminal.role {
            // The table settles its choice by precedence, which a copy of its productions loses.
            Role::Tighter => false,
            // A search has to know where the rule ends.
            Role::Operators if nonterminal.options.search.is_some() => false,
            Role::Operators => {
                let groups = group_by_first(Remainder::all_of(nonterminal), &self.sets);
                groups.iter().all(|group| self.may_merge(group))
            }
            _ => true,
        }
    }

    fn first_operator(&self, remainder: &Remainder) -> Option<Operator> {
        let first = remainder.production.symbols.first()?.nonterminal()?;
        match self.plain.nonterminals[first].role {
            Role::Operator(operator) => Some(operator),
            _ => None,
        }
    }
}

fn heights(plain: &Plain, sets: &Sets) -> IndexVec<NonterminalId, usize> {
    let corners = sets.left_corners(plain);
    let mut height = corners.map(|_| 0);
    // With left recursion gone, this order has each nonterminal after its left corners.
    for id in graph::components(&corners).into_iter().flatten() {
        height[id] = corners[id].iter().map(|&corner| height[corner] + 1).max().unwrap_or(0);
    }
    height
}

fn runs_action(plain: &Plain) -> IndexVec<NonterminalId, bool> {
    let has_action = |&id: &NonterminalId| {
        let productions = plain.nonterminals[id].productions.iter();
        productions
            .flat_map(|production| &production.symbols)
            .any(|&symbol| plain.is_action(symbol))
    };
    let users = graph::reversed(&plain.uses());
    graph::reachable(&users, plain.nonterminals.ids().filter(has_action))
}
