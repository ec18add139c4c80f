//! Turns any token sequence into one that parses, and lists what was wrong with it.
//!
//! Recovery only edits tokens, and runs no action. Trees and values are then read off the
//! [derivation](crate::derivation) of the edited sequence, so no action can run twice.

mod edit;
mod panic_mode;
mod search;
mod slips;

use alloc::vec::Vec;

use crate::derivation::after_fallible_actions;
use crate::machine::Input;
use crate::source::Locator;
use crate::tables::{Kind, NodeId, Tables};
use crate::walker::{Config, Expectation, Stop, Walker};
use crate::{Error, Span, Terminal};
use edit::Edit;

/// Recovery reports this many errors, then stops.
pub const ERROR_LIMIT: usize = 100;

/// A token of the input.
#[derive(Clone, Debug)]
pub struct Lexeme {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
    /// Whether panic mode skipped it.
    pub(crate) abandoned: bool,
}

impl Lexeme {
    pub(crate) fn new(kind: Kind, span: Span) -> Self {
        Self { kind, span, abandoned: false }
    }

    /// All the tokens of `input`, with the end of input last. `keep` gets what each one carries.
    pub fn collect<I: Input>(mut input: I, mut keep: impl FnMut(Option<I::Token>)) -> Vec<Self> {
        let mut tokens = Vec::new();
        loop {
            let item = input.advance();
            let kind = input.kind(&item);
            tokens.push(Self::new(kind, input.span()));
            if kind == Kind::END {
                return tokens;
            }
            keep(I::token(item));
        }
    }
}

/// A token of the edited sequence. The input's tokens that no piece stands for were deleted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Piece {
    pub kind: Kind,
    /// The index of its lexeme; for a made-up piece, that of the next lexeme that was kept.
    pub token: usize,
    /// For a made-up piece, the index of the error that it repairs.
    pub repairs: Option<u16>,
}

/// The kind of piece `index`. The last piece repeats for ever.
pub(crate) fn kind_at(pieces: &[Piece], index: usize) -> Kind {
    pieces[index.min(pieces.len() - 1)].kind
}

/// An input, edited so that it parses.
pub(crate) struct Repaired {
    pub tokens: Vec<Lexeme>,
    pub pieces: Vec<Piece>,
    /// Each with the index of its lexeme.
    pub errors: Vec<(usize, Error)>,
    /// Whether the rest of the input was dropped, as too deep or too broken.
    pub stopped: bool,
}

/// How to get past an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strategy {
    Repair,
    PanicOnly,
}

pub(crate) struct Recovery<'a> {
    walker: Walker<'a>,
    locator: Locator<'a>,
    strategy: Strategy,
    result: Repaired,
    /// The configuration before each piece, up to the one that the parse has reached.
    configs: Vec<Config>,
    /// The first piece that an edit may touch: earlier repairs are final.
    floor: usize,
}

impl<'a> Recovery<'a> {
    pub fn new(
        tables: &'a Tables,
        start: NodeId,
        source: &'a [u8],
        tokens: Vec<Lexeme>,
        strategy: Strategy,
    ) -> Self {
        let pieces = unedited(&tokens);
        let walker = Walker::new(tables);
        let configs = alloc::vec![walker.at(start)];
        let result = Repaired { tokens, pieces, errors: Vec::new(), stopped: false };
        Self { walker, locator: Locator::new(source), strategy, result, configs, floor: 0 }
    }

    /// Repairs the whole input.
    pub fn finish(mut self) -> Repaired {
        while let Some(stop) = self.parse_on() {
            self.recover(stop);
        }
        self.result
    }

    /// What may come in place of the last token, which must be of kind [`Kind::PENDING`].
    pub fn complete(mut self) -> Vec<Terminal> {
        while let Some(stop) = self.parse_on() {
            if kind_at(&self.result.pieces, self.position()) == Kind::PENDING {
                return self
                    .expected()
                    .iter()
                    .map(|expectation| expectation.info.terminal)
                    .collect();
            }
            self.recover(stop);
        }
        Vec::new()
    }

    /// The index of the piece that the parse has reached.
    fn position(&self) -> usize {
        self.configs.len() - 1
    }

    /// Parses up to the next error.
    fn parse_on(&mut self) -> Option<Stop> {
        loop {
            let (at, pieces) = (self.position(), &self.result.pieces);
            match self.walker.shift(self.configs[at], &mut |ahead| kind_at(pieces, at + ahead)) {
                Ok(config) => self.configs.push(config),
                Err(Stop::Accepted) => return None,
                Err(stop) => return Some(stop),
            }
        }
    }

    fn recover(&mut self, stop: Stop) {
        let (tables, at) = (self.walker.tables, self.position());
        let token = self.result.pieces[at].token;
        let Lexeme { kind, span, .. } = self.result.tokens[token].clone();
        if self.result.stopped {
            return self.drop_rest(at);
        }
        if stop == Stop::TooDeep || self.result.errors.len() == ERROR_LIMIT {
            let error = match stop {
                Stop::TooDeep => Error::too_deep(tables, self.locator.source, span),
                _ => Error::too_many(self.locator.source, span, ERROR_LIMIT),
            };
            self.result.errors.push((token, error));
            self.result.stopped = true;
            return self.drop_rest(at);
        }

        // A hint may name a place some tokens before the error.
        self.locator
            .advance(self.result.tokens[token.saturating_sub(2 * search::BACK_UP[0])].span.start);
        let mut error = Error::syntax(tables, self.locator, (kind, span), &self.expected());
        if self.result.errors.is_empty() && !tables.fallible.is_empty() {
            // If such an action fails, that is the error of `parse_*`, so no repair may undo it.
            self.floor = after_fallible_actions(tables, self.configs[0].node, &self.result.pieces);
        }
        self.floor = self.floor.min(at);
        let frames = self.walker.frame_count();
        let repair = if self.strategy == Strategy::Repair { self.search() } else { None };
        let edit = match repair {
            Some(edit) => {
                error.set_hint(self.hint(&edit));
                edit
            }
            None => self.synchronise(),
        };
        self.walker.forget_frames(frames);
        self.result.errors.push((token, error));
        self.apply(&edit);
    }

    /// Replaces everything from piece `at` on by the shortest way to finish.
    fn drop_rest(&mut self, at: usize) {
        let edit = self.abandon(at, self.result.pieces.len(), 1);
        self.apply(&edit);
    }

    /// The last position whose configuration does not depend on piece `index` or later ones.
    fn anchor(&self, index: usize) -> usize {
        index.saturating_sub(self.walker.tables.lookahead - 1)
    }

    /// The kinds from the anchor of piece `index` up to that piece.
    fn lead_in(&self, index: usize) -> Vec<Kind> {
        self.result.pieces[self.anchor(index)..index].iter().map(|piece| piece.kind).collect()
    }

    fn expected(&mut self) -> Vec<Expectation> {
        let at = self.position();
        let lead_in = self.lead_in(at);
        self.walker.expected(self.configs[self.anchor(at)], &lead_in)
    }
}

/// The pieces of an input before any edit. A run of invalid characters is one mistake.
pub(crate) fn unedited(tokens: &[Lexeme]) -> Vec<Piece> {
    let continues_invalid = |index: usize| match &tokens[index.saturating_sub(1)..=index] {
        [a, b] => a.kind == Kind::INVALID && b.kind == Kind::INVALID && a.span.end == b.span.start,
        _ => false,
    };
    (0..tokens.len())
        .filter(|&token| !continues_invalid(token))
        .map(|token| Piece { kind: tokens[token].kind, token, repairs: None })
        .collect()
}
