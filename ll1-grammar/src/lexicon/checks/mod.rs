//! Warns of tokens that the lexer cannot find where the rules want them.
//!
//! ```text
//! token KEY = "[a-z]+";  token VALUE = ".+";  pub rule line { KEY "=" VALUE }
//! ```
//!
//! The automaton shows that `VALUE` matches more than `KEY` if `"="` comes next (`suspects`). The
//! shortest input with `KEY "="` in it (`sentences`) is written out as `a=a`, and lexed as the
//! runtime would (`example`). `VALUE` wins and does not fit, so that is a fault (`faults`). With
//! `contextual VALUE;` the same search finds none, so that is the cure (`cures`).

mod cures;
mod example;
mod faults;
mod lines;
mod literals;
mod samples;
mod sentences;
mod skips;
mod suspects;
mod wording;

use super::Lexicon;
use crate::analysis::Analysis;
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::util::PushAll;
use crate::written::Grammar;
use samples::Tokens;
use sentences::Sentences;

/// The most steps for the search for faults.
const STEPS_FOR_FAULTS: usize = 400_000;
/// The most steps for the trials of all cures.
const STEPS_FOR_CURES: usize = 600_000;

/// The grammar must be free of errors.
pub fn check(grammar: &Grammar, analysis: &Analysis, lexicon: &Lexicon) -> Vec<Diagnostic> {
    let budget = Budget::after(0);
    let sentences = &mut Sentences::new(grammar, analysis);
    let tokens = Tokens::new(grammar, &lexicon.patterns, &lexicon.dfa);
    let faults = faults::find(&tokens, sentences, &budget.part(STEPS_FOR_FAULTS));
    let advice = cures::advise(&tokens, &faults, sentences, &budget.part(STEPS_FOR_CURES));
    let mut warnings = literals::warnings(grammar);
    warnings.push_all(lines::warnings(&tokens));
    warnings
        .push_all(advice.iter().map(|it| wording::warning(&tokens, it.fault, it.cure.as_ref())));
    warnings
}
