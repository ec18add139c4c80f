//! Runs the candidates of one cell side by side, on all the tokens that could come.

use super::contest::Candidate;
use super::moves::{Moves, PassedOver, StateId};
use crate::plain::{NonterminalId, Plain};
use crate::sets::Sets;
use crate::token_set::TokenSet;
use crate::util::{CollectVec, SortedMap, sort_by_key};
use crate::written::TerminalId;

/// To look at a move and pass it by is so many times cheaper than a step.
const GLANCES_PER_STEP: usize = 32;

pub struct Runner<'a> {
    soft: &'a [(TerminalId, TerminalId)],
    /// The terminals that a soft keyword may be read as.
    names: TokenSet,
    moves: Moves<'a>,
}

/// One way in which a candidate fits the tokens so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Run {
    pub candidate: Candidate,
    /// See [`Transition::is_guess`](super::moves::Transition::is_guess).
    pub is_guess: bool,
    pub state: StateId,
}

impl<'a> Runner<'a> {
    /// One that gives up after `work` steps in all.
    pub fn new(
        plain: &'a Plain,
        sets: &'a Sets,
        soft: &'a [(TerminalId, TerminalId)],
        work: usize,
    ) -> Self {
        let names = soft.iter().map(|&(_, name)| name).collect();
        Self { soft, names, moves: Moves::new(plain, sets, work) }
    }

    pub fn work_left(&self) -> usize {
        self.moves.work_left
    }

    /// The runs of `candidates`, which are productions of `id`, after `token`. `None` if it gives up.
    pub fn start(
        &mut self,
        id: NonterminalId,
        token: TerminalId,
        candidates: &[Candidate],
        passed_over: impl Fn(Candidate) -> Option<PassedOver>,
    ) -> Option<Vec<Run>> {
        let name = self.soft.iter().find(|&&(keyword, _)| keyword == token).map(|&(_, name)| name);
        let mut runs = Vec::new();
        for &candidate in candidates {
            let start = self.moves.start(id, candidate.production);
            let moves = self.moves.from(start, passed_over(candidate));
            if !self.moves.spend(moves.len() / GLANCES_PER_STEP) {
                return None;
            }
            for step in moves.iter() {
                if step.terminal == token || Some(step.terminal) == name {
                    let as_names = if step.terminal == token { 0 } else { Candidate::name_bit(0) };
                    let candidate = Candidate { as_names, ..candidate };
                    runs.push(Run { candidate, is_guess: step.is_guess, state: step.next });
                }
            }
        }
        self.moves.spend(runs.len()).then(|| normalised(runs))
    }

    /// For each token that can come `ahead` places on, the runs after it. `None` if it gives up, which
    /// it also does once only `reserve` steps are left.
    pub fn advance(
        &mut self,
        runs: &[Run],
        ahead: usize,
        reserve: usize,
    ) -> Option<Vec<(TerminalId, Vec<Run>)>> {
        if self.work_left() <= reserve {
            return None;
        }
        let mut children = SortedMap::default();
        for run in runs {
            for step in self.moves.from(run.state, None).iter() {
                let keywords = if self.names.contains(step.terminal) { self.soft } else { &[] };
                self.moves.spend(1 + keywords.len());
                if self.work_left() <= reserve {
                    return None;
                }
                let is_guess = run.is_guess || step.is_guess;
                let mut next = Run { candidate: run.candidate, is_guess, state: step.next };
                children.get_or(step.terminal, Vec::new).push(next);
                next.candidate.as_names |= Candidate::name_bit(ahead);
                for &(keyword, _) in keywords.iter().filter(|&&(_, name)| name == step.terminal) {
                    children.get_or(keyword, Vec::new).push(next);
                }
            }
        }
        let children = children.into_entries().into_iter();
        (self.work_left() > reserve)
            .then(|| children.map(|(token, runs)| (token, normalised(runs))).collect_vec())
    }
}

/// The candidates of `runs`, each in its reading with the fewest names.
pub fn candidates_of(runs: &[Run]) -> Vec<Candidate> {
    let mut candidates: Vec<Candidate> = runs.iter().map(|run| run.candidate).collect_vec();
    candidates.dedup_by_key(|candidate| candidate.production);
    candidates
}

fn normalised(mut runs: Vec<Run>) -> Vec<Run> {
    sort_by_key(&mut runs, |&run| run);
    runs.dedup();
    runs
}
