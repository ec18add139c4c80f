//! The logos enum for tokens that are declared in place. Its variants carry nothing.

use ll1_grammar::lexicon::{Lexicon, Shortcuts};
use ll1_grammar::written::{Grammar, Regex, TerminalId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::context::{number, option};

/// The enum `__Token`, and its `Lexicon`.
pub fn lexicon(
    grammar: &Grammar,
    lexicon: &Lexicon,
    regexes: &[Regex],
    ignore_case: bool,
) -> TokenStream {
    let (mut skips, mut variants, mut skipped, mut extends) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    // All priorities differ: literals first, then the regexes in their order.
    for (index, regex) in regexes.iter().enumerate() {
        let mut pattern = Literal::string(&regex.pattern);
        pattern.set_span(regex.span);
        let priority = number(regexes.len() - index);
        let definition = quote!((#pattern, priority = #priority, allow_greedy = true));
        if regex.terminal.is_none() && regex.extend.is_none() {
            skips.push(quote!(#[logos(skip #definition)]));
            continue;
        }
        let spare = TerminalId((grammar.terminals.len() + index) as u32);
        let (name, kind) = variant(regex.terminal.unwrap_or(spare));
        variants.push(quote!(#[regex #definition] #name = #kind));
        skipped.extend(regex.terminal.is_none().then(|| name.clone()));
        extends.extend(
            regex
                .extend
                .as_ref()
                .map(|extend| quote!(Self::#name => __ll1::Some(__ll1::callback(#extend)),)),
        );
    }
    let case = ignore_case.then(|| quote!(, ignore(case)));
    for (index, &id) in lexicon.literals.iter().enumerate() {
        let ((name, kind), text) = (variant(id), &grammar.terminals[id].literal);
        let priority = number(regexes.len() + lexicon.literals.len() - index);
        variants.push(quote!(#[token(#text, priority = #priority #case)] #name = #kind));
    }
    if variants.is_empty() && skips.is_empty() {
        // logos wants a pattern. This one has the kind of an invalid token.
        variants.push(quote!(
            #[regex("(?s:.)", priority = 1)]
            Any = 1
        ));
    }

    let (shortcuts, keywords) =
        (shortcuts(&lexicon.shortcuts), keywords(grammar, lexicon, ignore_case));
    quote! {
        #[derive(__ll1::logos::Logos, ::core::clone::Clone, ::core::marker::Copy)]
        #[logos(crate = __ll1::logos)]
        #(#skips)*
        #[repr(u16)]
        #[allow(dead_code)]
        enum __Token { Never = 0, #(#variants,)* }

        #[allow(unreachable_patterns)]
        impl __ll1::Lexicon for __Token {
            const SHORTCUTS: __ll1::Shortcuts = #shortcuts;

            #[inline(always)]
            fn kind(self) -> __ll1::Option<__ll1::Kind> {
                match self { #(Self::#skipped => __ll1::None,)* _ => __ll1::Some(__ll1::Kind(self as __ll1::u16)) }
            }

            #[inline]
            fn keyword(__kind: __ll1::Kind, __text: &[__ll1::u8]) -> __ll1::Kind {
                __ll1::Kind(match (__kind.0, __text) { #(#keywords)* _ => __kind.0 })
            }

            #[inline(always)]
            fn extend(self) -> __ll1::Option<__ll1::Callback> {
                match self { #(#extends)* _ => __ll1::None }
            }
        }
    }
}

/// The name of a variant, and its number, which is its kind.
fn variant(id: TerminalId) -> (Ident, Literal) {
    (format_ident!("T{}", id.0), number(id.kind().0))
}

fn shortcuts(Shortcuts { starts, words, signs }: &Shortcuts) -> TokenStream {
    let pair = |tables: &[[u8; 256]; 2]| {
        let tables = tables.iter().map(|table| Literal::byte_string(table));
        quote!([#(#tables),*])
    };
    let signs = signs.as_ref().map(|(tables, cells)| {
        let tables = pair(tables);
        quote!((#tables, &[#(#cells),*]))
    });
    let (words, signs) = (option(words.as_ref().map(pair)), option(signs));
    quote!(__ll1::Shortcuts { starts: &[#(#starts),*], words: #words, signs: #signs })
}

/// For each keyword, an arm that tells it by the kind of its host and by its bytes.
fn keywords(grammar: &Grammar, lexicon: &Lexicon, ignore_case: bool) -> Vec<TokenStream> {
    let arm = |&(keyword, host): &(TerminalId, TerminalId)| {
        let text = grammar.terminals[keyword].literal.as_deref().unwrap_or_default();
        let (keyword, host, exact) =
            (keyword.kind().0, host.kind().0, Literal::byte_string(text.as_bytes()));
        if !ignore_case {
            return quote!((#host, #exact) => #keyword,);
        }
        let letters =
            text.bytes().map(|byte| match (byte.to_ascii_lowercase(), byte.to_ascii_uppercase()) {
                (lower, upper) if lower == upper => quote!(#lower),
                (lower, upper) => quote!(#lower | #upper),
            });
        quote!((#host, [#(#letters),*]) => #keyword,)
    };
    lexicon.keywords.iter().map(arm).collect()
}
