//! Builds a tree from a derivation.
//!
//! Text between two tokens goes to the lowest rule that holds both, so a rule spans from its first
//! token to its last, as in an action.

use alloc::vec::Vec;
use core::mem;

use super::NodeKind;
use super::storage::{Cover, Slot, Storage};
use crate::Span;
use crate::derivation::{Event, Leaf, Sink};
use crate::input::Relexer;
use crate::recovery::Provenance;
use crate::steps::count_steps;
use crate::tables::{Kind, RuleId, Tables};

/// The sink behind `tree`.
pub(super) struct TreeBuilder<'a, 'lex> {
    source: &'a [u8],
    /// Whether the source is a `str`, which can be cut only between characters.
    is_text: bool,
    /// Finds the skips in the text between tokens, if any has a name.
    skips: Option<&'lex mut dyn Relexer>,
    storage: Storage,
    /// The nodes that have no parent yet, in source order.
    orphans: Vec<Slot>,
    /// For each item that is not yet reduced, where its orphans start.
    items: Vec<usize>,
    /// The rule that the only item completes. It waits for the next event, since the last rule of
    /// all is the root, which takes in the text around it too.
    completed: Option<RuleId>,
    /// The tokens that were deleted before the next one.
    deleted: Vec<Span>,
    /// How much of the source the leaves cover so far.
    offset: usize,
    /// Whether an empty node may lie before the start of its parent.
    has_strays: bool,
}

impl Sink for TreeBuilder<'_, '_> {
    fn event(&mut self, event: Event) {
        match event {
            Event::Skip(skipped) => self.deleted.push(skipped.span),
            Event::Leaf(Leaf { kind, provenance: Provenance::Repair(_), .. }) => self.missing(kind),
            Event::Leaf(Leaf { kind, span, .. }) => {
                self.add_deleted(Cover::Between);
                self.token(kind, span);
            }
            Event::Eof => self.reduce(0, None),
            Event::Reduce(id) => {
                let info = self.storage.tables.reduce(id);
                self.reduce(info.arity, info.completes.rule());
            }
        }
    }

    fn runs_actions(&self) -> bool {
        false
    }
}

impl<'a, 'lex> TreeBuilder<'a, 'lex> {
    pub fn new(
        tables: &'static Tables,
        source: &'a [u8],
        is_text: bool,
        skips: Option<&'lex mut dyn Relexer>,
    ) -> Self {
        Self {
            source,
            is_text,
            skips,
            storage: Storage::new(tables, source.len()),
            orphans: Vec::with_capacity(64),
            items: Vec::with_capacity(32),
            completed: None,
            deleted: Vec::new(),
            offset: 0,
            has_strays: false,
        }
    }

    pub fn finish(mut self) -> Storage {
        let Some(root) = self.completed.take() else { crate::impossible() };
        self.add_deleted(Cover::Between);
        self.skip_to(usize::MAX);
        // The second is the branch that holds the root.
        for _ in 0..2 {
            self.add_branch(root, 0, 0, Cover::Solid);
        }

        // An empty rule was placed after the token before it, which may be outside its parent.
        if self.has_strays {
            self.storage.gather_strays();
        }
        self.storage.shrink();
        self.storage
    }

    /// Adds a token of the source as a new item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(&mut self, kind: Kind, span: Span) {
        self.add_completed_rule();
        if span.start > self.offset {
            self.skip_to(span.start);
        }
        self.items.push(self.orphans.len());
        self.leaf(Cover::Solid, NodeKind::Token, kind, self.floor(span.end));
    }

    /// Combines the newest items into one, which may be a whole `rule`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, arity: u16, rule: Option<RuleId>) {
        self.add_completed_rule();
        let first = self.items.len() - usize::from(arity);
        if arity == 0 {
            self.items.push(self.orphans.len());
        }
        self.items.truncate(first + 1);
        match rule {
            Some(rule) if first > 0 => self.add_rule(rule, first),
            _ => self.completed = rule,
        }
    }

    fn missing(&mut self, kind: Kind) {
        self.reduce(0, None);
        // What a made-up token replaces belongs to the rule of that token.
        self.add_deleted(Cover::Solid);
        self.leaf(Cover::Empty, NodeKind::Missing, kind, self.offset);
    }

    fn add_deleted(&mut self, cover: Cover) {
        if self.deleted.is_empty() {
            return;
        }
        self.add_completed_rule();
        for span in mem::take(&mut self.deleted) {
            self.skip_to(span.start);
            self.leaf(cover, NodeKind::Error, Slot::NO_TERMINAL, self.floor(span.end));
        }
    }

    /// Adds the text up to `offset`: a leaf for each named skip, and one for all between those.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_to(&mut self, offset: usize) {
        let end = self.floor(offset);
        if self.skips.is_some() {
            self.add_named_skips(end);
        }
        self.unnamed_skip_to(end);
    }

    fn add_named_skips(&mut self, end: usize) {
        let mut start = self.offset;
        while start < end {
            // A layout token may have cut a skip in two, so that none matches here.
            let is_boundary = self.floor(start) == start;
            let skips = self.skips.as_mut().filter(|_| is_boundary);
            let (name, next) = skips.and_then(|it| it.skip_at(start)).unwrap_or((None, start + 1));
            if let Some(kind) = name {
                self.unnamed_skip_to(start);
                self.leaf(Cover::Between, NodeKind::Skipped, kind, self.floor(next.min(end)));
            }
            start = next;
        }
    }

    #[inline]
    fn unnamed_skip_to(&mut self, end: usize) {
        if end > self.offset {
            self.leaf(Cover::Between, NodeKind::Skipped, Slot::NO_TERMINAL, end);
        }
    }

    /// Adds a leaf that ends at `end`, or as near as a user's odd spans allow.
    #[inline]
    fn leaf(&mut self, cover: Cover, kind: NodeKind, terminal: Kind, end: usize) {
        count_steps(1);
        self.orphans.push(Slot::new(cover, kind, terminal, self.offset));
        self.offset = self.offset.max(end);
    }

    /// The last place at or before `offset` where the source can be cut.
    #[inline]
    fn floor(&self, mut offset: usize) -> usize {
        while let Some(byte) = self.source.get(offset) {
            if byte & 0xc0 != 0x80 || !self.is_text {
                return offset;
            }
            offset -= 1;
        }
        self.source.len()
    }

    #[inline]
    fn add_completed_rule(&mut self) {
        if self.completed.is_some() {
            self.add_first_rule();
        }
    }

    #[inline(never)]
    fn add_first_rule(&mut self) {
        if let Some(rule) = self.completed.take() {
            self.add_rule(rule, 0);
        }
    }

    /// Makes the orphans of the newest `item` a rule, but for the text before its first token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_rule(&mut self, rule: RuleId, item: usize) {
        let first = self.items[item];
        let (start, cover) = match self.orphans.get(first) {
            Some(&slot) if slot.has(Cover::Solid) => (self.storage.start(slot), Cover::Solid),
            _ => self.trim(item),
        };
        self.add_branch(rule, self.items[item], start, cover);
    }

    /// Moves the text before the first token of the newest item out of it. That is for good:
    /// otherwise each of the rules that start with the item would go through the text again.
    /// Returns where the item starts then.
    #[cold]
    fn trim(&mut self, item: usize) -> (usize, Cover) {
        let first = self.items[item];
        let mut solid = first;
        while self.orphans.get(solid).is_some_and(|slot| !slot.has(Cover::Solid)) {
            solid += 1;
        }
        count_steps(solid - first);
        // The empty nodes close up to the token, and the text keeps its order before them.
        let mut empties = Vec::new();
        for index in first..solid {
            let slot = self.orphans[index];
            if slot.has(Cover::Empty) {
                empties.push(slot);
            } else {
                self.has_strays |= !empties.is_empty();
                self.orphans[self.items[item]] = slot;
                self.items[item] += 1;
            }
        }
        self.orphans[self.items[item]..solid].copy_from_slice(&empties);
        match self.orphans.get(solid) {
            Some(&slot) => (self.storage.start(slot), Cover::Solid),
            None => (self.offset, Cover::Empty),
        }
    }

    /// Makes the orphans from `first` on the children of a new one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_branch(&mut self, rule: RuleId, first: usize, start: usize, cover: Cover) {
        count_steps(self.orphans.len() - first);
        let index = self.storage.add(rule, start..self.offset, &self.orphans[first..]);
        self.orphans.truncate(first);
        self.orphans.push(Slot::new(cover, NodeKind::Rule, Slot::NO_TERMINAL, index));
    }
}
