//! Hands errors and warnings to rustc. No other file knows how.

use ll1_grammar::diagnostic::{Diagnostic, abridged};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

/// The width of `  = note: `, under which a note's further lines stand.
const INDENT: &str = "\n          ";

/// `code` with the warnings. If there are errors, `code` is emitted beside them.
pub fn attach(diagnostics: &[Diagnostic], code: TokenStream) -> TokenStream {
    let diagnostics = &abridged(diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return with_errors(diagnostics, code);
    }
    let warnings = diagnostics.iter().map(warning);
    quote!(#code #(#warnings)*)
}

#[cfg(feature = "proc-macro-error")]
fn with_errors(errors: &[Diagnostic], code: TokenStream) -> TokenStream {
    use proc_macro_error::{DiagnosticExt, Level, SpanRange};

    for error in errors {
        let range = SpanRange { first: error.place.first, last: error.place.last };
        let mut emitted =
            proc_macro_error::Diagnostic::spanned_range(range, Level::Error, error.message.clone());
        for note in &error.notes {
            emitted = emitted.note(note.replace('\n', INDENT));
        }
        for help in &error.helps {
            emitted = emitted.help(help.replace('\n', INDENT));
        }
        emitted.emit();
    }
    // proc-macro-error passes on the dummy on stable Rust, and the macro's result on nightly.
    proc_macro_error::set_dummy(code.clone());
    code
}

/// Lays the errors out exactly as proc-macro-error does on stable Rust.
#[cfg(not(feature = "proc-macro-error"))]
fn with_errors(errors: &[Diagnostic], code: TokenStream) -> TokenStream {
    let line = |text: &str| format!("{}\n", text.strip_suffix('\n').unwrap_or(text));
    let calls = errors.iter().map(|error| {
        let notes =
            error.notes.iter().map(|note| format!("  = note: {}", note.replace('\n', INDENT)));
        let helps =
            error.helps.iter().map(|help| format!("  = help: {}", help.replace('\n', INDENT)));
        let details: String = notes.chain(helps).map(|detail| line(&detail)).collect();
        let text = if details.is_empty() {
            error.message.clone()
        } else {
            format!("{}\n{details}\n", line(&error.message))
        };
        // rustc underlines a macro call from its first token to its last.
        let input = quote_spanned!(error.place.last=> { #text });
        quote_spanned!(error.place.first=> compile_error! #input)
    });
    quote!(#(#calls)* #code)
}

/// A macro has no stable way to warn, but the use of a deprecated item does it.
fn warning(warning: &Diagnostic) -> TokenStream {
    let message = &warning.message;
    let usage = quote_spanned!(warning.place.first=> grammar_warning);
    quote! {
        const _: () = {
            #[deprecated = #message]
            #[allow(non_upper_case_globals)]
            const grammar_warning: () = ();
            #usage
        };
    }
}
