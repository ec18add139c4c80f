//! Where tokens and their values come from, for both kinds of lexer.

mod in_place;
mod own_tokens;
mod probe;
mod table;

pub use own_tokens::payloads;

use ll1_grammar::lexicon::{Lexicon, Plan, depends_on_place};
use ll1_grammar::written::{Lexer, Placement, TerminalId};
use proc_macro2::TokenStream;
use quote::quote;

use crate::context::Context;
use crate::values::Values;
use own_tokens::{classify, payload_name};

/// The lexer, and the traits through which a `StartRule` reaches it.
pub fn lexer(values: Values<'_>, lexicon: Option<&Lexicon>) -> TokenStream {
    let context = values.context;
    let items = match (&context.grammar.lexer, lexicon) {
        (Lexer::InPlace { regexes, ignore_case }, Some(lexicon)) => {
            let grammar = context.grammar;
            let mut items = table::callbacks(lexicon, regexes);
            if depends_on_place(grammar) {
                let scanner =
                    grammar.scanner.as_ref().map_or(quote!(__ll1::NoScanner), |it| it.ty.clone());
                items.extend(table::tables(grammar, &lexicon.table()));
                items.extend(quote!(type __Placed<'src> = __ll1::PlacedLexer<'src, #scanner>;));
            } else {
                let plan = Plan::new(grammar, lexicon, regexes, *ignore_case);
                items.extend(table::tables(grammar, &plan.table));
                items.extend(in_place::lexicon(&plan, *ignore_case));
            }
            items
        }
        _ => context.token_type().map(|token| classify(context, token)).unwrap_or_default(),
    };
    let input = input(context, quote!(__source), quote!(__start));
    let is_valid = is_valid(values, quote!(__source), quote!(__start));
    let traits =
        traits(context, (input, is_valid), skips(context), quote!(Self::__ll1_classify(__token)));
    let probe = probe::probe(context);
    quote!(#items #traits #probe)
}

pub fn stub(context: Context<'_>) -> TokenStream {
    traits(context, (quote!(__ll1::no_input()), quote!(false)), None, quote!(__ll1::impossible()))
}

/// The method `__skips`, if some `skip` has a name.
fn skips(context: Context<'_>) -> Option<TokenStream> {
    context.grammar.terminals.iter().any(|it| it.placement == Placement::Skip).then(|| quote! {
        fn __skips(__source: &'src __ll1::str, __start: __ll1::NodeId) -> __ll1::Option<__ll1::Skips<'src>> {
            __ll1::Some(__ll1::skips((&__TABLES, &__LEXER), __CALLBACKS, __start, __source))
        }
    })
}

fn traits(
    context: Context<'_>,
    (lex, is_valid): (TokenStream, TokenStream),
    skips: Option<TokenStream>,
    classify: TokenStream,
) -> TokenStream {
    let source = context.source_type();
    let lex = quote! {
        #skips

        #[inline]
        fn __lex(__source: &'src #source, __start: __ll1::NodeId) -> impl __ll1::Input { #lex }

        #[inline]
        fn __is_valid(__source: &'src #source, __start: __ll1::NodeId) -> __ll1::bool { #is_valid }
    };
    let mut traits = TokenStream::new();
    if context.can_lex() {
        traits.extend(context.implement_trait(
            quote!(__ll1::Lex<'src, #source>),
            context.default_extras(),
            lex,
        ));
    }
    if let Some(token) = context.token_type() {
        let classify =
            quote!(#[inline] fn __classify(__token: &#token) -> __ll1::Kind { #classify });
        traits.extend(context.implement_trait(quote!(__ll1::Classify<#token>), None, classify));
    }
    traits
}

/// An input that lexes `source` for the rule at the node `start`.
pub fn input(context: Context<'_>, source: TokenStream, start: TokenStream) -> TokenStream {
    match context.token_type() {
        Some(token) => quote!(__ll1::Lexed::<#token, _>::new(#source, Self::__ll1_classify)),
        None if depends_on_place(context.grammar) => {
            quote!(__Placed::new((&__TABLES, &__LEXER), __CALLBACKS, #start, #source))
        }
        None => quote!(__ll1::InPlace::<__Token>::new(#source)),
    }
}

/// Whether the rule at the node `start` matches all of `source`.
pub fn is_valid(values: Values<'_>, source: TokenStream, start: TokenStream) -> TokenStream {
    let looks_ahead = !values.analysis.table.forks.is_empty();
    let input = input(values.context, source, start.clone());
    quote!(__ll1::is_valid::<#looks_ahead>(&__TABLES, #start, #input))
}

/// The generic parameter of a method that takes any input of the grammar, and that input's type.
pub fn input_parameter(context: Context<'_>) -> (TokenStream, TokenStream) {
    match context.token_type() {
        Some(token) => (quote!(__Input: __ll1::Input<Token = #token>), quote!(__Input)),
        None if context.header.starts.iter().any(|start| start.is_partial) => {
            (quote!(__Input: __ll1::Input<Token = ()>), quote!(__Input))
        }
        None if depends_on_place(context.grammar) => (TokenStream::new(), quote!(__Placed<'src>)),
        None => (TokenStream::new(), quote!(__ll1::InPlace<'src, __Token>)),
    }
}

/// The value of `token`, which has `span`, as that of `terminal`.
pub fn payload(
    context: Context<'_>,
    terminal: TerminalId,
    token: TokenStream,
    span: TokenStream,
) -> TokenStream {
    let name = payload_name(terminal);
    match context.token_type() {
        Some(_) => quote!(Self::#name(__source, #span, #token)),
        None => quote!(__ll1::Source::cut(__source, #span)),
    }
}
