//! Tells generated `recover_*` code which actions to run on a repaired input.

use alloc::vec::Vec;

use super::{Derivation, Event, OnError, derive};
use crate::recovery::{ERROR_LIMIT, Lexeme, unedited};
use crate::sorted::sort_by_key;
use crate::source::Locator;
use crate::tables::{Completes, Kind, NodeId, ReduceId, ReduceInfo, RuleId, StackId, Tables};
use crate::{ActionError, Error, ErrorKind, Span};

/// An iterator of [`Order`]s. It knows which values exist; the generated code holds them.
pub struct Evaluation<'a> {
    tables: &'a Tables,
    start: NodeId,
    locator: Locator<'a>,
    derivation: Derivation,
    next_event: usize,
    items: Vec<Item>,
    /// Orders that are due before the next event, last first.
    due: Vec<Order>,
    /// The rule whose `#[recover]` arm steps in if the latest order fails.
    fallback: Option<RuleId>,
    last_end: usize,
    tokens_seen: usize,
    actions_seen: usize,
    failures: Vec<Failure>,
}

/// One thing for the generated code to do to its value stacks.
#[derive(Clone, Copy, Debug)]
pub enum Order {
    /// Push the value of the token with this index, read as this kind.
    Take(Kind, usize),
    /// Make this reduction.
    Reduce(ReduceId),
    /// Run this rule's `#[recover]` arm.
    Recover(RuleId),
    /// Drop the top of this stack.
    Discard(StackId),
}

struct Item {
    health: Health,
    /// Where its value is, or would be.
    stack: Option<StackId>,
    span: Option<Span>,
    /// Whether panic mode skipped text just before it.
    after_gap: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Health {
    /// It has its value.
    Sound,
    /// Recovery made it up. That harms only those who want its value.
    Invented,
    /// Its value was lost, and so is that of all around it, up to a `#[recover]` arm.
    Broken,
}

struct Failure {
    error: Error,
    tokens_seen: usize,
    actions_seen: usize,
}

impl<'a> Evaluation<'a> {
    /// Repairs `tokens`, and stands before the first order.
    #[must_use]
    pub fn new(tables: &'a Tables, start: NodeId, source: &'a [u8], tokens: Vec<Lexeme>) -> Self {
        Self {
            tables,
            start,
            locator: Locator::new(source),
            derivation: Derivation::new(tables, start, source, tokens),
            next_event: 0,
            items: Vec::new(),
            due: Vec::new(),
            fallback: None,
            last_end: 0,
            tokens_seen: 0,
            actions_seen: 0,
            failures: Vec::new(),
        }
    }

    /// The span of what the latest order makes a value for.
    #[must_use]
    pub fn span(&self) -> Span {
        let span = self.items.last().and_then(|item| item.span.clone());
        span.unwrap_or(self.last_end..self.last_end)
    }

    /// Records that the action of the latest order failed, and so pushed nothing.
    pub fn fail(&mut self, cause: ActionError) {
        self.locator.advance(self.span().start);
        let error = Error::action(self.locator, self.span(), cause);
        let (tokens_seen, actions_seen) = (self.tokens_seen, self.actions_seen);
        self.failures.push(Failure { error, tokens_seen, actions_seen });
        match (self.fallback.take(), self.items.last_mut()) {
            (Some(rule), _) => self.due.push(Order::Recover(rule)),
            (None, Some(item)) => item.health = Health::Broken,
            (None, None) => {}
        }
    }

    /// Whether the start rule has a value, and all errors in the order that a parser meets them.
    #[must_use]
    pub fn finish(self) -> (bool, Vec<Error>) {
        let early_actions = self.actions_before_first_error();
        let repaired = self.derivation.repaired;
        let first = repaired.errors.first().map_or(0, |error| error.0);
        let mut errors: Vec<_> =
            repaired.errors.into_iter().map(|(token, error)| (token * 2 + 1, error)).collect();
        errors.extend(self.failures.into_iter().map(|failure| {
            let is_early = failure.actions_seen <= early_actions;
            let time = if is_early { 0 } else { (failure.tokens_seen * 2).max(first * 2 + 1) };
            (time, failure.error)
        }));
        sort_by_key(&mut errors, |error| error.0);
        let mut errors: Vec<Error> = errors.into_iter().map(|(_, error)| error).collect();

        let stopped = repaired.stopped || errors.len() > ERROR_LIMIT;
        if let Some(excess) = errors
            .get(ERROR_LIMIT)
            .filter(|error| !matches!(error.kind(), ErrorKind::TooDeep | ErrorKind::TooManyErrors))
        {
            errors[ERROR_LIMIT] = Error::too_many(self.locator.source, excess.span(), ERROR_LIMIT);
        }
        errors.truncate(ERROR_LIMIT + 1);
        let is_sound = self.items.last().is_some_and(|item| item.health == Health::Sound);
        (is_sound && !stopped, errors)
    }

    /// How many of our actions `parse_*` also runs before it sees the first syntax error.
    fn actions_before_first_error(&self) -> usize {
        let repaired = &self.derivation.repaired;
        if repaired.errors.is_empty() || self.failures.is_empty() {
            return usize::MAX;
        }
        let pieces = unedited(&repaired.tokens);
        let events = derive(self.tables, self.start, &pieces, OnError::Stop);
        let is_unedited = |event: &Event| match *event {
            Event::Token { piece, .. } => self.derivation.piece(piece) == pieces[piece],
            Event::Reduce(_) => true,
        };
        let shared = events
            .iter()
            .zip(&self.derivation.events)
            .take_while(|(a, b)| a == b && is_unedited(a));
        let is_action = |event: &Event| match *event {
            Event::Reduce(id) => matches!(self.tables.reduce(id).1, Completes::Action(_)),
            Event::Token { .. } => false,
        };
        shared.filter(|(event, _)| is_action(event)).count()
    }

    fn token(&mut self, index: usize, kind: Kind, keep: bool) {
        let (piece, deleted) =
            (self.derivation.piece(index), self.derivation.deleted_before(index));
        let tokens = &self.derivation.repaired.tokens;
        let gave_up = tokens[deleted.clone()].iter().any(|token| token.abandoned);
        let stack = self.tables.terminal(kind).and_then(|info| info.stack).filter(|_| keep);
        let item = if piece.repairs.is_some() {
            // A made-up token stands for the text that it replaces.
            let health = if gave_up { Health::Broken } else { Health::Invented };
            Item { health, stack, span: self.derivation.span_of(deleted), after_gap: false }
        } else {
            self.due.extend(stack.map(|_| Order::Take(kind, piece.token)));
            self.tokens_seen = piece.token + 1;
            let span = Some(tokens[piece.token].span.clone());
            Item { health: Health::Sound, stack, span, after_gap: gave_up }
        };
        self.last_end = item.span.as_ref().map_or(self.last_end, |span| span.end);
        self.items.push(item);
    }

    fn reduce(&mut self, id: ReduceId) {
        let ReduceInfo(arity, completes, stack) = self.tables.reduce(id);
        self.actions_seen += usize::from(matches!(completes, Completes::Action(_)));
        let first = self.items.len() - usize::from(arity);
        let parts = &self.items[first..];
        let mut health = combined_health(parts, completes);
        let mut spanned = parts.iter().filter(|part| part.span.is_some());
        let after_gap = spanned.next().is_some_and(|part| part.after_gap);
        let mut spans = parts.iter().filter_map(|part| part.span.clone());
        let span = spans.next().map(|first| first.start..spans.next_back().unwrap_or(first).end);

        let recovers = completes.rule().filter(|&rule| self.tables.rule(rule).recovers);
        self.fallback = None;
        if health == Health::Sound {
            self.fallback = recovers;
            self.due.push(Order::Reduce(id));
        } else {
            if let Some(rule) = recovers {
                self.due.push(Order::Recover(rule));
                health = Health::Sound;
            }
            let sound = parts.iter().filter(|part| part.health == Health::Sound);
            self.due.extend(sound.filter_map(|part| part.stack).map(Order::Discard));
        }
        self.items.truncate(first);
        self.items.push(Item { health, stack, span, after_gap });
    }
}

fn combined_health(parts: &[Item], completes: Completes) -> Health {
    let any = |health: Health| parts.iter().any(|part| part.health == health);
    let mut written = parts.iter().filter(|part| part.span.is_some());
    // Text given up between the rounds of a repetition belongs to neither, and harms neither.
    let has_gap =
        completes != Completes::Round && written.clone().skip(1).any(|part| part.after_gap);
    if any(Health::Broken) || has_gap {
        Health::Broken
    } else if any(Health::Invented) && !written.any(|part| part.health == Health::Sound) {
        Health::Invented
    } else if parts.iter().any(|part| part.health == Health::Invented && part.stack.is_some()) {
        Health::Broken
    } else {
        Health::Sound
    }
}

impl Iterator for Evaluation<'_> {
    type Item = Order;

    fn next(&mut self) -> Option<Order> {
        while self.due.is_empty() && self.failures.len() <= ERROR_LIMIT {
            let event = *self.derivation.events.get(self.next_event)?;
            self.next_event += 1;
            match event {
                Event::Token { piece, kind, keep } => self.token(piece, kind, keep),
                Event::Reduce(id) => self.reduce(id),
            }
        }
        self.due.pop()
    }
}
