//! Reads a token pattern. Each field that can be a type is taken for one, until it is
//! [settled](TokenPattern::settle).

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{Expr, LitStr, Pat, Path, Token, Type, token};

use super::{Shape, TokenPattern, Variant};
use crate::diagnostic::Place;
use crate::rust::extent::parse_as_tokens;

impl Parse for TokenPattern {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let shape = sides(input, true)?;
        let keyword: Option<Token![if]> = input.parse()?;
        let guard = keyword.map(|_| parse_as_tokens(input, Expr::parse)).transpose()?;
        Ok(Self { shape, guard })
    }
}

/// One pattern, or several with `|` between them.
fn sides(input: ParseStream<'_>, is_token: bool) -> syn::Result<Shape> {
    let mut sides = vec![side(input, is_token)?];
    while input.parse::<Option<Token![|]>>()?.is_some() {
        sides.push(side(input, is_token)?);
    }
    Ok(if sides.len() == 1 { sides.remove(0) } else { Shape::Or(sides) })
}

/// Only for the token itself does a bare path stand for a variant with any fields. In a field it
/// may be a constant.
fn side(input: ParseStream<'_>, is_token: bool) -> syn::Result<Shape> {
    if input.peek(LitStr) {
        return input.parse().map(Shape::Text);
    } else if input.peek(Token![_]) {
        return Ok(Shape::Any(input.parse::<Token![_]>()?.into_token_stream()));
    }
    let ahead = input.fork();
    let is_variant = parse_as_tokens(&ahead, Path::parse_mod_style).is_ok()
        && (ahead.peek(token::Paren) || ahead.peek(token::Brace) || is_token && is_at_end(&ahead));
    if !is_variant {
        return Ok(Shape::Other(parse_as_tokens(input, Pat::parse_single)?.into()));
    }

    let path = parse_as_tokens(input, Path::parse_mod_style)?;
    let span = Place::of(&path).last;
    let mut variant = Variant { path: path.into(), fields: Vec::new(), is_open: false };
    let content;
    if input.peek(token::Paren) {
        syn::parenthesized!(content in input);
        fields(&content, &mut variant, &|_, index| Ok((number(index, span), true)))?;
    } else if input.peek(token::Brace) {
        syn::braced!(content in input);
        fields(&content, &mut variant, &|input, _| {
            let name = input.parse::<Ident>()?.into_token_stream();
            Ok((name, input.parse::<Option<Token![:]>>()?.is_some()))
        })?;
    } else {
        variant.is_open = true;
    }
    Ok(Shape::Variant(variant))
}

/// Gives the name or number of the field with this index, and whether a pattern follows.
type FieldName<'a> = &'a dyn Fn(ParseStream<'_>, usize) -> syn::Result<(TokenStream, bool)>;

fn fields(input: ParseStream<'_>, variant: &mut Variant, name: FieldName<'_>) -> syn::Result<()> {
    while !input.is_empty() {
        if variant.is_open {
            return Err(input.error("`..` can only come last here: write `_` for each field"));
        } else if is_rest(input) {
            input.parse::<Token![..]>()?;
            variant.is_open = true;
        } else {
            let (name, has_pattern) = name(input, variant.fields.len())?;
            let shape = if has_pattern { field(input)? } else { Shape::Any(name.clone()) };
            variant.fields.push((name.into(), shape));
        }
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(())
}

fn field(input: ParseStream<'_>) -> syn::Result<Shape> {
    let ahead = input.fork();
    let is_type =
        parse_as_tokens(&ahead, Type::parse).is_ok() && (ahead.is_empty() || ahead.peek(Token![,]));
    match is_type {
        true => parse_as_tokens(input, Type::parse).map(Shape::Value),
        false => sides(input, false),
    }
}

/// Whether `..` comes next by itself, and not as the start of a range.
fn is_rest(input: ParseStream<'_>) -> bool {
    let ahead = input.fork();
    ahead.parse::<Token![..]>().is_ok() && is_at_end(&ahead)
}

fn is_at_end(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![,]) || input.peek(Token![|]) || input.peek(Token![if])
}

fn number(index: usize, span: Span) -> TokenStream {
    let mut number = Literal::usize_unsuffixed(index);
    number.set_span(span);
    number.into_token_stream()
}
