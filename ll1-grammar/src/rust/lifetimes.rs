//! The lifetimes in the types that the user writes.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parse;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Lifetime, Type, TypeParamBound};

use super::nesting::parse;
use super::tokens::{
    ends_in_operand, ends_with, is_punct, is_word, regroup, replace_tokens, starts_with, to_vec,
};
use crate::util::CollectVec;

/// Writes `'src` for each `'_` and each lifetime left out after `&`: nothing else could be meant.
///
/// A lifetime that is not one of the struct's `generics` becomes `'src` too, and is added to
/// `undeclared`.
pub fn name_lifetimes(
    ty: &TokenStream,
    generics: &syn::Generics,
    undeclared: &mut Vec<Lifetime>,
) -> TokenStream {
    let Some(mut tree) = parse(ty, Type::parse) else { return name_in_tokens(ty) };
    let declared = generics.lifetimes().map(|own| own.lifetime.ident.clone()).collect_vec();
    Namer { declared, undeclared, in_signature: false }.visit_type_mut(&mut tree);
    tree.into_token_stream()
}

struct Namer<'a> {
    /// The struct's lifetimes, and those of each `for<'a>` so far. rustc checks their scopes.
    declared: Vec<Ident>,
    undeclared: &'a mut Vec<Lifetime>,
    /// Inside `fn(&A) -> &B` and `Fn(&A) -> &B`, Rust's own rules of elision hold.
    in_signature: bool,
}

impl VisitMut for Namer<'_> {
    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        if reference.lifetime.is_none() && !self.in_signature {
            reference.lifetime = Some(Lifetime::new("'src", proc_macro2::Span::call_site()));
        }
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        let name = &lifetime.ident;
        if name == "src" || name == "static" || self.declared.contains(name) {
            return;
        } else if name != "_" {
            self.undeclared.push(lifetime.clone());
        } else if self.in_signature {
            return;
        }
        lifetime.ident = Ident::new("src", name.span());
    }

    fn visit_lifetime_param_mut(&mut self, parameter: &mut syn::LifetimeParam) {
        self.declared.push(parameter.lifetime.ident.clone());
    }

    fn visit_type_fn_ptr_mut(&mut self, function: &mut syn::TypeFnPtr) {
        let outer = std::mem::replace(&mut self.in_signature, true);
        visit_mut::visit_type_fn_ptr_mut(self, function);
        self.in_signature = outer;
    }

    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        signature: &mut syn::ParenthesizedGenericArguments,
    ) {
        let outer = std::mem::replace(&mut self.in_signature, true);
        visit_mut::visit_parenthesized_generic_arguments_mut(self, signature);
        self.in_signature = outer;
    }

    /// The length of an array, or a constant argument, cannot borrow from the input.
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        if !self.in_signature {
            call.tokens = name_in_tokens(&call.tokens);
        }
    }
}

/// The same for the input of a macro. That may declare lifetimes, so none is checked.
fn name_in_tokens(tokens: &TokenStream) -> TokenStream {
    let tokens = to_vec(tokens);
    let mut named = TokenStream::new();
    let mut in_signature = false;
    for (index, token) in tokens.iter().enumerate() {
        let before = &tokens[..index];
        let is_function = |word: &&str| is_word(Some(token), word);
        in_signature |= ["fn", "Fn", "FnMut", "FnOnce"].iter().any(is_function);
        in_signature &= ![',', ';', '+'].iter().any(|&sign| is_punct(token, sign));
        let is_bare_reference = is_punct(token, '&')
            && !starts_with(&tokens[index + 1..], "'")
            && !ends_in_operand(before);
        match token {
            _ if in_signature => token.to_tokens(&mut named),
            TokenTree::Group(group) => {
                regroup(group, name_in_tokens(&group.stream())).to_tokens(&mut named);
            }
            _ if lifetime_name(token, before).is_some_and(|name| name == "_") => {
                Ident::new("src", token.span()).to_tokens(&mut named);
            }
            _ if is_bare_reference => named.extend(quote!(#token 'src)),
            _ => token.to_tokens(&mut named),
        }
    }
    named
}

/// `token`, if it is the name in a lifetime.
fn lifetime_name(token: &TokenTree, before: &[TokenTree]) -> Option<Ident> {
    match token {
        TokenTree::Ident(name) if ends_with(before, "'") => Some(name.clone()),
        _ => None,
    }
}

/// `ty` with `'static` for `'src` and for the lifetimes among the struct's `generics`.
pub fn with_static_lifetimes(ty: &TokenStream, generics: &syn::Generics) -> TokenStream {
    // Rust lets no `for<'a>` hide a lifetime, so the name is enough to know it by.
    replace_tokens(ty, &mut |token, neighbours| {
        let name = lifetime_name(token, neighbours.before)?;
        let is_outer = name == "src" || generics.lifetimes().any(|own| own.lifetime.ident == name);
        is_outer.then(|| Ident::new("static", name.span()).into_token_stream())
    })
}

/// Whether `'src` stands inside something that lives for `lifetime`, as in `&'arena Node<'src>` or
/// `Node<'src, 'arena>`, and not merely beside it.
pub fn holds_source(ty: &TokenStream, lifetime: &Lifetime) -> bool {
    if !(mentions_lifetime(ty, "src") && mentions_lifetime(ty, &lifetime.ident.to_string())) {
        return false;
    }
    let Some(mut tree) = parse(ty, Type::parse) else { return true };
    let mut search = HolderSearch { lifetime, is_found: false };
    search.visit_type_mut(&mut tree);
    search.is_found
}

struct HolderSearch<'a> {
    lifetime: &'a Lifetime,
    is_found: bool,
}

impl VisitMut for HolderSearch<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let wanted = self.lifetime;
        let is_wanted_argument = |argument: &GenericArgument| matches!(argument, GenericArgument::Lifetime(lifetime) if lifetime == wanted);
        let takes_wanted = |path: &syn::Path| {
            path.segments.iter().any(|segment| match &segment.arguments {
                syn::PathArguments::AngleBracketed(list) => {
                    list.args.iter().any(is_wanted_argument)
                }
                _ => false,
            })
        };
        let lives_for_wanted = match &*ty {
            Type::Reference(reference) => reference.lifetime.as_ref() == Some(wanted),
            Type::Path(named) => takes_wanted(&named.path),
            Type::TraitObject(object) => object.bounds.iter().any(|bound| match bound {
                TypeParamBound::Lifetime(lifetime) => lifetime == wanted,
                TypeParamBound::Trait(bound) => takes_wanted(&bound.path),
                _ => false,
            }),
            Type::Macro(call) => mentions_lifetime(&call.mac.tokens, &wanted.ident.to_string()),
            _ => false,
        };
        if lives_for_wanted {
            self.is_found |= mentions_lifetime(&ty.to_token_stream(), "src");
        } else {
            visit_mut::visit_type_mut(self, ty);
        }
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}

fn mentions_lifetime(tokens: &TokenStream, name: &str) -> bool {
    let mut is_found = false;
    replace_tokens(tokens, &mut |token, neighbours| {
        is_found |= is_word(Some(token), name) && ends_with(neighbours.before, "'");
        None
    });
    is_found
}
