//! Points errors back at the bracket that was left open.

use alloc::vec::Vec;

use super::{Derivation, Event};
use crate::recovery::Piece;
use crate::tables::{ReduceInfo, Tables};

const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];

/// An item of a sequence, if it is a literal token.
type Literal = Option<(Piece, &'static str)>;

impl Derivation {
    /// Gives each error whose repair made up a closer the opener from the same sequence.
    pub(super) fn find_openers(&mut self, tables: &Tables) {
        let mut items: Vec<Literal> = Vec::new();
        for &event in &self.events {
            match event {
                Event::Token { piece, kind, .. } => {
                    let text = tables.terminal(kind).and_then(|info| info.terminal.literal());
                    items.push(text.map(|text| (self.piece(piece), text)));
                }
                Event::Reduce(id) => {
                    let ReduceInfo(arity, ..) = tables.reduce(id);
                    let first = items.len() - usize::from(arity);
                    for closer in first..items.len() {
                        if let Some((Piece { repairs: Some(error), .. }, _)) = items[closer]
                            && let Some(opener) = opener(&items[first..], closer - first)
                        {
                            let span = self.repaired.tokens[opener.token].span.clone();
                            self.repaired.errors[usize::from(error)].1.offer_opener(span);
                        }
                    }
                    items.truncate(first);
                    items.push(None);
                }
            }
        }
    }
}

/// The real token that `sequence[index]` closes: a bracket, or the keyword that starts a sequence
/// that ends in another, as in `"while" ... "end"`.
fn opener(sequence: &[Literal], index: usize) -> Option<Piece> {
    let (_, closer) = sequence[index]?;
    let is_word = |text: &str| text.chars().all(char::is_alphabetic);
    let (opener, _) = match BRACKETS.iter().find(|pair| closer.contains(pair.1)) {
        Some(pair) => *sequence[..index].iter().flatten().rfind(|item| item.1.contains(pair.0))?,
        None if index >= 2 && index + 1 == sequence.len() && is_word(closer) => {
            sequence[0].filter(|item| is_word(item.1))?
        }
        None => return None,
    };
    opener.repairs.is_none().then_some(opener)
}
