//! The user's actions, each as a private method that is compiled once.

use ll1_grammar::plain::{ConversionId, Plain};
use ll1_grammar::rust;
use ll1_grammar::types::TypeId;
use ll1_grammar::util::SortedSet;
use ll1_grammar::written::{Action, ActionId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use crate::context::{Context, require_lifetimes};

pub fn action_name(id: ActionId) -> Ident {
    format_ident!("__ll1_action_{}", id.0)
}

pub fn conversion_name(id: ConversionId) -> Ident {
    format_ident!("__ll1_convert_{}", id.0)
}

pub fn actions(context: Context<'_>) -> TokenStream {
    let actions = context.grammar.actions.entries().map(|(id, action)| method(context, id, action));
    actions.chain(error_conversion(context)).collect()
}

/// The lints that the signatures of those methods may set off.
pub fn signature_lints() -> TokenStream {
    quote! {
        dead_code, clippy::extra_unused_lifetimes, clippy::needless_lifetimes,
        clippy::needless_pass_by_value, clippy::too_many_arguments, clippy::type_complexity,
        clippy::unused_self, clippy::boxed_local, clippy::ref_option, clippy::option_option,
        clippy::vec_box
    }
}

/// The one place that needs the `#[error_type]` to be `From<ll1::Error>`, so rustc says it once.
fn error_conversion(context: Context<'_>) -> Option<TokenStream> {
    let ty = context.own_error()?;
    let ll1 = &context.header.ll1;
    let lifetime = context.source_lifetime();
    let guard = require_lifetimes([&ty].into_iter());
    Some(quote! {
        #[allow(dead_code, unused_lifetimes, clippy::all, clippy::pedantic)]
        fn __ll1_error<#lifetime>(__error: #ll1::Error) -> #ty {
            #guard
            <#ty as #ll1::__private::FromSyntaxError>::from_syntax_error(__error)
        }
    })
}

fn method(context: Context<'_>, id: ActionId, action: &Action) -> TokenStream {
    let ll1 = &context.header.ll1;
    let name = action_name(id);
    let lints = &action.lints;
    let lifetime = context.source_lifetime();
    let receiver =
        rust::receiver(&action.body).unwrap_or_else(|| Ident::new("self", Span::call_site()));
    let span = action.span_binding.iter().map(|binding| quote!(#binding: #ll1::Span,));
    let parameters = match &action.bindings[..] {
        [bindings] => bindings
            .iter()
            .map(|(binding, ty)| (binding, context.ty(*ty)))
            .map(|(binding, ty)| quote!(#binding: #ty,))
            .collect(),
        _ => alternatives(context, action),
    };
    let rule = &context.grammar.rules[action.rule];
    let body = &action.body;
    let ty = if rule.ty == TypeId::UNIT {
        // Where `-> Type` was forgotten, rustc then points at the rule.
        let name = context.grammar.origins[rule.origin].place.first;
        quote_spanned!(Span::call_site().located_at(name)=> ())
    } else {
        context.ty(rule.ty)
    };
    let bound = action.bindings.iter().flatten().map(|binding| binding.1);
    let error_type = context.header.error_type.filter(|_| action.is_fallible);
    let types: SortedSet<TypeId> = bound.chain([rule.ty]).chain(error_type).collect();
    let guard = require_lifetimes(types.into_iter().map(|ty| context.ty(ty)));
    // In the arm of a `match`, an action is linted as it looks.
    let (result, body) = if action.is_fallible {
        let body = fallible_body(context, action, &ty);
        let error = context.action_error();
        (quote!(::core::result::Result<#ty, #error>), body)
    } else {
        (ty, quote!(match () { () => #body }))
    };
    quote! {
        #[inline]
        #(#lints)*
        fn #name<#lifetime>(&mut #receiver, #(#span)* #parameters) -> #result { #guard #body }
    }
}

/// The body of an action that returns a `Result` of `ty`.
fn fallible_body(context: Context<'_>, action: &Action, ty: &TokenStream) -> TokenStream {
    let ll1 = &context.header.ll1;
    let body = &action.body;
    let error_types: Vec<Ident> = (0..action.error_types).map(rust::error_type_name).collect();
    let value = quote!(let __value: #ty = match () { () => #body };);
    if error_types.is_empty() {
        return quote!(#value #[allow(unreachable_code)] ::core::result::Result::Ok(__value));
    }
    let error = context.action_error();
    // The types are settled in code that cannot be reached. There it takes part in inference, but
    // does not make a borrow in an error last any longer.
    quote! {
        #(let #error_types = #ll1::__private::ErrorType::<_, #error>::OPEN;)*
        #value
        #[allow(unreachable_code)]
        {
            return ::core::result::Result::Ok(__value);
            #(#error_types.__settle();)*
        }
    }
}

/// One parameter for all sides of an arm. Its or-pattern has rustc check that they bind alike.
fn alternatives(context: Context<'_>, action: &Action) -> TokenStream {
    let ll1 = &context.header.ll1;
    let count = action.bindings.len();
    if action.bindings.iter().all(Vec::is_empty) {
        return TokenStream::new();
    }
    let patterns = action.bindings.iter().enumerate().map(|(side, bindings)| {
        let bindings = bindings.iter().map(|(binding, _)| binding);
        on_side(&quote!(#ll1::__private), side, count, quote!((#(#bindings,)*)))
    });
    let ty = either(context, &action.bindings);
    quote!((#(#patterns)|*): #ty,)
}

/// A balanced tree of `Either`s, with the bindings of a side at each leaf.
fn either(context: Context<'_>, sides: &[Vec<(TokenStream, TypeId)>]) -> TokenStream {
    if let [only] = sides {
        let types = only.iter().map(|&(_, ty)| context.ty(ty));
        return quote!((#(#types,)*));
    }
    let ll1 = &context.header.ll1;
    let (left, right) = sides.split_at(sides.len() / 2);
    let left = either(context, left);
    let right = either(context, right);
    quote!(#ll1::__private::Either<#left, #right>)
}

/// `leaf` as number `side` of `count` in such a tree.
fn on_side(private: &TokenStream, side: usize, count: usize, leaf: TokenStream) -> TokenStream {
    let (variant, inner) = match count / 2 {
        0 => return leaf,
        half if side < half => (quote!(Left), on_side(private, side, half, leaf)),
        half => (quote!(Right), on_side(private, side - half, count - half, leaf)),
    };
    quote!(#private::Either::#variant(#inner))
}

/// The call of an action on the values of its bindings. `__span` is in scope if it asks for that.
pub fn call(id: ActionId, action: &Action, side: usize, values: &[TokenStream]) -> TokenStream {
    let name = action_name(id);
    let span = action.span_binding.as_ref().map(|_| quote!(__span.start..__span.end,));
    let arguments = match action.bindings.len() {
        count if count > 1 && action.bindings.iter().any(|bindings| !bindings.is_empty()) => {
            on_side(&quote!(__ll1), side, count, quote!((#(#values,)*)))
        }
        _ => quote!(#(#values),*),
    };
    quote!(self.#name(#span #arguments))
}

/// Where a pattern's type is spelled differently from the one that is wanted, a function from one
/// to the other has rustc report a mismatch once, on the pattern.
pub fn conversions(context: Context<'_>, plain: &Plain) -> TokenStream {
    let lifetime = context.source_lifetime();
    let functions = plain.conversions.entries().map(|(id, conversion)| {
        let name = conversion_name(id);
        let from = context.ty(conversion.from);
        let to = context.ty(conversion.to);
        let place = context.grammar.origins[conversion.origin].place;
        let guard = require_lifetimes([&from, &to].into_iter());
        // An expression takes the span from its first token to its last.
        let value = Ident::new("__value", place.first);
        let whole = quote_spanned!(place.last=> .0);
        quote! {
            #[inline(always)]
            #[allow(dead_code, clippy::all, clippy::pedantic)]
            fn #name<#lifetime>(#value: (#from,)) -> #to { #guard #value #whole }
        }
    });
    functions.collect()
}
