//! Picks the alternative at a choice that one token leaves open.
//!
//! `parse_*` and the derivation both choose here, so they cannot disagree.

use core::ops::Range;

use super::recogniser::{Frontier, Recogniser};
use super::stacks::Config;
use crate::cursor::Kinds;
use crate::tables::{Alternative, Choice, Decision, ForkId, Kind, Tables, Test};

/// Reads the tokens after `position` in the trie of `fork`, no further than it must.
///
/// Returns what they say, and the position after the last of them. If that is still a fork,
/// [`settle`] has the last word. The two are apart because most choices need no stack, and lending
/// it to a recogniser takes time.
#[inline]
pub(crate) fn decide(
    tables: &Tables,
    fork: ForkId,
    tokens: &mut impl Kinds,
    position: usize,
) -> (Decision, usize) {
    let mut decision = Decision::Fork(fork);
    let mut horizon = position + 1;
    while let Decision::Fork(fork) = decision
        && let Test::NextToken(row) = tables.fork(fork).test
    {
        let kind = tokens.kind_at(horizon);
        horizon += 1;
        // A made-up token says nothing of what the user meant.
        if kind == Kind::ANY {
            break;
        }
        decision = tables.decision(row, kind);
    }
    (decision, horizon)
}

/// The first candidate of `fork` that can match the tokens at `seen`, from the choice `at`.
pub(crate) fn settle(
    recogniser: &mut Recogniser<'_>,
    (at, choice, fork): (Config, Choice, ForkId),
    tokens: &mut dyn Kinds,
    seen: Range<usize>,
) -> Option<Alternative> {
    let tables = recogniser.walker.tables;
    tables.fork(fork).candidates.iter().copied().find(|&candidate| {
        let frontier = Frontier::new(Config { node: tables.target(choice, candidate), ..at });
        recogniser.admits(&frontier, seen.clone().map(|position| tokens.kind_at(position)))
    })
}
