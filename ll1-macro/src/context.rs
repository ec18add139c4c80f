//! What all parts of the expansion need to know, and the names that they agree on.
//!
//! Generated items stand in an anonymous constant, where `__ll1` is `ll1::__private`. Their names
//! start with two underscores, so they hide nothing of the user's. Functions are called by their
//! paths, since a trait of the user's could take over a method call.

use ll1_grammar::resolve::Header;
use ll1_grammar::rust::tokens::mentions;
use ll1_grammar::rust::{holds_source, with_static_lifetimes};
use ll1_grammar::types::TypeId;
use ll1_grammar::written::{Grammar, Lexer};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub header: &'a Header,
    pub grammar: &'a Grammar,
}

impl Context<'_> {
    /// `items` as methods of the struct.
    pub fn implement(self, items: TokenStream) -> TokenStream {
        self.implement_allowing(TokenStream::new(), items)
    }

    /// The same, with `lints` allowed whatever the attributes of the struct say.
    pub fn implement_allowing(self, lints: TokenStream, items: TokenStream) -> TokenStream {
        let name = &self.header.item.ident;
        let own = &self.header.lints;
        let allowed = (!lints.is_empty()).then(|| quote!(#[allow(#lints)]));
        let (generics, arguments, clause) = self.header.item.generics.split_for_impl();
        quote! {
            #[allow(single_use_lifetimes, clippy::elidable_lifetime_names)]
            #(#own)*
            #allowed
            impl #generics #name #arguments #clause { #items }
        }
    }

    /// [`require_lifetimes`] for all types that the user has written.
    pub fn guard(self) -> TokenStream {
        require_lifetimes(self.grammar.types.all_written())
    }

    /// `items` as the struct's implementation of a trait that mentions `'src`.
    pub fn implement_trait(
        self,
        path: TokenStream,
        bounds: Option<TokenStream>,
        items: TokenStream,
    ) -> TokenStream {
        let name = &self.header.item.ident;
        let own = &self.header.item.generics;
        let extended = self.generics_with_source();
        let (generics, _, _) = extended.split_for_impl();
        let (_, arguments, _) = own.split_for_impl();
        let predicates = own.where_clause.iter().flat_map(|clause| &clause.predicates);
        quote!(impl #generics #path for #name #arguments where #(#predicates,)* #bounds { #items })
    }

    /// The struct's generics, with `'src` among them.
    pub fn generics_with_source(self) -> syn::Generics {
        let mut generics = self.header.item.generics.clone();
        if self.source_lifetime().is_some() {
            generics.params.insert(0, syn::parse_quote!('src));
        }
        generics
    }

    /// `'src,` for a method's generics, unless the struct declares it.
    pub fn source_lifetime(self) -> Option<TokenStream> {
        let is_declared = self
            .header
            .item
            .generics
            .lifetimes()
            .any(|parameter| parameter.lifetime.ident == "src");
        (!is_declared).then(|| quote!('src,))
    }

    /// The bounds without which a type such as `&'arena Node<'src>` cannot exist.
    pub fn outlives(self) -> TokenStream {
        let lifetimes = self.header.item.generics.lifetimes().map(|parameter| &parameter.lifetime);
        let needed = lifetimes.filter(|lifetime| {
            let nests = |ty| holds_source(ty, lifetime);
            self.source_lifetime().is_some() && self.grammar.types.all_written().any(nests)
        });
        quote!(#('src: #needed,)*)
    }

    /// The user's enum.
    pub fn token_type(&self) -> Option<&TokenStream> {
        match &self.grammar.lexer {
            Lexer::Own(own) => Some(&own.ty),
            Lexer::InPlace { .. } => None,
        }
    }

    /// Whether the parser can turn a source into tokens by itself.
    pub fn can_lex(self) -> bool {
        !matches!(&self.grammar.lexer, Lexer::Own(own) if !own.is_logos)
    }

    /// `str` or `[u8]`.
    pub fn source_type(self) -> TokenStream {
        let ll1 = &self.header.ll1;
        let Some(token) = self.token_type().filter(|_| self.can_lex()) else {
            return quote!(::core::primitive::str);
        };
        let token = with_static_lifetimes(token, &self.header.item.generics);
        let source = quote!(<#token as #ll1::logos::Logos<'static>>::Source);
        // A constant cannot depend on a type parameter.
        if self
            .header
            .item
            .generics
            .type_params()
            .any(|parameter| mentions(&token, &parameter.ident.to_string()))
        {
            return source;
        }
        quote!(#ll1::__private::SourceType<{ <#source as #ll1::__private::Source>::IS_BYTES }>)
    }

    /// The bound under which the user's enum can make its own lexer.
    pub fn default_extras(self) -> Option<TokenStream> {
        let ll1 = &self.header.ll1;
        self.token_type().map(
            |token| quote!(<#token as #ll1::logos::Logos<'src>>::Extras: ::core::default::Default,),
        )
    }

    /// The type of `#[error_type]`.
    pub fn own_error(self) -> Option<TokenStream> {
        self.header.error_type.map(|id| self.ty(id))
    }

    /// What `parse_*` fails with.
    pub fn error(self) -> TokenStream {
        let ll1 = &self.header.ll1;
        self.own_error().unwrap_or_else(|| quote!(#ll1::Error))
    }

    /// What an action fails with.
    pub fn action_error(self) -> TokenStream {
        let ll1 = &self.header.ll1;
        self.own_error().unwrap_or_else(|| quote!(#ll1::__private::ActionError))
    }

    /// The error of `parse_*` for an action that has failed with `__cause` at `__span`.
    pub fn action_failure(self) -> TokenStream {
        match self.header.error_type {
            Some(_) => quote!(__cause),
            None => quote!(__ll1::action_failed(
                ::core::convert::AsRef::as_ref(__source),
                __span,
                __cause
            )),
        }
    }

    /// The function from an `ll1::Error` to what `parse_*` fails with.
    pub fn error_conversion(self) -> TokenStream {
        match self.header.error_type {
            Some(_) => quote!(Self::__ll1_error),
            None => quote!(::core::convert::identity),
        }
    }

    pub fn ty(self, id: TypeId) -> TokenStream {
        self.grammar.types.tokens(id)
    }
}

/// Statements that fail if one of `types` leaves out a lifetime, as `Expr` for `Expr<'src>`.
/// rustc reports that once, on the type, and does not go on to find borrows wrong in the function.
pub fn require_lifetimes(types: impl Iterator<Item = impl ToTokens>) -> TokenStream {
    quote!(#(let _: fn() -> (#types,);)*)
}

/// Functions that hide any item of the user's with one of these `names`, within a block.
///
/// A variable cannot have the name of a constant, a static or a unit struct, but it can have that of
/// a function. This is for the variables whose names cannot start with two underscores.
pub fn free_names<'a>(names: impl IntoIterator<Item = &'a str>) -> TokenStream {
    let names = names.into_iter().map(|name| format_ident!("{name}"));
    quote!(#(#[allow(dead_code)] fn #names() {})*)
}

/// A number that takes the type of its place.
pub fn number(value: impl TryInto<usize>) -> Literal {
    Literal::usize_unsuffixed(value.try_into().unwrap_or(usize::MAX))
}

pub fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(__ll1::None), |value| quote!(__ll1::Some(#value)))
}
