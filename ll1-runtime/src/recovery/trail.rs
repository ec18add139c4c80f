//! Where the parser has stood before each of the latest tokens.

use alloc::vec;
use alloc::vec::Vec;

use crate::walker::Config;

/// One checkpoint before each token that a repair can still reach, and one before the current token.
pub(crate) struct Trail {
    pub checkpoints: Vec<Checkpoint>,
    /// The position of the token that the first of them stands before.
    pub first: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    pub config: Config,
    /// How many marks of the walk's log come before it.
    pub marks: usize,
    /// The position after the last token that the walk has read by then.
    pub horizon: usize,
}

impl Trail {
    pub fn new(start: Config) -> Self {
        Self { checkpoints: vec![Checkpoint { config: start, marks: 0, horizon: 0 }], first: 0 }
    }

    /// That of the current token.
    pub fn position(&self) -> usize {
        self.first + self.checkpoints.len() - 1
    }

    pub fn at(&self, position: usize) -> Checkpoint {
        self.checkpoints[position - self.first]
    }

    /// The position of the last checkpoint that depends on no token from `position` on.
    pub fn anchor(&self, position: usize) -> usize {
        let later = self.checkpoints.partition_point(|checkpoint| checkpoint.horizon <= position);
        self.first + later.saturating_sub(1)
    }
}
