//! All the tokens at once, for the parsers that backtrack.

use logos::Logos;

pub fn lex<'src, T: Logos<'src, Source = str, Extras = ()>>(source: &'src str) -> Option<Vec<T>> {
    let mut tokens = Vec::new();
    lex_into(source, &mut tokens)?;
    Some(tokens)
}

pub fn lex_into<'src, T: Logos<'src, Source = str, Extras = ()>>(
    source: &'src str,
    tokens: &mut Vec<T>,
) -> Option<()> {
    // Enough for a short input in one allocation.
    tokens.reserve(32);
    for token in T::lexer(source) {
        tokens.push(token.ok()?);
    }
    Some(())
}
