//! What the readers of items, arms and attributes share.

use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Ident, Token};

use crate::diagnostic::{Diagnostic, Place};
use crate::util::IndexVec;
use crate::written::{Origin, OriginId};

/// Messages quote this many characters of a pattern.
pub const QUOTED: usize = 60;
/// So many are kept, for a message that has to show where two long arms differ.
const KEPT: usize = 1_000;

pub struct Reader<'a> {
    pub origins: IndexVec<OriginId, Origin>,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    /// Records a piece of the grammar that later messages can point at and quote.
    pub fn origin(&mut self, place: Place, text: String) -> OriginId {
        let whole = cut(text, KEPT);
        self.origins.push(Origin { place, text: cut(whole.clone(), QUOTED), whole })
    }
}

/// `text` up to the last blank among its first `length` characters, if it has more.
fn cut(mut text: String, length: usize) -> String {
    if let Some((end, _)) = text.char_indices().nth(length) {
        text.replace_range(text[..end].rfind(' ').unwrap_or(end).., " …");
    }
    text
}

/// The name of a rule or token, with advice if it is a Rust keyword.
pub fn name(input: ParseStream<'_>) -> syn::Result<Ident> {
    if input.peek(Ident::peek_any) && !input.peek(syn::Ident) {
        let word = input.fork().call(Ident::parse_any)?;
        let advice = match word.to_string().as_str() {
            "_" | "self" | "Self" | "super" | "crate" => format!("`{word}` cannot be a name"),
            _ => format!(
                "`{word}` is a Rust keyword: write `\"{word}\"` for the text, or `r#{word}` for a name"
            ),
        };
        return Err(input.error(advice));
    }
    expect(input, "a name")
}

/// A `T`, or an error that says what it is in the grammar's terms.
pub fn expect<T: Parse>(input: ParseStream<'_>, what: &str) -> syn::Result<T> {
    let fork = input.fork();
    input.parse().map_err(|_| fork.error(format!("expected {what}")))
}

/// The word that starts an item. Only a rule has a visibility, and that has been read.
pub fn keyword(input: ParseStream<'_>) -> syn::Result<Ident> {
    if input.peek(Token![pub]) {
        return Err(input.error("only a rule can be `pub`"));
    }
    input.parse()
}

pub fn semicolon(input: ParseStream<'_>) -> syn::Result<()> {
    expect::<Token![;]>(input, "`;`").map(drop)
}
