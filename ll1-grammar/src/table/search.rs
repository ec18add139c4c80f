//! Decides a contested cell of a rule with `#[lookahead]` or `#[prefer_first]`.
//!
//! Such a cell is never a conflict, since the runtime can search. A search is slow, though, so this
//! does what it can beforehand, as far as a small budget goes:
//!
//! - It drops a candidate that another one *covers*. In `"if" e s ("else" s)?`, the option ends
//!   before `else` only so that an outer `if` can take it. That never makes an input valid which is
//!   not also valid with the inner `if`, so the table takes the option, and nothing is lost.
//! - It puts a [finite automaton](super::dfa) before the search.

use ll1_runtime::tables::{Alternative, Decision, Test};

use super::contest::Candidate;
use super::dfa::Dfa;
use super::forks::Forks;
use super::moves::PassedOver;
use super::rows::Fork;
use super::runs::{Run, Runner, candidates_of};
use crate::plain::{LastResort, NonterminalId, Plain, Production};
use crate::sets::Sets;
use crate::util::{CollectVec, sort_by_key};
use crate::written::{Fixity, Grammar, TerminalId};

/// The most steps for all cells of a grammar. The second half is for covering alone.
const WORK: usize = 200_000;
/// The automaton of one cell may take one in so many of the steps that are left for automata.
const SHARE: usize = 4;
/// Each state of an automaton is a row of the runtime's table. None is begun past so many cells.
const CELLS: usize = 30_000;

pub struct SearchCells<'a> {
    grammar: &'a Grammar,
    plain: &'a Plain,
    runner: Runner<'a>,
    /// The states of all automata so far.
    states: usize,
}

/// What the table holds for such a cell.
pub struct Plan {
    pub decision: Decision,
    /// Whether some tokens leave several candidates to the search.
    pub may_search: bool,
}

impl<'a> SearchCells<'a> {
    pub fn new(
        grammar: &'a Grammar,
        plain: &'a Plain,
        sets: &'a Sets,
        soft: &'a [(TerminalId, TerminalId)],
    ) -> Self {
        Self { grammar, plain, runner: Runner::new(plain, sets, soft, WORK), states: 0 }
    }

    /// The steps that it has taken.
    pub fn steps(&self) -> usize {
        WORK - self.runner.work_left()
    }

    /// What `token` decides between `candidates`, which are productions of `id`. `None` if there are
    /// too many forks.
    pub fn decide(
        &mut self,
        id: NonterminalId,
        token: TerminalId,
        candidates: &[Candidate],
        forks: &mut Forks,
    ) -> Option<Plan> {
        let productions = &self.plain.nonterminals[id].productions;
        let mut in_order = candidates.to_vec();
        sort_by_key(&mut in_order, |it| is_last_resort(*it, productions));
        in_order.retain(|it| !productions[it.production].rejects);
        let preferred: Vec<Alternative> = in_order.iter().map(|it| it.alternative()).collect_vec();
        // Only a search can tell whether a token would chain a non-associative operator.
        let may_chain = in_order.len() < candidates.len();
        let runs = if may_chain { None } else { self.first_runs(id, token, candidates) };
        let Some(runs) = runs else {
            let search = Fork { candidates: preferred, test: Test::Search, overrules: false };
            return Some(Plan { decision: forks.add(search)?, may_search: true });
        };

        if let [only] = candidates_of(&runs)[..] {
            return Some(Plan { decision: Decision::Take(only.alternative()), may_search: false });
        }
        let work_left = self.runner.work_left();
        let has_room = self.states * self.grammar.terminals.len() < CELLS;
        let work = if has_room { work_left.saturating_sub(WORK / 2) / SHARE } else { 0 };
        let dfa = Dfa::new(runs, &mut self.runner, work_left - work);
        self.states += dfa.size();
        Some(Plan { decision: dfa.add_to(forks, &preferred)?, may_search: dfa.may_search() })
    }

    /// The runs after the first token, without those that are covered.
    fn first_runs(
        &mut self,
        id: NonterminalId,
        token: TerminalId,
        candidates: &[Candidate],
    ) -> Option<Vec<Run>> {
        let nonterminal = &self.plain.nonterminals[id];
        // In `fn a < b < c`, the inner rule cannot take the second `<`, so it covers nothing.
        let mut operators =
            self.grammar.rules[nonterminal.rule].arms.iter().filter_map(|arm| arm.operator);
        let can_cover = !operators.any(|operator| operator.fixity == Fixity::Nonassoc);
        self.runner.start(id, token, candidates, |candidate| {
            let is_last = is_last_resort(candidate, &nonterminal.productions);
            // Under `#[lookahead]` the two readings are an error, which the reports have to see.
            let is_allowed = is_last || candidate.ends && nonterminal.options.prefers_first();
            let before = if is_last { usize::MAX } else { candidate.production };
            (can_cover && is_allowed).then_some(PassedOver {
                nonterminal: id,
                ending: candidate.production,
                before,
            })
        })
    }
}

/// Whether `candidate` ends where greed or precedence would rather go on.
pub fn is_last_resort(candidate: Candidate, productions: &[Production]) -> bool {
    candidate.ends && productions[candidate.production].last_resort != LastResort::No
}
