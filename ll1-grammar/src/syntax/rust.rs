//! The Rust inside a grammar: actions, types and bindings, kept as the user's own tokens.
//!
//! syn recurses on nested syntax, so it only sees tokens that have been weighed first.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::buffer::Cursor;
use syn::parse::ParseStream;

use crate::types::regroup;

/// The most [`weight`] that syn is given. A debug build of it needs under 2 MiB of stack for that.
const HEAVIEST: usize = 400;
/// The most brackets inside one another, anywhere in a grammar.
const DEEPEST: usize = 200;

/// An action, up to its comma, and whether it ends in a block so that it needs no comma.
///
/// An action that syn cannot read goes to rustc as it is, which explains it better and lets an
/// editor complete it.
pub fn action(input: ParseStream<'_>) -> syn::Result<(TokenStream, bool)> {
    let (run, after_run) = run(input.cursor());
    let fork = input.fork();
    let parsed = (weight(run.iter().cloned()) <= HEAVIEST)
        .then(|| syn::Expr::parse_with_earlier_boundary_rule(&fork).ok())
        .flatten();
    let is_block = parsed.as_ref().is_some_and(is_block);
    let end = if parsed.is_some() { fork.cursor() } else { after_run };
    input.step(|start| {
        let (mut cursor, mut tokens) = (*start, Vec::new());
        while let Some((token, next)) = cursor.token_tree().filter(|_| cursor < end) {
            tokens.push(token);
            cursor = next;
        }
        if tokens.is_empty() {
            return Err(start.error("expected an expression after `=>`"));
        }
        Ok(((keep_fragments_whole(tokens), is_block), cursor))
    })
}

/// rustc forgets the invisible group round another macro's `$sum` once it has passed through this
/// one, and would tear `$sum * 2` apart. So such a group becomes parentheses.
fn keep_fragments_whole(tokens: Vec<TokenTree>) -> TokenStream {
    let has_neighbours = tokens.len() > 1;
    let keep = |token: TokenTree| {
        let TokenTree::Group(group) = &token else { return token };
        let inside = keep_fragments_whole(group.stream().into_iter().collect());
        if has_neighbours && group.delimiter() == Delimiter::None && has_operator(&inside) {
            Group::new(Delimiter::Parenthesis, inside).into()
        } else {
            regroup(group, inside)
        }
    };
    tokens.into_iter().map(keep).collect()
}

/// Whether `tokens` are an expression that an operator beside it could take a part of.
fn has_operator(tokens: &TokenStream) -> bool {
    use syn::Expr::{Binary, Cast, Closure, Lit, Range, Reference, Unary};
    match (weight(tokens.clone()) <= HEAVIEST).then(|| syn::parse2(tokens.clone())) {
        // A negative number may be part of a pattern.
        Some(Ok(Unary(unary))) => !matches!(*unary.expr, Lit(_)),
        Some(Ok(Binary(_) | Cast(_) | Closure(_) | Range(_) | Reference(_))) => true,
        _ => false,
    }
}

fn is_block(expr: &syn::Expr) -> bool {
    use syn::Expr::{Block, Const, ForLoop, Group, If, Loop, Match, Unsafe, While};
    match expr {
        Group(fragment) => is_block(&fragment.expr),
        Block(_) | Const(_) | ForLoop(_) | If(_) | Loop(_) | Match(_) | Unsafe(_) | While(_) => {
            true
        }
        _ => false,
    }
}

/// The tokens of a `T`, such as a type.
pub fn tokens<T: ToTokens>(
    input: ParseStream<'_>,
    parse: fn(ParseStream<'_>) -> syn::Result<T>,
) -> syn::Result<TokenStream> {
    check_weight(&run(input.cursor()).0)?;
    parse(input).map(T::into_token_stream)
}

pub fn check_weight(tokens: &[TokenTree]) -> syn::Result<()> {
    match tokens.first() {
        Some(first) if weight(tokens.iter().cloned()) > HEAVIEST => {
            Err(syn::Error::new(first.span(), "this is too long or too deeply nested to be read"))
        }
        _ => Ok(()),
    }
}

/// The first bracket that nests past the limit. Everything after this check may recurse on groups.
pub fn too_deep(tokens: &TokenStream) -> Option<(Span, usize)> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(stream) = open.last_mut() {
        match stream.next() {
            Some(TokenTree::Group(group)) => {
                open.push(group.stream().into_iter());
                if open.len() > DEEPEST {
                    return Some((group.span_open(), DEEPEST));
                }
            }
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    None
}

/// The tokens up to the first comma that is surely not inside `<..>` or `|..|`.
fn run(mut cursor: Cursor<'_>) -> (Vec<TokenTree>, Cursor<'_>) {
    let (mut tokens, mut run) = (Vec::new(), Run::default());
    while let Some((token, next)) = cursor.token_tree().filter(|(token, _)| !run.ends_at(token)) {
        tokens.push(token);
        cursor = next;
    }
    (tokens, cursor)
}

/// A bound on how deeply the syntax tree of `tokens` nests.
fn weight(tokens: impl IntoIterator<Item = TokenTree>) -> usize {
    let (mut heaviest, mut length, mut inner, mut run) = (0, 0, 0, Run::default());
    for token in tokens {
        match &token {
            _ if run.ends_at(&token) => (length, inner, run) = (0, 0, Run::default()),
            // Attributes and doc comments stand side by side, however many there are.
            TokenTree::Punct(punct) if matches!(punct.as_char(), '#' | ':' | ',') => {}
            TokenTree::Group(group) => {
                length += usize::from(!run.after_hash);
                inner = inner.max(4 + weight(group.stream()));
            }
            TokenTree::Punct(punct) if punct.as_char() == '<' => length += 4,
            _ => length += 1,
        }
        run.after_hash = super::split::is_punct(&token, '#');
        heaviest = heaviest.max(length + inner);
    }
    heaviest
}

/// What is open in a stretch of tokens.
#[derive(Default)]
struct Run {
    angles: usize,
    in_bars: bool,
    previous: Option<char>,
    after_hash: bool,
}

impl Run {
    fn ends_at(&mut self, token: &TokenTree) -> bool {
        let symbol = if let TokenTree::Punct(punct) = token { Some(punct.as_char()) } else { None };
        match (std::mem::replace(&mut self.previous, symbol), symbol) {
            (_, Some(';')) | (Some('='), Some('>')) => return true,
            (_, Some(',')) => return self.angles == 0 && !self.in_bars,
            (_, Some('<')) => self.angles += 1,
            (Some('-'), Some('>')) => {}
            (_, Some('>')) => self.angles = self.angles.saturating_sub(1),
            (_, Some('|')) => self.in_bars = !self.in_bars,
            _ => {}
        }
        false
    }
}
