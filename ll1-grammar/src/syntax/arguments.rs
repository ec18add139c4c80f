//! The arguments of attributes. Each reader gives `None` for any other form.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{LitInt, LitStr, Token};

use crate::rust::{self, tokens::is_punct};

/// Reads `= "text"`.
pub(super) fn text(arguments: &[TokenTree]) -> Option<String> {
    match arguments {
        [equals, text] if is_punct(equals, '=') => {
            syn::parse2::<LitStr>(text.to_token_stream()).ok().map(|text| text.value())
        }
        _ => None,
    }
}

/// Reads `(n)`.
pub(super) fn number<N>(arguments: &[TokenTree], range: RangeInclusive<N>) -> Option<N>
where
    N: FromStr<Err: Display> + PartialOrd,
{
    let [TokenTree::Group(group)] = arguments else { return None };
    let number = syn::parse2::<LitInt>(group.stream()).ok()?.base10_parse().ok();
    number.filter(|number| range.contains(number))
}

/// Reads `(Type)`.
pub(super) fn rust_type(arguments: &[TokenTree]) -> Option<TokenStream> {
    let [TokenTree::Group(group)] = arguments else { return None };
    let parse = |input: ParseStream<'_>| rust::parse_as_tokens(input, syn::Type::parse);
    parse.parse2(group.stream()).ok()
}

/// Reads `(crate = path)`.
pub(super) fn crate_path(arguments: &[TokenTree]) -> Option<TokenStream> {
    let [TokenTree::Group(group)] = arguments else { return None };
    let parse = |input: ParseStream<'_>| {
        input.parse::<Token![crate]>()?;
        input.parse::<Token![=]>()?;
        let path = |input: ParseStream<'_>| {
            // `$crate` is no ordinary segment of a path.
            let mut tokens = input.parse::<Option<Token![::]>>()?.into_token_stream();
            loop {
                input.call(<Ident as syn::ext::IdentExt>::parse_any)?.to_tokens(&mut tokens);
                let Some(colons) = input.parse::<Option<Token![::]>>()? else { return Ok(tokens) };
                colons.to_tokens(&mut tokens);
            }
        };
        match input.parse::<Option<LitStr>>()? {
            Some(text) => text.parse_with(path),
            None => rust::parse_as_tokens(input, path),
        }
    };
    parse.parse2(group.stream()).ok()
}
