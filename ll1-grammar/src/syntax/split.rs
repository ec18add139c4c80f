//! Cuts a grammar into its items before any is read, so that a mistake stays inside its item.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::rust::keep_outer_fragments_whole;
use crate::rust::tokens::{ends_with, flatten, is_group, is_punct, is_word, to_vec};

/// The words that start an item wherever a name or a literal follows them, so that an item which
/// lacks its end does not take the next one with it.
const KEYWORDS: [&str; 6] = ["struct", "rule", "token", "skip", "lexer", "soft"];

/// The tokens of each item.
pub fn items(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens = flatten(keep_outer_fragments_whole(&to_vec(&tokens)));
    let mut items = Vec::new();
    let mut start = 0;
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
    let mut index = keyword;
    let mut angles = 0_usize;
    while let Some(token) = tokens.get(index) {
        let next_keyword = index + preamble_len(&tokens[index..]);
        // Between angle brackets, braces hold a constant.
        angles = angles.saturating_add_signed(angle_step(tokens, index));
        let is_body = has_body
            && angles == 0
            && is_group(Some(token), Delimiter::Brace)
            && !ends_in_macro_name(&tokens[..index]);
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
        && !["as", "in"].iter().any(|word| is_word(tokens.get(1), word))
        && KEYWORDS.iter().any(|word| is_word(tokens.first(), word))
}

/// How the token at `index` of an item's head changes the number of open angle brackets.
fn angle_step(tokens: &[TokenTree], index: usize) -> isize {
    if ends_with(&tokens[..=index], "->") {
        return 0;
    }
    isize::from(is_punct(&tokens[index], '<')) - isize::from(is_punct(&tokens[index], '>'))
}

/// Whether `tokens` end in `name!`, so that braces after them belong to a type.
fn ends_in_macro_name(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [.., TokenTree::Ident(_), bang] if is_punct(bang, '!'))
}
