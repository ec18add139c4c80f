//! Decides a contested cell of a rule with `#[lookahead]` or `#[prefer_first]`.
//!
//! Such a cell is never a conflict, since the runtime can search. A search is slow, though, so this
//! does what it can beforehand, as far as a small budget goes:
//!
//! - It drops a candidate that another one *covers*. In `"if" e s ("else" s)?`, the option ends
//!   before `else` only so that an outer `if` can take it. That never makes an input valid which is
//!   not also valid with the inner `if`, so the table takes the option, and nothing is lost.
//! - It puts a trie before the search. With `NAME "=>" e` against `e`, only `NAME` followed by `=>`
//!   is the first.

use ll1_runtime::tables::{Alternative, Decision, Test};

use super::contest::Candidate;
use super::forks::Forks;
use super::moves::PassedOver;
use super::rows::{Edges, Fork};
use super::runs::{Run, Runner, candidates_of};
use crate::plain::{LastResort, NonterminalId, Plain, Production};
use crate::sets::Sets;
use crate::util::{HashMap, sort_by_key};
use crate::written::{Fixity, Grammar, TerminalId};

/// The most steps for all cells of a grammar. The second half is for covering alone.
const WORK: usize = 160_000;
/// For each try at the trie of one cell: the most tokens that it looks at, and its most steps.
const TRIES: [(usize, usize); 2] = [(4, 8_000), (2, 3_000)];
/// Each node of a trie is a row of the runtime's table. No trie is begun past so many cells.
const CELLS: usize = 30_000;

pub struct SearchCells<'a> {
    grammar: &'a Grammar,
    plain: &'a Plain,
    runner: Runner<'a>,
    /// The nodes of all tries so far.
    nodes: usize,
}

/// What the table holds for such a cell.
pub struct Plan {
    pub decision: Decision,
    /// Whether some tokens leave several candidates to the search.
    pub may_search: bool,
}

/// The trie of one cell, while it is built.
struct Guide<'a> {
    preferred: &'a [Alternative],
    forks: &'a mut Forks,
    /// The most tokens that it may look at.
    depth: usize,
    /// It is given up when the runner has only so many steps left.
    reserve: usize,
    known: HashMap<(usize, Vec<Run>), Decision>,
    may_search: bool,
}

impl<'a> SearchCells<'a> {
    pub fn new(
        grammar: &'a Grammar,
        plain: &'a Plain,
        sets: &'a Sets,
        soft: &'a [(TerminalId, TerminalId)],
    ) -> Self {
        Self { grammar, plain, runner: Runner::new(plain, sets, soft, WORK), nodes: 0 }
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
        let preferred: Vec<Alternative> = in_order.iter().map(|it| it.alternative()).collect();
        // Only a search can tell whether a token would chain a non-associative operator.
        let may_chain = in_order.len() < candidates.len();
        let runs = if may_chain { None } else { self.first_runs(id, token, candidates) };
        let Some(runs) = runs else {
            let search = Fork { candidates: preferred, test: Test::Search, overrules: false };
            return Some(Plan { decision: forks.add(search)?, may_search: true });
        };

        let count = forks.count();
        let has_room = self.nodes * self.grammar.terminals.len() < CELLS;
        let tries = TRIES.into_iter().filter(|_| has_room).chain([(1, 0)]);
        for (depth, work) in tries {
            let reserve = self.runner.work_left().saturating_sub(work).max(WORK / 2);
            let known = HashMap::default();
            let mut guide =
                Guide { preferred: &preferred, forks, depth, reserve, known, may_search: false };
            let decision = self.node(runs.clone(), 1, &mut guide);
            let may_search = guide.may_search;
            match decision.as_ref().map(|decision| (*decision, forks.candidates(decision))) {
                Some((_, &[only])) => {
                    forks.truncate(count);
                    return Some(Plan { decision: Decision::Take(only), may_search: false });
                }
                Some((decision, _)) => {
                    self.nodes += forks.count() - count;
                    return Some(Plan { decision, may_search });
                }
                None => forks.truncate(count),
            }
        }
        None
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

    /// What the `seen` tokens decide that `runs` fit. `None` if the trie is given up.
    fn node(&mut self, runs: Vec<Run>, seen: usize, guide: &mut Guide<'_>) -> Option<Decision> {
        let candidates = candidates_of(&runs);
        if let [only] = candidates[..] {
            return Some(Decision::Take(only.alternative()));
        }
        let key = (seen, runs);
        if let Some(&decision) = guide.known.get(&key) {
            return Some(decision);
        }
        let mut edges = Edges::new();
        if seen < guide.depth && !have_met(&key.1) {
            for (token, runs) in self.runner.advance(&key.1, seen, guide.reserve)? {
                let seen = if token == TerminalId::END { guide.depth } else { seen + 1 };
                edges.push((token, self.node(runs, seen, guide)?));
            }
        }
        let decision = if edges.iter().all(|&(_, decision)| guide.forks.is_search(decision)) {
            let mut preferred = guide.preferred.to_vec();
            preferred
                .retain(|&it| candidates.iter().any(|candidate| candidate.alternative() == it));
            guide.may_search = true;
            guide.forks.add(Fork { candidates: preferred, test: Test::Search, overrules: false })?
        } else {
            guide.forks.add_node(edges, guide.preferred, false)?
        };
        guide.known.insert(key, decision);
        Some(decision)
    }
}

/// Whether `candidate` ends where greed or precedence would rather go on.
pub fn is_last_resort(candidate: Candidate, productions: &[Production]) -> bool {
    candidate.ends && productions[candidate.production].last_resort != LastResort::No
}

/// Whether two candidates have come to the same state, after which no token can tell them apart.
fn have_met(runs: &[Run]) -> bool {
    let mut owners = HashMap::default();
    runs.iter().any(|run| {
        *owners.entry(run.state).or_insert(run.candidate.production) != run.candidate.production
    })
}
