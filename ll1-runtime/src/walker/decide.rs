//! Reads ahead in a trie.

use crate::cursor::Kinds;
use crate::tables::{Decision, ForkId, Kind, Tables, Test};

/// Reads the tokens after `position` in the trie of `fork`, no further than it must.
///
/// Returns what they say, and the position after the last of them. If that is still a fork,
/// [`Searches::settle`](super::Searches::settle) has the last word. The two are apart because most choices need no stack, and lending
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
