//! Gathers the edits that might repair an error.
//!
//! Most replace up to three neighbouring tokens by up to three others, and the smallest size that
//! has one that works is taken. Beside those of one token run the larger ones that have a reason:
//! a misspelling, the closers that are due, what indentation proposes, a foreign comment, and the
//! rest of a half-typed line.

use alloc::vec;
use alloc::vec::Vec;
use core::iter;

use super::cost::{COMMENT, Candidate, EVIDENT, HALF_TYPED, HIDING, INDENTED};
use super::edit::Edit;
use super::insertion::{Insertion, Role};
use super::race::Runner;
use super::site::{BACK_UP, ErrorSite};
use crate::Source;
use crate::cursor::Kinds;
use crate::sort::sorted_by_rank;
use crate::tables::Kind;
use crate::vec::{CollectVec, PushAll};
use crate::walker::{Frontier, Progress};

/// For repairs of one, two and three tokens: how many tokens before the error they may start.
const REACH: [usize; 3] = [BACK_UP, 2, 0];
/// The most automaton nodes that the search for one error visits, the race apart.
const WORK_LIMIT: usize = 200_000;
/// The most tokens that one misspelling can fall into.
const PIECES: usize = 3;
/// The most closers that one repair inserts.
const CLOSERS: usize = 12;
/// The most tokens that a half-typed line may lack.
const LINE_ENDING: usize = 4;
/// The most edits that are taken from indentation, for each of its two kinds.
const PROPOSALS: usize = 48;

type Field = Vec<(Candidate, Runner)>;

impl ErrorSite<'_, '_, '_> {
    /// The best repair, if any works.
    pub(super) fn search(&mut self) -> Option<Candidate> {
        let (mut field, partial) = self.by_indentation();
        let deadline = self.recogniser.walker.work + WORK_LIMIT;
        let mut reasoned = self.closers_due(deadline);
        reasoned.push_all(self.foreign_comment().map(|edit| Candidate::new(edit, COMMENT)));
        reasoned.push_all(self.line_endings());
        self.enter(reasoned, &mut field, deadline);
        for (size, reach) in (1..).zip(REACH) {
            let first = self.earliest.max(self.position.saturating_sub(reach));
            for from in (first..=self.position).rev() {
                let candidates = self.candidates(from, size, deadline);
                self.enter(candidates, &mut field, deadline);
            }
            if !field.is_empty() {
                break;
            }
        }
        let mut winner = self.race(field);
        if winner.as_ref().is_none_or(|it| it.is_guess && it.edit.from < it.edit.to) {
            winner = self.evident_repair().or(winner);
        }
        // Where closers are missing in several places, each is an error of its own.
        let only_closes = |winner: &Candidate| {
            winner.edit.to == winner.edit.from && winner.edit.from == self.position
        };
        partial.filter(|_| winner.as_ref().is_none_or(only_closes)).or(winner)
    }

    /// The cheapest evident edit after which at least the next token parses. A misspelling with
    /// another mistake right after it, or an early end, is likelier than what a guess assumes.
    fn evident_repair(&mut self) -> Option<Candidate> {
        let deadline = self.recogniser.walker.work + WORK_LIMIT;
        let mut candidates = self.candidates(self.position, 1, deadline);
        candidates.retain(|candidate| candidate.cost < EVIDENT);
        sorted_by_rank(candidates, |candidate| candidate.cost).into_iter().find(|candidate| {
            self.start(candidate.edit.clone()).is_some_and(|mut runner| {
                self.confirm(&mut runner);
                let is_misspelling = runner.edit.from < runner.edit.to;
                runner.position > runner.edit.moved(runner.edit.to)
                    && (is_misspelling || runner.last.0 == Kind::END)
            })
        })
    }

    /// Adds those of `candidates` that work to `field`. The cheapest are tried first.
    fn enter(&mut self, candidates: Vec<Candidate>, field: &mut Field, deadline: usize) {
        for mut candidate in sorted_by_rank(candidates, |candidate| candidate.cost) {
            if self.recogniser.walker.work < deadline
                && let Some(runner) = self.try_out(candidate.edit.clone())
            {
                if runner.hides_error {
                    (candidate.cost, candidate.is_guess) = (candidate.cost + HIDING, true);
                }
                field.push((candidate, runner));
            }
        }
    }

    /// The edits at `from` whose larger side has `size` tokens. A misspelling has the size of its
    /// smaller side.
    fn candidates(&mut self, from: usize, size: usize, deadline: usize) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        let mut insertions = vec![Insertion::empty(self.frontier(from))];
        for length in 0..=size {
            if length > 0 {
                insertions = self.extend_all(&insertions, deadline);
            }
            let fewest_deleted = if length == size { 0 } else { size };
            for to in from + fewest_deleted..=from + size.max(PIECES) {
                // The end of the input cannot be deleted.
                if to > from && self.input.is_last(to - 1) {
                    break;
                }
                for insertion in &insertions {
                    let edit = Edit::new(from, to, insertion.kinds.clone());
                    if to <= from + size || size == 1 && self.spelling_cost(&edit).is_some() {
                        candidates.push(self.rank(edit, &insertion.roles));
                    }
                }
            }
        }
        if size == 1 && !self.input.is_last(from) {
            candidates.push_all(self.splits(from, insertions, deadline));
        }
        candidates
    }

    /// The edits that make two keywords of the word at `from`, as `else if` of `elif`. `firsts` are
    /// the tokens that can come there.
    fn splits(
        &mut self,
        from: usize,
        mut firsts: Vec<Insertion>,
        deadline: usize,
    ) -> Vec<Candidate> {
        let tables = self.tables();
        let written = self.input.source.cut(self.input.span(from));
        let is_name = tables.literal(self.input.kind_at(from)).is_none();
        firsts.retain(|first| {
            let start = tables.literal(first.kinds[0]).and_then(|text| text.as_bytes().get(..2));
            is_name && start.is_some_and(|start| written.starts_with(start))
        });
        let mut candidates = Vec::new();
        for pair in self.extend_all(&firsts, deadline) {
            let edit = Edit::new(from, from + 1, pair.kinds);
            candidates.push_all(self.spelling_cost(&edit).map(|_| self.rank(edit, &pair.roles)));
        }
        candidates
    }

    fn extend_all(&mut self, insertions: &[Insertion], deadline: usize) -> Vec<Insertion> {
        let mut longer = Vec::new();
        for insertion in insertions {
            if self.recogniser.walker.work < deadline {
                longer.push_all(self.extend(insertion));
            }
        }
        longer
    }

    /// The insertions at the error of two or more tokens, each of which is required.
    fn closers_due(&mut self, deadline: usize) -> Vec<Candidate> {
        // Under lookahead, only the outline knows which of several ways a token would take. But it
        // ends where the parser is stuck, which may be before the error.
        let owed = (self.outline.end() == self.position).then(|| {
            let debts = self.outline.debts(self.outline.debt_before(self.position));
            debts.take(CLOSERS).map(|debt| debt.kind).collect_vec()
        });
        let mut candidates = Vec::new();
        let mut insertion = Insertion::empty(self.frontier(self.position));
        for index in 0..CLOSERS {
            let is_due = |longer: &Insertion| match &owed {
                Some(owed) => {
                    owed.get(index) == longer.kinds.last() && longer.roles[index] != Role::Value
                }
                None => longer.roles[index] == Role::Required,
            };
            let longer = self.extend_all(&[insertion], deadline);
            let Some(longer) = longer.into_iter().find(is_due) else { break };
            insertion = longer;
            if index > 0 {
                let edit = Edit::new(self.position, self.position, insertion.kinds.clone());
                candidates.push(self.rank(edit, &vec![Role::Required; index + 1]));
            }
        }
        candidates
    }

    /// The ways to finish the line before the error's, which may be only half typed.
    fn line_endings(&mut self) -> Vec<Candidate> {
        let mut latest = (self.earliest..=self.position).rev().take(1 + PIECES);
        let Some(at) = latest.find(|&at| self.starts_line(at)) else { return Vec::new() };
        let separators = self.separators();
        let mut candidates = Vec::new();
        for count in 1..=LINE_ENDING {
            for separator in [None].into_iter().chain(separators.iter().copied().map(Some)) {
                let kinds: Vec<Kind> =
                    iter::repeat_n(Kind::ANY, count).chain(separator).collect_vec();
                let cost = HALF_TYPED + kinds.len();
                candidates.push(Candidate { edit: Edit::new(at, at, kinds), cost, is_guess: true });
            }
        }
        candidates
    }

    /// The first edit of each kind that indentation proposes and that works. And the first that
    /// leaves the error, but with fewer closers due there.
    fn by_indentation(&mut self) -> (Field, Option<Candidate>) {
        let mut field = Field::new();
        let mut partial = None;
        let frontier = self.frontier(self.position);
        let due = self.closers_needed(frontier);
        for edits in [self.missing_closers(), self.extra_closers()] {
            for edit in edits.into_iter().take(PROPOSALS) {
                if !self.may_go_back_to(edit.from) {
                    continue;
                }
                let Some(mut runner) = self.start(edit) else { continue };
                let works = self.confirm(&mut runner);
                self.spend_on_replay(runner.position - runner.edit.from);
                let candidate = Candidate::new(runner.edit.clone(), INDENTED + field.len());
                if works && self.inserts_value(&candidate.edit) {
                    field.push((
                        Candidate { cost: HALF_TYPED, is_guess: true, ..candidate },
                        runner,
                    ));
                } else if works {
                    field.push((candidate, runner));
                    partial = None;
                    break;
                } else if partial.is_none()
                    && field.is_empty()
                    && runner.edit.to < self.position
                    && runner.position == runner.edit.moved(self.position)
                    && self
                        .closers_needed(runner.frontier)
                        .zip(due)
                        .is_some_and(|(now, due)| now < due)
                    && !self.inserts_value(&candidate.edit)
                {
                    partial = Some(candidate);
                }
            }
        }
        (field, partial)
    }

    /// How many tokens of the shortest ending must follow `frontier` before the wrong token can.
    fn closers_needed(&mut self, mut frontier: Frontier) -> Option<usize> {
        let kind = self.input.kind_at(self.position);
        for count in 0..=CLOSERS {
            if self.recogniser.admits(&frontier, [kind]) {
                return Some(count);
            } else if self.recogniser.advance(&mut frontier, Kind::ANY) != Progress::Shifted {
                break;
            }
        }
        None
    }

    /// Whether a closer needs a value to go with it, as `until` does.
    fn inserts_value(&mut self, edit: &Edit) -> bool {
        let mut insertion = Insertion::empty(self.frontier(edit.from));
        for kind in &edit.inserted {
            let is_it = |longer: &Insertion| longer.kinds.last() == Some(kind);
            let Some(longer) = self.extend(&insertion).into_iter().find(is_it) else { return true };
            insertion = longer;
        }
        let separators = self.separators();
        let mut tokens = insertion.kinds.iter().zip(&insertion.roles);
        tokens.any(|(kind, role)| *role == Role::Value && !separators.contains(kind))
    }
}
