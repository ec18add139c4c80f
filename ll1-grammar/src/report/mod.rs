//! The faults that the analysis found → errors and warnings in the user's terms.
//!
//! There is one error for each cause. An attribute is suggested only after the analysis has been
//! run again with it, and has found the fault gone and no new one.

mod attributes;
mod conflict;
mod emptiness;
mod example;
mod fault;
mod fixes;
mod lookup;
mod recursion;
mod reporter;
mod trials;

use crate::analysis::Analysis;
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::written::Grammar;
use lookup::Lookup;
use reporter::Reporter;
use trials::Trials;

pub fn report(grammar: &Grammar, analysis: &Analysis, budget: &Budget<'_>) -> Vec<Diagnostic> {
    let lookup = &Lookup::new(grammar, analysis);
    let reporter = Reporter { grammar, analysis, lookup, budget };
    let mut diagnostics = emptiness::errors(reporter);
    if let Some(error) = emptiness::shortest_is_too_long(reporter) {
        // Every example would be as long, so the other reports are left out.
        diagnostics.push(error);
        return diagnostics;
    }
    let mut trials = Trials::new(reporter);
    diagnostics.extend(recursion::errors(reporter, &mut trials));
    diagnostics.extend(conflict::errors(reporter, &mut trials));
    diagnostics.extend(attributes::dead_arms(reporter));
    diagnostics.extend(attributes::starved_parts(reporter));
    diagnostics.extend(attributes::useless(reporter));
    diagnostics
}
