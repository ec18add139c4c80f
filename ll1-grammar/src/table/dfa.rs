//! A finite automaton over the tokens ahead, which spares the parser most of its searches.
//!
//! It is the subset construction on the runs of the candidates, as in LL(*) parsers. For
//! `"(" list<NAME, ","> ")" "=>" e` against `"(" list<e, ","> ")"`:
//!
//! ```text
//!        ┌──── "," ────┐
//!        ↓             │
//! "(" → (1) ─ NAME → (2) ─ ")" → (3) ─ "=>" → take the first
//!        └ NUMBER, …   └ "+", …    └ ";", … → take the second
//! ```
//!
//! Where both candidates recurse, the construction would never end. So it goes breadth first, stops
//! at a budget, and leaves the states that it has not got to to a search.

use ll1_runtime::tables::{Alternative, Decision, Test};

use super::contest::Candidate;
use super::forks::Forks;
use super::rows::Fork;
use super::runs::{Run, Runner, candidates_of};
use crate::util::{CollectVec, HashMap, IndexVec, Interner, SortedSet, indices};
use crate::written::TerminalId;

/// The most states of one automaton that get edges.
const STATES: usize = 64;

indices! {
    DfaState;
}

pub struct Dfa {
    /// The runs of each state, of several candidates each. The first state is the start.
    runs: Interner<DfaState, Vec<Run>>,
    /// Those of the first few states. `None` for a state that is left to a search.
    edges: Vec<Option<Vec<(TerminalId, Target)>>>,
}

#[derive(Clone, Copy)]
enum Target {
    Take(Alternative),
    State(DfaState),
    /// The input has ended on several candidates, so a further state could only loop.
    Search,
}

impl Dfa {
    /// Goes on from `runs` until `runner` has only `reserve` steps left.
    pub fn new(runs: Vec<Run>, runner: &mut Runner<'_>, reserve: usize) -> Self {
        let mut dfa = Self { runs: Interner::default(), edges: Vec::new() };
        dfa.runs.intern(plain(runs));
        let mut expanded = 0;
        while let Some(runs) = dfa.runs.get(dfa.edges.len()).filter(|_| expanded < STATES) {
            if candidates_of(runs).len() < 2 || have_met(runs) {
                dfa.edges.push(None);
                continue;
            }
            let Some(children) = runner.advance(runs, 0, reserve) else { break };
            let edges = children.into_iter().map(|(token, runs)| match candidates_of(&runs)[..] {
                [only] => (token, Target::Take(only.alternative())),
                _ if token == TerminalId::END => (token, Target::Search),
                _ => (token, Target::State(dfa.runs.intern(plain(runs)))),
            });
            let edges = edges.collect_vec();
            dfa.edges.push(Some(edges));
            expanded += 1;
        }
        dfa.edges.resize(dfa.runs.len(), None);
        dfa.drop_useless_edges();
        dfa
    }

    /// How many states have edges.
    pub fn size(&self) -> usize {
        self.edges.iter().flatten().count()
    }

    /// Whether some tokens leave several candidates to a search.
    pub fn may_search(&self) -> bool {
        let searches =
            |edges: &Vec<_>| edges.iter().any(|edge| matches!(edge, (_, Target::Search)));
        self.reached()
            .iter()
            .any(|state| self.edges[state.0 as usize].as_ref().is_none_or(searches))
    }

    /// Adds its forks, and returns the decision at its start. `preferred` has all candidates in their
    /// order. `None` if there are too many forks.
    pub fn add_to(&self, forks: &mut Forks, preferred: &[Alternative]) -> Option<Decision> {
        let candidates = |state: DfaState| -> Vec<Alternative> {
            let own = candidates_of(&self.runs[state]);
            preferred
                .iter()
                .copied()
                .filter(|&it| own.iter().any(|own| own.alternative() == it))
                .collect_vec()
        };
        let search =
            |state| Fork { candidates: candidates(state), test: Test::Search, overrules: false };
        // Edges can form cycles, so all states get their numbers first.
        let reached = self.reached();
        let mut decisions = IndexVec::filled(Decision::Refuse, self.runs.len());
        for &state in reached.iter() {
            let fork = search(state);
            decisions[state] = match self.edges[state.0 as usize] {
                Some(_) => forks.add_unfinished(fork)?,
                None => forks.add(fork)?,
            };
        }
        for &state in reached.iter() {
            let Some(edges) = &self.edges[state.0 as usize] else { continue };
            let edges = edges.iter().map(|&(token, target)| match target {
                Target::Take(winner) => Some((token, Decision::Take(winner))),
                Target::State(next) => Some((token, decisions[next])),
                Target::Search => Some((token, forks.add(search(state))?)),
            });
            let edges = edges.collect::<Option<_>>()?;
            forks.finish(decisions[state], edges);
        }
        Some(decisions[DfaState(0)])
    }

    /// Leaves to a search at once the states from which no tokens lead to a winner.
    fn drop_useless_edges(&mut self) {
        let mut is_useful = vec![false; self.edges.len()];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (state, edges) in self.edges.iter().enumerate().rev() {
                let leads_on = |&(_, target): &(TerminalId, Target)| match target {
                    Target::Take(_) => true,
                    Target::Search => false,
                    Target::State(next) => is_useful[next.0 as usize],
                };
                if !is_useful[state] && edges.iter().flatten().any(leads_on) {
                    is_useful[state] = true;
                    has_changed = true;
                }
            }
        }
        for (edges, is_useful) in self.edges.iter_mut().zip(is_useful) {
            edges.take_if(|_| !is_useful);
        }
    }

    /// The states that the start leads to.
    fn reached(&self) -> SortedSet<DfaState> {
        let mut reached = SortedSet::from_iter([DfaState(0)]);
        let mut open = vec![DfaState(0)];
        while let Some(state) = open.pop() {
            for &(_, target) in self.edges[state.0 as usize].iter().flatten() {
                if let Target::State(next) = target
                    && reached.insert(next)
                {
                    open.push(next);
                }
            }
        }
        reached
    }
}

/// `runs` without what only matters where one candidate overrules another.
fn plain(runs: Vec<Run>) -> Vec<Run> {
    let plain = |Run { candidate, state, .. }: Run| Run {
        candidate: Candidate { as_names: 0, ..candidate },
        is_guess: false,
        state,
    };
    runs.into_iter().map(plain).collect::<SortedSet<Run>>().into_iter().collect_vec()
}

/// Whether two candidates have come to the same state, after which no token can tell them apart.
fn have_met(runs: &[Run]) -> bool {
    let mut owners = HashMap::default();
    runs.iter().any(|run| {
        *owners.entry(run.state).or_insert(run.candidate.production) != run.candidate.production
    })
}
