//! Rust's conventional names for the names of another notation.

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use ll1_grammar::resolve::BuiltIn;

/// Whether `word` is a usual name for a kind of token, and so is unlikely to be a keyword.
pub fn is_kind_of_token(word: &str) -> bool {
    const KINDS: &str = "id ident identifier name word symbol variable num number integer float string \
        text character letter digit literal constant comment newline eol";
    word.to_snake_case().split('_').any(|part| KINDS.split_whitespace().any(|kind| kind == part))
}

/// A name that the original does not have. The `number` tells it from others with that `stem`, and is
/// no part of the name in the output.
pub fn made_up(stem: &str, number: usize) -> String {
    format!("{stem}#{number}")
}

/// `name` without the number that it has if it is [`made_up`].
pub fn stem(name: &str) -> &str {
    name.trim_end_matches(|it: char| it.is_ascii_digit()).strip_suffix('#').unwrap_or(name)
}

pub fn rule(name: &str) -> String {
    let name = identifier(stem(name).to_snake_case(), "rule");
    let is_reserved = !is_identifier(&name) || name == "gen" || BuiltIn::named(&name).is_some();
    if is_reserved { name + "_" } else { name }
}

pub fn token(name: &str) -> String {
    let name = identifier(stem(name).to_shouty_snake_case(), "TOKEN");
    if name == "EOF" { name + "_" } else { name }
}

pub fn grammar(name: &str) -> String {
    let name = identifier(name.to_upper_camel_case(), "Grammar").replace('_', "");
    if is_identifier(&name) { name } else { name + "Grammar" }
}

/// `name` without what no identifier may hold, and with `kind` before it if it cannot start one.
fn identifier(mut name: String, kind: &str) -> String {
    name.retain(|letter| letter.is_ascii() || is_identifier(&letter.to_string()));
    match name.chars().next() {
        None => kind.to_owned(),
        Some('0'..='9' | '_') => format!("{kind}_{}", name.trim_start_matches('_')),
        Some(_) => name,
    }
}

fn is_identifier(name: &str) -> bool {
    syn::parse_str::<syn::Ident>(name).is_ok()
}
