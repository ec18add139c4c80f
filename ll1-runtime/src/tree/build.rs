//! Builds a tree from a derivation.
//!
//! Text between two tokens goes to the lowest rule that holds both, so a rule spans from its first
//! token to its last, as in an action.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::storage::{Entry, EntryId, Storage, What};
use crate::Span;
use crate::derivation::{Event, Leaf, Sink};
use crate::input::Relexer;
use crate::recovery::Provenance;
use crate::steps::count_steps;
use crate::tables::{ReduceId, Tables};

/// The sink behind `tree`.
pub(super) struct TreeBuilder<'a, 'lex> {
    tables: &'static Tables,
    /// The last place at or before an offset where the source can be cut.
    floor: &'a dyn Fn(usize) -> usize,
    /// Finds the skips in the text between tokens, if any has a name.
    skips: Option<&'lex mut dyn Relexer>,
    storage: Storage,
    /// The entries that have no parent yet, in source order.
    orphans: Vec<(EntryId, Cover)>,
    /// For each item that is not yet reduced, where its orphans start.
    items: Vec<usize>,
    /// The rule that the newest item completes. It waits for the next event, since the last rule of
    /// all is the root, which takes in the text around it too.
    completed: Option<What>,
    /// The tokens that were deleted before the next one.
    deleted: Vec<Span>,
    /// How much of the source the leaves cover so far.
    offset: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cover {
    /// It holds a token of the source.
    Solid,
    /// It is part of a rule, and covers nothing.
    Empty,
    /// It lies between tokens.
    Between,
}

impl Sink for TreeBuilder<'_, '_> {
    fn event(&mut self, event: Event) {
        match event {
            Event::Skip(skipped) => self.deleted.push(skipped.span),
            Event::Leaf(leaf) => self.token(leaf),
            Event::Eof => {
                self.add_completed_rule();
                self.items.push(self.orphans.len());
            }
            Event::Reduce(id) => self.reduce(id),
        }
    }
}

impl<'a, 'lex> TreeBuilder<'a, 'lex> {
    pub fn new(
        tables: &'static Tables,
        floor: &'a dyn Fn(usize) -> usize,
        skips: Option<&'lex mut dyn Relexer>,
    ) -> Self {
        Self {
            tables,
            floor,
            skips,
            storage: Storage::default(),
            orphans: Vec::new(),
            items: Vec::new(),
            completed: None,
            deleted: Vec::new(),
            offset: 0,
        }
    }

    pub fn finish(mut self) -> Storage {
        let Some(root) = self.completed else { crate::impossible() };
        self.add_deleted(Cover::Between);
        self.skip_to(usize::MAX);
        let first_child = self.storage.children.len();
        self.storage.children.extend(self.orphans.drain(..).map(|(id, _)| id));
        self.add(root, 0..self.offset, first_child..self.storage.children.len(), Cover::Solid);

        // An empty node was placed after the token before it, which may be outside its parent.
        let entries = &mut self.storage.entries;
        for index in (0..entries.len()).rev() {
            let earliest = entries[entries[index].parent.0].span.start;
            let span = &mut entries[index].span;
            *span = span.start.max(earliest)..span.end.max(earliest);
        }
        self.storage
    }

    fn token(&mut self, leaf: Leaf) {
        self.add_completed_rule();
        let Some(info) = self.tables.terminal(leaf.kind) else { crate::impossible() };
        self.items.push(self.orphans.len());
        if let Provenance::Repair(_) = leaf.provenance {
            // What a made-up token replaces belongs to the rule of that token.
            self.add_deleted(Cover::Solid);
            self.leaf(What::Missing(&info.terminal), self.offset, Cover::Empty);
        } else {
            self.add_deleted(Cover::Between);
            self.skip_to(leaf.span.start);
            self.leaf(What::Token(&info.terminal), leaf.span.end, Cover::Solid);
        }
    }

    fn reduce(&mut self, id: ReduceId) {
        self.add_completed_rule();
        let info = self.tables.reduce(id);
        let first = self.items.len() - usize::from(info.arity);
        let start = self.items.get(first).copied().unwrap_or(self.orphans.len());
        self.items.truncate(first);
        self.items.push(start);
        self.completed = info.completes.rule().map(|rule| What::Rule(&self.tables.rule(rule).name));
    }

    fn add_deleted(&mut self, cover: Cover) {
        for span in mem::take(&mut self.deleted) {
            self.skip_to(span.start);
            self.leaf(What::Error, span.end, cover);
        }
    }

    /// Adds the text up to `offset`: a leaf for each named skip, and one for all between those.
    fn skip_to(&mut self, offset: usize) {
        let end = (self.floor)(offset);
        let mut start = self.offset;
        while start < end
            && let Some(skips) = &mut self.skips
        {
            // A layout token may have cut a skip in two, so that none matches here.
            let is_boundary = (self.floor)(start) == start;
            let (name, next) =
                is_boundary.then(|| skips.skip_at(start)).flatten().unwrap_or((None, start + 1));
            if let Some(info) = name.and_then(|kind| self.tables.terminal(kind)) {
                self.unnamed_skip_to(start);
                self.leaf(What::Skipped(Some(&info.terminal)), next.min(end), Cover::Between);
            }
            start = next;
        }
        self.unnamed_skip_to(end);
    }

    fn unnamed_skip_to(&mut self, end: usize) {
        if end > self.offset {
            self.leaf(What::Skipped(None), end, Cover::Between);
        }
    }

    /// Adds a leaf that ends at `end`, or as near as a user's odd spans allow.
    fn leaf(&mut self, what: What, end: usize, cover: Cover) {
        let span = self.offset..(self.floor)(end).max(self.offset);
        self.offset = span.end;
        self.add(what, span, 0..0, cover);
    }

    /// Makes the orphans of the newest item a rule, but for the text before its first token.
    fn add_completed_rule(&mut self) {
        let (Some(what), Some(start)) = (self.completed.take(), self.items.last_mut()) else {
            return;
        };
        count_steps(self.orphans.len() - *start);
        let first_child = self.storage.children.len();
        let mut first_solid = None;
        for index in *start..self.orphans.len() {
            let (id, cover) = self.orphans[index];
            if cover == Cover::Between && first_solid.is_none() {
                // This text leaves the item for good. Otherwise each of the rules that start with
                // the item, as all the sums in `1 + 1 + 1` do, would go through it again.
                self.orphans[*start] = (id, cover);
                *start += 1;
            } else {
                first_solid = first_solid.or((cover == Cover::Solid).then_some(id));
                self.storage.children.push(id);
            }
        }
        self.orphans.truncate(*start);
        let (from, cover) = match first_solid {
            Some(id) => (self.storage.entries[id.0].span.start, Cover::Solid),
            None => (self.offset, Cover::Empty),
        };
        self.add(what, from..self.offset, first_child..self.storage.children.len(), cover);
    }

    fn add(&mut self, what: What, span: Span, children: Range<usize>, cover: Cover) {
        count_steps(1 + children.len());
        let id = EntryId(self.storage.entries.len());
        for (rank, child) in self.storage.children[children.clone()].iter().enumerate() {
            let child = &mut self.storage.entries[child.0];
            (child.parent, child.rank) = (id, rank);
        }
        self.storage.entries.push(Entry { what, span, parent: id, rank: 0, children });
        self.orphans.push((id, cover));
    }
}
