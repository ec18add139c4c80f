//! The words of syntax errors.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::sort::sorted_by_rank;
use crate::tables::{Kind, Tables};
use crate::vec::CollectVec;
use crate::walker::Expectation;
use crate::{Source, Span, Terminal, quotation_mark};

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
    let name = |expectation: &Expectation| {
        if sums_up && is_operator(&expectation) && !expectation.is_required {
            Some("an operator")
        } else {
            expectation.shown_as
        }
    };
    let mut names: Vec<&str> = expected.iter().filter_map(name).collect_vec();
    // Literals, whose quotes sort first, then names, then the end of the input.
    let end = tables.terminal(Kind::END).map(|info| info.terminal.label());
    names = sorted_by_rank(names, |&name| (Some(name) == end, name));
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
        // A label says all that there is to say of a line break or of blanks.
        Some(terminal) if has_label(terminal) && text.trim_ascii().is_empty() => {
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
        _ if terminal.literal().is_some() || has_label(terminal) => "",
        Some('a' | 'e' | 'i' | 'o' | 'u') => "an ",
        _ => "a ",
    };
    format!("{article}{label}")
}

fn has_label(terminal: Terminal) -> bool {
    !terminal.label().eq_ignore_ascii_case(terminal.name())
}

/// `text` in backticks: short, on one line, and safe to print on a terminal.
pub(crate) fn quote(text: &[u8]) -> String {
    let mut quoted = String::new();
    let mut pieces = text.utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().chars().map(Ok);
        valid.chain(chunk.invalid().iter().map(Err))
    });
    for piece in pieces.by_ref().take(QUOTE_LIMIT) {
        match piece {
            Ok(character) if is_hidden(character, &quoted) => {
                quoted.extend(character.escape_default());
            }
            Ok(character) => quoted.push(character),
            Err(byte) => quoted.push_str(&format!("\\x{byte:02x}")),
        }
    }
    let ellipsis = if pieces.next().is_some() { "..." } else { "" };
    let mark = quotation_mark(&quoted);
    format!("{mark}{quoted}{ellipsis}{mark}")
}

/// `message`, safe to print on a terminal. It may hold any part of the input.
pub(super) fn defused(message: &str) -> String {
    let mut safe = String::with_capacity(message.len());
    for character in message.chars() {
        if is_hidden(character, &safe) && !is_space(character) {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// Whether `character` is invisible after the text `before`. A joiner or a variation selector is
/// not, where it shapes a letter or an emoji.
pub(super) fn is_hidden(character: char, before: &str) -> bool {
    let shapes = matches!(character, '\u{200c}' | '\u{200d}' | '\u{fe00}'..='\u{fe0f}');
    is_invisible(character) && !(shapes && before.ends_with(|last: char| !last.is_ascii()))
}

/// Whether printing `character` would show nothing, or disturb the text around it.
pub(crate) fn is_invisible(character: char) -> bool {
    character.is_control()
        || character.is_whitespace() && character != ' '
        // Unicode's default ignorable code points, and the empty cell of Braille.
        || matches!(
            u32::from(character),
            0xad | 0x34f | 0x61c | 0x115f | 0x1160 | 0x17b4 | 0x17b5 | 0x180b..=0x180f
                | 0x200b..=0x200f | 0x202a..=0x202e | 0x2060..=0x206f | 0x2800 | 0x3164
                | 0xfe00..=0xfe0f | 0xfeff | 0xffa0 | 0xfff0..=0xfffb | 0x1bca0..=0x1bca3
                | 0x1d173..=0x1d17a | 0xe0000..=0xe0fff
        )
}

/// Whether `character` only leaves a gap in its line.
pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace()
        && !character.is_control()
        && !matches!(character, '\u{2028}' | '\u{2029}')
}
