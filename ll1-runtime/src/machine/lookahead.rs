//! What `parse_*` needs in a grammar whose choices look past the next token.
//!
//! A trie's word is taken without a check that the stack agrees, since on valid input it does. On
//! invalid input the parser may then get stuck among the tokens that a choice has seen, where
//! another alternative would have gone further or expected more:
//!
//! ```text
//! item → NAME "=" NAME | NAME        "(" item ")" and "[" item "]" both use it
//! ( a ]                              the trie takes the second arm, since `]` can follow an item
//! ```
//!
//! Stuck at `]`, the parser would expect only `)`. So each choice is logged with the stack that it
//! had, and the error is traced from the oldest choice that has seen the token in question.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::control::Control;
use crate::cursor::{Cursor, Kinds};
use crate::input::Input;
use crate::lexical::syntax_error;
use crate::source::Locator;
use crate::stack::Stack;
use crate::tables::{Alternative, Decision, ForkId, Kind, Node, NodeId, Tables};
use crate::walker::{
    Expectation, Frontier, Memory, Progress, Recogniser, Searches, Stacks, Unsettled, Walker,
    decide,
};
use crate::{Error, impossible};

/// While choices overlap without a break, the log is cut back when it has this many.
const LOGGED_CHOICES: usize = 8;

/// Makes the choices that need more than one token, and finds the errors that come of them.
pub struct Lookahead<'a> {
    tables: &'a Tables,
    source: &'a [u8],
    choices: Stack<Logged, LOGGED_CHOICES>,
    /// The position after the furthest token that any choice has seen.
    horizon: usize,
    /// The entries of the parser's stack that pushes have overwritten, each after its index.
    overwritten: Stack<(usize, u16), 16>,
    /// How much of the stack of the latest choice is still in place.
    intact: usize,
    searches: Searches,
    /// The space that the last search has used, for the next one.
    memory: Option<Box<Memory>>,
    is_too_ambiguous: bool,
}

/// A choice that has been made.
#[derive(Clone, Copy)]
struct Logged {
    node: NodeId,
    /// That of the parser's stack.
    height: usize,
    /// That of the first token that it has seen.
    position: usize,
    /// The position after the last.
    horizon: usize,
    /// How many entries had been overwritten by then.
    overwritten: usize,
}

impl<'a> Lookahead<'a> {
    /// For a parse of `source`.
    #[inline]
    #[must_use]
    pub fn new(tables: &'a Tables, source: &'a [u8]) -> Self {
        Self {
            tables,
            source,
            choices: Stack::new(),
            horizon: 0,
            overwritten: Stack::new(),
            intact: 0,
            searches: Searches::new(),
            memory: None,
            is_too_ambiguous: false,
        }
    }

    /// Makes the choice at `node`, which the current token, of `kind`, has left open.
    /// `None` if no alternative fits.
    #[inline]
    pub fn decide<I: Input, const N: usize>(
        &mut self,
        control: &Control<N>,
        input: &mut Cursor<I>,
        kind: Kind,
        node: NodeId,
    ) -> Option<Alternative> {
        if let Some(verdict) = self.searches.next_verdict() {
            return Some(verdict);
        }
        let position = input.position();
        input.hold_current(kind);
        if self.horizon <= position {
            self.choices.clear();
            self.overwritten.clear();
        } else {
            self.protect(control);
        }
        if self.choices.len() >= LOGGED_CHOICES {
            input.release(self.forget_choices_before(position));
        }

        let Node::Choose(choice) = self.tables.node(node) else { impossible() };
        let Decision::Fork(fork) = self.tables.decision(choice.row, kind) else { impossible() };
        let (decision, horizon) = decide(self.tables, fork, input, position);
        self.intact = control.height();
        self.horizon = self.horizon.max(horizon);
        let overwritten = self.overwritten.len();
        let choice = Logged { node, height: control.height(), position, horizon, overwritten };
        self.choices.push(choice);
        match decision {
            Decision::Take(alternative) => Some(alternative),
            Decision::Fork(fork) => {
                self.settle(&|index| control.state_at(index), choice, fork, input)
            }
            Decision::Refuse => None,
        }
    }

    /// Comes before every push.
    #[inline]
    pub fn protect<const N: usize>(&mut self, control: &Control<N>) {
        while self.intact > control.height() {
            self.intact -= 1;
            self.overwritten.push((self.intact, control.state_at(self.intact)));
        }
    }

    /// The syntax error, once the parser is stuck at the current token, which is of `kind`.
    ///
    /// `only` is the token that it has insisted on, if it did so in the middle of a step.
    #[cold]
    pub fn unexpected<I: Input, const N: usize>(
        &self,
        control: &Control<N>,
        input: &mut Cursor<I>,
        kind: Kind,
        only: Option<Kind>,
    ) -> Error {
        if self.is_too_ambiguous {
            return Error::too_ambiguous(self.source, input.span());
        }
        let stuck = input.position();
        input.hold_current(kind);
        let has_seen_it = |choice: &&Logged| choice.position < stuck && stuck < choice.horizon;
        let (from, (node, stack)) = match (self.choices.iter().find(has_seen_it), only) {
            (Some(choice), _) => {
                let stack = self.stack_of(choice, &|index| control.state_at(index));
                (choice.position, (choice.node, stack))
            }
            (None, Some(only)) => {
                return super::missing(self.tables, self.source, only.0, kind, input.span());
            }
            (None, None) => (stuck, control.after_last_match(self.tables)),
        };
        let Some((position, expected)) = self.trace(node, &stack, input, from) else {
            return Error::too_ambiguous(self.source, input.span());
        };
        let token = input.token_at(position);
        let found = (token.kind, token.span.clone());
        let mut error = syntax_error(self.tables, Locator::new(self.source), found, &expected);
        if position > stuck {
            error.offer_last_end(input.token_at(position - 1).span.end);
        }
        error
    }

    fn settle(
        &mut self,
        state_at: &dyn Fn(usize) -> u16,
        logged: Logged,
        fork: ForkId,
        tokens: &mut dyn Kinds,
    ) -> Option<Alternative> {
        let tables = self.tables;
        let Node::Choose(choice) = tables.node(logged.node) else { impossible() };
        let base = |index: usize| tables.state(state_at(index));
        let stacks = Stacks::on(&base, logged.height);
        let at = stacks.at(logged.node);
        let memory = self.memory.take().unwrap_or_default();
        let mut recogniser = Recogniser::with_memory(Walker::new(tables, stacks), memory);
        let seen = logged.position..logged.horizon;
        let outcome = self.searches.settle(&mut recogniser, (at, choice, fork), tokens, seen);
        self.memory = Some(recogniser.into_memory());
        self.is_too_ambiguous = matches!(outcome, Err(Unsettled::TooAmbiguous));
        outcome.ok().map(|settled| settled.winner)
    }

    /// Forgets the oldest choices, as far as they have seen no token from `position` on. Returns the
    /// position of the first token that the others have seen.
    fn forget_choices_before(&mut self, position: usize) -> usize {
        let count = self.choices.iter().take_while(|choice| choice.horizon <= position).count();
        self.choices.splice(0..count, []);
        let oldest = *self.choices.get(0);
        self.overwritten.splice(0..oldest.overwritten, []);
        for index in 0..self.choices.len() {
            self.choices.get_mut(index).overwritten -= oldest.overwritten;
        }
        oldest.position
    }

    /// The parser's stack as it was at `choice`.
    fn stack_of(&self, choice: &Logged, state_at: &dyn Fn(usize) -> u16) -> Vec<u16> {
        let mut stack: Vec<u16> = (0..choice.height).map(state_at).collect();
        for entry in (choice.overwritten..self.overwritten.len()).rev() {
            let &(index, state) = self.overwritten.get(entry);
            if index < choice.height {
                stack[index] = state;
            }
        }
        stack
    }

    /// The first token from `position` on that no reading takes, and what could have stood there.
    /// `None` if there are too many readings to tell.
    fn trace(
        &self,
        node: NodeId,
        stack: &[u16],
        tokens: &mut dyn Kinds,
        mut position: usize,
    ) -> Option<(usize, Vec<Expectation>)> {
        let base = |index: usize| self.tables.state(stack[index]);
        let stacks = Stacks::on(&base, stack.len());
        let mut frontier = Frontier::new(stacks.at(node));
        let mut recogniser = Recogniser::new(Walker::new(self.tables, stacks));
        recogniser.start_at(position);
        while recogniser.advance(&mut frontier, tokens.kind_at(position)) == Progress::Shifted {
            position += 1;
        }
        (!recogniser.is_exhausted).then(|| (position, recogniser.expected(&frontier)))
    }
}
