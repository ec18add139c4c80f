//! Removes left recursion, or finds out why it cannot be removed.
//!
//! ```text
//! before                        after
//! sum → sum "+" N {add}         sum  → N {number} sum'
//!     | N {number}              sum' → "+" N {add} sum' | ε
//! ```
//!
//! On `1 + 2 + 3`, both grammars give `1 {number} + 2 {add} + 3 {add}`. The new one recurses to
//! the right, but each `{add}` stands before the recursion, so the sum still groups to the left.
//!
//! A *left corner* of a nonterminal is one that it can start with. Left recursion is a [`cycle`] of
//! left corners. [`diagnosis`] says whether anything is in the way, and [`transform`] removes it.

mod cycle;
mod diagnosis;
mod transform;

pub use diagnosis::{Corner, Obstacle};

use crate::limits;
use crate::plain::{NonterminalId, Plain};
use crate::sets::Sets;
use crate::util::{IndexVec, SortedSet, graph};
use crate::written::AttributeId;
use cycle::Cycle;
use diagnosis::Diagnosis;

/// A cycle that stays an error.
#[derive(Clone, Debug)]
pub struct LeftRecursion {
    /// Each starts with the next, and the last with the first.
    pub corners: Vec<Corner>,
    /// What `#[rewrite]` cannot get past, whether it was asked to or not.
    pub obstacle: Option<Obstacle>,
    pub has_rewrite: bool,
}

/// Removes each cycle that has `#[rewrite]` on a member, and adds those attributes to `used`.
/// The cycles that remain are cut, so that the later passes can go on, and returned.
pub fn remove_left_recursion(
    plain: &mut Plain,
    used: &mut SortedSet<AttributeId>,
) -> Vec<LeftRecursion> {
    let sets = Sets::new(plain);
    let cycles = graph::cycles(&sets.left_corners(plain));
    let is_entry = find_entries(plain, &cycles);
    let mut faults = Vec::new();
    let mut symbols_left = limits::REWRITTEN_SYMBOLS;
    for members in &cycles {
        let cycle = Cycle::new(members, &sets);
        let mut entries = Vec::new();
        let mut has_rewrite = false;
        for &id in members {
            if is_entry[id] {
                entries.push(id);
            }
            if let Some(attribute) = plain.nonterminals[id].options.rewrite {
                used.insert(attribute);
                has_rewrite = true;
            }
        }

        let size = transform::size(&cycle, plain, &entries);
        let diagnosis = Diagnosis::new(&cycle, plain);
        let obstacle = diagnosis.obstacle.or((size > symbols_left).then_some(Obstacle::TooLarge));
        if has_rewrite && obstacle.is_none() {
            symbols_left -= size;
            transform::apply(&cycle, plain, &entries);
        } else {
            let corners = diagnosis.corners(&cycle, plain);
            faults.push(LeftRecursion { corners, obstacle, has_rewrite });
            cycle.cut(plain);
        }
    }
    faults
}

/// Which members of `cycles` are *entries*: used other than as the first symbol of a member of the
/// same cycle. The transform copies the whole cycle for each entry, and drops the other members.
fn find_entries(plain: &Plain, cycles: &[Vec<NonterminalId>]) -> IndexVec<NonterminalId, bool> {
    let mut cycle_of = plain.nonterminals.map(|_| None);
    for (index, members) in cycles.iter().enumerate() {
        for &id in members {
            cycle_of[id] = Some(index);
        }
    }
    let mut is_entry = IndexVec::filled(false, plain.nonterminals.len());
    for &root in plain.starts.iter().chain(&plain.unused) {
        is_entry[root] = true;
    }
    for (outer, nonterminal) in plain.nonterminals.entries() {
        for production in &nonterminal.productions {
            for (index, symbol) in production.symbols.iter().enumerate() {
                if let Some(inner) = symbol.nonterminal() {
                    is_entry[inner] |= index > 0 || cycle_of[inner] != cycle_of[outer];
                }
            }
        }
    }
    is_entry
}
