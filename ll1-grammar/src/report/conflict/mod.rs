//! The errors for the conflicts in the table.

mod advice;
mod explanation;
mod follow;
mod wording;

use super::fault::Fault;
use super::reporter::Reporter;
use super::trials::Trials;
use crate::diagnostic::Diagnostic;
use crate::table::{Conflict, ConflictKind};
use crate::util::{SortedSet, sort_by_key};
use explanation::Explanation;

/// This many conflicts get examples and fixes. The rest only say what clashes.
const EXPLAINED: usize = 25;

pub fn errors(reporter: Reporter<'_>, trials: &mut Trials<'_>) -> Vec<Diagnostic> {
    let analysis = reporter.analysis;
    // A conflict on a stand-in terminal comes of another error.
    let is_real =
        |conflict: &&Conflict| conflict.witness.iter().all(|&token| reporter.is_real(token));
    let mut conflicts: Vec<&Conflict> = analysis.table.conflicts.iter().filter(is_real).collect();
    // Two empty arms can bring other clashes of the same arms with them, but not the other way
    // round. Only the first conflict about the same places is reported, so theirs comes first.
    sort_by_key(&mut conflicts, |conflict| {
        let rule = analysis.plain.nonterminals[conflict.nonterminal].rule;
        (rule, conflict.kind != ConflictKind::Empty)
    });

    let mut errors = Vec::new();
    let mut seen = SortedSet::default();
    for conflict in conflicts {
        let fault = Fault::of_conflict(analysis, conflict);
        if !seen.insert(fault.clone()) {
            continue;
        }
        let mut explanation = Explanation::new(&analysis.plain, conflict);
        if errors.len() < EXPLAINED {
            explanation.investigate(reporter, trials, &fault);
        }
        errors.push(wording::error(reporter, &explanation));
    }
    errors
}
