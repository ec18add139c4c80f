//! Reads the items for tokens that depend on the place.

use proc_macro2::{Ident, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{LitStr, Token};

use super::attributes::Site;
use super::reader::{Reader, expect, keyword, semicolon};
use super::tree::{LayoutItem, ScannerItem, TokenName};
use crate::rust;

impl Reader<'_> {
    pub(super) fn contextual(&mut self, input: ParseStream<'_>) -> syn::Result<Vec<TokenName>> {
        self.attributes(input, Site::OtherItem)?;
        keyword(input)?;
        let mut tokens = vec![token_name(input, "a token, as in `contextual REGEX \">>\";`")?];
        while !input.is_empty() && !input.peek(Token![;]) {
            tokens.push(token_name(input, "another token or `;`")?);
        }
        semicolon(input)?;
        Ok(tokens)
    }

    pub(super) fn layout(&mut self, input: ParseStream<'_>) -> syn::Result<LayoutItem> {
        self.attributes(input, Site::OtherItem)?;
        let keyword = keyword(input)?;
        let what = "three names, as in `layout NEWLINE INDENT DEDENT;`";
        let name = || match is_next(input, "outside") {
            true => Err(input.error(format!("expected {what}"))),
            false => expect::<Ident>(input, what),
        };
        let names = [name()?, name()?, name()?];
        let mut brackets = Vec::new();
        if is_next(input, "outside") {
            input.parse::<Ident>()?;
            while brackets.is_empty() || !input.is_empty() && !input.peek(Token![;]) {
                let opener = token_name(input, "a pair of brackets, as in `outside \"(\" \")\"`")?;
                brackets.push((opener, token_name(input, "the bracket that closes the last one")?));
            }
        }
        expect::<Token![;]>(input, "`outside` or `;`")?;
        Ok(LayoutItem { keyword, names, brackets })
    }

    pub(super) fn scanner(&mut self, tokens: &[TokenTree]) -> Option<ScannerItem> {
        let (head, body) = self.cut_body(tokens, "its tokens, as in `scanner Lines { SEMI }`")?;
        let (keyword, ty) = self.parse(head, |reader, input| {
            reader.attributes(input, Site::OtherItem)?;
            Ok((keyword(input)?, rust::parse_as_tokens(input, syn::Type::parse)?))
        })?;
        let tokens = self.parse(body, |reader, input| {
            let content;
            syn::braced!(content in input);
            let mut tokens = Vec::new();
            while !content.is_empty() {
                let attributes = reader.attributes(&content, Site::Token)?;
                tokens.push((attributes, expect(&content, "the name of a token")?));
                if !content.is_empty() {
                    content.parse::<Token![,]>()?;
                }
            }
            Ok(tokens)
        })?;
        Some(ScannerItem { keyword, ty, tokens })
    }
}

/// A literal or a name. `what` is for the error.
pub(super) fn token_name(input: ParseStream<'_>, what: &str) -> syn::Result<TokenName> {
    Ok(match input.parse::<Option<LitStr>>()? {
        Some(literal) => TokenName::Literal(literal),
        None => TokenName::Name(expect(input, what)?),
    })
}

fn is_next(input: ParseStream<'_>, word: &str) -> bool {
    input.cursor().ident().is_some_and(|(next, _)| next == word)
}
