//! Finds where a piece of Rust ends, in the midst of a grammar.
//!
//! What stands inside brackets has no bearing on that. So syn is shown only an outline:
//!
//! ```text
//! the text:      if a < b { f(a. ) } else { [1 << 0, 1 << 1][b] }  "next" => 2,
//! the outline:   if a < b {} else {}  "next"
//! ```
//!
//! The end is then found however large the blocks are, and also while they are half typed.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Expr;
use syn::buffer::Cursor;
use syn::parse::{ParseStream, Parser};

use super::fragments::keep_fragments_whole;
use super::nesting::{OpenLists, check_nesting, readable_len};
use super::tokens::{is_punct, regroup};
use crate::util::CollectVec;

/// The most tokens that syn looks at to decide whether an expression goes on.
const SYN_LOOKAHEAD: usize = 3;

pub struct Expression {
    pub tokens: TokenStream,
    /// Whether it is a block, an `if` or the like, after which an arm needs no comma.
    pub is_block: bool,
}

/// Reads the expression of an arm. One that is not valid goes to rustc as it is, which explains it
/// better and lets an editor complete it.
pub fn expression(input: ParseStream<'_>) -> syn::Result<Expression> {
    let mut tokens = until_separator(input.cursor());
    let Extent { len, is_block } = extent(&tokens);
    if len == 0 {
        return Err(input.error("expected an expression after `=>`"));
    }
    tokens.truncate(len);
    for _ in 0..len {
        input.parse::<TokenTree>()?;
    }
    Ok(Expression { tokens: keep_fragments_whole(tokens.into_iter().collect()), is_block })
}

/// Reads a `T`, such as a type, and returns its tokens.
pub fn parse_as_tokens<T: ToTokens>(
    input: ParseStream<'_>,
    parse: fn(ParseStream<'_>) -> syn::Result<T>,
) -> syn::Result<TokenStream> {
    check_nesting(&until_separator(input.cursor()))?;
    Ok(keep_fragments_whole(parse(input)?.into_token_stream()))
}

/// The tokens up to the first `,`, `;` or `=>` that no expression or type can reach past.
fn until_separator(mut cursor: Cursor<'_>) -> Vec<TokenTree> {
    let mut tokens = Vec::new();
    let mut lists = OpenLists::default();
    for index in 0.. {
        // Telling a separator takes two tokens of lookahead.
        while tokens.len() <= index + 2
            && let Some((token, next)) = cursor.token_tree()
        {
            tokens.push(token);
            cursor = next;
        }
        if index == tokens.len() || lists.is_separator(&tokens, index) {
            tokens.truncate(index);
            break;
        }
    }
    tokens
}

pub struct Extent {
    pub len: usize,
    is_block: bool,
}

/// The extent of the expression at the start of `tokens`.
pub fn extent(tokens: &[TokenTree]) -> Extent {
    let mut lists = OpenLists::default();
    let separator = (0..tokens.len()).find(|&index| lists.is_separator(tokens, index));
    let tokens = &tokens[..separator.unwrap_or(tokens.len())];
    parsed_extent(tokens).unwrap_or_else(|| {
        // A list that is never closed was none, so its first comma did end the expression.
        let comma = tokens.iter().position(|token| is_punct(token, ','));
        let end = comma.filter(|_| lists.is_any_open());
        Extent { len: end.unwrap_or(tokens.len()), is_block: false }
    })
}

fn parsed_extent(tokens: &[TokenTree]) -> Option<Extent> {
    let mut shown: Vec<TokenTree> = tokens.iter().map(outline).collect_vec();
    // The tokens may run on into the arms that follow, whose weight must not count.
    shown.truncate(readable_len(&shown));
    let shown_len = shown.len();
    let parser = |input: ParseStream<'_>| {
        let expression = Expr::parse_with_earlier_boundary_rule(input)?;
        let unread = input.parse::<TokenStream>()?.into_iter().count();
        Ok(Extent { len: shown_len.saturating_sub(unread), is_block: is_block(&expression) })
    };
    let extent = parser.parse2(shown.into_iter().collect()).ok()?;
    let is_sure = shown_len == tokens.len() || extent.len + SYN_LOOKAHEAD <= shown_len;
    is_sure.then_some(extent)
}

/// `token`, with the least content that is valid wherever its kind of brackets may stand.
fn outline(token: &TokenTree) -> TokenTree {
    let TokenTree::Group(group) = token else { return token.clone() };
    let content = match group.delimiter() {
        Delimiter::Parenthesis | Delimiter::Brace => TokenStream::new(),
        Delimiter::Bracket => quote!(x),
        Delimiter::None => group.stream().into_iter().map(|token| outline(&token)).collect(),
    };
    regroup(group, content)
}

fn is_block(expression: &Expr) -> bool {
    use Expr::{Block, Const, ForLoop, Group, If, Loop, Match, Unsafe, While};
    match expression {
        Group(fragment) => is_block(&fragment.expr),
        Block(_) | Const(_) | ForLoop(_) | If(_) | Loop(_) | Match(_) | Unsafe(_) | While(_) => {
            true
        }
        _ => false,
    }
}
