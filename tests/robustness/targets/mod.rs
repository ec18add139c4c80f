//! The fuzz targets. Each makes a case out of any bytes, and panics if ll1 gets it wrong.
//!
//! `fuzz/` builds this module as its library.

pub mod examples;
pub mod grammars;
pub mod import;
pub mod lexer;
pub mod reader;

mod dice;
mod invariants;
mod token_sets;

use ll1_grammar::Compilation;

/// Compiles the inside of a `grammar!` call. `None` if rustc would not hand it to a macro.
pub fn compile(text: &str) -> Option<Compilation> {
    let _case = Case(text);
    let compilation = ll1_grammar::compile(text.parse().ok()?);
    let has_error = compilation.diagnostics.iter().any(|diagnostic| diagnostic.is_error());
    assert_eq!(compilation.parser.is_none(), has_error);
    Some(compilation)
}

/// Frees the text of earlier cases, which proc-macro2 keeps for their spans.
fn forget_spans() {
    proc_macro2::extra::invalidate_current_thread_spans();
}

/// Shows a grammar or an input if a panic passes it.
struct Case<'a>(&'a str);

impl Drop for Case<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the case:\n{:.4000}", self.0);
        }
    }
}
