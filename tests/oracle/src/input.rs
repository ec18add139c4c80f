//! Tokens, and a text that has them.

use std::ops::Range;

use crate::grammar::{Grammar, Token};

#[derive(Clone, Debug)]
pub struct Input {
    pub tokens: Vec<Token>,
    pub text: String,
    spans: Vec<Range<usize>>,
}

impl Input {
    /// Blanks stand before the first token and after each, so that no two offsets coincide. A named
    /// token is spelled with its position, so that no two values do.
    pub fn new(grammar: &Grammar, tokens: Vec<Token>) -> Self {
        let (mut text, mut spans) = (" ".to_owned(), Vec::new());
        for (position, &token) in tokens.iter().enumerate() {
            let (start, name) = (text.len(), grammar.name(token));
            text += name.trim_matches('"');
            if name.starts_with(char::is_uppercase) {
                text += &position.to_string();
            }
            spans.push(start..text.len());
            text += &" ".repeat(1 + position % 2);
        }
        Self { tokens, text, spans }
    }

    /// The span of the token at `position`, or of the end of the input.
    pub fn span(&self, position: usize) -> Range<usize> {
        self.spans.get(position).cloned().unwrap_or(self.text.len()..self.text.len())
    }

    /// From the first of these tokens to the last; or, for none, the end of the token before.
    pub fn span_of(&self, tokens: Range<usize>) -> Range<usize> {
        let end = tokens.end.checked_sub(1).map_or(0, |last| self.spans[last].end);
        if tokens.is_empty() { end..end } else { self.spans[tokens.start].start..end }
    }
}
