//! Sorts out grammars with conflicts before their report, which takes far longer than finding them.

use ll1_grammar::analysis::Analysis;
use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::{Compilation, compile, resolve, syntax, written};
use ll1_oracle::Grammar;

pub fn compile_if_accepted(grammar: &Grammar) -> Option<Compilation> {
    let (_, analysis) = analyse(grammar);
    let is_clean = analysis.table.conflicts.is_empty() && analysis.left_recursions.is_empty();
    is_clean.then(|| compile(grammar.to_string().parse().unwrap()))
}

pub fn analyse(grammar: &Grammar) -> (written::Grammar, Analysis) {
    let mut diagnostics = Vec::new();
    let file = syntax::read(grammar.to_string().parse().unwrap(), &mut diagnostics).unwrap();
    let (_, written, _) = resolve::resolve(&file, &mut diagnostics);
    assert!(!diagnostics.iter().any(Diagnostic::is_error), "unreadable: {diagnostics:?}");
    let analysis = Analysis::new(&written);
    (written, analysis)
}
