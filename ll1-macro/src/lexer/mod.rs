//! Where tokens and their values come from, for both kinds of lexer.

mod in_place;
mod table;

use ll1_grammar::diagnostic::Place;
use ll1_grammar::lexicon::{Lexicon, depends_on_place};
use ll1_grammar::written::{Lexer, Placement, TerminalId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use crate::context::Context;
use crate::values::Values;

/// The lexer, and the traits through which a `StartRule` reaches it.
pub fn lexer(context: Context<'_>, lexicon: Option<&Lexicon>) -> TokenStream {
    let items = match (&context.grammar.lexer, lexicon) {
        (Lexer::InPlace { regexes, ignore_case }, Some(lexicon)) => {
            let mut items = table::items(context.grammar, lexicon, regexes);
            if !depends_on_place(context.grammar) {
                items.extend(in_place::lexicon(context, lexicon, regexes, *ignore_case));
            }
            items
        }
        _ => context.token_type().map(|token| classify(context, token)).unwrap_or_default(),
    };
    let input = input(context, quote!(__source), quote!(__start));
    let traits = traits(context, input, quote!(Self::__ll1_classify(__token)));
    quote!(#items #traits)
}

pub fn stub(context: Context<'_>) -> TokenStream {
    traits(context, quote!(__ll1::no_input()), quote!(__ll1::impossible()))
}

fn traits(context: Context<'_>, lex: TokenStream, classify: TokenStream) -> TokenStream {
    let source = context.source_type();
    let names_skips = context.grammar.terminals.iter().any(|it| it.placement == Placement::Skip);
    let lex = quote! {
        const __NAMES_SKIPS: __ll1::bool = #names_skips;

        #[inline]
        fn __lex(__source: &'src #source, __start: __ll1::NodeId) -> impl __ll1::Input { #lex }
    };
    let mut traits =
        context.implement_trait(quote!(__ll1::Lex<'src, #source>), context.default_extras(), lex);
    if let Some(token) = context.token_type() {
        let classify =
            quote!(#[inline] fn __classify(__token: &#token) -> __ll1::Kind { #classify });
        traits.extend(context.implement_trait(quote!(__ll1::Classify<#token>), None, classify));
    }
    traits
}

fn classify(context: Context<'_>, token: &TokenStream) -> TokenStream {
    let arms = context.grammar.terminals.entries().filter_map(|(id, terminal)| {
        let kind = id.kind().0;
        let (variant, _) = terminal.variant.as_ref()?;
        Some(quote!(#variant { .. } => __ll1::Kind(#kind),))
    });
    let lifetime = context.source_lifetime();
    context.implement(quote! {
        #[inline(always)]
        #[allow(unreachable_patterns)]
        fn __ll1_classify<#lifetime>(__token: &#token) -> __ll1::Kind {
            match __token { #(#arms)* _ => __ll1::Kind::STRAY }
        }
    })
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

/// The generic parameter of a method that takes any input of the grammar, and that input's type.
pub fn input_parameter(context: Context<'_>) -> (TokenStream, TokenStream) {
    match context.token_type() {
        Some(token) => (quote!(__Input: __ll1::Input<Token = #token>), quote!(__Input)),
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

/// For each variant with a payload, a function that moves it out. A wrong type in the `lexer` block
/// is reported there, once.
pub fn payloads(values: Values<'_>) -> TokenStream {
    let context = values.context;
    let terminals = &values.context.grammar.terminals;
    let lifetime = context.source_lifetime();
    let token = context.token_type();
    let source = context.source_type();
    let functions = terminals.entries().filter_map(|(id, terminal)| {
        let (variant, _) = terminal.variant.as_ref().filter(|variant| variant.1)?;
let name = payload_name(id);
let ty = context.ty(terminal.ty);
        let payload = Ident::new("__payload", Place::of(&ty).first);
        let fields = quote_spanned!(Place::of(variant).last=> { 0: #payload });
        let otherwise = match terminals.iter().find(|keyword| keyword.soft == Some(id)) {
            Some(keyword) => {
                let convert = quote_spanned!(keyword.span=> .__payload());
                quote!({
                    use __ll1::KeywordFromBytes as _;
                    __ll1::Keyword(__ll1::Source::cut(__source, __span), ::core::marker::PhantomData::<#ty>) #convert
                })
            }
            None => quote!(__ll1::impossible()),
        };
        Some(quote! {
            #[inline(always)]
            fn #name<#lifetime>(__source: &'src #source, __span: __ll1::Span, __token: __ll1::Option<#token>) -> #ty {
                match __token { __ll1::Some(#variant #fields) => #payload, _ => #otherwise }
            }
        })
    });
    functions.collect()
}

fn payload_name(terminal: TerminalId) -> Ident {
    format_ident!("__ll1_payload_{}", terminal.0)
}
