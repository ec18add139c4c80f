//! The rows of a trace.

use ll1_grammar::plain::Symbol;
use ll1_grammar::written::TerminalId;

use super::input::Input;
use crate::layout::{HEADING, clip, grid, paint, screen_width};
use crate::view::View;

/// The most characters shown of a token's text.
const TEXT: usize = 40;

pub struct Steps<'a> {
    view: &'a View<'a>,
    input: &'a Input,
    /// The first row is the heading.
    rows: Vec<Vec<String>>,
    columns: usize,
}

impl<'a> Steps<'a> {
    pub fn new(view: &'a View<'a>, input: &'a Input) -> Self {
        let heading = ["step", "stack", "input", "action"].map(|word| paint(HEADING, word));
        Self { view, input, rows: vec![heading.into()], columns: screen_width() }
    }

    pub fn count(&self) -> usize {
        self.rows.len() - 1
    }

    /// The cells that show the state before a step. `stack` starts at its top.
    pub fn state(&self, stack: impl Iterator<Item = Symbol>, position: usize) -> [String; 2] {
        let symbols = stack.filter(|symbol| !symbol.is_mark()).map(|symbol| self.view.name(symbol));
        let tokens = self.input.tokens[position..].iter();
        let tokens = tokens.map(|&token| self.view.grammar.terminal_name(token));
        [clip(symbols.chain(["$"]), self.columns / 3), clip(tokens.chain(["$"]), self.columns / 5)]
    }

    pub fn push(&mut self, [stack, input]: [String; 2], action: String) {
        self.rows.push(vec![self.rows.len().to_string(), stack, input, action]);
    }

    /// The token at `position`, read as `terminal`: its name, and its text if that says more.
    pub fn token(&self, terminal: TerminalId, position: usize) -> String {
        let terminal = &self.view.grammar.terminals[terminal];
        let text = &self.input.text[self.input.span(position)];
        if text == terminal.name || Some(text) == terminal.literal.as_deref() {
            return terminal.name.clone();
        }
        let visible = |letter: char| {
            if letter.is_control() { letter.escape_debug().collect() } else { String::from(letter) }
        };
        let shown: String = text.chars().take(TEXT).map(visible).collect();
        format!(
            "{} `{shown}{}`",
            terminal.name,
            if text.chars().nth(TEXT).is_some() { "…" } else { "" }
        )
    }

    pub fn render(&self) -> String {
        grid(&self.rows).join("\n") + "\n"
    }
}
