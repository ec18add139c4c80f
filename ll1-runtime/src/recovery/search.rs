//! The search for the cheapest repair.
//!
//! A repair replaces up to three neighbouring tokens by up to three others. It *works* if three
//! more tokens then parse. The cheapest repairs that work are raced through the rest of the input,
//! and the one that gets furthest wins. The parse will cover that distance without an error, so
//! the races of one input take linear time in all.
//!
//! In `[1 2, 3]`, inserting `,` and deleting `2` both work. After `2, 3` they stand in the same
//! place, so the more plausible one wins, which is the one that keeps what the user wrote.

use alloc::vec;
use alloc::vec::Vec;

use super::edit::Edit;
use super::site::{BACK_UP, ErrorSite};
use crate::cursor::Kinds;
use crate::input::BranchId;
use crate::map::Map;
use crate::sort::sorted_by_rank;
use crate::tables::{Kind, Tables};
use crate::walker::{Frontier, Progress};

/// For repairs of one, two and three tokens: how many tokens before the error they may start.
const REACH: [usize; 3] = [BACK_UP, 2, 0];
/// The tokens that must parse after a repair.
const CONFIRMATIONS: usize = 3;
/// The most automaton nodes that the search for one error visits, the race apart.
const WORK_LIMIT: usize = 150_000;
/// After this many tokens of a race, only the `FINALISTS` most plausible repairs stay in it.
const HEAT: usize = 64;
const FINALISTS: usize = 16;

/// A repair on trial.
struct Runner {
    edit: Edit,
    frontier: Frontier,
    /// That of its next token, in the edited sequence.
    position: usize,
    /// Where its tokens come from, if the edit changes those after it.
    branch: Option<BranchId>,
    /// The last token that it has tried, and where that ends if it is from `branch`.
    last: (Kind, usize),
    /// Whether that token has ended its run, rightly or wrongly.
    is_halted: bool,
}

/// Tokens that can come at some place, and the frontier after them.
struct Insertion {
    kinds: Vec<Kind>,
    frontier: Frontier,
}

impl ErrorSite<'_, '_, '_> {
    /// The best repair of the smallest size that has one.
    pub fn search(&mut self) -> Option<Edit> {
        let deadline = self.recogniser.walker.work + WORK_LIMIT;
        for (size, reach) in (1..).zip(REACH) {
            let mut runners = Vec::new();
            let first = self.earliest.max(self.position.saturating_sub(reach));
            for from in (first..=self.position).rev() {
                for edit in self.edits(from, size, deadline) {
                    if self.recogniser.walker.work < deadline {
                        runners.extend(self.try_out(edit));
                    }
                }
            }
            if !runners.is_empty() {
                return self.race(runners);
            }
        }
        None
    }

    /// The edits at `from` whose larger side has `size` tokens, the most plausible first.
    fn edits(&mut self, from: usize, size: usize, deadline: usize) -> Vec<Edit> {
        let mut edits = Vec::new();
        let mut insertions = vec![Insertion { kinds: Vec::new(), frontier: self.frontier(from) }];
        for length in 0..=size {
            if length > 0 {
                insertions = self.extend(&insertions, deadline);
            }
            let fewest_deleted = if length == size { 0 } else { size };
            for to in from + fewest_deleted..=from + size {
                // The end of the input cannot be deleted.
                if to == from || !self.input.is_last(to - 1) {
                    edits.extend(insertions.iter().map(|insertion| Edit {
                        from,
                        to,
                        inserted: insertion.kinds.clone(),
                        gives_up: false,
                    }));
                }
            }
        }
        sorted_by_rank(edits, |edit| implausibility(self.tables(), edit))
    }

    /// Each of `insertions` with each token that can follow it.
    fn extend(&mut self, insertions: &[Insertion], deadline: usize) -> Vec<Insertion> {
        let mut longer = Vec::new();
        for insertion in insertions {
            for kind in self.tables().token_kinds() {
                if self.recogniser.walker.work >= deadline {
                    return longer;
                }
                // To offer a soft keyword as a name would only confuse.
                let expectation = self.recogniser.expects(&insertion.frontier, kind);
                if expectation.is_some_and(|expectation| expectation.shown_as.is_some()) {
                    let mut frontier = insertion.frontier.clone();
                    self.recogniser.advance(&mut frontier, kind);
                    longer.push(Insertion {
                        kinds: [&insertion.kinds[..], &[kind]].concat(),
                        frontier,
                    });
                }
            }
        }
        longer
    }

    /// Parses with `edit` until it is confirmed.
    fn try_out(&mut self, edit: Edit) -> Option<Runner> {
        let resumed = edit.moved(edit.to.max(self.position));
        let mut runner = Runner {
            frontier: self.frontier(edit.from),
            position: edit.from,
            branch: self.input.branch(&edit),
            last: (Kind::END, 0),
            is_halted: false,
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
        let mut progress = self.run_to(&mut runner, resumed + CONFIRMATIONS);
        // Tokens that are lexed anew may be more, and the trial has to get past the error.
        while runner.branch.is_some()
            && progress == Progress::Shifted
            && runner.last.1 <= self.input.span(self.position).start
        {
            let goal = runner.position + CONFIRMATIONS;
            progress = self.run_to(&mut runner, goal);
        }
        let works = match progress {
            Progress::Shifted | Progress::Accepted => true,
            Progress::Stuck => match runner.last.0 {
                // No repair could get past these, so stopping there says nothing against this one.
                Kind::INVALID | Kind::STRAY => runner.position > resumed,
                Kind::PENDING => runner.position >= resumed,
                _ => false,
            },
        };
        works.then_some(runner)
    }

    fn run_to(&mut self, runner: &mut Runner, goal: usize) -> Progress {
        // A repair that nests too deeply is no repair.
        self.recogniser.max_depth = self.tables().max_depth;
        let mut progress = Progress::Shifted;
        while runner.position < goal && progress == Progress::Shifted {
            runner.last = self.next_token(runner);
            progress = self.recogniser.advance(&mut runner.frontier, runner.last.0);
            runner.is_halted = progress != Progress::Shifted;
            runner.position += usize::from(progress == Progress::Shifted);
        }
        self.recogniser.max_depth = usize::MAX;
        progress
    }

    fn next_token(&mut self, runner: &Runner) -> (Kind, usize) {
        let is_past_edit = runner.position >= runner.edit.moved(runner.edit.to);
        match (runner.branch.filter(|_| is_past_edit), self.input.relexer()) {
            // A branch has moved on, though the runner has not.
            _ if runner.is_halted => runner.last,
            (Some(branch), Some(relexer)) => {
                let (kind, span) = relexer.next_on(branch);
                (kind, span.end)
            }
            _ => (runner.edit.kind_at(self.input, runner.position), 0),
        }
    }

    /// The repair that gets furthest; of equals, the most plausible.
    fn race(&mut self, runners: Vec<Runner>) -> Option<Edit> {
        let mut runners =
            sorted_by_rank(runners, |runner| usize::from(!self.is_common_slip(&runner.edit)));
        let mut seen = Map::default();
        let mut goal = self.position;
        while runners.len() > 1 {
            goal += 1;
            let leader = runners[0].edit.clone();
            let mut is_won = false;
            seen.clear();
            runners.retain_mut(|runner| {
                // Nobody gets further than the end, so only more plausible repairs can still win.
                if is_won || goal < runner.edit.to {
                    return !is_won;
                }
                let target = runner.edit.moved(goal);
                match self.run_to(runner, target) {
                    // Runners that meet stay together from there on, so the first will do.
                    Progress::Shifted => {
                        let place =
                            (self.recogniser.fingerprint(&runner.frontier), runner.last.1 as u64);
                        runner.position > target || seen.add(place)
                    }
                    Progress::Accepted => {
                        is_won = true;
                        true
                    }
                    Progress::Stuck => false,
                }
            });
            if runners.is_empty() {
                return Some(leader);
            } else if goal - self.position >= HEAT {
                runners.truncate(FINALISTS);
            }
        }
        runners.pop().map(|runner| runner.edit)
    }
}

/// Making up no content counts most; then keeping what the user wrote, inserting little, and
/// inserting no operator.
fn implausibility(tables: &Tables, edit: &Edit) -> usize {
    let inserted = || edit.inserted.iter().filter_map(|&kind| tables.terminal(kind));
    let digits = [
        usize::from(inserted().any(|info| info.terminal.literal().is_none())),
        edit.to - edit.from,
        edit.inserted.len(),
        usize::from(inserted().any(|info| info.is_operator)),
    ];
    digits.iter().fold(0, |rank, digit| rank * (REACH.len() + 1) + digit)
}
