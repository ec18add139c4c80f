//! The prediction table.

use ll1_runtime::tables::{Alternative, Decision, ForkId, Test};

use super::conflict::Conflict;
use super::contest::Defeat;
use crate::plain::NonterminalId;
use crate::token_set::TokenSet;
use crate::util::{IndexVec, SortedSet};
use crate::written::TerminalId;

#[derive(Default)]
pub struct Table {
    /// What its contested cells have cost, in the steps of the [budget](crate::budget).
    pub steps: usize,
    pub rows: IndexVec<NonterminalId, Row>,
    /// By [`ForkId`].
    pub forks: Vec<Fork>,
    pub conflicts: Vec<Conflict>,
    /// What would be conflicts, but for a search under `#[lookahead]`. They are errors after all if
    /// some input has two trees.
    pub searched: Vec<Conflict>,
    pub overruled: SortedSet<Overruled>,
    /// The places where the parser may refuse an input that the rules match.
    pub defeats: Vec<Defeat>,
}

/// The [`Decision`] of one nonterminal for each token, grouped by outcome.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Row {
    /// For each production, the tokens that predict it.
    pub predicts: Vec<TokenSet>,
    /// The tokens that leave the choice open.
    pub forks: Vec<(TerminalId, ForkId)>,
}

/// The owned form of [`ll1_runtime::tables::Fork`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fork {
    /// The productions that can still win, the preferred first.
    pub candidates: Vec<Alternative>,
    pub test: Test<Edges>,
    pub overrules: bool,
}

/// What each token decides, in the order of the tokens. The tokens left out are refused.
pub type Edges = Vec<(TerminalId, Decision)>;

/// A production that `#[greedy]` keeps the parser from taking on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Overruled {
    pub nonterminal: NonterminalId,
    pub production: usize,
    pub token: TerminalId,
}

impl Table {
    pub fn fork(&self, id: ForkId) -> &Fork {
        &self.forks[usize::from(id.0)]
    }
}

impl Row {
    pub fn decision(&self, token: TerminalId) -> Decision {
        if let Some(production) = self.predicts.iter().position(|tokens| tokens.contains(token)) {
            return Decision::Take(Alternative(production as u16));
        }
        let fork = self.forks.iter().find(|&&(other, _)| other == token);
        fork.map_or(Decision::Refuse, |&(_, fork)| Decision::Fork(fork))
    }

    /// All the tokens that it does not refuse.
    pub fn edges(&self) -> impl Iterator<Item = (TerminalId, Decision)> {
        let settled = (0..).zip(&self.predicts).flat_map(|(production, tokens)| {
            tokens.iter().map(move |token| (token, Decision::Take(Alternative(production))))
        });
        settled.chain(self.forks.iter().map(|&(token, fork)| (token, Decision::Fork(fork))))
    }
}
