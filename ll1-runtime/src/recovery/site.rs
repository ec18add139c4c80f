//! The place of a syntax error, and the places before it where a repair may start.

use alloc::vec::Vec;

use super::edit::Edit;
use super::input::EditedInput;
use super::outline::Outline;
use super::text::SEPARATORS;
use super::trail::Trail;
use crate::cursor::Kinds;
use crate::source::Locator;
use crate::source::is_line_break;
use crate::steps::count_steps;
use crate::tables::{Kind, Tables};
use crate::vec::CollectVec;
use crate::walker::{Expectation, Frontier, Progress, Recogniser};
use crate::{Error, Source, Span};

/// The most tokens before an error at which a repair may start, unless indentation proposes it.
pub(super) const BACK_UP: usize = 16;
/// To look back is not paid for by getting further, so all errors of an input share a budget for it:
/// so many steps for each token, and a reserve that serves any short input.
const LOOK_BACK_PER_TOKEN: usize = 48;
const LOOK_BACK_RESERVE: usize = 20_000;
/// The steps of that budget that it costs to parse a token again.
const REPLAY_COST: usize = 4;

pub(crate) struct ErrorSite<'a, 'walk, 'lex> {
    pub(super) recogniser: &'a mut Recogniser<'walk>,
    pub(super) input: &'a mut EditedInput<'lex>,
    pub(super) trail: &'a Trail,
    pub(super) outline: &'a Outline,
    pub(super) past: &'a mut Past,
    /// That of the first token that no reading takes.
    pub position: usize,
    /// The first position that an edit near the error may touch.
    pub earliest: usize,
    /// The frontiers before the last few positions, of which `position` is the last.
    frontiers: Vec<Frontier>,
}

/// What the repairs so far mean for later ones.
#[derive(Default)]
pub(crate) struct Past {
    /// The position after their work.
    floor: usize,
    /// The steps that have gone into looking back.
    spent: usize,
    /// The second version of a merge conflict that has been reported.
    pub(super) second_version: Option<Span>,
}

impl Past {
    pub fn note(&mut self, edit: &Edit) {
        self.floor = edit.moved(edit.to.max(self.floor));
    }
}

impl<'a, 'walk, 'lex> ErrorSite<'a, 'walk, 'lex> {
    /// Reads on to the next error from a little before the end of `trail`, where the parser is stuck.
    pub fn find(
        recogniser: &'a mut Recogniser<'walk>,
        input: &'a mut EditedInput<'lex>,
        (trail, outline): (&'a Trail, &'a mut Outline),
        past: &'a mut Past,
    ) -> Self {
        let mut position = trail.anchor(trail.position().saturating_sub(BACK_UP));
        recogniser.start_at(position);
        let mut frontier = Frontier::new(trail.at(position).config);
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
        if input.kind_at(position) != Kind::PENDING {
            outline.catch_up(trail, &mut recogniser.walker, input);
        }
        let earliest = (position - BACK_UP.min(frontiers.len() - 1)).max(past.floor).min(position);
        Self { recogniser, input, trail, outline, past, position, earliest, frontiers }
    }

    /// The edit that gets past the error, which it tells of its repair.
    pub fn repair(&mut self, error: &mut Error, locator: Locator<'_>) -> Edit {
        if let Some((conflict, edit)) = self.conflict() {
            conflict.explain(error);
            self.past.second_version = conflict.rest;
            edit
        } else if let Some(edit) = self.lexical_repair(error, locator) {
            edit
        } else if let Some(repair) = self.search() {
            self.explain(&repair, error, locator);
            repair.edit
        } else {
            self.without_line().unwrap_or_else(|| self.synchronise())
        }
    }

    /// Whether the readings were too many to follow, so that this is no place of a syntax error.
    pub fn is_too_ambiguous(&self) -> bool {
        self.recogniser.is_exhausted
    }

    /// What could have stood in the place of the wrong token.
    pub fn expected(&mut self) -> Vec<Expectation> {
        let frontier = self.frontier(self.position);
        self.recogniser.expected(&frontier)
    }

    pub fn input(&mut self) -> &mut EditedInput<'lex> {
        self.input
    }

    /// The frontier before the token at `position`, which is the error's or one that `trail` holds.
    pub(super) fn frontier(&mut self, position: usize) -> Frontier {
        if let Some(index) = self.frontiers.len().checked_sub(1 + self.position - position) {
            return self.frontiers[index].clone();
        }
        let anchor = self.trail.anchor(position);
        self.spend_on_replay(position - anchor);
        let mut frontier = Frontier::new(self.trail.at(anchor).config);
        for at in anchor..position {
            self.recogniser.advance(&mut frontier, self.input.kind_at(at));
        }
        frontier
    }

    /// Whether an edit at `position` may be tried. A lexer that goes by the place would have to read
    /// the text again, and would forget the repairs after it.
    pub(super) fn may_go_back_to(&mut self, position: usize) -> bool {
        let is_in_reach = position > self.trail.first
            && (position >= self.past.floor || self.input.relexer().is_none());
        is_in_reach && self.spend(1)
    }

    /// Takes `steps` from the budget for looking back, and says whether any are left.
    pub(super) fn spend(&mut self, steps: usize) -> bool {
        count_steps(1);
        self.past.spent += steps;
        self.past.spent <= self.position.saturating_mul(LOOK_BACK_PER_TOKEN) + LOOK_BACK_RESERVE
    }

    pub(super) fn spend_on_replay(&mut self, tokens: usize) {
        self.spend(tokens * REPLAY_COST);
    }

    /// Whether a line ends between the token at `position` and the one before it.
    pub(super) fn starts_line(&mut self, position: usize) -> bool {
        position > self.trail.first && {
            let gap = self.input.extent(position - 1).end..self.input.extent(position).start;
            self.input.source.cut(gap).iter().rev().take(4096).any(is_line_break)
        }
    }

    /// The kinds that may stand between the items of a list.
    pub(super) fn separators(&mut self) -> Vec<Kind> {
        let tables = self.tables();
        let kind_of =
            |text: &str| tables.token_kinds().find(|&kind| tables.literal(kind) == Some(text));
        SEPARATORS.into_iter().filter_map(kind_of).chain(self.line_break_token()).collect_vec()
    }

    /// The kind of the token that ends lines, if one of the last few has been that.
    pub(super) fn line_break_token(&mut self) -> Option<Kind> {
        (self.trail.first..self.position).rev().take(4 * BACK_UP).find_map(|position| {
            let text = self.input.source.cut(self.input.span(position));
            let is_line_break =
                text.first().is_some_and(is_line_break) && text.trim_ascii().is_empty();
            is_line_break.then(|| self.input.kind_at(position))
        })
    }

    pub(super) fn tables(&self) -> &'walk Tables {
        self.recogniser.walker.tables
    }
}
