//! Reads ahead in a trie.

use crate::cursor::Kinds;
use crate::tables::{Decision, ForkId, Kind, Tables, Test};

/// A finite automaton can loop. Past so many tokens a search takes over, which is slower, but keeps
/// what it has learnt for the choices in between.
const LONGEST: usize = 64;

/// Reads the tokens after `position` in the trie of `fork`, no further than it must.
///
/// Returns what they say, and the position after the last of them. If that is still a fork,
/// [`Searches::settle`](super::Searches::settle) has the last word. The two are apart because most choices need no stack, and lending
/// it to a recogniser takes time.
#[cfg_attr(not(debug_assertions), inline(always))]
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
        && horizon - position < LONGEST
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
