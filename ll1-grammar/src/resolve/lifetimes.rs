//! Checks the lifetimes in the types that the user writes.

use proc_macro2::{Ident, TokenStream, TokenTree};

use super::Resolver;
use crate::diagnostic::{Diagnostic, Place};
use crate::syntax::{is_punct, is_word};
use crate::types::{name_lifetimes, regroup};

impl Resolver<'_> {
    /// `ty` with `'src` for each lifetime that is left out, or that is reported as undeclared.
    pub(super) fn with_lifetimes(&mut self, ty: &TokenStream) -> TokenStream {
        self.replace_undeclared(name_lifetimes(ty))
    }

    fn replace_undeclared(&mut self, ty: TokenStream) -> TokenStream {
        let mut tokens: Vec<TokenTree> = ty.into_iter().collect();
        // `for<'a>` and macros declare lifetimes of their own. From there on, rustc checks.
        let may_declare = |token: &TokenTree| is_word(Some(token), "for") || is_punct(token, '!');
        for index in 0..tokens.iter().position(may_declare).unwrap_or(tokens.len()) {
            tokens[index] = match &tokens[..=index] {
                [.., TokenTree::Group(group)] => {
                    regroup(group, self.replace_undeclared(group.stream()))
                }
                [.., quote, TokenTree::Ident(name)]
                    if is_punct(quote, '\'') && !self.is_declared(name) =>
                {
                    let place = Place { first: quote.span(), last: name.span() };
                    let error =
                        Diagnostic::error(place, format!("the lifetime `'{name}` is not declared"));
                    self.diagnostics.push(
                        error.help(
                            "the input's lifetime is `'src`; declare any other on the struct",
                        ),
                    );
                    Ident::new("src", name.span()).into()
                }
                _ => continue,
            };
        }
        tokens.into_iter().collect()
    }

    fn is_declared(&self, lifetime: &Ident) -> bool {
        ["src", "static", "_"].iter().any(|name| lifetime == name)
            || self.file.item.generics.lifetimes().any(|own| own.lifetime.ident == *lifetime)
    }
}
