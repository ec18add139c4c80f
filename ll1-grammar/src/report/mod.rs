//! The faults that the analysis found → errors and warnings in the user's terms.
//!
//! There is one error for each cause. A fix is suggested only if it is known to keep all inputs, or
//! the analysis, run again with it, finds the fault gone, no new one, and no input lost.

mod attributes;
mod conflict;
mod emptiness;
mod end_of_input;
mod example;
mod fault;
mod fixes;
mod lookup;
mod loss;
mod lost_input;
mod operators;
mod preference;
mod recursion;
mod reporter;
mod trials;

use crate::analysis::Analysis;
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::util::PushAll;
use crate::written::Grammar;
use lookup::Lookup;
use reporter::Reporter;
use trials::Trials;

pub fn report(grammar: &Grammar, analysis: &Analysis, budget: &Budget<'_>) -> Vec<Diagnostic> {
    let lookup = &Lookup::new(grammar, analysis);
    let reporter = Reporter { grammar, analysis, lookup, budget };
    let mut diagnostics = emptiness::errors(reporter);
    let faults = end_of_input::faults(reporter);
    let can_loop = faults.iter().any(Diagnostic::is_error);
    diagnostics.push_all(faults);
    if can_loop {
        // Such a loop is also a conflict, and the reports on those run the parser.
        return diagnostics;
    }
    if let Some(error) = emptiness::shortest_is_too_long(reporter) {
        // Every example would be as long, so the other reports are left out.
        diagnostics.push(error);
        return diagnostics;
    }
    let mut trials = Trials::new(reporter);
    diagnostics.push_all(recursion::errors(reporter, &mut trials));
    diagnostics.push_all(conflict::errors(reporter, &mut trials));
    diagnostics.push_all(attributes::dead_arms(reporter));
    if diagnostics.is_empty() {
        diagnostics.push_all(lost_input::warnings(reporter));
        diagnostics.push_all(operators::preferred::warnings(reporter));
    }
    diagnostics.push_all(attributes::starved_parts(reporter));
    diagnostics.push_all(attributes::useless(reporter));
    diagnostics
}
