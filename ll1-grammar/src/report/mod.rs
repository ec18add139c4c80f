//! The faults that the analysis found → errors and warnings in the user's terms.
//!
//! There is one error for each cause. An attribute is suggested only after the analysis has been
//! run again with it, and has found the fault gone and no new one.

mod attributes;
mod conflict;
mod emptiness;
mod example;
mod fixes;
mod recursion;
mod words;

use crate::analysis::Analysis;
use crate::diagnostic::Diagnostic;
use crate::written::Grammar;
use fixes::Trials;
use words::Words;

pub fn report(grammar: &Grammar, analysis: &Analysis) -> Vec<Diagnostic> {
    let words = Words { grammar, analysis };
    let mut diagnostics = emptiness::errors(words);
    if let Some(error) = emptiness::shortest_is_too_long(words) {
        // Every example would be as long.
        diagnostics.push(error);
        return diagnostics;
    }
    let mut trials = Trials::new(words);
    diagnostics.extend(recursion::errors(words, &mut trials));
    let explanations = conflict::explain(words, &mut trials);
    diagnostics.extend(explanations.iter().map(|explanation| conflict::error(words, explanation)));
    diagnostics.extend(attributes::dead_arms(words));
    diagnostics.extend(attributes::starved_parts(words));
    diagnostics.extend(attributes::useless(words));
    diagnostics
}
