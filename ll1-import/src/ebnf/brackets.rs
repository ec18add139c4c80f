//! Tells apart the things that dialects of EBNF write alike.
//!
//! | Text | Is |
//! |---|---|
//! | `[a-z]`, `[^"]`, `[+-]`, `/[ab]/` | a class |
//! | `[ "a" b ]`, `['+']` | an option |
//! | `[exponent]`, `[eE]` | either, which only the whole grammar can tell |
//! | `[12] name ::=` | the number of a rule |
//! | `a = ? any text ?` | prose, since nothing stands before the first `?` |

use ll1::{ScanPoint, Scanned, Scanner, Terminal};

/// The most bytes that are looked at for one token.
const LONGEST: usize = 1_000;

#[derive(Clone, Default)]
pub struct Brackets {
    /// Whether the last token can have a `?` as its suffix.
    is_after_item: bool,
    /// Whether a `*` would be that of `3 * x`.
    is_after_number: bool,
}

impl Scanner for Brackets {
    fn scan(&mut self, point: &ScanPoint<'_>) -> Option<Scanned> {
        let rest = point.rest();
        if rest.starts_with("/[") {
            let end = rest
                .bytes()
                .take(LONGEST)
                .take_while(|&it| it != b'\n')
                .position(|it| it == b']')?;
            return point.token("CLASS", end + 2).filter(|_| rest[end..].starts_with("]/"));
        }
        let closer = match rest.chars().next()? {
            '[' => ']',
            '<' => '>',
            '?' if !self.is_after_item => '?',
            _ => return None,
        };
        let within_line =
            rest[1..].char_indices().take_while(|&(at, it)| it != '\n' && at < LONGEST);
        let (length, _) = within_line.into_iter().find(|&(_, it)| it == closer)?;
        let (inner, after) = (&rest[1..=length], &rest[length + 2..]);
        let is_name = |it: char| it.is_alphanumeric() || matches!(it, '_' | '-');
        let token = match closer {
            '>' if inner.starts_with('?') || inner.chars().all(|it| is_name(it) || it == ' ') => {
                return None;
            }
            '>' | '?' => "PROSE",
            _ if inner.starts_with(|it: char| it.is_ascii_digit()) && starts_definition(after) => {
                "NUMBERING"
            }
            _ if inner.starts_with(char::is_alphabetic) && inner.chars().all(is_name) => {
                "BRACKETED_WORD"
            }
            _ if is_class(inner) => "CLASS",
            _ => return None,
        };
        point.token(token, length + 2)
    }

    fn token_taken(&mut self, token: Terminal, text: &str) {
        let is_count = std::mem::replace(&mut self.is_after_number, token.name() == "NUMBER");
        self.is_after_item = !["::=", "=", ":=", ":", "→", "|", ",", "(", "[", "{", "-"]
            .contains(&text)
            && !is_count;
    }
}

fn starts_definition(text: &str) -> bool {
    let name = text.trim_start_matches([' ', '\t']);
    let after = name.trim_start_matches(|it: char| it.is_alphanumeric() || matches!(it, '_' | '-'));
    after.len() < name.len() && after.trim_start().starts_with("::=")
}

/// Whether `inner`, which goes up to the first `]`, cannot be the start of an option.
fn is_class(inner: &str) -> bool {
    let mut letters = inner.trim_start().chars();
    let Some(first) = letters.next() else { return !inner.is_empty() };
    let rest = letters.as_str();
    let has_range = |word: &str| {
        word.as_bytes().windows(3).any(|it| matches!(it, b"a-z" | b"A-Z" | b"0-9" | b"a-f"))
    };
    match first {
        // In `["]"]` the bracket that was found is itself quoted, which is rarer than `["]`.
        '"' | '\'' => !(rest.contains(first) || rest.contains(' ') && rest.len() > 2),
        '(' | '{' | '[' | '<' => {
            !rest.contains(|it: char| it.is_alphabetic() || "\"'‘".contains(it)) || has_range(inner)
        }
        '‘' | '“' | '`' => rest.is_empty(),
        '0'..='9'
            if rest
                .trim_start_matches(|it: char| it.is_ascii_digit() || it == ' ')
                .starts_with('*') =>
        {
            false
        }
        _ if first.is_alphabetic() => {
            let is_foreign = |it: char| "#\\$@%&!~^=;:./".contains(it);
            let word = inner.split([' ', '"', '\'', '‘']).next().unwrap_or_default();
            has_range(word)
                || word.contains(is_foreign)
                || !inner.contains([' ', '|', '"', '\'', '‘', ',', '*', '+', '?', '(', '[', '{'])
        }
        _ => {
            !inner.starts_with(' ')
                || inner.trim().len() < 2
                || rest.starts_with(['t', 'n', 'r', 'x'])
        }
    }
}
