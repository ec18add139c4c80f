//! The filter between the lexer and the parser, which turns indentation into tokens.

use ll1::Span;
use logos::Logos;

use super::Token;

/// The tokens of `source`, with `Indent` and `Dedent` around each indented run of lines, and with
/// one `Newline` after each line that is not blank.
pub fn layout(source: &str) -> Vec<(Result<Token<'_>, ()>, Span)> {
    let mut tokens = Vec::new();
    // The indentation of each open section. It is compared as text, so a tab needs no width.
    let mut levels: Vec<&str> = Vec::new();
    let mut line_is_blank = true;
    let end = source.len()..source.len();
    for (token, span) in Token::lexer(source).spanned().chain([(Ok(Token::Newline), end.clone())]) {
        let here = span.start..span.start;
        if let Ok(Token::Newline) = token {
            tokens.extend((!line_is_blank).then_some((token, here)));
            line_is_blank = true;
            continue;
        }
        if line_is_blank {
            let before = &source[..span.start];
            let indentation = &before[before.trim_end_matches([' ', '\t']).len()..];
            align(&mut levels, indentation, |token| tokens.push((Ok(token), here.clone())));
            line_is_blank = false;
        }
        tokens.push((token, span));
    }
    align(&mut levels, "", |token| tokens.push((Ok(token), end.clone())));
    tokens
}

/// Closes or opens sections for a line with this `indentation`.
fn align<'src>(
    levels: &mut Vec<&'src str>,
    indentation: &'src str,
    mut emit: impl FnMut(Token<'src>),
) {
    let depth = levels.len();
    while levels.pop_if(|level| !indentation.starts_with(*level)).is_some() {
        emit(Token::Dedent);
    }
    if indentation == levels.last().copied().unwrap_or_default() {
        return;
    }
    if levels.len() < depth {
        emit(Token::Misaligned);
    } else {
        levels.push(indentation);
        emit(Token::Indent);
    }
}
