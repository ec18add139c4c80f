//! A parse as a flat list of events, in the postfix order of the grammar as written.

mod evaluation;
mod openers;

use alloc::vec::Vec;
use core::ops::Range;

pub use evaluation::{Evaluation, Order};

use crate::machine::Deferred;
use crate::recovery::{Lexeme, Piece, Recovery, Repaired, Strategy, kind_at};
use crate::sorted::sort_by_key;
use crate::tables::{Cell, Kind, Node, NodeId, ReduceId, Tables};
use crate::walker::Walker;
use crate::{Error, Span};

/// A repaired input and its parse.
pub(crate) struct Derivation {
    pub repaired: Repaired,
    pub events: Vec<Event>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// Piece `piece` was matched as `kind`. `keep` says whether its value is wanted.
    Token {
        piece: usize,
        kind: Kind,
        keep: bool,
    },
    Reduce(ReduceId),
}

impl Derivation {
    pub fn new(tables: &Tables, start: NodeId, source: &[u8], tokens: Vec<Lexeme>) -> Self {
        let repaired = Recovery::new(tables, start, source, tokens, Strategy::Repair).finish();
        Self::of(tables, start, repaired)
    }

    pub fn of(tables: &Tables, start: NodeId, repaired: Repaired) -> Self {
        let events = derive(tables, start, &repaired.pieces, OnError::GoOn);
        let mut derivation = Self { repaired, events };
        if !derivation.repaired.errors.is_empty() {
            derivation.find_openers(tables);
        }
        derivation
    }

    /// The lexemes that recovery deleted just before piece `index`.
    pub fn deleted_before(&self, index: usize) -> Range<usize> {
        let pieces = &self.repaired.pieces;
        let after = |piece: Piece| piece.token + usize::from(piece.repairs.is_none());
        let end = pieces[index.min(pieces.len() - 1)].token;
        let start = index
            .checked_sub(1)
            .map_or(0, |before| pieces.get(before).map_or(end, |&piece| after(piece)));
        start..end
    }

    pub fn piece(&self, index: usize) -> Piece {
        self.repaired.pieces[index.min(self.repaired.pieces.len() - 1)]
    }

    /// From the first of `tokens` to the last.
    pub fn span_of(&self, tokens: Range<usize>) -> Option<Span> {
        let tokens = &self.repaired.tokens[tokens];
        Some(tokens.first()?.span.start..tokens.last()?.span.end)
    }

    pub fn into_errors(self) -> Vec<Error> {
        self.repaired.errors.into_iter().map(|(_, error)| error).collect()
    }
}

/// The first of `pieces` that had no part in running an action that can fail, up to their first error.
pub(crate) fn after_fallible_actions(tables: &Tables, start: NodeId, pieces: &[Piece]) -> usize {
    let (mut next, mut first_free) = (0, 0);
    for event in derive(tables, start, pieces, OnError::Stop) {
        match event {
            Event::Token { piece, .. } => next = piece + 1,
            // The next token may be what ended the arm.
            Event::Reduce(id) if tables.fallible.binary_search(&id).is_ok() => {
                first_free = next + 1
            }
            Event::Reduce(_) => {}
        }
    }
    first_free
}

/// What to do at a `#[lookahead]` choice when one of the tokens that it sees is wrong.
#[derive(Clone, Copy, PartialEq, Eq)]
enum OnError {
    /// As recovery does.
    GoOn,
    /// As `parse_*` does.
    Stop,
}

/// The events of parsing `pieces`, up to their end or their first error.
fn derive(tables: &Tables, start: NodeId, pieces: &[Piece], on_error: OnError) -> Vec<Event> {
    let mut events = Vec::with_capacity(pieces.len() * 2);
    // Deferred reductions, each with the index of the event that they belong before.
    let mut late: Vec<(usize, &[ReduceId])> = Vec::new();
    let mut deferred = Deferred::<usize>::default();
    let mut stack: Vec<NodeId> = Vec::new();
    let (mut node, mut piece) = (start, 0);
    loop {
        let kind = kind_at(pieces, piece);
        node = match tables.node(node) {
            Node::Match(wanted, keep, next)
                if wanted != Kind::END && tables.matches(wanted, kind) =>
            {
                events.push(Event::Token { piece, kind: wanted, keep: keep.value });
                piece += 1;
                next
            }
            Node::Match(..) | Node::Accept => break,
            Node::Choose(choice) => match tables.cell(choice, kind) {
                Cell::Take(alternative) => tables.target(choice, alternative),
                Cell::Error => break,
                Cell::Look(fork) => {
                    let base = |index: usize| stack[index];
                    let mut walker = Walker::on(tables, &base, stack.len());
                    let mut peek = |ahead| kind_at(pieces, piece + ahead);
                    let decision = walker.decide(walker.at(node), choice, fork, &mut peek);
                    let stops = on_error == OnError::Stop && decision.fails_at.is_some();
                    match decision.alternative {
                        Some(alternative) if !stops => tables.target(choice, alternative),
                        _ => break,
                    }
                }
            },
            Node::Call(entry, next) | Node::TailCall(entry, next) => {
                stack.push(next);
                entry
            }
            Node::Return => stack.pop().unwrap_or(start),
            Node::Label(_, next) => next,
            Node::Reduce(id, next) => {
                events.push(Event::Reduce(id));
                next
            }
            Node::Defer(id, next) => {
                deferred.defer(id.0, events.len());
                next
            }
            Node::Replay(reading, next) => {
                deferred.settle(reading);
                while let Some((_, reduces, before)) = deferred.rewind(tables) {
                    late.push((before, reduces));
                }
                next
            }
        };
    }
    merge(events, late)
}

fn merge(events: Vec<Event>, mut late: Vec<(usize, &[ReduceId])>) -> Vec<Event> {
    if late.is_empty() {
        return events;
    }
    // At one index, the outer prefix comes first, and it was settled last.
    late.reverse();
    sort_by_key(&mut late, |entry| entry.0);
    let mut merged = Vec::with_capacity(events.len() + late.len());
    let mut copied = 0;
    for (before, reduces) in late {
        merged.extend_from_slice(&events[copied..before]);
        merged.extend(reduces.iter().map(|&id| Event::Reduce(id)));
        copied = before;
    }
    merged.extend_from_slice(&events[copied..]);
    merged
}
