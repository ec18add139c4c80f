//! The left-corner transform, applied to one cycle.
//!
//! The parser cannot know in advance how deep a left recursion goes. So it first reads the
//! innermost part, and then works outwards. The *tail* `A/B` matches the rest of an `A` whose
//! leftmost `B` has been read:
//!
//! ```text
//! A   → β A/B    for each B → β that does not start with a member of the cycle
//! A/B → γ A/C    for each C → B γ
//! A/A → ε
//! ```
//!
//! Here only `expr` is used from outside the cycle:
//!
//! ```text
//! before                            after
//! expr → call {expr}                expr      → NAME {name} expr/expr
//!      | NAME {name}                expr/expr → "(" ")" {call} expr/call | ε
//! call → expr "(" ")" {call}        expr/call → {expr} expr/expr
//! ```
//!
//! On `f()`, both give `f {name} ( ) {call} {expr}`. A mark such as `{call}` finds the item of its
//! left corner on the stack, where it would have been in the grammar as written.
//!
//! The textbook's other method substitutes the members into one another, which can grow
//! exponentially. This one makes one copy of the cycle for each entry.

use super::cycle::Cycle;
use crate::plain::{
    Branch, BranchKind, LastResort, Nonterminal, NonterminalId, Plain, Production, Role, Symbol,
};
use crate::util::CollectVec;
use crate::written::{Options, RuleId};

/// About how many symbols [`apply`] makes.
pub fn size(cycle: &Cycle<'_>, plain: &Plain, entries: &[NonterminalId]) -> usize {
    let lengths = cycle.productions(plain).map(|(_, production)| production.symbols.len() + 1);
    lengths.sum::<usize>() * entries.len()
}

/// Gives each of `entries` productions without left recursion, and the other members none.
pub fn apply(cycle: &Cycle<'_>, plain: &mut Plain, entries: &[NonterminalId]) {
    let options = joint_options(cycle, plain);
    let mut old = Vec::new();
    for &id in cycle.members {
        old.push(std::mem::take(&mut plain.nonterminals[id].productions));
        plain.nonterminals[id].options = options;
    }
    for (member, &id) in cycle.members.iter().enumerate() {
        if entries.binary_search(&id).is_ok() {
            define_entry(cycle, plain, member, &old);
        }
    }
}

/// The members become one piece of the parser, so an attribute on one of them is on all.
fn joint_options(cycle: &Cycle<'_>, plain: &Plain) -> Options {
    let all = || cycle.members.iter().map(|&id| plain.nonterminals[id].options);
    Options {
        rewrite: all().find_map(|options| options.rewrite),
        greedy: all().find_map(|options| options.greedy),
        lookahead: all().filter_map(|options| options.lookahead).max(),
        search: all().filter_map(|options| options.search).max(),
    }
}

/// Defines `A` and all the tails `A/B`, where `A` is the member `entry`. `old` has the productions
/// that each member had.
fn define_entry(cycle: &Cycle<'_>, plain: &mut Plain, entry: usize, old: &[Vec<Production>]) {
    let entry_id = cycle.members[entry];
    let label: Option<RuleId> = old[entry][0].label;
    let Nonterminal { rule, origin, options, .. } = plain.nonterminals[entry_id];
    let tail = plain.nonterminals[entry_id].helper(Role::RecursionTail);
    let tails: Vec<NonterminalId> =
        cycle.members.iter().map(|_| plain.nonterminals.push(tail.clone())).collect_vec();

    for (member, productions) in old.iter().enumerate() {
        for production in productions {
            let mut production = production.clone();
            let corner = production.symbols.first().and_then(|&first| cycle.member(first));
            let owner = match corner {
                // C → B γ becomes A/B → γ A/C, where no rule starts any more.
                Some(corner) => {
                    production.symbols.remove(0);
                    production.label = None;
                    tails[corner]
                }
                // B → β becomes A → β A/B, where `A` starts as well as `B`.
                None => {
                    production.label = label.or(production.label);
                    entry_id
                }
            };
            production.symbols.push(Symbol::Nonterminal(tails[member]));
            plain.nonterminals[owner].productions.push(production);
        }
    }

    // A/A → ε
    plain.nonterminals[tails[entry]].productions.push(Production {
        branches: vec![Branch { origin, kind: BranchKind::End, rule }],
        last_resort: options.greedy.map_or(LastResort::No, LastResort::GreedyRule),
        ..Production::default()
    });
}
