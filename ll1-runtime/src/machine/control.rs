//! The parser's stack of return states, and the errors that are read from it.

use alloc::vec::Vec;

use super::{Input, Peeking, Stack, impossible};
use crate::tables::{ForkId, Kind, Node, NodeId, Tables};
use crate::walker::Walker;
use crate::{Error, Span};

/// In `resume`: the real value is the first entry of `overwritten`. No grammar has this state.
const MOVED: u16 = u16::MAX;

/// The stack of return states, `N` of them inline. `N` is at most the grammar's `max_depth`.
///
/// An exact expected set needs the stack as it stood after the last matched token, yet the parser
/// may have left rules since, on a token that then proves wrong. So a pop erases nothing, and
/// `matched` notes the height.
#[derive(Debug)]
pub struct Control<const N: usize> {
    len: usize,
    inline: [u16; N],
    spill: Vec<u16>,
    /// The state after the last matched token.
    resume: u16,
    /// How much of the stack of that moment is still in place.
    intact: usize,
    /// The rest of that stack, top first.
    overwritten: Stack<u16, 16>,
}

impl<const N: usize> Control<N> {
    /// An empty stack.
    #[inline(always)]
    #[must_use]
    pub fn new() -> Self {
        let (spill, overwritten) = (Vec::new(), Stack::new());
        Self { len: 0, inline: [0; N], spill, resume: 0, intact: 0, overwritten }
    }

    /// Notes that the parser has got to `state` without a look at the next token.
    #[inline(always)]
    pub fn matched(&mut self, state: u16) {
        self.resume = state;
        self.intact = self.len;
    }

    /// Pushes `state`. Returns `false` if that would pass `max_depth`.
    #[inline(always)]
    #[must_use]
    pub fn push(&mut self, state: u16, tables: &Tables) -> bool {
        let len = self.len;
        match self.inline.get_mut(len) {
            Some(slot) => *slot = state,
            None if len >= tables.max_depth => return false,
            None => self.push_deep(state),
        }
        self.len = len + 1;
        true
    }

    #[cold]
    fn push_deep(&mut self, state: u16) {
        match self.spill.get_mut(self.len - N) {
            Some(slot) => *slot = state,
            None => self.spill.push(state),
        }
    }

    /// Whether `count` more entries would be within `max_depth`.
    #[inline(always)]
    #[must_use]
    pub fn has_room(&self, count: usize, tables: &Tables) -> bool {
        count <= tables.max_depth && self.len <= tables.max_depth - count
    }

    /// Pops a state.
    #[inline(always)]
    pub fn pop(&mut self) -> u16 {
        self.len = self.len.wrapping_sub(1);
        self.get(self.len)
    }

    #[inline(always)]
    fn get(&self, index: usize) -> u16 {
        match self.inline.get(index) {
            Some(&state) => state,
            None => self.spill[index - N],
        }
    }

    /// Comes before a push when the next token may yet prove wrong.
    #[inline(always)]
    pub fn protect(&mut self) {
        if self.len < self.intact {
            self.move_popped();
        }
    }

    fn move_popped(&mut self) {
        if self.resume != MOVED {
            self.overwritten.truncate(0);
            self.overwritten.push(self.resume);
            self.resume = MOVED;
        }
        for index in (self.len..self.intact).rev() {
            self.overwritten.push(self.get(index));
        }
        self.intact = self.len;
    }

    /// Makes the `#[lookahead]` choice at the node `at`, where the current token is of `kind`, and
    /// returns the alternative's number.
    ///
    /// # Errors
    /// The syntax error at the first token that no alternative accepts.
    pub fn decide<I: Input>(
        &self,
        tables: &Tables,
        source: &[u8],
        (input, kind): (&mut Peeking<I>, Kind),
        (at, fork): (u32, u16),
    ) -> Result<u16, Error> {
        let Node::Choose(choice) = tables.node(NodeId(at)) else { impossible() };
        let base = |index| tables.state(self.get(index));
        let mut walker = Walker::on(tables, &base, self.len);
        let mut token = |ahead| if ahead == 0 { (kind, input.span()) } else { input.peek(ahead) };
        let mut peek = |ahead| token(ahead).0;
        let decision = walker.decide(walker.at(NodeId(at)), choice, ForkId(fork), &mut peek);
        if let (Some(alternative), None) = (decision.alternative, decision.fails_at) {
            return Ok(alternative);
        }
        let prefix: Vec<Kind> = (0..decision.fails_at.unwrap_or(0)).map(peek).collect();
        Err(self.error_after(tables, source, &prefix, token(prefix.len())))
    }

    /// The syntax error for a token of `kind` at `span`, which follows the last matched token.
    #[cold]
    #[must_use]
    pub fn unexpected(&self, tables: &Tables, source: &[u8], kind: Kind, span: Span) -> Error {
        self.error_after(tables, source, &[], (kind, span))
    }

    #[cold]
    fn error_after(
        &self,
        tables: &Tables,
        source: &[u8],
        prefix: &[Kind],
        found: (Kind, Span),
    ) -> Error {
        let (resume, len) = match self.resume {
            MOVED => (*self.overwritten.get(0), self.intact + self.overwritten.len() - 1),
            resume => (resume, self.intact),
        };
        let base = |index| match index < self.intact {
            true => tables.state(self.get(index)),
            false => tables.state(*self.overwritten.get(len - index)),
        };
        let mut walker = Walker::on(tables, &base, len);
        let expected = walker.expected(walker.at(tables.state(resume)), prefix);
        Error::syntax(tables, source, found, &expected)
    }
}

impl<const N: usize> Default for Control<N> {
    fn default() -> Self {
        Self::new()
    }
}
