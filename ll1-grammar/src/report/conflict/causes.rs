//! Gathers the conflicts that have one cause, so that they get one error.
//!
//! The table has a choice of the written grammar many times over: once for each level of
//! precedence, for each set of soft keywords that can follow it, and for each place where
//! `#[rewrite]` has inlined it. Each copy may clash on other tokens, and among other arms.

use crate::analysis::Analysis;
use crate::plain::BranchKind;
use crate::report::example::Ambiguity;
use crate::report::fault::{Fault, distinguishing_branches};
use crate::table::{Conflict, ConflictKind};
use crate::util::{CollectVec, HashMap, SortedSet, sort_by_key};
use crate::written::{OriginId, TerminalId};

pub struct Cause {
    /// The one of its conflicts that the error shows.
    pub conflict: Conflict,
    /// Has the places of all its conflicts, so that a fix has to cure them all.
    pub fault: Fault,
    pub ambiguity: Option<Ambiguity>,
}

impl Cause {
    pub fn new(analysis: &Analysis, conflict: &Conflict) -> Self {
        let fault = Fault::of_conflict(analysis, conflict);
        Self { conflict: conflict.clone(), fault, ambiguity: None }
    }

    /// Makes its conflict speak of the productions and tokens with which `ambiguity` shows.
    pub fn with(mut self, ambiguity: Ambiguity) -> Self {
        let conflict = &mut self.conflict;
        let has_rivals = ambiguity.productions.iter().all(|it| conflict.rivals.contains(it));
        if !has_rivals {
            conflict.rivals = ambiguity.productions.to_vec();
        }
        if !has_rivals || conflict.kind == ConflictKind::FirstFollow {
            let ahead = ambiguity.input.after.iter().copied().chain([TerminalId::END]);
            let ahead: Vec<TerminalId> = ahead.take(conflict.witness.len()).collect_vec();
            if !has_rivals || ahead.first() != conflict.witness.first() {
                conflict.witness = ahead;
            }
        }
        Self { ambiguity: Some(ambiguity), ..self }
    }
}

/// Joins those of `causes` in which the same branch clashes in the same way. The result is in the
/// order of the rules.
pub fn join(analysis: &Analysis, mut causes: Vec<Cause>) -> Vec<Cause> {
    // Two empty arms can bring other clashes of the same arms with them, but not the other way
    // round. Only the first conflict about the same places is reported, so theirs comes first.
    sort_by_key(&mut causes, |Cause { conflict, .. }| {
        let rule = analysis.plain.nonterminals[conflict.nonterminal].rule;
        (rule, conflict.kind != ConflictKind::Empty)
    });
    let mut joined: Vec<Cause> = Vec::new();
    let mut seen = SortedSet::default();
    let mut owners = HashMap::<(u8, OriginId, BranchKind), usize>::default();
    for cause in causes.into_iter().filter(|cause| seen.insert(cause.fault.clone())) {
        let Conflict { nonterminal, kind, productions, rivals, .. } = &cause.conflict;
        let branches = distinguishing_branches(&analysis.plain, *nonterminal, productions);
        // Where going on clashes with ending, it is the ending that makes the cause.
        let blamed = branches.iter().zip(productions).filter(|&(_, production)| {
            *kind != ConflictKind::FirstFollow || rivals.last() == Some(production)
        });
        let keys = blamed.map(|(it, _)| (*kind as u8, it.origin, it.kind)).collect_vec();
        let owner = keys.iter().find_map(|key| owners.get(key).copied());
        for key in keys {
            owners.entry(key).or_insert(owner.unwrap_or(joined.len()));
        }
        match owner {
            Some(owner) => joined[owner].fault.add(&cause.fault),
            None => joined.push(cause),
        }
    }
    joined
}
