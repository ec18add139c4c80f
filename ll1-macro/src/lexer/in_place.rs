//! The logos enum for tokens that are declared in place. Its variants carry nothing.

use ll1_grammar::lexicon::Lexicon;
use ll1_grammar::written::{Regex, TerminalId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::context::{Context, number};

/// The enum `__Token`, and its `Lexicon`.
pub fn lexicon(
    context: Context<'_>,
    lexicon: &Lexicon,
    regexes: &[Regex],
    ignore_case: bool,
) -> TokenStream {
    let terminals = &context.grammar.terminals;
    let text = |id: TerminalId| terminals[id].literal.as_deref().unwrap_or_default();
    let (mut skips, mut variants, mut kinds, mut extends) =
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
        let kind = regex.terminal.map_or(terminals.len() + index, |id| id.0 as usize);
        let (name, discriminant) = variant(TerminalId(kind as u32));
        variants.push(quote!(#[regex #definition] #name = #discriminant));
        extends.extend(
            regex
                .extend
                .as_ref()
                .map(|extend| quote!(Self::#name => __ll1::Some(__ll1::callback(#extend)),)),
        );
        let keywords: Vec<_> = lexicon
            .keywords
            .iter()
            .filter(|keyword| Some(keyword.1) == regex.terminal)
            .map(|&(id, _)| (text(id), id))
            .collect();
        if regex.terminal.is_none() {
            kinds.push(quote!(Self::#name => return __ll1::None,));
        } else if !keywords.is_empty() {
            let arms = keywords.into_iter().map(|(text, id)| keyword(text, id, ignore_case));
            kinds.push(quote!(Self::#name => match __text { #(#arms)* _ => #discriminant },));
        }
    }
    let case = ignore_case.then(|| quote!(, ignore(case)));
    for (index, &id) in lexicon.literals.iter().enumerate() {
        let ((name, discriminant), text, priority) =
            (variant(id), text(id), number(regexes.len() + lexicon.literals.len() - index));
        variants.push(quote!(#[token(#text, priority = #priority #case)] #name = #discriminant));
    }

    let mut shortcuts = vec![quote!(__ll1::Shortcut::NONE); 256];
    lexicon
        .blanks
        .iter()
        .for_each(|&byte| shortcuts[usize::from(byte)] = quote!(__ll1::Shortcut::BLANK));
    for &(byte, id) in &lexicon.singles {
        let kind = id.kind().0;
        shortcuts[usize::from(byte)] = quote!(#kind);
    }
    if variants.is_empty() && skips.is_empty() {
        // logos wants a pattern, and a token that no rule uses is an error all the same.
        variants.push(quote!(
            #[regex("(?s:.)", priority = 1)]
            Any = 1
        ));
    }
    quote! {
        #[derive(__ll1::logos::Logos, ::core::clone::Clone, ::core::marker::Copy)]
        #[logos(crate = __ll1::logos)]
        #(#skips)*
        #[repr(u16)]
        #[allow(dead_code)]
        enum __Token { Never = 0, #(#variants,)* }

        #[allow(unreachable_patterns)]
        impl __ll1::Lexicon for __Token {
            const SHORTCUTS: &'static [__ll1::u16; 256] = &[#(#shortcuts),*];

            #[inline(always)]
            fn kind(self, __text: &[__ll1::u8]) -> __ll1::Option<__ll1::Kind> {
                __ll1::Some(__ll1::Kind(match self { #(#kinds)* _ => self as __ll1::u16 }))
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

/// An arm that tells a keyword by its bytes.
fn keyword(text: &str, id: TerminalId, ignore_case: bool) -> TokenStream {
    let (kind, bytes) = (id.kind().0, Literal::byte_string(text.as_bytes()));
    if !ignore_case {
        return quote!(#bytes => #kind,);
    }
    let letters =
        text.bytes().map(|byte| match (byte.to_ascii_lowercase(), byte.to_ascii_uppercase()) {
            (lower, upper) if lower == upper => quote!(#lower),
            (lower, upper) => quote!(#lower | #upper),
        });
    quote!([#(#letters),*] => #kind,)
}
