//! Builds a tree from a derivation.
//!
//! Text between two tokens goes to the lowest rule that holds both, so a rule spans from its first
//! token to its last, as in an action.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Entry, EntryId, Tree, What};
use crate::derivation::{Derivation, Event};
use crate::tables::{Kind, ReduceInfo, Tables};
use crate::{Source, Span};

impl<S: Source + ?Sized> Tree<S> {
    pub(crate) fn build(tables: &'static Tables, source: &S, derivation: Derivation) -> Self {
        let mut builder = Builder {
            tables,
            derivation: &derivation,
            floor: &|offset| source.floor(offset),
            entries: Vec::new(),
            children: Vec::new(),
            orphans: Vec::new(),
            items: Vec::new(),
            offset: 0,
            next_token: 0,
        };
        builder.run();
        let Builder { entries, children, .. } = builder;
        Self { source: source.boxed(), entries, children, errors: derivation.into_errors() }
    }
}

struct Builder<'a> {
    tables: &'static Tables,
    derivation: &'a Derivation,
    floor: &'a dyn Fn(usize) -> usize,
    entries: Vec<Entry>,
    children: Vec<EntryId>,
    /// The entries that have no parent yet, in source order.
    orphans: Vec<(EntryId, Role)>,
    /// For each item of the derivation's stack, where its orphans start.
    items: Vec<usize>,
    /// How much of the source the leaves cover so far.
    offset: usize,
    next_token: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// It holds a token of the source.
    Solid,
    /// It is part of a rule, and covers nothing.
    Empty,
    /// It lies between tokens.
    Between,
}

impl Builder<'_> {
    fn run(&mut self) {
        let events = &self.derivation.events;
        for (index, &event) in events.iter().enumerate() {
            match event {
                Event::Token { piece, kind, .. } => self.token(piece, kind),
                Event::Reduce(id) => {
                    let ReduceInfo(arity, completes, _) = self.tables.reduce(id);
                    let first = self.items.len() - usize::from(arity);
                    let start = self.items.get(first).copied().unwrap_or(self.orphans.len());
                    self.items.truncate(first);
                    self.items.push(start);
                    if let Some(rule) = completes.rule() {
                        let what = What::Rule(&self.tables.rule(rule).name);
                        if index + 1 < events.len() {
                            self.rule(what, start)
                        } else {
                            self.root(what)
                        }
                    }
                }
            }
        }
        // An empty node was placed after the token before it, which may be outside its parent.
        for index in (0..self.entries.len()).rev() {
            if let Some(parent) = self.entries[index].parent {
                let earliest = self.entries[parent.0].span.start;
                let span = &mut self.entries[index].span;
                *span = span.start.max(earliest)..span.end.max(earliest);
            }
        }
    }

    fn token(&mut self, index: usize, kind: Kind) {
        let Some(info) = self.tables.terminal(kind) else { return };
        let piece = self.derivation.piece(index);
        self.items.push(self.orphans.len());
        if piece.repairs.is_some() {
            self.errors(piece.token, Role::Solid);
            self.leaf(What::Missing(&info.terminal), self.offset, Role::Empty);
        } else {
            self.errors(piece.token, Role::Between);
            self.lexeme(What::Token(&info.terminal), Role::Solid);
        }
    }

    /// Adds the deleted tokens before token `end`.
    fn errors(&mut self, end: usize, role: Role) {
        while self.next_token < end {
            self.lexeme(What::Error, role);
        }
    }

    fn lexeme(&mut self, what: What, role: Role) {
        let span = &self.derivation.repaired.tokens[self.next_token].span;
        self.next_token += 1;
        self.skip_to(span.start);
        self.leaf(what, span.end, role);
    }

    fn skip_to(&mut self, offset: usize) {
        if (self.floor)(offset) > self.offset {
            self.leaf(What::Skipped, offset, Role::Between);
        }
    }

    /// Adds a leaf that ends at `end`, or as near as a user's odd spans allow.
    fn leaf(&mut self, what: What, end: usize, role: Role) {
        let span = self.offset..(self.floor)(end).max(self.offset);
        self.offset = span.end;
        self.add(what, span, 0..0, role);
    }

    /// Makes the orphans from `start` on a rule, but for the text before its first token.
    fn rule(&mut self, what: What, start: usize) {
        let first_child = self.children.len();
        let mut first_solid = None;
        let mut kept = start;
        for index in start..self.orphans.len() {
            let (id, role) = self.orphans[index];
            if role == Role::Between && first_solid.is_none() {
                self.orphans[kept] = (id, role);
                kept += 1;
            } else {
                first_solid = first_solid.or((role == Role::Solid).then_some(id));
                self.children.push(id);
            }
        }
        self.orphans.truncate(kept);
        let (from, role) = match first_solid {
            Some(id) => (self.entries[id.0].span.start, Role::Solid),
            None => (self.offset, Role::Empty),
        };
        self.add(what, from..self.offset, first_child..self.children.len(), role);
    }

    fn root(&mut self, what: What) {
        self.errors(self.derivation.repaired.tokens.len() - 1, Role::Between);
        self.skip_to(usize::MAX);
        let first_child = self.children.len();
        self.children.extend(self.orphans.drain(..).map(|orphan| orphan.0));
        self.add(what, 0..self.offset, first_child..self.children.len(), Role::Solid);
    }

    fn add(&mut self, what: What, span: Span, children: Range<usize>, role: Role) {
        let id = EntryId(self.entries.len());
        for child in &self.children[children.clone()] {
            self.entries[child.0].parent = Some(id);
        }
        self.entries.push(Entry { what, span, parent: None, children });
        self.orphans.push((id, role));
    }
}
