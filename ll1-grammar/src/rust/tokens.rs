//! Small questions about tokens, which need no syntax tree.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

use crate::util::{CollectVec, PushAll};

/// The keywords that an operand, a pattern or a type may follow.
const LEADING_KEYWORDS: [&str; 26] = [
    "as", "async", "become", "box", "break", "const", "dyn", "else", "extern", "fn", "for", "if",
    "impl", "in", "let", "loop", "match", "move", "mut", "ref", "return", "static", "unsafe",
    "where", "while", "yield",
];

pub fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

pub fn is_word(token: Option<&TokenTree>, wanted: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(word)) if word == wanted)
}

pub fn is_group(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}

/// Whether `tokens` start with `sign`, such as `=>`, with no blank inside it.
pub fn starts_with(tokens: &[TokenTree], sign: &str) -> bool {
    sign.chars().enumerate().all(|(index, wanted)| match tokens.get(index) {
        Some(TokenTree::Punct(punct)) if punct.as_char() == wanted => {
            index + 1 == sign.len() || punct.spacing() == Spacing::Joint
        }
        _ => false,
    })
}

/// Whether `tokens` end with `sign`, with no blank inside it.
pub fn ends_with(tokens: &[TokenTree], sign: &str) -> bool {
    tokens.len().checked_sub(sign.len()).is_some_and(|start| starts_with(&tokens[start..], sign))
}

/// Whether `tokens` surely end in an operand, so that a `|` or `&` after them cannot start one.
pub fn ends_in_operand(tokens: &[TokenTree]) -> bool {
    match tokens {
        // A label, or an attribute.
        [.., before, _] if is_punct(before, '\'') || is_punct(before, '#') => false,
        [.., TokenTree::Ident(word)] => !LEADING_KEYWORDS.contains(&word.to_string().as_str()),
        // A block may have been a whole statement.
        [.., TokenTree::Group(group)] => group.delimiter() != Delimiter::Brace,
        [.., TokenTree::Punct(punct)] => punct.as_char() == '?',
        [.., TokenTree::Literal(_)] => true,
        [] => false,
    }
}

/// How many of `tokens` the item at their start takes: up to its braces or its semicolon.
pub fn item_len(tokens: &[TokenTree]) -> usize {
    let is_end = |token| is_punct(token, ';') || is_group(Some(token), Delimiter::Brace);
    tokens.iter().position(is_end).map_or(tokens.len(), |end| end + 1)
}

/// Whether `word` occurs in `tokens`, however deep.
pub fn mentions(tokens: &TokenStream, word: &str) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(&group.stream(), word),
        token => is_word(Some(&token), word),
    })
}

pub fn to_vec(tokens: &TokenStream) -> Vec<TokenTree> {
    tokens.clone().into_iter().collect_vec()
}

/// Opens the invisible groups that another macro puts round its `$fragment`s.
pub fn flatten(tokens: TokenStream) -> Vec<TokenTree> {
    let mut flat = Vec::new();
    let mut open = vec![tokens.into_iter()];
    while let Some(stream) = open.last_mut() {
        match stream.next() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                open.push(group.stream().into_iter());
            }
            Some(token) => flat.push(token),
            None => drop(open.pop()),
        }
    }
    flat
}

/// `group` with other content.
pub fn regroup(group: &Group, content: TokenStream) -> TokenTree {
    let mut changed = Group::new(group.delimiter(), content);
    changed.set_span(group.span());
    changed.into()
}

/// What stands on either side of a token, within the same brackets.
#[derive(Clone, Copy)]
pub struct Neighbours<'a> {
    pub before: &'a [TokenTree],
    pub after: &'a [TokenTree],
}

/// Offers `replace` each token but the groups, however deep, and puts in what it returns.
pub fn replace_tokens(
    tokens: &TokenStream,
    replace: &mut dyn FnMut(&TokenTree, Neighbours<'_>) -> Option<TokenStream>,
) -> TokenStream {
    let tokens = to_vec(tokens);
    let mut result = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let neighbours = Neighbours { before: &tokens[..index], after: &tokens[index + 1..] };
        if let TokenTree::Group(group) = token {
            result.push(regroup(group, replace_tokens(&group.stream(), replace)));
        } else if let Some(replacement) = replace(token, neighbours) {
            result.push_all(replacement);
        } else {
            result.push(token.clone());
        }
    }
    result.into_iter().collect()
}
