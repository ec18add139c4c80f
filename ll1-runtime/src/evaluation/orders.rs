//! Turns events into orders for the generated code.

use alloc::vec::Vec;
use core::mem;

use super::failures::{Failure, Report, cut_to_limit, in_order};
use super::first_attempt::{Abandoned, Subtree, identity};
use super::items::{Health, Item, shape_of_leaf};
use crate::derivation::{Derived, ERROR_LIMIT, Event, Leaf, Request, Sink, derive};
use crate::input::{Feeding, Input, TokenFeed};
use crate::map::Map;
use crate::recovery::Provenance;
use crate::source::Locator;
use crate::steps::count_steps;
use crate::tables::{Kind, NodeId, ReduceId, RuleId, StackId, Tables};
use crate::{ActionError, Error, Span};

/// An iterator of [`Order`]s. It knows which values exist; the generated code holds them.
pub struct Evaluation<'a> {
    tables: &'a Tables,
    locator: Locator<'a>,
    derived: Derived,
    recording: Recording,
    next_event: usize,
    /// `None` until the events reach the place where the first attempt went another way.
    abandoned: Option<Abandoned>,
    detour: Option<Detour>,
    /// The indices of the tokens that detours have used.
    spent: Map,
    items: Vec<Item>,
    /// Orders that are due before the next event, last first.
    due: Vec<Order>,
    /// The rule whose `#[recover]` arm steps in if the latest order fails.
    fallback: Option<RuleId>,
    /// When `parse_*` would carry out the latest order, if it would before its syntax error.
    time_in_parse: Option<usize>,
    /// What has been deleted since the last token.
    gap: Gap,
    last_end: usize,
    tokens_seen: usize,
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

/// The sink that keeps all events.
#[derive(Default)]
struct Recording {
    events: Vec<Event>,
    /// How many of them the first attempt shares; `None` if there was no repair.
    shared: Option<usize>,
    /// The events of the first attempt after those.
    attempt: Vec<Event>,
}

/// A subtree of the first attempt, while it is evaluated.
struct Detour {
    rest: Subtree,
    /// What takes the place of the older items that it uses up.
    ruins: Vec<Item>,
    last_end: usize,
}

#[derive(Default)]
struct Gap {
    span: Option<Span>,
    is_given_up: bool,
}

impl<'a> Evaluation<'a> {
    /// Repairs `input`, and stands before the first order. `keep` gets what each token carries.
    #[must_use]
    pub fn new<I: Input>(
        tables: &'a Tables,
        (start, is_partial): (NodeId, bool),
        source: &'a [u8],
        input: I,
        keep: impl FnMut(Option<I::Token>),
    ) -> Self {
        let request = Request { tables, start, is_partial, source, is_unfinished: false };
        Self::record(request, &mut Feeding(input, keep))
    }

    fn record(request: Request<'a>, lexer: &mut dyn TokenFeed) -> Self {
        let mut recording = Recording::default();
        let derived = derive(request, lexer, &mut recording);
        if let Some(shared) = &mut recording.shared {
            let both = recording.events[*shared..].iter().zip(&recording.attempt);
            let more = both.take_while(|(repaired, attempted)| repaired == attempted).count();
            recording.attempt.drain(..more);
            *shared += more;
        }
        Self {
            tables: request.tables,
            locator: Locator::new(request.source),
            derived,
            recording,
            next_event: 0,
            abandoned: None,
            detour: None,
            spent: Map::default(),
            items: Vec::new(),
            due: Vec::new(),
            fallback: None,
            time_in_parse: None,
            gap: Gap::default(),
            last_end: 0,
            tokens_seen: 0,
            failures: Vec::new(),
        }
    }

    /// Passes over what the machine has done on the same input: so many actions that can fail have
    /// succeeded, and the next has failed. The caller keeps its error, as for `fail_typed`.
    ///
    /// Returns `false` if that cannot be, as when the lexer gives other tokens each time.
    #[must_use]
    pub fn take_over(&mut self, successes: usize) -> bool {
        let fallible = self.tables.fallible;
        let can_fail = |order: &Order| matches!(order, Order::Reduce(id) if fallible.binary_search(id).is_ok());
        let is_found =
            self.derived.errors.is_empty() && self.filter(can_fail).nth(successes).is_some();
        self.fail_typed();
        is_found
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
        self.add_failure(Report::Error(Error::action(self.locator, self.span(), cause)));
    }

    /// The same under `#[error_type]`, where the caller keeps the error.
    pub fn fail_typed(&mut self) {
        self.add_failure(Report::Typed(self.failures.len(), self.span()));
    }

    /// Ends the evaluation. `typed` has an error for each call of `fail_typed`.
    ///
    /// Returns `Some` if the start rule has a value, with the offset after it if it is partial; and
    /// all errors in the order that a parser meets them.
    #[must_use]
    pub fn finish<E>(self, typed: Vec<E>, convert: fn(Error) -> E) -> (Option<usize>, Vec<E>) {
        let (end, reports) = self.conclude();
        let mut typed: Vec<Option<E>> = typed.into_iter().map(Some).collect();
        let error = |report: Report| match report {
            Report::Error(error) => Some(convert(error)),
            Report::Typed(index, _) => typed[index].take(),
        };
        (end, reports.into_iter().filter_map(error).collect())
    }

    fn conclude(self) -> (Option<usize>, Vec<Report>) {
        let mut reports = in_order(self.failures, self.derived.errors);
        let is_cut_short = self.derived.is_cut_short || reports.len() > ERROR_LIMIT;
        cut_to_limit(&mut reports, self.locator.source);
        let is_sound = self.items.last().is_some_and(|item| item.health == Health::Sound);
        ((is_sound && !is_cut_short).then_some(self.derived.prefix_end), reports)
    }

    fn add_failure(&mut self, report: Report) {
        let Self { time_in_parse, tokens_seen, .. } = *self;
        self.failures.push(Failure { report, time_in_parse, tokens_seen });
        match (self.fallback.take(), self.items.last_mut()) {
            (Some(rule), _) => self.due.push(Order::Recover(rule)),
            (None, Some(item)) => item.health = Health::Broken,
            (None, None) => {}
        }
    }

    /// Takes in one more event. `None` after the last.
    fn step(&mut self) -> Option<()> {
        count_steps(1);
        let shared = self.recording.shared.unwrap_or(usize::MAX);
        if self.next_event == shared && self.step_on_detour(shared) {
            return Some(());
        }
        let event = self.recording.events.get(self.next_event)?.clone();
        self.time_in_parse = (self.next_event < shared).then_some(self.next_event);
        self.next_event += 1;
        self.take_in(&event);
        if let Some(abandoned) = &self.abandoned
            && let Some(item) = self.items.last()
        {
            let index = abandoned.fallible.get(identity(item.shape, self.span()));
            self.time_in_parse = index.map(|index| shared + index);
        }
        Some(())
    }

    /// Goes one step along the detours, and says whether any was left.
    fn step_on_detour(&mut self, shared: usize) -> bool {
        let Recording { events, attempt, .. } = &self.recording;
        let abandoned = self.abandoned.get_or_insert_with(|| {
            Abandoned::new(self.tables, &self.items, attempt, &events[shared..])
        });
        let Some(detour) = &mut self.detour else {
            // Once an action has failed, the error of `parse_*` is known.
            let Some(rest) = abandoned.detours.pop().filter(|_| self.failures.is_empty()) else {
                return false;
            };
            let mut ruins = self.items[self.items.len() - rest.older_items..].to_vec();
            ruins.iter_mut().for_each(|item| item.health = Health::Broken);
            let last_end = mem::replace(&mut self.last_end, rest.last_end);
            self.detour = Some(Detour { rest, ruins, last_end });
            return true;
        };
        if let Some(index) = detour.rest.events.next() {
            self.time_in_parse = Some(shared + index);
            self.take_in(&attempt[index].clone());
        } else {
            self.due.extend(self.items.pop().and_then(|item| item.held_on()).map(Order::Discard));
            self.items.append(&mut detour.ruins);
            self.last_end = detour.last_end;
            self.detour = None;
        }
        true
    }

    fn take_in(&mut self, event: &Event) {
        match event {
            Event::Leaf(leaf) => self.leaf(leaf),
            Event::Eof => self.items.push(Item::EOF),
            Event::Skip(skipped) => {
                self.gap.span.get_or_insert(skipped.span.clone()).end = skipped.span.end;
                self.gap.is_given_up |= skipped.is_given_up;
            }
            &Event::Reduce(id) => self.reduce(id),
        }
    }

    fn leaf(&mut self, leaf: &Leaf) {
        let gap = mem::take(&mut self.gap);
        let info = self.tables.terminal(leaf.kind);
        let stack = info.and_then(|info| info.stack).filter(|_| leaf.keeps_value);
        let shape = shape_of_leaf(leaf);
        let item = match leaf.provenance {
            // A made-up token stands for the text that it replaces.
            Provenance::Repair(_) => {
                let health = if gap.is_given_up { Health::Broken } else { Health::Invented };
                Item { health, stack, span: gap.span, after_gap: false, shape }
            }
            Provenance::Lexer(index) => {
                let key = (index as u64, 0);
                let is_spent = self.spent.get(key).is_some();
                if self.detour.is_some() {
                    self.spent.add(key);
                }
                self.tokens_seen = index + 1;
                let health = if is_spent { Health::Broken } else { Health::Sound };
                Item {
                    health,
                    stack,
                    span: Some(leaf.span.clone()),
                    after_gap: gap.is_given_up,
                    shape,
                }
            }
        };
        if let (Some(_), Provenance::Lexer(index)) = (item.held_on(), leaf.provenance) {
            self.due.push(Order::Take(leaf.kind, index));
        }
        self.last_end = item.span.as_ref().map_or(self.last_end, |span| span.end);
        self.items.push(item);
    }

    fn reduce(&mut self, id: ReduceId) {
        let info = self.tables.reduce(id);
        let first = self.items.len() - usize::from(info.arity);
        let parts = &self.items[first..];
        let mut item = Item::combined(parts, id, info);
        // The value of a detour is not wanted, so nothing has to stand in for it.
        let recovers = |&rule: &RuleId| self.tables.rule(rule).recovers && self.detour.is_none();
        let recovering_rule = info.completes.rule().filter(recovers);
        self.fallback = None;
        if item.health == Health::Sound {
            self.fallback = recovering_rule;
            self.due.push(Order::Reduce(id));
        } else {
            if let Some(rule) = recovering_rule {
                self.due.push(Order::Recover(rule));
                item.health = Health::Sound;
            }
            self.due.extend(parts.iter().filter_map(Item::held_on).map(Order::Discard));
        }
        self.items.truncate(first);
        self.items.push(item);
    }
}

impl Iterator for Evaluation<'_> {
    type Item = Order;

    fn next(&mut self) -> Option<Order> {
        while self.due.is_empty() && self.failures.len() <= ERROR_LIMIT {
            self.step()?;
        }
        self.due.pop()
    }
}

impl Sink for Recording {
    fn event(&mut self, event: Event) {
        self.events.push(event);
    }

    fn first_attempt(&mut self, events: Vec<Event>) {
        self.shared = Some(self.events.len());
        self.attempt = events;
    }
}
