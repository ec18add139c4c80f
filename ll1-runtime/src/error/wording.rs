//! The words of syntax errors.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::tables::{Kind, Tables};
use crate::walker::Expectation;
use crate::{Source, Span, Terminal};

/// The most characters of a token that a message quotes.
const QUOTE_LIMIT: usize = 40;
/// More infix operators than this would drown the other tokens, and are named as one.
const OPERATOR_LIMIT: usize = 6;

/// ``expected `,` or `]`, found number `3` ``
pub(crate) fn unexpected(
    tables: &Tables,
    source: &[u8],
    found: Kind,
    span: Span,
    expected: &[Expectation],
) -> String {
    if let Some(info) = tables.terminal(found).filter(|info| info.is_fault) {
        return info.terminal.label().into();
    }
    let is_operator = |expectation: &&Expectation| {
        expectation.info.is_operator
            && expectation.shown_as == Some(expectation.info.terminal.label())
    };
    let sums_up = expected.iter().filter(is_operator).count() > OPERATOR_LIMIT;
    let name = |expectation| {
        if sums_up && is_operator(&expectation) {
            Some("an operator")
        } else {
            expectation.shown_as
        }
    };
    let mut names: Vec<&str> = expected.iter().filter_map(name).collect();
    // Literals, whose quotes sort first, then names, then the end of the input.
    let end = tables.terminal(Kind::END).map(|info| info.terminal.label());
    names.sort_unstable_by_key(|&name| (Some(name) == end, name));
    names.dedup();
    let found = token(tables, source, found, span);
    match names.split_last() {
        None => format!("unexpected {found}"),
        Some((only, [])) => format!("expected {only}, found {found}"),
        Some((last, others)) => format!("expected {} or {last}, found {found}", others.join(", ")),
    }
}

fn token(tables: &Tables, source: &[u8], kind: Kind, span: Span) -> String {
    let text = source.cut(span);
    match tables.terminal(kind).map(|info| info.terminal) {
        Some(terminal) if text.is_empty() || terminal.literal().is_some() => {
            terminal.label().into()
        }
        Some(terminal) => format!("{terminal} {}", quote(text)),
        None if kind == Kind::INVALID && text.is_empty() => "an invalid token".into(),
        None if kind == Kind::INVALID => format!("invalid token {}", quote(text)),
        None if text.is_empty() => "a token that the grammar does not use".into(),
        None => quote(text),
    }
}

/// `a name` for a token that has no label of the user's; otherwise its label.
pub(crate) fn with_article(terminal: Terminal) -> String {
    let label = terminal.label();
    let article = match label.chars().next() {
        _ if terminal.literal().is_some() || !label.eq_ignore_ascii_case(terminal.name()) => "",
        Some('a' | 'e' | 'i' | 'o' | 'u') => "an ",
        _ => "a ",
    };
    format!("{article}{label}")
}

/// `text` in backticks: short, on one line, and safe to print on a terminal.
pub(crate) fn quote(text: &[u8]) -> String {
    let mut quoted = String::from("`");
    let mut pieces = text.utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().chars().map(Ok);
        valid.chain(chunk.invalid().iter().map(Err))
    });
    for piece in pieces.by_ref().take(QUOTE_LIMIT) {
        match piece {
            Ok(character) if is_invisible(character) => quoted.extend(character.escape_default()),
            Ok(character) => quoted.push(character),
            Err(byte) => quoted.push_str(&format!("\\x{byte:02x}")),
        }
    }
    if pieces.next().is_some() {
        quoted.push_str("...");
    }
    quoted.push('`');
    quoted
}

/// Whether printing `character` would show nothing, or disturb the text around it.
pub(crate) fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{a0}' | '\u{200b}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}'
        )
}
