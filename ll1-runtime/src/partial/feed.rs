//! The input of a derivation for a partial rule. A repair changes where the rule stops, so this is
//! a [`Relexer`] whether or not the lexer is one.

use alloc::vec;
use alloc::vec::Vec;

use super::gate::{Gate, Place};
use crate::Span;
use crate::input::{BranchId, Relexer, Repair, TokenFeed};
use crate::tables::{Kind, NodeId, Tables};

pub(crate) struct PrefixFeed<'a, 'lex> {
    tokens: Rereader<'lex>,
    gate: Gate<'a>,
    /// The place before each token so far, and before the next.
    places: Vec<Place>,
    branches: Vec<Branch>,
}

/// Gives tokens again after a repair: a relexer finds them anew, and others are remembered.
struct Rereader<'lex> {
    lexer: &'lex mut dyn TokenFeed,
    read: Vec<(Kind, Span)>,
}

struct Branch {
    place: Place,
    /// That of its next token.
    index: usize,
    /// The lexer's own trial, if it is a relexer.
    inner: Option<BranchId>,
}

impl<'a, 'lex> PrefixFeed<'a, 'lex> {
    pub fn new(tables: &'a Tables, start: NodeId, lexer: &'lex mut dyn TokenFeed) -> Self {
        let (gate, place) = Gate::new(tables, start);
        let tokens = Rereader { lexer, read: Vec::new() };
        Self { tokens, gate, places: vec![place], branches: Vec::new() }
    }

    /// The offset after the last token that the parser has got.
    pub fn end(&self) -> usize {
        self.current().end
    }

    /// Whether the rule has ended by itself, and not with the input.
    pub fn has_stopped(&self) -> bool {
        self.current().has_stopped()
    }

    fn current(&self) -> &Place {
        &self.places[self.places.len() - 1]
    }

    fn after(&mut self, repair: &Repair<'_>) -> Place {
        let mut place = self.places[repair.deleted.start].clone();
        place.end = self.places[repair.deleted.end].end;
        for &kind in repair.inserted {
            self.gate.take(&mut place, kind);
        }
        place
    }
}

impl Rereader<'_> {
    fn token(&mut self, index: usize, branch: Option<BranchId>) -> (Kind, Span) {
        match (self.lexer.relexer(), branch) {
            (Some(relexer), Some(branch)) => relexer.next_on(branch),
            (Some(_), None) => self.lexer.next(),
            (None, _) => {
                while self.read.len() <= index {
                    self.read.push(self.lexer.next());
                }
                self.read[index].clone()
            }
        }
    }
}

impl TokenFeed for PrefixFeed<'_, '_> {
    fn next(&mut self) -> (Kind, Span) {
        let mut place = self.current().clone();
        let index = self.places.len() - 1;
        let token = self.gate.next(&mut place, &mut || self.tokens.token(index, None));
        self.places.push(place);
        token
    }

    /// That would renumber the tokens that have been read, whose values are kept by their index.
    fn can_resume(&self) -> bool {
        false
    }

    fn resume(&mut self, _: usize) {}

    fn relexer(&mut self) -> Option<&mut dyn Relexer> {
        Some(self)
    }
}

impl Relexer for PrefixFeed<'_, '_> {
    fn begin(&mut self, is_unfinished: bool) {
        self.gate.is_unfinished = is_unfinished;
        self.tokens.lexer.relexer().into_iter().for_each(|inner| inner.begin(is_unfinished));
    }

    fn branch(&mut self, repair: &Repair<'_>) -> BranchId {
        let inner = self.tokens.lexer.relexer().map(|inner| inner.branch(repair));
        let place = self.after(repair);
        self.branches.push(Branch { place, index: repair.deleted.end, inner });
        BranchId(self.branches.len() - 1)
    }

    fn branch_at(&mut self, index: usize, kind: Option<Kind>, end: usize) -> Option<BranchId> {
        let inner = Some(self.tokens.lexer.relexer()?.branch_at(index, kind, end)?);
        let mut place = self.after(&Repair { deleted: index..index, inserted: kind.as_slice() });
        place.end = end;
        self.branches.push(Branch { place, index: index + 1, inner });
        Some(BranchId(self.branches.len() - 1))
    }

    fn fuse(&mut self, index: usize, end: usize) {
        self.tokens.lexer.relexer().into_iter().for_each(|inner| inner.fuse(index, end));
        self.places.truncate(index + 2);
        self.places[index + 1].end = end;
    }

    fn next_on(&mut self, branch: BranchId) -> (Kind, Span) {
        let Branch { place, index, inner } = &mut self.branches[branch.0];
        let (kind, span) = self.gate.next(place, &mut || self.tokens.token(*index, *inner));
        *index += 1;
        let is_pending = kind == Kind::END && self.gate.is_unfinished;
        (if is_pending { Kind::PENDING } else { kind }, span)
    }

    fn commit(&mut self, repair: &Repair<'_>) {
        self.tokens.lexer.relexer().into_iter().for_each(|inner| inner.commit(repair));
        let place = self.after(repair);
        self.places.truncate(repair.deleted.end);
        self.places.push(place);
        self.branches.clear();
    }

    fn release(&mut self, index: usize) {
        self.tokens.lexer.relexer().into_iter().for_each(|inner| inner.release(index));
    }

    fn skip_at(&mut self, offset: usize) -> Option<(Option<Kind>, usize)> {
        self.tokens.lexer.relexer()?.skip_at(offset)
    }
}
