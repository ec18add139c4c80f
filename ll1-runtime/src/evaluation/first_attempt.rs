//! The actions that `parse_*` runs before the first syntax error, and that its repair takes away.
//!
//! If such an action fails, that is the error of `parse_*`, and so must be the first of `recover_*`.
//! With `s → N {parse a byte} | "f" "e"` and the text `999 f e`, the repair deletes `999`, and yet
//! the first error is that 999 is too large. Only running the action can show that, so it runs on a
//! *detour*, and its value is dropped. What a detour has used is spent: it has no value for the
//! repaired input, and so no action runs on it again.

use alloc::vec::Vec;
use core::ops::Range;

use super::items::{Item, covering, shape_of_leaf, shape_of_reduction};
use crate::Span;
use crate::derivation::Event;
use crate::map::{Key, Map};
use crate::recovery::Provenance;
use crate::steps::count_steps;
use crate::tables::Tables;

/// The part of the first attempt that the repaired parse does not share.
#[derive(Default)]
pub(super) struct Abandoned {
    /// For each reduction in it that can fail, by [`identity`], the index of its event.
    pub fallible: Map,
    /// Those of them that the repaired parse lacks, the last first. None is inside another.
    pub detours: Vec<Subtree>,
}

/// A reduction, with all that went into it.
#[derive(Clone)]
pub(super) struct Subtree {
    pub events: Range<usize>,
    /// How many of the items that were there before all the events it uses.
    pub older_items: usize,
    /// Where the last token before it ends, which is where an empty match at its start stands.
    pub last_end: usize,
    span: Option<Span>,
    shape: u64,
}

impl Abandoned {
    /// `attempt` and `repaired` are the events from where the two part, and `items` what lies there.
    pub fn new(tables: &Tables, items: &[Item], attempt: &[Event], repaired: &[Event]) -> Self {
        let mut abandoned = Self::default();
        let mut kept = Map::default();
        for (identity, _) in fallible_subtrees(tables, items, repaired) {
            kept.add(identity);
        }
        // An arm that only the wrong token has ended goes on in the repaired input. To run it all the
        // same would cost the value of every input with a stray closing bracket.
        let goes_back = attempt.iter().any(|event| matches!(event, Event::Leaf(_)));
        for (identity, subtree) in fallible_subtrees(tables, items, attempt).into_iter().rev() {
            abandoned.fallible.try_insert(identity, subtree.events.end - 1);
            let outer = abandoned.detours.last();
            let is_covered = outer.is_some_and(|outer| outer.events.start < subtree.events.end);
            if goes_back && !is_covered && kept.get(identity).is_none() {
                abandoned.detours.push(subtree);
            }
        }
        abandoned
    }
}

/// The same for the same derivation of the same text, in whichever parse.
pub(super) fn identity(shape: u64, span: Span) -> Key {
    (shape, span.end as u64)
}

/// The reductions among `events` that can fail, in their order.
fn fallible_subtrees(tables: &Tables, items: &[Item], events: &[Event]) -> Vec<(Key, Subtree)> {
    count_steps(items.len() + events.len());
    let mut last_end = covering(items.iter().map(|item| &item.span)).map_or(0, |span| span.end);
    let older = |item: &Item| Subtree {
        events: 0..0,
        older_items: 1,
        last_end,
        span: item.span.clone(),
        shape: item.shape,
    };
    let mut stack: Vec<Subtree> = items.iter().map(older).collect();
    let mut found = Vec::new();
    for (index, event) in events.iter().enumerate() {
        match event {
            Event::Leaf(leaf) => {
                let span =
                    matches!(leaf.provenance, Provenance::Lexer(_)).then(|| leaf.span.clone());
                let end = span.as_ref().map_or(last_end, |span| span.end);
                stack.push(Subtree {
                    events: index..index + 1,
                    older_items: 0,
                    last_end,
                    span,
                    shape: shape_of_leaf(leaf),
                });
                last_end = end;
            }
            Event::Eof => {
                let Item { span, shape, .. } = Item::EOF;
                stack.push(Subtree {
                    events: index..index + 1,
                    older_items: 0,
                    last_end,
                    span,
                    shape,
                });
            }
            &Event::Reduce(id) => {
                let first = stack.len() - usize::from(tables.reduce(id).arity);
                let parts = &stack[first..];
                let subtree = Subtree {
                    events: parts.first().map_or(index, |part| part.events.start)..index + 1,
                    older_items: parts.iter().map(|part| part.older_items).sum(),
                    last_end: parts.first().map_or(last_end, |part| part.last_end),
                    span: covering(parts.iter().map(|part| &part.span)),
                    shape: shape_of_reduction(id, parts.iter().map(|part| part.shape)),
                };
                if tables.fallible.binary_search(&id).is_ok() {
                    let span = subtree.span.clone().unwrap_or(last_end..last_end);
                    found.push((identity(subtree.shape, span), subtree.clone()));
                }
                stack.truncate(first);
                stack.push(subtree);
            }
            Event::Skip(_) => {}
        }
    }
    found
}
