//! Rust's conventional names for the names of another notation.

use std::collections::{HashMap, HashSet};

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use ll1_grammar::resolve::BuiltIn;

use crate::draft::{Draft, Symbol, TokenKind};

/// A name of its own for each rule, and for each token that is declared in the output.
pub fn all(draft: &Draft) -> HashMap<Symbol, String> {
    let rules = draft.rules.iter().map(|it| (it.symbol(), rule(&it.name)));
    // A literal needs its name only if no rule uses it, so the others choose first.
    let mut tokens =
        Vec::from_iter(draft.tokens.iter().filter(|it| it.kind != TokenKind::Fragment));
    tokens.sort_by_key(|token| matches!(token.kind, TokenKind::Literal(_)));
    let tokens = tokens.iter().map(|it| (Symbol::Token(it.name.clone()), token(&it.name)));

    // A start rule gives a constant in upper case, so names must differ in more than their case.
    let mut taken = HashSet::new();
    let mut last_numbers = HashMap::<String, usize>::new();
    let unique = |(symbol, wanted): (Symbol, String)| {
        let mut name = wanted.clone();
        let is_rule = symbol.rule().is_some();
        while !taken.insert((is_rule, name.to_uppercase())) {
            let number = last_numbers.entry(wanted.clone()).or_insert(1);
            *number += 1;
            name = format!("{}_{number}", wanted.trim_end_matches('_'));
        }
        (symbol, name)
    };
    rules.chain(tokens).map(unique).collect()
}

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
