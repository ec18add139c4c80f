//! Which production wins when several fit the same tokens.

use ll1_runtime::tables::Alternative;

use crate::plain::{LastResort, Nonterminal, NonterminalId, Production, Role};
use crate::util::SortedSet;
use crate::written::{AttributeId, TerminalId};

/// A production that fits the tokens ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Candidate {
    pub production: usize,
    /// Which of the tokens are soft keywords that it takes for names. The first token is the
    /// highest bit, so the lesser number is the one that reads a keyword earlier.
    pub as_names: u8,
    /// Whether it matches nothing, and leaves the first token to what follows.
    pub ends: bool,
}

/// A production that fits some tokens, but that greed or a soft keyword keeps the parser from taking.
#[derive(Clone, Debug)]
pub struct Defeat {
    pub nonterminal: NonterminalId,
    pub winner: usize,
    pub loser: usize,
    /// The soft keyword that the loser takes for a name. `None` if it loses because it would end.
    pub keyword: Option<TerminalId>,
    pub tokens: Vec<TerminalId>,
}

impl Defeat {
    /// One for each of `candidates` that loses to `winner` on `tokens`.
    pub fn all(
        (id, nonterminal): (NonterminalId, &Nonterminal),
        winner: Candidate,
        candidates: &[Candidate],
        tokens: &[TerminalId],
    ) -> impl Iterator<Item = Self> {
        // What declared precedence rules out is no part of the language.
        let losers = candidates.iter().filter(move |loser| {
            let is_by_precedence = loser.ends && nonterminal.role == Role::Tighter
                || nonterminal.productions[loser.production].rejects
                || nonterminal.productions[winner.production].rejects;
            !(is_by_precedence || loser.production == winner.production)
        });
        losers.map(move |loser| Self {
            nonterminal: id,
            winner: winner.production,
            loser: loser.production,
            keyword: tokens
                .get((loser.as_names ^ winner.as_names).leading_zeros() as usize)
                .copied(),
            tokens: tokens.to_vec(),
        })
    }
}

impl Candidate {
    pub fn alternative(self) -> Alternative {
        Alternative(self.production as u16)
    }

    /// The bit of `as_names` for the token so many places ahead.
    pub fn name_bit(ahead: usize) -> u8 {
        0x80 >> ahead
    }
}

/// The winner, or the candidates that nothing tells apart. A keyword beats a name; then going on
/// beats ending, where ending is a last resort.
pub fn settle(
    candidates: &[Candidate],
    productions: &[Production],
    used: &mut SortedSet<AttributeId>,
) -> Result<Candidate, Vec<Candidate>> {
    let fewest_names = candidates.iter().map(|candidate| candidate.as_names).min();
    let mut left = candidates.to_vec();
    left.retain(|candidate| Some(candidate.as_names) == fewest_names);
    if left.iter().any(|candidate| !candidate.ends) {
        let last_resort = |candidate: &Candidate| productions[candidate.production].last_resort;
        let losers = left.extract_if(.., |it| it.ends && last_resort(it) != LastResort::No);
        used.extend(losers.filter_map(|loser| last_resort(&loser).attribute()));
    }
    // Whichever of these is meant, it is an error.
    let all_reject = left.iter().all(|candidate| productions[candidate.production].rejects);
    if left.len() == 1 || all_reject { Ok(left[0]) } else { Err(left) }
}
