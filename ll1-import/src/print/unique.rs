//! Keeps apart the names that are the same once they are in Rust's conventional form.

use std::collections::{HashMap, HashSet};

use crate::draft::{Draft, Symbol, TokenKind};
use crate::names::{rule, token};

/// A name of its own for each rule, and for each token that is declared in the output.
pub fn names(draft: &Draft) -> HashMap<Symbol, String> {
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
