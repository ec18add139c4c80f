//! Points errors back at the bracket that was left open.

use alloc::vec::Vec;

use super::event::Event;
use crate::Span;
use crate::recovery::Provenance;
use crate::tables::Tables;

const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];

/// Watches the events for closers that a repair made up, and finds their openers.
#[derive(Default)]
pub(super) struct Openers {
    /// The items that are not yet reduced. All but literal tokens are `None`.
    items: Vec<Option<Literal>>,
    /// Each opener after the index of its error, the innermost first.
    pub found: Vec<(usize, Span)>,
}

struct Literal {
    text: &'static str,
    span: Span,
    provenance: Provenance,
}

impl Openers {
    pub fn watch(&mut self, tables: &Tables, event: &Event) {
        match event {
            Event::Leaf(leaf) => {
                let text = tables.terminal(leaf.kind).and_then(|info| info.terminal.literal());
                let span = leaf.span.clone();
                self.items.push(text.map(|text| Literal {
                    text,
                    span,
                    provenance: leaf.provenance,
                }));
            }
            &Event::Reduce(id) => {
                let first = self.items.len() - usize::from(tables.reduce(id).arity);
                let sequence = &self.items[first..];
                for (index, item) in sequence.iter().enumerate() {
                    if let Some(Literal { provenance: Provenance::Repair(error), .. }) = *item
                        && let Some(opener) = opener(sequence, index)
                    {
                        self.found.push((error, opener.span.clone()));
                    }
                }
                self.items.truncate(first);
                self.items.push(None);
            }
            Event::Eof => self.items.push(None),
            Event::Skip(_) => {}
        }
    }
}

/// The real token that `sequence[index]` closes: a bracket, or the keyword that starts a sequence
/// that ends in another, as in `"while" ... "end"`.
fn opener(sequence: &[Option<Literal>], index: usize) -> Option<&Literal> {
    let closer = sequence[index].as_ref()?.text;
    let is_word = |text: &str| text.chars().all(char::is_alphabetic);
    let opener = match BRACKETS.iter().find(|(_, closing)| closer.contains(*closing)) {
        Some(&(opening, _)) => {
            sequence[..index].iter().flatten().rfind(|item| item.text.contains(opening))?
        }
        None if index >= 2 && index + 1 == sequence.len() && is_word(closer) => {
            sequence[0].as_ref().filter(|item| is_word(item.text))?
        }
        None => return None,
    };
    matches!(opener.provenance, Provenance::Lexer(_)).then_some(opener)
}
