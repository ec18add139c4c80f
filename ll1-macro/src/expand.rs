//! Puts the expansion together.

use ll1_grammar::Compilation;
use ll1_grammar::resolve::Header;
use ll1_grammar::rust::tokens::mentions;
use proc_macro2::TokenStream;
use quote::quote;

use crate::context::{Context, free_names};
use crate::values::Values;
use crate::{actions, api, lexer, recover, run, tables, work};

/// If the grammar has errors, the result has the same public items, as stubs, and the actions. So
/// one mistake gives one message, and an editor goes on working.
pub fn expand(compilation: &Compilation) -> TokenStream {
    let Some((header, grammar)) = &compilation.written else { return TokenStream::new() };
    let context = Context { header, grammar };
    let mut methods = actions::actions(context);
    let parser = match (&compilation.analysis, &compilation.parser) {
        (Some(analysis), Some(parser)) => {
            let values = Values { context, analysis, automaton: &parser.automaton };
            methods.extend(actions::conversions(context, &analysis.plain));
            let tables = tables::tables(grammar, analysis, &parser.tables);
            let lexer = lexer::lexer(values, parser.lexicon.as_ref());
            let stacks = values.definition();
            let internals = [
                lexer::payloads(context),
                run::run(values, parser),
                work::take_and_reduce(values),
                recover::recover(values),
            ];
            let internals = context.implement(quote!(#(#internals)*));
            let api = with_free_parameters(context, api::api(context, Some(values)));
            quote!(#tables #lexer #stacks #[allow(unused, unreachable_patterns)] #internals #api)
        }
        _ => {
            let lexer = lexer::stub(context);
            let api = with_free_parameters(context, api::api(context, None));
            quote!(static __TABLES: __ll1::Tables = __ll1::Tables::EMPTY; #lexer #api)
        }
    };
    let Header { item, ll1, .. } = header;
    let methods = context.implement_allowing(actions::signature_lints(), methods);
    let links = links(header);
    let conditions = item.attrs.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    let conditions = quote!(#(#conditions)*);
    quote! {
        #item
        #conditions
        #methods
        #conditions
        #[allow(private_interfaces, private_bounds, single_use_lifetimes, clippy::all, clippy::pedantic, clippy::nursery)]
        const _: () = {
            use #ll1::__private as __ll1;
            #parser
        };
        #links
    }
}

/// The parameters of the public methods keep plain names, since documentation and editors show them.
fn with_free_parameters(context: Context<'_>, api: TokenStream) -> TokenStream {
    // A type may call a `const fn` of such a name, which must then stay in sight.
    let is_needed = |name: &str| context.grammar.types.all_written().any(|ty| mentions(ty, name));
    let names = free_names(["source", "tokens"].into_iter().filter(|name| !is_needed(name)));
    quote!(const _: () = { #names #api };)
}

/// An item for each rule and token, and a mention for each use, so that an editor can go from one
/// to the other.
fn links(header: &Header) -> TokenStream {
    let declarations = header.references.iter().map(|(declaration, _)| declaration);
    let uses = header.references.iter().flat_map(|(_, uses)| uses);
    quote! {
        #[allow(dead_code, non_camel_case_types, clippy::all, clippy::pedantic, clippy::nursery)]
        const _: () = {
            #(type #declarations = ();)*
            type __Uses = (#(#uses,)*);
        };
    }
}
