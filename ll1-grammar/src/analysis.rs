//! Runs the passes from the written grammar to the table.

use crate::facts::Facts;
use crate::lower::{Purpose, lower};
use crate::plain::{Branch, Plain};
use crate::rewrite::{self, LeftRecursion};
use crate::sets::Sets;
use crate::table::{Table, dead_branches};
use crate::util::SortedSet;
use crate::written::{AttributeId, Grammar};

/// What the passes that need no bound of their own spend on each symbol of the productions.
const STEPS_PER_SYMBOL: usize = 6;

/// All that is known of a grammar, whether it is LL(1) or not.
pub struct Analysis {
    pub facts: Facts,
    /// After all rewriting.
    pub plain: Plain,
    pub sets: Sets,
    pub table: Table,
    pub left_recursions: Vec<LeftRecursion>,
    /// What `#[greedy]` leaves no input to complete.
    pub dead: Vec<Branch>,
    /// The parts of arms that it leaves no input to enter.
    pub starved: Vec<Branch>,
    /// The attributes that settle something.
    pub used: SortedSet<AttributeId>,
    /// What all this has cost, in the steps of the [`budget`](crate::budget).
    pub steps: usize,
}

impl Analysis {
    pub fn new(grammar: &Grammar) -> Self {
        let facts = Facts::new(grammar);
        let mut used = SortedSet::default();
        let mut plain = lower(grammar, &facts, Purpose::Parsing);
        let left_recursions = rewrite::remove_left_recursion(&mut plain, &mut used);
        let mut steps = 0;
        let mut plain = rewrite::factor(grammar, plain, &mut used, &mut steps);
        rewrite::split_by_soft_keywords(grammar, &mut plain);
        let sets = Sets::new(&plain);
        let table = Table::new(grammar, &plain, &sets, &mut used);
        let (dead, starved) = dead_branches(grammar, &plain, &sets, &table, &mut steps);
        steps += plain.size() * STEPS_PER_SYMBOL + table.steps;
        Self { facts, plain, sets, table, left_recursions, dead, starved, used, steps }
    }
}
