//! The errors for conflicts and ambiguities: what they find, how they read, and what they cost.

mod advice;
mod ambiguity;
mod budget;
mod reading;
mod tokens;

use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::{Compilation, compile};

/// A grammar with `attributes` on its struct, the token `ID`, and `rules` from its second line on.
fn compiled(attributes: &str, rules: &str) -> Compilation {
    let text = format!("{attributes} struct G; token ID = \"[a-z]+\";\n{rules}");
    compile(text.parse().unwrap())
}

fn errors(attributes: &str, rules: &str) -> Vec<Diagnostic> {
    let mut diagnostics = compiled(attributes, rules).diagnostics;
    diagnostics.retain(Diagnostic::is_error);
    diagnostics
}

#[track_caller]
fn only_error(attributes: &str, rules: &str) -> Diagnostic {
    let mut errors = errors(attributes, rules);
    assert_eq!(errors.len(), 1, "{errors:#?}");
    errors.remove(0)
}

/// The note that shows two trees.
#[track_caller]
fn trees(error: &Diagnostic) -> &str {
    let note = error.notes.iter().find(|note| note.starts_with("the grammar is ambiguous"));
    note.unwrap_or_else(|| panic!("no ambiguity in {error:#?}"))
}
