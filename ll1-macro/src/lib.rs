//! The `grammar!` macro.
//!
//! **This crate is internal to [`ll1`](https://docs.rs/ll1).** Use the macro through that.
//!
//! `ll1-grammar` does the analysis; this crate only prints its results as Rust.

mod actions;
mod api;
mod block;
mod context;
mod diagnostics;
mod dispatch;
mod expand;
mod lexer;
mod recover;
mod run;
mod tables;
mod values;
mod work;

/// Checks that a grammar is LL(1), and expands to a parser for it.
#[proc_macro]
#[cfg_attr(feature = "proc-macro-error", proc_macro_error::proc_macro_error)]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let compilation = ll1_grammar::compile(input.into());
    diagnostics::attach(&compilation.diagnostics, expand::expand(&compilation)).into()
}
