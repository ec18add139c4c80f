//! How the parser picks one alternative at a choice.
//!
//! With `#[lookahead(2)]` on `stmt → NAME "=" NAME | NAME "(" ")" | "pass"`, the rows are:
//!
//! ```text
//! the choice    "pass": Take(2)    NAME: Fork(0)
//! fork 0        "=":    Take(0)    "(":  Take(1)        its candidates are 0 and 1
//! ```

use super::{Alternative, ForkId, RowId};

/// What the tokens seen so far say of a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    /// No alternative starts with them.
    Refuse,
    /// Only this alternative can be right.
    Take(Alternative),
    /// Several alternatives are left, and one more test picks among them.
    Fork(ForkId),
}

/// A choice that is still open.
#[derive(Clone, Copy, Debug)]
pub struct Fork {
    /// The alternatives that can still win, the preferred first.
    pub candidates: &'static [Alternative],
    /// What picks among them.
    pub test: Test<RowId>,
    /// Whether a candidate may lose although the input is valid with it, as under `#[lookahead(k)]`
    /// with greed or soft keywords. If not, the first candidate wins with which the input is valid,
    /// and a trie is only a quicker way to find that.
    pub overrules: bool,
}

/// What picks among the candidates of a [`Fork`]. `Row` holds a [`Decision`] for each token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test<Row> {
    /// One more token does. Forks with this test form a trie, or a finite automaton.
    NextToken(Row),
    /// The first candidate wins that can match the tokens seen, on the parser's real stack. A trie
    /// cannot tell that, since it knows only what may follow the rule anywhere in the grammar.
    Stack,
    /// All candidates run side by side on the parser's real stack, for as many tokens as it takes.
    Search,
}

impl Decision {
    /// The number that stands for it in [`Tables::cells`](super::Tables::cells).
    #[must_use]
    pub fn encode(self) -> u16 {
        match self {
            Self::Refuse => 0,
            Self::Take(alternative) => alternative.0 * 2 + 1,
            Self::Fork(fork) => fork.0 * 2 + 2,
        }
    }

    #[inline]
    pub(super) fn decode(number: u16) -> Self {
        match number {
            0 => Self::Refuse,
            _ if number % 2 == 1 => Self::Take(Alternative(number / 2)),
            _ => Self::Fork(ForkId(number / 2 - 1)),
        }
    }
}

impl Fork {
    /// The entry in [`Tables::forks`](super::Tables::forks) for a fork whose candidates lie at
    /// `start..end` of [`Tables::candidates`](super::Tables::candidates).
    #[must_use]
    pub fn encode(test: Test<RowId>, overrules: bool, start: u32, end: u32) -> [u32; 3] {
        let test = match test {
            Test::Stack => 0,
            Test::Search => 1,
            Test::NextToken(row) => u32::from(row.0) + 2,
        };
        [test * 2 + u32::from(overrules), start, end]
    }

    #[inline]
    pub(super) fn decode([head, start, end]: [u32; 3], all: &'static [Alternative]) -> Self {
        let test = match head / 2 {
            0 => Test::Stack,
            1 => Test::Search,
            row => Test::NextToken(RowId((row - 2) as u16)),
        };
        Self { candidates: &all[start as usize..end as usize], test, overrules: head % 2 == 1 }
    }
}
