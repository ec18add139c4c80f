//! Hands errors and warnings to rustc. No other file knows how.

use ll1_grammar::diagnostic::Diagnostic;
use proc_macro_error::{DiagnosticExt, Level, SpanRange};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

/// The width of `  = note: `, under which a note's further lines stand.
const INDENT: &str = "\n          ";

/// `code` with the warnings. If there are errors, `code` is emitted beside them.
pub fn attach(diagnostics: &[Diagnostic], code: TokenStream) -> TokenStream {
    if diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics.iter().for_each(emit_error);
        proc_macro_error::set_dummy(code);
        return TokenStream::new();
    }
    let warnings = diagnostics.iter().map(warning);
    quote!(#code #(#warnings)*)
}

fn emit_error(error: &Diagnostic) {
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
