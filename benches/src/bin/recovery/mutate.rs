//! Seeded one-token mistakes.

use anyhow::Result;
use fastrand::Rng;

use crate::language::{Language, Lexeme};

/// `count` broken texts: deletions, insertions and replacements in equal shares.
///
/// Every document is equally likely, then every token in it. A new token is a copy of another in
/// the same document, so common tokens are common mistakes.
pub fn broken_mutants(language: &Language, count: usize) -> Result<Vec<String>> {
    let documents: Vec<(&str, Vec<Lexeme>)> = language
        .documents
        .iter()
        .map(|text| (text.as_str(), (language.lex)(text)))
        .filter(|(_, lexemes)| !lexemes.is_empty())
        .collect();
    let mut rng = Rng::with_seed(3);
    let mut mutants = Vec::new();
    while mutants.len() < count {
        let (text, lexemes) = &documents[rng.usize(..documents.len())];
        let [place, other] = [(); 2].map(|()| lexemes[rng.usize(..lexemes.len())].span.clone());
        let (resume, new) = match mutants.len() % 3 {
            0 => (place.end, ""),
            1 => (place.start, &text[other]),
            _ => (place.end, &text[other]),
        };
        // The blanks keep neighbours from fusing into another token.
        let mutant = format!("{} {new} {}", &text[..place.start], &text[resume..]);
        if (language.is_broken)(&mutant)? {
            mutants.push(mutant);
        }
    }
    Ok(mutants)
}
