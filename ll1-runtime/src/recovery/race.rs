//! Tries edits on the recogniser, and races those that work through the rest of the input.
//!
//! An edit *works* if three more tokens parse after it. The one that gets furthest wins, and of
//! equals the cheapest. The parse will cover that distance without an error, so the races of one
//! input take linear time in all.
//!
//! In `[1 2, 3]`, inserting `,` and deleting `2` both work. After `2, 3` they stand in the same
//! place, so the cheaper one wins, which is the one that keeps what the user wrote.

use alloc::vec::Vec;

use super::cost::{Candidate, EVIDENT, ODD};
use super::edit::Edit;
use super::site::ErrorSite;
use super::text::line_at;
use crate::cursor::Kinds;
use crate::input::BranchId;
use crate::map::Map;
use crate::sort::sorted_by_rank;
use crate::tables::Kind;
use crate::walker::{Frontier, Progress};
use crate::{Source, Span};

/// The tokens that must parse after a repair.
const CONFIRMATIONS: usize = 3;
/// After this many tokens of a race, only the `FINALISTS` cheapest repairs stay in it.
const HEAT: usize = 24;
const FINALISTS: usize = 16;

/// An edit on trial.
pub(super) struct Runner {
    pub edit: Edit,
    pub frontier: Frontier,
    /// That of its next token, in the edited sequence.
    pub position: usize,
    /// Where its tokens come from, if the edit changes those after it.
    branch: Option<BranchId>,
    /// The last token that it has tried, and where that ends if it is from `branch`.
    pub last: (Kind, usize),
    /// Whether that token has ended its run, rightly or wrongly.
    is_halted: bool,
    /// Whether it parses only because the wrong token has become a part of some text.
    pub hides_error: bool,
}

impl ErrorSite<'_, '_, '_> {
    /// The candidate that gets furthest; of equals, the cheapest.
    pub(super) fn race(&mut self, field: Vec<(Candidate, Runner)>) -> Option<Candidate> {
        let mut field = sorted_by_rank(field, |(candidate, _)| candidate.cost);
        let mut seen = Map::default();
        let mut goal = self.position;
        while field.len() > 1 {
            goal += 1;
            seen.clear();
            let mut ahead: Vec<(Candidate, Runner)> = Vec::with_capacity(field.len());
            let mut behind: Option<Candidate> = None;
            // The index in `ahead` of the first to reach the end. Only cheaper ones can still win.
            let mut winner: Option<usize> = None;
            for (candidate, mut runner) in field {
                if winner.is_some_and(|index| ahead[index].0.cost < candidate.cost) {
                    break;
                } else if goal < runner.edit.to {
                    ahead.push((candidate, runner));
                    continue;
                }
                let target = runner.edit.moved(goal);
                let progress = self.run_to(&mut runner, target);
                // A partial rule has stopped before the end. That wins only if no repair goes on.
                if progress == Progress::Accepted && self.has_text_after(&runner) {
                    ahead.push((candidate, runner));
                    continue;
                }
                let equal = match progress {
                    Progress::Shifted if runner.position > target => None,
                    // Runners that meet stay together from there on, so the first will do.
                    Progress::Shifted => {
                        let place = self.recogniser.fingerprint(&runner.frontier);
                        seen.try_insert((place, runner.last.1 as u64), ahead.len())
                    }
                    Progress::Accepted => winner,
                    Progress::Stuck => {
                        match &mut behind {
                            Some(first) => first.draw_with(&candidate),
                            None => behind = Some(candidate),
                        }
                        continue;
                    }
                };
                match equal {
                    Some(index) => ahead[index].0.draw_with(&candidate),
                    None => {
                        winner = winner.or((progress == Progress::Accepted).then_some(ahead.len()));
                        ahead.push((candidate, runner));
                    }
                }
            }
            field = ahead;
            let is_over = |runner: &Runner| {
                goal >= runner.edit.to && runner.position < runner.edit.moved(goal)
            };
            if field.iter().any(|(_, runner)| goal > runner.edit.to && !is_over(runner)) {
                field.retain(|(_, runner)| !(is_over(runner) && self.has_text_after(runner)));
            }
            let Some((leader, _)) = field.first() else { return behind };
            if winner == Some(0) || field.iter().all(|(_, runner)| is_over(runner)) {
                break;
            } else if goal - self.position >= HEAT {
                // An odd repair may get further only because it makes up for the next mistake too.
                if leader.cost < EVIDENT {
                    field.retain(|(candidate, _)| candidate.cost < ODD);
                }
                field.truncate(FINALISTS);
            }
        }
        field.into_iter().next().map(|(candidate, _)| candidate)
    }

    /// Parses with `edit` until it is confirmed.
    pub(super) fn try_out(&mut self, edit: Edit) -> Option<Runner> {
        let mut runner = self.start(edit)?;
        self.confirm(&mut runner).then_some(runner)
    }

    /// A runner that stands before `edit`.
    pub(super) fn start(&mut self, edit: Edit) -> Option<Runner> {
        let mut runner = Runner {
            frontier: self.frontier(edit.from),
            position: edit.from,
            branch: self.input.branch(&edit),
            last: (Kind::END, 0),
            is_halted: false,
            hides_error: false,
            edit,
        };
        // To delete the `{{` before an error would turn all after it into text, which always parses.
        // So a repair before the error must leave the next token as it was.
        if runner.branch.is_some()
            && runner.edit.from < self.position
            && runner.edit.to <= self.position
        {
            let next = runner.edit.moved(runner.edit.to);
            self.run_to(&mut runner, next + 1);
            if runner.last.0 != self.input.kind_at(runner.edit.to) {
                return None;
            }
        }
        Some(runner)
    }

    /// Whether `runner` gets past the error, and some tokens further.
    pub(super) fn confirm(&mut self, runner: &mut Runner) -> bool {
        let resumed = runner.edit.moved(runner.edit.to.max(self.position));
        let mut progress = self.run_to(runner, resumed + CONFIRMATIONS);
        // Tokens that are lexed anew may be more, and the trial has to get past the error.
        while runner.branch.is_some()
            && progress == Progress::Shifted
            && runner.last.1 <= self.input.span(self.position).start
        {
            let goal = runner.position + CONFIRMATIONS;
            progress = self.run_to(runner, goal);
        }
        match progress {
            Progress::Shifted | Progress::Accepted => true,
            Progress::Stuck => match runner.last.0 {
                // No repair could get past these, so stopping there says nothing against this one.
                Kind::INVALID | Kind::STRAY => runner.position > resumed,
                Kind::PENDING => runner.position >= resumed,
                _ => false,
            },
        }
    }

    /// Whether a token of `kind` at `span`, which is lexed anew after `edit`, takes in signs that
    /// were meant as code. So does the text after `{{ a }}`, if `{{ a = b }}` is closed early.
    fn hides_error(&mut self, edit: &Edit, kind: Kind, span: Span) -> bool {
        let tables = self.tables();
        let old = self.input.span(edit.to);
        let is_same = span == old && kind == self.input.kind_at(edit.to);
        if is_same || !span.contains(&old.start) || tables.literal(kind).is_some() {
            return false;
        }
        let source = self.input.source;
        let rest = source.cut(old.start..span.end.min(line_at(source, old.start).end));
        let is_in_rest = |closer: &str| {
            closer.len() > 1
                && closer.ends_with([')', ']', '}', '>'])
                && rest.windows(closer.len()).any(|window| window == closer.as_bytes())
        };
        rest.starts_with(b"}")
            || tables.token_kinds().filter_map(|kind| tables.literal(kind)).any(is_in_rest)
    }

    /// Whether `runner` has got the end of its tokens before the end of the source.
    fn has_text_after(&self, runner: &Runner) -> bool {
        let (kind, end) = runner.last;
        runner.branch.is_some() && kind == Kind::END && end < self.input.source.len()
    }

    fn run_to(&mut self, runner: &mut Runner, goal: usize) -> Progress {
        // A repair that nests too deeply is no repair.
        self.recogniser.max_depth = self.tables().max_depth;
        let mut progress = Progress::Shifted;
        while runner.position < goal && progress == Progress::Shifted {
            runner.last = self.next_token(runner);
            progress = self.recogniser.advance(&mut runner.frontier, runner.last.0);
            // A made-up token will do for any other, but not for the end of the input.
            if (progress, runner.last.0) == (Progress::Accepted, Kind::ANY) {
                progress = Progress::Stuck;
            }
            runner.is_halted = progress != Progress::Shifted;
            runner.position += usize::from(progress == Progress::Shifted);
        }
        self.recogniser.max_depth = usize::MAX;
        progress
    }

    fn next_token(&mut self, runner: &mut Runner) -> (Kind, usize) {
        let is_past_edit = runner.position >= runner.edit.moved(runner.edit.to);
        match (runner.branch.filter(|_| is_past_edit), self.input.relexer()) {
            // A branch has moved on, though the runner has not.
            _ if runner.is_halted => runner.last,
            (Some(branch), Some(relexer)) => {
                let (kind, span) = relexer.next_on(branch);
                runner.hides_error |= self.hides_error(&runner.edit, kind, span.clone());
                (kind, span.end)
            }
            _ => (runner.edit.kind_at(self.input, runner.position), 0),
        }
    }
}

impl Candidate {
    /// Notes that `other` gets just as far. If nothing else tells them apart, to pick one is a guess.
    fn draw_with(&mut self, other: &Self) {
        let is_same_place = (self.edit.from, self.edit.to) == (other.edit.from, other.edit.to);
        self.is_guess |=
            self.cost == other.cost && is_same_place && self.edit.inserted != other.edit.inserted;
    }
}
