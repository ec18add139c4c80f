//! What the macro has to know about the tokens of an action, and to change in them.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::syntax::is_punct;
use crate::types::{TypeId, Types, regroup};

/// Macros that are known not to return from their caller, as `bail!` does.
const NEVER_RETURN: [&str; 24] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "concat",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "eprint",
    "eprintln",
    "format",
    "format_args",
    "line",
    "matches",
    "panic",
    "print",
    "println",
    "stringify",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// Whether `action` may return early. Saying yes wrongly costs only a little speed.
pub fn is_fallible(action: &TokenStream) -> bool {
    let tokens: Vec<TokenTree> = action.clone().into_iter().collect();
    tokens.iter().enumerate().any(|(index, token)| match (token, &tokens[index + 1..]) {
        (TokenTree::Group(group), _) => is_fallible(&group.stream()),
        (TokenTree::Punct(punct), _) => punct.as_char() == '?',
        (TokenTree::Ident(name), [TokenTree::Punct(bang), TokenTree::Group(_), ..])
            if bang.as_char() == '!' =>
        {
            !NEVER_RETURN.iter().chain(&["if", "while", "match"]).any(|known| name == known)
        }
        (TokenTree::Ident(word), _) => word == "return",
        (TokenTree::Literal(_), _) => false,
    })
}

/// Replaces each parameter in `tokens` by the type of its argument.
pub fn substitute(
    tokens: &TokenStream,
    arguments: &[(String, TypeId)],
    types: &Types,
) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.clone().into_iter().collect();
    let is = |index: usize, sign| tokens.get(index).is_some_and(|token| is_punct(token, sign));
    let is_path_sign = |index: usize| is(index, ':') && is(index.wrapping_add(1), ':');
    let mut result = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        let is_member = is_path_sign(index.wrapping_sub(2))
            || is(index.wrapping_sub(1), '.')
            || is(index.wrapping_sub(1), '\'');
        let argument = arguments
            .iter()
            .find(|(name, _)| matches!(token, TokenTree::Ident(word) if word == name));
        match (token, argument) {
            (TokenTree::Group(group), _) => {
                regroup(group, substitute(&group.stream(), arguments, types)).to_tokens(&mut result)
            }
            (_, Some((_, ty))) if !is_member => {
                let ty = Group::new(Delimiter::None, types.tokens(*ty));
                result.extend(if is_path_sign(index + 1) { quote!(<#ty>) } else { quote!(#ty) });
            }
            _ => token.to_tokens(&mut result),
        }
    }
    result
}
