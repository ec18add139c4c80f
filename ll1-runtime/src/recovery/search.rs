//! The search for the cheapest repair.
//!
//! A repair replaces up to three neighbouring tokens by up to three others. It *works* if three
//! more tokens then parse. The cheapest repairs that work are raced through the rest of the input,
//! and the one that gets furthest wins. The parse will cover that distance without an error, so
//! the races of one input take linear time in all.

use alloc::vec;
use alloc::vec::Vec;

use super::{Edit, Recovery, kind_at};
use crate::sorted::{SortedSet, sort_by_key};
use crate::tables::Kind;
use crate::walker::{Config, Stop};

/// For repairs of one, two and three tokens: how many tokens before the error they may start.
pub(super) const BACK_UP: [usize; 3] = [16, 2, 0];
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
    config: Config,
    /// The index of its next token, in the edited sequence.
    index: usize,
}

impl Recovery<'_> {
    pub(super) fn search(&mut self) -> Option<Edit> {
        let (at, deadline) = (self.position(), self.walker.work + WORK_LIMIT);
        for (size, back_up) in (1..).zip(BACK_UP) {
            let mut runners = Vec::new();
            for from in (self.floor.max(at.saturating_sub(back_up))..=at).rev() {
                for edit in self.edits(from, size, deadline) {
                    if self.walker.work < deadline {
                        runners.extend(self.try_out(edit));
                    }
                }
            }
            if !runners.is_empty() {
                sort_by_key(&mut runners, |runner| !self.is_common_slip(&runner.edit));
                return self.race(runners);
            }
        }
        None
    }

    /// The edits at piece `from` whose larger side has `size` tokens, the most plausible first.
    fn edits(&mut self, from: usize, size: usize, deadline: usize) -> Vec<Edit> {
        let last = self.result.pieces.len() - 1;
        let mut edits = Vec::new();
        let mut insertions = vec![Vec::new()];
        for length in 0..=size {
            if length > 0 {
                insertions = self.extend(from, &insertions, deadline);
            }
            let deletions = if length == size { 0 } else { size }..=size;
            for to in deletions.map(|count| from + count).filter(|&to| to <= last) {
                edits.extend(insertions.iter().map(|kinds| Edit {
                    from,
                    to,
                    inserted: kinds.clone(),
                }));
            }
        }
        // Making up no content comes first, then keeping what the user wrote, then no operator.
        let tables = self.walker.tables;
        sort_by_key(&mut edits, |edit| {
            let inserted = || edit.inserted.iter().filter_map(|&kind| tables.terminal(kind));
            let is_content = inserted().any(|info| info.terminal.literal().is_none());
            (is_content, edit.to, edit.inserted.len(), inserted().any(|info| info.is_operator))
        });
        edits
    }

    /// Each of `insertions` with each token that can follow it at piece `from`.
    fn extend(&mut self, from: usize, insertions: &[Vec<Kind>], deadline: usize) -> Vec<Vec<Kind>> {
        let (config, lead_in) = (self.configs[self.anchor(from)], self.lead_in(from));
        let mut longer = Vec::new();
        for inserted in insertions {
            let mut kinds = [&lead_in[..], inserted].concat();
            for kind in self.walker.tables.token_kinds() {
                kinds.push(kind);
                if self.walker.work < deadline
                    && self.walker.reach(config, &kinds) == kinds.len()
                    && !self.walker.took_keyword_as_name()
                {
                    longer.push(kinds[lead_in.len()..].to_vec());
                }
                kinds.pop();
            }
        }
        longer
    }

    /// Parses with `edit` until it is confirmed.
    fn try_out(&mut self, edit: Edit) -> Option<Runner> {
        let resumed = edit.moved(edit.to.max(self.position()));
        let index = self.anchor(edit.from);
        let mut runner = Runner { edit, config: self.configs[index], index };
        let works = match self.run_to(&mut runner, resumed + CONFIRMATIONS) {
            Ok(()) | Err(Stop::Accepted) => true,
            Err(_) => match runner.edit.kind_at(&self.result.pieces, runner.index) {
                // No repair could get past these, so stopping there says nothing against this one.
                Kind::INVALID | Kind::STRAY => runner.index > resumed,
                Kind::PENDING => runner.index >= resumed,
                _ => false,
            },
        };
        works.then_some(runner)
    }

    fn run_to(&mut self, runner: &mut Runner, goal: usize) -> Result<(), Stop> {
        while runner.index < goal {
            let mut peek = |ahead| runner.edit.kind_at(&self.result.pieces, runner.index + ahead);
            runner.config = self.walker.shift(runner.config, &mut peek)?;
            runner.index += 1;
        }
        Ok(())
    }

    /// The repair that gets furthest; of equals, the first.
    fn race(&mut self, mut runners: Vec<Runner>) -> Option<Edit> {
        let start = self.position();
        let mut goal = start;
        while runners.len() > 1 {
            goal += 1;
            let leader = runners[0].edit.clone();
            let mut seen = SortedSet::default();
            let mut accepted = None;
            runners.retain_mut(|runner| {
                if goal < runner.edit.to {
                    return true;
                }
                let target = runner.edit.moved(goal);
                match self.run_to(runner, target) {
                    // Runners that meet stay together from there on, so the first will do.
                    Ok(()) => {
                        runner.index > target || seen.insert(self.walker.fingerprint(runner.config))
                    }
                    Err(Stop::Accepted) => {
                        accepted.get_or_insert_with(|| runner.edit.clone());
                        false
                    }
                    Err(_) => false,
                }
            });
            if runners.is_empty() || kind_at(&self.result.pieces, goal - 1) == Kind::END {
                return accepted.or(Some(leader));
            } else if goal - start >= HEAT {
                runners.truncate(FINALISTS);
            }
        }
        runners.pop().map(|runner| runner.edit)
    }
}
