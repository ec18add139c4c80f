//! Picks the alternative at a fork that no trie can settle, with the parser's real stack.
//!
//! A *search* runs all readings side by side, until only one is left. By then it has made every
//! choice on the way, the inner ones too. It keeps those verdicts for when the parser gets there, so
//! no token is searched twice:
//!
//! ```text
//! ( a = ( b ) ) =>       the search from the first `(` ends at `=>`, and knows the second `(` too
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use super::closure::Purpose;
use super::recogniser::{Frontier, Progress, RESERVE, Recogniser, allowance};
use super::stacks::Config;
use crate::cursor::Kinds;
use crate::tables::{Alternative, Choice, ForkId};

/// What the searches of one parse have in common.
pub(crate) struct Searches {
    /// The choices at the forks to come, the next one last.
    verdicts: Vec<Alternative>,
    /// What is left of the steps that the tokens so far allow.
    fuel: usize,
    /// The position of the first token whose allowance is not in `fuel`.
    credited: usize,
}

/// A choice that has been made.
pub(crate) struct Settled {
    pub winner: Alternative,
    /// The position after the last token that it has looked at.
    pub horizon: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unsettled {
    /// There is a syntax error among the tokens ahead.
    NoReading,
    /// The search has run out of steps.
    TooAmbiguous,
}

impl Searches {
    #[inline]
    pub fn new() -> Self {
        Self { verdicts: Vec::new(), fuel: RESERVE, credited: 0 }
    }

    /// The choice at the next fork, if a search has made it. Whoever parses must ask at every fork.
    #[inline]
    pub fn next_verdict(&mut self) -> Option<Alternative> {
        self.verdicts.pop()
    }

    /// For when the tokens have been edited.
    pub fn forget_verdicts(&mut self) {
        self.verdicts.clear();
    }

    /// Makes the choice `at`, which the tokens at `seen` have left at `fork`.
    pub fn settle(
        &mut self,
        recogniser: &mut Recogniser<'_>,
        (at, choice, fork): (Config, Choice, ForkId),
        tokens: &mut dyn Kinds,
        seen: Range<usize>,
    ) -> Result<Settled, Unsettled> {
        let tables = recogniser.walker.tables;
        let fork = tables.fork(fork);
        recogniser.start_at(seen.start);
        if !fork.overrules {
            return self.search(recogniser, at, tokens, seen);
        }
        let winner = fork.candidates.iter().copied().find(|&candidate| {
            let frontier = Frontier::new(Config { node: tables.target(choice, candidate), ..at });
            recogniser.admits(&frontier, seen.clone().map(|position| tokens.kind_at(position)))
        });
        Ok(Settled { winner: winner.ok_or(Unsettled::NoReading)?, horizon: seen.end })
    }

    fn search(
        &mut self,
        recogniser: &mut Recogniser<'_>,
        at: Config,
        tokens: &mut dyn Kinds,
        seen: Range<usize>,
    ) -> Result<Settled, Unsettled> {
        let unsearched = seen.start.saturating_sub(self.credited);
        let earned = unsearched.saturating_mul(allowance(recogniser.walker.tables));
        recogniser.fuel = self.fuel.saturating_add(earned);
        recogniser.purpose = Purpose::History;
        let top = recogniser.walker.stacks.frame(at.top).bare;
        let mut frontier = Frontier::new(Config { top, ..at });
        let mut position = seen.start;
        let progress = loop {
            let progress = recogniser.advance(&mut frontier, tokens.kind_at(position));
            position += 1;
            if progress != Progress::Shifted || recogniser.is_settled(&frontier) {
                break progress;
            }
        };
        recogniser.purpose = Purpose::Nothing;
        self.fuel = recogniser.fuel;
        self.credited = position;
        if progress == Progress::Stuck {
            return Err(if recogniser.is_exhausted {
                Unsettled::TooAmbiguous
            } else {
                Unsettled::NoReading
            });
        }
        recogniser.unwind(&frontier, progress, &mut self.verdicts);
        let winner = self.next_verdict().unwrap_or_else(|| crate::impossible());
        Ok(Settled { winner, horizon: position.max(seen.end) })
    }
}
