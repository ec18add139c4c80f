//! The place of a syntax error, and the few places before it where a repair may start.

use alloc::vec::Vec;

use super::input::EditedInput;
use crate::cursor::Kinds;
use crate::tables::Tables;
use crate::walker::{Config, Expectation, Frontier, Progress, Recogniser};

/// The most tokens before an error at which a repair may start.
pub(crate) const BACK_UP: usize = 16;

pub(crate) struct ErrorSite<'a, 'walk, 'lex> {
    pub(super) recogniser: &'a mut Recogniser<'walk>,
    pub(super) input: &'a mut EditedInput<'lex>,
    /// That of the first token that no reading takes.
    pub position: usize,
    /// The first position that an edit may touch.
    pub earliest: usize,
    /// The frontiers before the last few positions, of which `position` is the last.
    frontiers: Vec<Frontier>,
}

impl<'a, 'walk, 'lex> ErrorSite<'a, 'walk, 'lex> {
    /// Reads on to the next error from `config`, which stands before the token at `position`. The
    /// tokens before `floor` are the work of earlier repairs, which are final.
    pub fn find(
        recogniser: &'a mut Recogniser<'walk>,
        input: &'a mut EditedInput<'lex>,
        config: Config,
        mut position: usize,
        floor: usize,
    ) -> Self {
        recogniser.start_at(position);
        let mut frontier = Frontier::new(config);
        let mut frontiers = Vec::new();
        loop {
            if frontiers.len() > 2 * BACK_UP {
                frontiers.drain(..BACK_UP);
            }
            frontiers.push(frontier.clone());
            if recogniser.advance(&mut frontier, input.kind_at(position)) != Progress::Shifted {
                break;
            }
            position += 1;
        }
        recogniser.walker.make_durable();
        let earliest = (position - BACK_UP.min(frontiers.len() - 1)).max(floor).min(position);
        Self { recogniser, input, position, earliest, frontiers }
    }

    /// Whether the readings were too many to follow, so that this is no place of a syntax error.
    pub fn is_too_ambiguous(&self) -> bool {
        self.recogniser.is_exhausted
    }

    /// What could have stood in the place of the wrong token.
    pub fn expected(&mut self) -> Vec<Expectation> {
        self.recogniser.expected(&self.frontier(self.position))
    }

    pub fn input(&mut self) -> &mut EditedInput<'lex> {
        self.input
    }

    /// The frontier before the token at `position`, which is `earliest` or later.
    pub(super) fn frontier(&self, position: usize) -> Frontier {
        self.frontiers[self.frontiers.len() - 1 - (self.position - position)].clone()
    }

    pub(super) fn tables(&self) -> &'walk Tables {
        self.recogniser.walker.tables
    }
}
