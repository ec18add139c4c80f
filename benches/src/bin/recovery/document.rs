//! A valid text, with what one needs to know to make a mistake in it.

use std::ops::Range;

use crate::language::{Lex, Lexeme};

pub struct Document<'src> {
    pub text: &'src str,
    pub tokens: Vec<Lexeme<'src>>,
}

impl<'src> Document<'src> {
    pub fn new(text: &'src str, lex: Lex) -> Self {
        Document { text, tokens: lex(text) }
    }

    /// The terminal of the token `at`, or nothing after the last one.
    pub fn terminal(&self, at: usize) -> &'src str {
        self.tokens.get(at).map_or("", |token| token.terminal)
    }

    pub fn span(&self, at: usize) -> Range<usize> {
        self.tokens[at].span.clone()
    }

    /// The line on which the token `at` starts, with its line break.
    pub fn line(&self, at: usize) -> Range<usize> {
        let offset = self.span(at).start;
        let start = self.text[..offset].rfind('\n').map_or(0, |found| found + 1);
        start..self.text[offset..].find('\n').map_or(self.text.len(), |found| offset + found + 1)
    }

    /// The blanks that start the line of the token `at`.
    pub fn indentation(&self, at: usize) -> &'src str {
        let line = &self.text[self.line(at)];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// Whether the line holds nothing but the token `at` and then `rest`.
    pub fn is_alone(&self, at: usize, rest: &str) -> bool {
        self.text[self.line(at)].trim().strip_prefix(self.tokens[at].text) == Some(rest)
    }

    pub fn ends_line(&self, at: usize) -> bool {
        self.tokens.get(at + 1).is_none_or(|next| next.span.start >= self.line(at).end)
    }

    /// The text between the quotes, if the token `at` is a quoted string on one line.
    pub fn quoted(&self, at: usize) -> Option<&'src str> {
        let text = self.tokens[at].text;
        (text.starts_with(['"', '\'']) && !text.contains('\n')).then(|| &text[1..text.len() - 1])
    }

    /// The token that `closer` closes. That of a loop is its `for` or `while`, not its `do`.
    pub fn opener(&self, closer: usize) -> usize {
        // Each opener comes with whether it still awaits its `do`.
        let mut open: Vec<(usize, bool)> = Vec::new();
        for at in 0..closer {
            match (self.terminal(at), open.last_mut()) {
                ("do", Some((_, awaits_do @ true))) => *awaits_do = false,
                ("for" | "while", _) => open.push((at, true)),
                ("(" | "[" | "{" | "do" | "function" | "if" | "repeat", _) => {
                    open.push((at, false));
                }
                (")" | "]" | "}" | "end" | "until", _) => drop(open.pop()),
                _ => {}
            }
        }
        open.last().expect("the document is valid").0
    }
}

/// The line of `offset`, counted from 1.
pub fn line_number(text: &str, offset: usize) -> usize {
    1 + text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
}
