//! Makes `return Err(e)` in an action convert `e`, as `?` would.

use ll1_grammar::syntax::flatten;
use ll1_grammar::types::regroup;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote_spanned;

/// Closures, functions and `async` blocks return for themselves, and are left as they are.
pub fn convert_errors(action: &TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = action.clone().into_iter().collect();
    let (mut converted, mut nested) = (Vec::new(), Nested::No);
    for (index, token) in tokens.iter().enumerate() {
        let before = &tokens[..index];
        converted.push(match token {
            TokenTree::Group(group) if nested == Nested::No => {
                let inside = convert_errors(&group.stream());
                let converts = is_returned_error(before) && !converts_itself(group);
                // As the macro's own code, a conversion that changes nothing is not linted.
                let span = Span::call_site().located_at(group.span());
                regroup(
                    group,
                    if converts {
                        quote_spanned!(span=> <_ as ::core::convert::From<_>>::from(#inside))
                    } else {
                        inside
                    },
                )
            }
            _ => token.clone(),
        });
        nested = nested.after(token, before);
    }
    converted.into_iter().collect()
}

/// Whether the tokens are inside something that has a `return` of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Nested {
    No,
    /// Between the bars of a closure.
    Parameters,
    /// Up to the next comma or semicolon.
    Closure,
    /// Up to the end of the next block.
    Item,
}

impl Nested {
    fn after(self, token: &TokenTree, before: &[TokenTree]) -> Self {
        let previous = before.last();
        let starts_expression = match before {
            [] => true,
            [.., equals, arrow] if is_arrow(Some(equals), arrow) => true,
            [.., TokenTree::Punct(punct)] => matches!(punct.as_char(), '=' | ',' | ';' | '&' | ':'),
            _ => is(previous, "move") || is(previous, "return"),
        };
        match (self, token) {
            // What looked like a closure was the pattern of a `match` arm, with a leading bar.
            _ if is_arrow(previous, token) => Self::No,
            (Self::No, _) if is(Some(token), "|") && starts_expression => Self::Parameters,
            // A closure with a result type has a block, and the type may hold commas.
            (Self::Closure, _) if is(previous, "-") && is(Some(token), ">") => Self::Item,
            (Self::No, TokenTree::Ident(_)) if is(previous, "fn") || is(Some(token), "async") => {
                Self::Item
            }
            (Self::Parameters, _) if is(Some(token), "|") => Self::Closure,
            (Self::Closure, _) if is(Some(token), ",") || is(Some(token), ";") => Self::No,
            (Self::Item, TokenTree::Group(block)) if block.delimiter() == Delimiter::Brace => {
                Self::No
            }
            _ => self,
        }
    }
}

fn is_arrow(first: Option<&TokenTree>, second: &TokenTree) -> bool {
    is(first, "=") && is(Some(second), ">")
}

/// Whether `before` ends in `return Err`, perhaps with a path.
fn is_returned_error(before: &[TokenTree]) -> bool {
    let mut back = before.iter().rev();
    let is_path = |token: &&TokenTree| {
        [":", "Result", "result", "core", "std"].iter().any(|part| is(Some(token), part))
    };
    is(back.next(), "Err") && is(back.find(|token| !is_path(token)), "return")
}

/// Whether the error takes its type from its place, so that a second conversion would be ambiguous.
fn converts_itself(error: &Group) -> bool {
    let mut tokens = flatten(error.stream());
    tokens.pop_if(|last| is(Some(last), ","));
    let starts_with = |word| is(tokens.first(), word);
    let callee = tokens.len().checked_sub(2).map(|index| &tokens[index]);
    is(callee, "into") || tokens.len() == 5 && (starts_with("Box") || starts_with("From"))
}

fn is(token: Option<&TokenTree>, text: &str) -> bool {
    match token {
        Some(TokenTree::Ident(word)) => word == text,
        Some(TokenTree::Punct(punct)) => text.chars().eq([punct.as_char()]),
        _ => false,
    }
}
