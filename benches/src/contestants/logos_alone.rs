//! Only the lexer: the floor for every parser on the same tokens.

use std::hint::black_box;
use std::mem::discriminant;

use logos::Logos;

use super::{Job, Output};
use crate::{expr, json};

pub fn run(job: Job<'_>) -> Option<Output<'_>> {
    match job {
        Job::Tree(source) | Job::Count(source) => drain::<json::Token>(source)?,
        Job::Hash(sources) => sources.iter().try_for_each(|source| drain::<expr::Token>(source))?,
    }
    Some(Output::Lexed)
}

fn drain<'src, T: Logos<'src, Source = str, Extras = ()>>(source: &'src str) -> Option<()> {
    for token in T::lexer(source) {
        // Only the kind is used: a parser that merely counts can skip the payload too.
        black_box(discriminant(&token.ok()?));
    }
    Some(())
}
