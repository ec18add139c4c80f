//! The cells of the table that stay undecided, grouped by their cause.

use super::contest::Candidate;
use crate::plain::NonterminalId;
use crate::token_set::TokenSet;
use crate::util::{CollectVec, PushAll, sort_by_key};
use crate::written::TerminalId;

/// Productions of one nonterminal that nothing tells apart.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub nonterminal: NonterminalId,
    pub kind: ConflictKind,
    /// All the productions involved.
    pub productions: Vec<usize>,
    /// All the tokens on which some of them clash.
    pub tokens: TokenSet,
    /// Those that clash on `witness`. In a FIRST/FOLLOW conflict, the last is the one that ends.
    pub rivals: Vec<usize>,
    /// One token, or as many as `#[lookahead]` looked at in vain. None for two empty productions.
    pub witness: Vec<TerminalId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ConflictKind {
    FirstFirst,
    FirstFollow,
    /// Several productions can match nothing.
    Empty,
}

/// Candidates that all fit the same tokens.
pub(super) struct Clash {
    pub candidates: Vec<Candidate>,
    pub tokens: Vec<TerminalId>,
}

impl Clash {
    /// Adds it to the `conflicts` of `nonterminal`.
    pub fn record(self, nonterminal: NonterminalId, conflicts: &mut Vec<Conflict>) {
        let going_on = self.candidates.iter().filter(|candidate| !candidate.ends);
        let going_on: Vec<usize> = going_on.map(|candidate| candidate.production).collect_vec();
        let mut add = |kind: ConflictKind, rivals: Vec<usize>| {
            let conflict = Conflict {
                nonterminal,
                kind,
                productions: rivals.clone(),
                tokens: TokenSet::from_iter([self.tokens[0]]),
                rivals,
                witness: self.tokens.clone(),
            };
            conflict.join(conflicts);
        };
        if going_on.len() > 1 {
            add(ConflictKind::FirstFirst, going_on.clone());
        }
        if let Some(ending) = self.candidates.iter().find(|candidate| candidate.ends) {
            add(ConflictKind::FirstFollow, vec![going_on[0], ending.production]);
        }
    }
}

impl Conflict {
    /// Conflicts of one kind that share a production have one cause, and become one.
    fn join(mut self, conflicts: &mut Vec<Self>) {
        let own = self.productions.clone();
        let kind = self.kind;
        let is_related = |other: &mut Self| {
            other.kind == kind
                && other.productions.iter().any(|production| own.contains(production))
        };
        for other in conflicts.extract_if(.., is_related) {
            self.productions.push_all(other.productions);
            self.tokens.add(&other.tokens);
            if other.rivals.len() >= self.rivals.len() {
                self.rivals = other.rivals;
                self.witness = other.witness;
            }
        }
        sort_by_key(&mut self.productions, |&production| production);
        self.productions.dedup();
        conflicts.push(self);
    }
}
