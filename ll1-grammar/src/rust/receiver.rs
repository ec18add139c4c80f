//! `self` and `Self`, where they mean the grammar's struct.
//!
//! Both are keywords, so their tokens alone tell them apart from everything but the `self` and
//! `Self` of an item that the user has declared on the spot.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;

use super::tokens::{is_word, item_len, regroup, starts_with, to_vec};
use crate::util::PushAll;

/// The `self` that `action` uses. Inside another macro, no other `self` can declare it.
pub fn receiver(action: &TokenStream) -> Option<Ident> {
    let tokens = to_vec(action);
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let rest = &tokens[index..];
        let found = match token {
            TokenTree::Group(group) => receiver(&group.stream()),
            TokenTree::Ident(word) if word == "self" && !starts_with(&rest[1..], "::") => {
                Some(word.clone())
            }
            _ => None,
        };
        if found.is_some() {
            return found;
        }
        // In `use path::{self}` it is a module.
        index += if has_own_self(rest) || is_word(Some(token), "use") { item_len(rest) } else { 1 };
    }
    None
}

/// `tokens` with `parser` in place of `Self`, for code that is emitted outside the struct's `impl`.
pub fn without_self(tokens: TokenStream, parser: &impl ToTokens) -> TokenStream {
    let tokens = to_vec(&tokens);
    let mut result = Vec::new();
    let mut item_end = 0;
    for (index, token) in tokens.iter().enumerate() {
        if index >= item_end && has_own_self(&tokens[index..]) {
            item_end = index + item_len(&tokens[index..]);
        }
        match token {
            _ if index < item_end => result.push(token.clone()),
            TokenTree::Ident(word) if word == "Self" => result.push_all(parser.to_token_stream()),
            TokenTree::Group(group) => {
                result.push(regroup(group, without_self(group.stream(), parser)));
            }
            _ => result.push(token.clone()),
        }
    }
    result.into_iter().collect()
}

/// Whether `tokens` start with an item inside which `Self` is another type.
fn has_own_self(tokens: &[TokenTree]) -> bool {
    ["impl", "trait", "struct", "enum"].iter().any(|keyword| is_word(tokens.first(), keyword))
}
