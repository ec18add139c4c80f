//! The errors for the conflicts in the table, and for the ambiguities under `#[lookahead]`.

mod advice;
mod causes;
mod explanation;
mod follow;
mod inputs;
mod quotes;
mod wording;

use super::example::{Ambiguity, Example};
use super::reporter::Reporter;
use super::trials::Trials;
use crate::diagnostic::Diagnostic;
use crate::table::Conflict;
use crate::util::{CollectVec, PushAll};
use causes::Cause;
use explanation::Explanation;

/// This many conflicts get fixes. The rest say what clashes, with an example if the budget lasts.
const EXPLAINED: usize = 25;
/// The most steps for ambiguities under `#[lookahead]`, which even a sound grammar has to pay.
const STEPS_UNDER_LOOKAHEAD: usize = 800_000;

pub fn errors(reporter: Reporter<'_>, trials: &mut Trials<'_>) -> Vec<Diagnostic> {
    let analysis = reporter.analysis;
    let mut causes = ambiguous_searches(reporter);
    let conflicts = real(reporter, &analysis.table.conflicts);
    causes.push_all(conflicts.into_iter().map(|conflict| Cause::new(analysis, conflict)));
    let causes = with_ambiguities(reporter, causes::join(analysis, causes));

    // The examples come before all fixes, since one trial can cost as much as all of them.
    let budget = reporter.budget.part(reporter.budget.left() / 3);
    let example = |cause: &Cause| match &cause.ambiguity {
        Some(ambiguity) => Some(ambiguity.clone().into()),
        None => Example::new(reporter, &cause.conflict, &budget),
    };
    let examples: Vec<Option<Example>> = causes.iter().map(example).collect_vec();

    let mut explanations = Vec::new();
    for (cause, example) in causes.iter().zip(examples) {
        let mut explanation = Explanation::new(&analysis.plain, &cause.conflict);
        if let Some(example) = &example {
            example.correct(&analysis.plain, &cause.conflict, &mut explanation.branches);
        }
        explanation.example = example;
        if explanations.len() < EXPLAINED {
            explanation.investigate(reporter, trials, &cause.fault);
        }
        explanations.push(explanation);
    }
    explanation::agree_on_attributes(reporter, &mut explanations);
    explanations.iter().map(|explanation| wording::error(reporter, explanation)).collect_vec()
}

/// The choices that `#[lookahead]` leaves to a search, and at which some input has two trees.
fn ambiguous_searches(reporter: Reporter<'_>) -> Vec<Cause> {
    let searched = real(reporter, &reporter.analysis.table.searched);
    let budget = reporter.budget.part(STEPS_UNDER_LOOKAHEAD.min(reporter.budget.left() * 3 / 4));
    let found = Ambiguity::find_all(reporter, &searched, &budget);
    let causes = searched.into_iter().zip(found).filter_map(|(conflict, ambiguity)| {
        let ambiguity = ambiguity?;
        // The search tells the other productions and tokens apart, for all that is known.
        let shown = Conflict {
            rivals: ambiguity.productions.to_vec(),
            productions: ambiguity.productions.to_vec(),
            tokens: [ambiguity.token()].into_iter().collect(),
            witness: vec![ambiguity.token()],
            ..*conflict
        };
        Some(Cause::new(reporter.analysis, &shown).with(ambiguity))
    });
    causes.collect_vec()
}

/// Searches for an ambiguity in each of `causes` that has none yet.
fn with_ambiguities(reporter: Reporter<'_>, causes: Vec<Cause>) -> Vec<Cause> {
    let open = causes.iter().filter(|cause| cause.ambiguity.is_none());
    let open: Vec<&Conflict> = open.map(|cause| &cause.conflict).collect_vec();
    let budget = reporter.budget.part(STEPS_UNDER_LOOKAHEAD.min(reporter.budget.left() / 2));
    let mut found = Ambiguity::find_all(reporter, &open, &budget).into_iter();
    let complete = |cause: Cause| match cause.ambiguity.is_none().then(|| found.next()) {
        Some(Some(Some(ambiguity))) => cause.with(ambiguity),
        _ => cause,
    };
    causes.into_iter().map(complete).collect_vec()
}

/// Without the conflicts on a stand-in terminal, which come of another error.
fn real<'a>(reporter: Reporter<'_>, conflicts: &'a [Conflict]) -> Vec<&'a Conflict> {
    let is_real =
        |conflict: &&Conflict| conflict.witness.iter().all(|&token| reporter.is_real(token));
    conflicts.iter().filter(is_real).collect_vec()
}
