//! The lexer as functions that any text can be given to, which put lexical errors into words.

use ll1_grammar::lexicon::depends_on_place;
use proc_macro2::TokenStream;
use quote::quote;

use super::own_tokens::stands_alone;
use crate::context::Context;

/// The constant `__PROBE`.
pub fn probe(context: Context<'_>) -> TokenStream {
    let probe = match context.token_type() {
        Some(token) if context.can_lex() && stands_alone(context) => own_enum(token),
        Some(_) => quote!(__ll1::None),
        None if depends_on_place(context.grammar) => quote! {
            __ll1::Some(__ll1::Probe::new(|__text, __fitting, __on_token| {
                __ll1::probe_placed((&__LEXER, __CALLBACKS), __text, __fitting, __on_token);
            }))
        },
        None => quote!(__ll1::Some(__ll1::Probe::new(__ll1::probe_in_place::<__Token>))),
    };
    quote!(#[allow(unused_imports)] const __PROBE: __ll1::Option<__ll1::Probe> = #probe;)
}

fn own_enum(token: &TokenStream) -> TokenStream {
    let error = quote!(<#token as __ll1::logos::Logos<'src>>::Error);
    let this = quote!(Enum::<#token>(::core::marker::PhantomData));
    quote!({
        use __ll1::probe::{Displayed as _, Kept as _, Mute as _, NoLexer as _};
        fn __ll1_lex<'src>(__text: &'src [__ll1::u8], _: &[__ll1::Kind], __on_token: __ll1::OnToken<'_>) {
            __ll1::probe::#this.__lex(__text, __ll1_kind, __on_token);
        }
        fn __ll1_error<'src>(__text: &'src [__ll1::u8], __at: __ll1::usize) -> __ll1::Option<#error> {
            __ll1::probe::#this.__error(__text, __at)
        }
        fn __ll1_reason<'src>(__text: &'src [__ll1::u8], __at: __ll1::usize) -> __ll1::Option<__ll1::Reason> {
            (&&&__ll1::probe::Errors(__ll1_error, ::core::marker::PhantomData::<#error>)).__reason(__text, __at)
        }
        __ll1::Some(__ll1::Probe { lex: __ll1_lex, reason: __ll1_reason })
    })
}
