//! Cuts a grammar into its items before any is read, so that a mistake stays inside its item.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::types::angle_step;

const KEYWORDS: [&str; 6] = ["struct", "rule", "token", "skip", "lexer", "soft"];

/// The tokens of each item.
pub fn items(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens = flatten(tokens);
    let (mut items, mut start) = (Vec::new(), 0);
    while start < tokens.len() {
        let end = start + item_len(&tokens[start..]);
        if !matches!(&tokens[start..end], [only] if is_punct(only, ';') || is_punct(only, ',')) {
            items.push(tokens[start..end].to_vec());
        }
        start = end;
    }
    items
}

fn item_len(tokens: &[TokenTree]) -> usize {
    let keyword = preamble_len(tokens);
    let has_body = !["token", "skip"].iter().any(|word| is_word(tokens.get(keyword), word));
    let (mut index, mut angles) = (keyword, 0_usize);
    while let Some(token) = tokens.get(index) {
        let next_keyword = index + preamble_len(&tokens[index..]);
        // Between angle brackets, braces hold a constant.
        angles = angles.saturating_add_signed(angle_step(tokens, index));
        let is_body = has_body && angles == 0 && is_group(Some(token), Delimiter::Brace);
        if index > keyword && starts_item(&tokens[next_keyword..]) {
            return index;
        } else if is_punct(token, ';') || is_body {
            return index + 1;
        }
        index = next_keyword.max(index + 1);
    }
    tokens.len()
}

/// How many tokens the attributes and the visibility at the start of `tokens` take.
pub fn preamble_len(tokens: &[TokenTree]) -> usize {
    let mut len = 0;
    while tokens.get(len).is_some_and(|token| is_punct(token, '#'))
        && is_group(tokens.get(len + 1), Delimiter::Bracket)
    {
        len += 2;
    }
    if is_word(tokens.get(len), "pub") {
        len += 1 + usize::from(is_group(tokens.get(len + 1), Delimiter::Parenthesis));
    }
    len
}

fn starts_item(tokens: &[TokenTree]) -> bool {
    matches!(tokens.get(1), Some(TokenTree::Ident(_) | TokenTree::Literal(_)))
        && !is_word(tokens.get(1), "as")
        && KEYWORDS.iter().any(|word| is_word(tokens.first(), word))
}

/// Opens the invisible groups that another macro puts round its `$fragment`s.
pub fn flatten(tokens: TokenStream) -> Vec<TokenTree> {
    let (mut flat, mut open) = (Vec::new(), vec![tokens.into_iter()]);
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

pub fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

pub fn is_word(token: Option<&TokenTree>, wanted: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(word)) if word == wanted)
}

pub fn is_group(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}
