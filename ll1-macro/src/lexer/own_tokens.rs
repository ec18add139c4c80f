//! Tells the tokens of a `lexer` or `tokens` block apart, and moves their values out.

use ll1_grammar::diagnostic::Place;
use ll1_grammar::rust::tokens::mentions;
use ll1_grammar::rust::{Shape, TokenPattern, Variant};
use ll1_grammar::written::{Terminal, TerminalId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::LitStr;

use crate::context::{Context, require_lifetimes};

/// The method that gives the kind of a `token`. If it can, it leaves the work to the function
/// `__ll1_kind`, which serves the probe too.
pub fn classify(context: Context<'_>, token: &TokenStream) -> TokenStream {
    let arms = arms(context);
    let function = |name: TokenStream, lifetime: Option<TokenStream>, body: &TokenStream| {
        quote! {
            #[inline(always)]
            #[allow(unreachable_patterns, unused_imports, unused_lifetimes, unused_parens, non_shorthand_field_patterns)]
            fn #name<#lifetime>(__token: &#token) -> __ll1::Kind { #body }
        }
    };
    let method = |body: &TokenStream| {
        context.implement(function(quote!(__ll1_classify), context.source_lifetime(), body))
    };
    let body = quote! {
        use __ll1::Spelled as _;
        match __token { #arms _ => __ll1::Kind::STRAY }
    };
    if !context.can_lex() || !stands_alone(context) {
        return method(&body);
    }
    let lints = &context.header.lints;
    let free = function(quote!(__ll1_kind), Some(quote!('src)), &body);
    let method = method(&quote!(__ll1_kind(__token)));
    quote!(#(#lints)* #free #method)
}

/// Whether the enum and its patterns mean the same outside the struct's `impl`.
pub fn stands_alone(context: Context<'_>) -> bool {
    let (token, arms) = (context.token_type(), arms(context));
    let written = quote!(#token #arms);
    let generics = &context.header.item.generics;
    let lifetimes = generics.lifetimes().map(|it| &it.lifetime.ident).filter(|&it| it != "src");
    let types = generics.type_params().map(|it| &it.ident);
    let mut parameters = lifetimes.chain(types).chain(generics.const_params().map(|it| &it.ident));
    !mentions(&written, "Self") && !parameters.any(|it| mentions(&written, &it.to_string()))
}

fn arms(context: Context<'_>) -> TokenStream {
    let arms = context.grammar.terminals.entries().filter_map(|(id, terminal)| {
        let kind = id.kind().0;
        let test = test(terminal.variant.as_ref()?);
        Some(quote!(#test => __ll1::Kind(#kind),))
    });
    arms.collect()
}

/// For each token with a value, a function that moves it out. A wrong type in the block is reported
/// there, once.
pub fn payloads(context: Context<'_>) -> TokenStream {
    let terminals = &context.grammar.terminals;
    let lifetime = context.source_lifetime();
    let token = context.token_type();
    let source = context.source_type();
    let functions = terminals.entries().filter_map(|(id, terminal)| {
        let shape = &terminal.variant.as_ref()?.shape;
        let mut parts = Vec::new();
        let pattern = taking(shape, &mut parts);
        let value = match &parts[..] {
            [] => return None,
            [only] => quote!(#only),
            _ => quote!((#(#parts,)*)),
        };
        let name = payload_name(id);
        let ty = context.ty(terminal.ty);
        let guard = require_lifetimes([&ty].into_iter().chain(token));
        // A keyword that is a token of this variant brings its own value.
        let lacks_value = |keyword: &&Terminal| {
            keyword.soft == Some(id)
                && !keyword.variant.as_ref().is_some_and(|it| shape.covers(&it.shape))
        };
        let otherwise = match terminals.iter().find(lacks_value) {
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
                #guard
                match __token { __ll1::Some(#pattern) => #value, _ => #otherwise }
            }
        })
    });
    functions.collect()
}

pub fn payload_name(terminal: TerminalId) -> Ident {
    format_ident!("__ll1_payload_{}", terminal.0)
}

/// The pattern and the guard of an arm that matches a reference to such a token.
fn test(pattern: &TokenPattern) -> TokenStream {
    let mut conditions = Vec::new();
    let shape = match pattern.whole_variant() {
        Some(variant) => {
            let path = &variant.tokens;
            quote!(#path { .. })
        }
        _ => testing(&pattern.shape, Some(&mut conditions)),
    };
    conditions.extend(pattern.guard.clone());
    let keyword = (!conditions.is_empty()).then(|| quote!(if));
    quote!(#shape #keyword #((#conditions))&&*)
}

/// A string in a Rust pattern matches only a `&str`, so it becomes one of the `conditions`. That
/// cannot be done on one side of a `|`, where there are none.
fn testing(shape: &Shape, mut conditions: Option<&mut Vec<TokenStream>>) -> TokenStream {
    if let (Some(conditions), Some(texts)) = (&mut conditions, texts(shape)) {
        let name = format_ident!("__text{}", conditions.len());
        let calls = texts.iter().map(|text| quote_spanned!(text.span()=> .__is_spelled(#text)));
        conditions.push(quote!(#(#name #calls)||*));
        return quote!(#name);
    }
    match shape {
        Shape::Value(_) => quote!(_),
        Shape::Any(tokens) => tokens.clone(),
        Shape::Text(text) => quote!(#text),
        Shape::Other(pattern) => pattern.tokens.clone(),
        Shape::Or(sides) => {
            let sides = sides.iter().map(|side| testing(side, None));
            quote!(#(#sides)|*)
        }
        Shape::Variant(variant) => {
            with_fields(variant, &mut |field| testing(field, conditions.as_deref_mut()))
        }
    }
}

/// The strings that `shape` matches, if it is made of nothing else.
fn texts(shape: &Shape) -> Option<Vec<&LitStr>> {
    match shape {
        Shape::Text(text) => Some(vec![text]),
        Shape::Or(sides) => Some(sides.iter().map(texts).collect::<Option<Vec<_>>>()?.concat()),
        _ => None,
    }
}

/// A pattern that moves the token's values into variables, which it adds to `names`.
fn taking(shape: &Shape, names: &mut Vec<Ident>) -> TokenStream {
    match shape {
        Shape::Value(ty) => {
            let name = format_ident!("__payload{}", names.len(), span = Place::of(ty).first);
            names.push(name.clone());
            quote!(#name)
        }
        Shape::Variant(variant) => with_fields(variant, &mut |field| taking(field, names)),
        _ => quote!(_),
    }
}

/// `variant` in braces, which do for all kinds of variant.
fn with_fields(variant: &Variant, pattern: &mut dyn FnMut(&Shape) -> TokenStream) -> TokenStream {
    let path = &variant.path.tokens;
    let names = variant.fields.iter().map(|(name, _)| &name.tokens);
    let patterns = variant.fields.iter().map(|(_, field)| pattern(field));
    let rest = variant.is_open.then(|| quote!(..));
    let fields = quote_spanned!(Place::of(path).last=> { #(#names: #patterns,)* #rest });
    quote!(#path #fields)
}
