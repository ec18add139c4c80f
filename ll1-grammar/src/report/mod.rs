//! The faults that the analysis found → errors and warnings in the user's terms.

use crate::analysis::Analysis;
use crate::diagnostic::Diagnostic;
use crate::written::Grammar;

pub fn report(grammar: &Grammar, analysis: &Analysis) -> Vec<Diagnostic> {
    let mut all = Vec::new();
    let at = grammar.name.span();
    all.extend(analysis.table.conflicts.iter().map(|c| Diagnostic::error(at, format!("{c:?}"))));
    all.extend(analysis.left_recursions.iter().map(|c| Diagnostic::error(at, format!("{c:?}"))));
    all.extend(analysis.dead.iter().map(|c| Diagnostic::error(at, format!("{c:?}"))));
    all
}
