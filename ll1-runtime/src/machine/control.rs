//! The parser's stack of return states, and the errors that are read from it.

use alloc::vec::Vec;

use crate::lexical::syntax_error;
use crate::source::Locator;
use crate::tables::{Kind, NodeId, Tables};
use crate::walker::{Frontier, Recogniser, Stacks, Walker};
use crate::{Error, Span};

/// No grammar has this state.
const MOVED: u16 = u16::MAX;

/// The stack of return states, `N` of them inline. `N` is at most the grammar's `max_depth`.
///
/// An exact expected set needs the stack as it stood after the last matched token, yet the parser
/// may have left rules since, on a token that then proves wrong. So a pop erases nothing, and
/// `matched` notes the height.
#[derive(Debug)]
pub struct Control<const N: usize> {
    len: usize,
    states: States<N>,
    /// The state after the last matched token.
    resume: u16,
    /// How much of the stack of that moment is still in place.
    intact: usize,
    /// If `resume` is `MOVED`: its real value, then the rest of that stack, top first.
    saved: States<16>,
    saved_len: usize,
}

impl<const N: usize> Control<N> {
    /// An empty stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn new() -> Self {
        Self {
            len: 0,
            states: States::new(),
            resume: 0,
            intact: 0,
            saved: States::new(),
            saved_len: 0,
        }
    }

    /// Notes that the parser has got to `state` without a look at the next token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn matched(&mut self, state: u16) {
        self.resume = state;
        self.intact = self.len;
    }

    /// Pushes `state`. Returns `false` if that would pass `max_depth`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn push(&mut self, state: u16, tables: &Tables) -> bool {
        let len = self.len;
        if len >= N && len >= tables.max_depth {
            return false;
        }
        self.states.set(len, state);
        self.len = len + 1;
        true
    }

    /// Pushes the first `count` of `states`, for which there is room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_some(&mut self, states: [u16; 2], count: usize) {
        // To write both costs less than to ask which are meant.
        self.states.set(self.len, states[0]);
        self.states.set(self.len + 1, states[1]);
        self.len += count;
    }

    /// Whether `count` more entries would be within `max_depth`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn has_room(&self, count: usize, tables: &Tables) -> bool {
        count <= tables.max_depth && self.len <= tables.max_depth - count
    }

    /// Pops a state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> u16 {
        self.len = self.len.wrapping_sub(1);
        self.states.get(self.len)
    }

    /// Comes before a push when the next token may yet prove wrong.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn protect(&mut self) {
        if self.len < self.intact {
            self.save_popped();
        }
    }

    fn save_popped(&mut self) {
        if self.resume != MOVED {
            self.saved.set(0, self.resume);
            self.resume = MOVED;
            self.saved_len = 1;
        }
        for index in (self.len..self.intact).rev() {
            self.saved.set(self.saved_len, self.states.get(index));
            self.saved_len += 1;
        }
        self.intact = self.len;
    }

    /// The syntax error for a token of `kind` at `span`, which follows the last matched token.
    #[cold]
    #[must_use]
    pub fn unexpected(&self, tables: &Tables, source: &[u8], kind: Kind, span: Span) -> Error {
        let (node, stack) = self.after_last_match(tables);
        unexpected(tables, source, node, &stack, (kind, span))
    }

    /// Where the parser stood after the last matched token, and its stack there, bottom first.
    pub(super) fn after_last_match(&self, tables: &Tables) -> (NodeId, Vec<u16>) {
        let mut stack: Vec<u16> = (0..self.intact).map(|index| self.state_at(index)).collect();
        if self.resume != MOVED {
            return (tables.state(self.resume), stack);
        }
        stack.extend((1..self.saved_len).rev().map(|index| self.saved.get(index)));
        (tables.state(self.saved.get(0)), stack)
    }

    #[inline]
    pub(super) fn height(&self) -> usize {
        self.len
    }

    /// The state at `index` from the bottom, or the one that was last popped from there.
    #[inline]
    pub(super) fn state_at(&self, index: usize) -> u16 {
        self.states.get(index)
    }
}

fn unexpected(
    tables: &Tables,
    source: &[u8],
    node: NodeId,
    stack: &[u16],
    found: (Kind, Span),
) -> Error {
    let base = |index: usize| tables.state(stack[index]);
    let stacks = Stacks::on(&base, stack.len());
    let frontier = Frontier::new(stacks.at(node));
    let expected = Recogniser::new(Walker::new(tables, stacks)).expected(&frontier);
    syntax_error(tables, Locator::new(source), found, &expected)
}

impl<const N: usize> Default for Control<N> {
    fn default() -> Self {
        Self::new()
    }
}

/// A growing array of states, the first `N` inline. Nothing is ever removed from it.
#[derive(Debug)]
struct States<const N: usize> {
    inline: [u16; N],
    spill: Vec<u16>,
}

impl<const N: usize> States<N> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new() -> Self {
        Self { inline: [0; N], spill: Vec::new() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self, index: usize) -> u16 {
        if index < N { self.inline[index] } else { self.get_deep(index) }
    }

    #[cold]
    fn get_deep(&self, index: usize) -> u16 {
        self.spill[index - N]
    }

    /// `index` is at most one past the highest so far.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set(&mut self, index: usize, state: u16) {
        if index < N { self.inline[index] = state } else { self.set_deep(index, state) }
    }

    #[cold]
    fn set_deep(&mut self, index: usize, state: u16) {
        match self.spill.get_mut(index - N) {
            Some(slot) => *slot = state,
            None => self.spill.push(state),
        }
    }
}
