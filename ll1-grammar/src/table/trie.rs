//! Decides a cell that several productions contest, with as many tokens as its rule allows.
//!
//! FIRST_k and FOLLOW_k are never built whole. The candidates run side by side, a token at a time,
//! and only the sequences that still fit several of them grow a trie. For `#[lookahead(3)]`:
//!
//! ```text
//! s → NAME "." NAME "="      on NAME ─┬─ "." ─┬─ NAME   take 0
//!   | NAME "." "*"                    │       └─ "*"    take 1
//!   | NAME "("                        └─ "("            take 2
//! ```
//!
//! Where the tokens run out with several left, [`settle`] applies greed and soft keywords.

use ll1_runtime::tables::{Alternative, Decision, ForkId, Test};

use super::conflict::Clash;
use super::contest::{Candidate, settle};
use super::moves::{Moves, StateId};
use super::rows::{Edges, Fork};
use crate::plain::{LastResort, NonterminalId, Plain, Production};
use crate::sets::Sets;
use crate::token_set::TokenSet;
use crate::util::{HashMap, SortedMap, SortedSet, sort_by_key};
use crate::written::{AttributeId, TerminalId};

/// The most steps for all tries of a grammar. Past it, what is undecided counts as a conflict.
const WORK: usize = 500_000;
/// A cell of the runtime's table can name this many forks.
const FORKS: usize = 32_000;

pub struct Tries<'a> {
    plain: &'a Plain,
    soft: &'a [(TerminalId, TerminalId)],
    /// The terminals that a soft keyword may be read as.
    names: TokenSet,
    moves: Moves<'a>,
    forks: Vec<Fork>,
}

/// One way in which a candidate fits the tokens so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Run {
    candidate: Candidate,
    /// See [`Transition::is_guess`](super::moves::Transition::is_guess).
    is_guess: bool,
    state: StateId,
}

/// The trie of one cell, while it is built.
struct Trie<'a> {
    productions: &'a [Production],
    /// The contestants of the cell, the preferred first.
    preferred: Vec<Alternative>,
    /// The most tokens that it may look at.
    depth: usize,
    /// Those that lead to the node being built.
    tokens: Vec<TerminalId>,
    /// The nodes so far, by their depth and their runs.
    known: HashMap<(usize, Vec<Run>), Decision>,
    /// Whether some tokens would chain a non-associative operator.
    rejects: bool,
    used: &'a mut SortedSet<AttributeId>,
}

impl<'a> Tries<'a> {
    pub fn new(plain: &'a Plain, sets: &'a Sets, soft: &'a [(TerminalId, TerminalId)]) -> Self {
        let names = soft.iter().map(|&(_, name)| name).collect();
        Self { plain, soft, names, moves: Moves::new(plain, sets, WORK), forks: Vec::new() }
    }

    pub fn into_forks(self) -> Vec<Fork> {
        self.forks
    }

    /// What `token` decides between `candidates`, which are productions of `id`.
    pub fn decide(
        &mut self,
        id: NonterminalId,
        token: TerminalId,
        candidates: &[Candidate],
        used: &mut SortedSet<AttributeId>,
    ) -> Result<Decision, Clash> {
        let productions = &self.plain.nonterminals[id].productions;
        let clash = |candidates: Vec<Candidate>| Clash { candidates, tokens: vec![token] };
        let Some((depth, attribute)) = self.plain.nonterminals[id].options.lookahead else {
            let winner = settle(candidates, productions, used).map_err(clash)?.production;
            let rejects = productions[winner].rejects;
            return Ok(if rejects {
                Decision::Refuse
            } else {
                Decision::Take(alternative(winner))
            });
        };

        let runs = self.first_runs(id, token, candidates);
        if self.moves.work_left == 0 {
            return Err(clash(candidates.to_vec()));
        }
        let mut preferred = candidates.to_vec();
        sort_by_key(&mut preferred, |candidate| (candidate.as_names, candidate.ends));
        let mut trie = Trie {
            productions,
            preferred: preferred.iter().map(|it| alternative(it.production)).collect(),
            depth: depth.into(),
            tokens: vec![token],
            known: HashMap::default(),
            rejects: false,
            used,
        };
        let count = self.forks.len();
        let decision = match self.node(runs, &mut trie) {
            Ok(Decision::Fork(root)) => match self.forks[usize::from(root.0)].candidates[..] {
                // Whatever comes next, there is one winner, so there is no need to look.
                [only] if !trie.rejects => Ok(Decision::Take(only)),
                _ => {
                    trie.used.insert(attribute);
                    return Ok(Decision::Fork(root));
                }
            },
            Ok(decision) => Ok(decision),
            Err(candidates) => Err(Clash { candidates, tokens: trie.tokens }),
        };
        self.forks.truncate(count);
        decision
    }

    /// The runs of `candidates` after the first token.
    fn first_runs(
        &mut self,
        id: NonterminalId,
        token: TerminalId,
        candidates: &[Candidate],
    ) -> Vec<Run> {
        let name = self.soft.iter().find(|&&(keyword, _)| keyword == token).map(|&(_, name)| name);
        let mut runs = Vec::new();
        for &candidate in candidates {
            let production = &self.plain.nonterminals[id].productions[candidate.production];
            let ended = (production.last_resort == LastResort::ByPrecedence).then_some(id);
            let start = self.moves.start(id, candidate.production);
            for step in self.moves.from(start, ended).iter() {
                if step.terminal == token || Some(step.terminal) == name {
                    let as_names = if step.terminal == token { 0 } else { Candidate::name_bit(0) };
                    let candidate = Candidate { as_names, ..candidate };
                    runs.push(Run { candidate, is_guess: step.is_guess, state: step.next });
                }
            }
        }
        self.moves.spend(runs.len());
        normalised(runs)
    }

    /// What the tokens of `trie` decide, which `runs` fit. On a clash they are left as its witness.
    fn node(&mut self, runs: Vec<Run>, trie: &mut Trie<'_>) -> Result<Decision, Vec<Candidate>> {
        let mut candidates: Vec<Candidate> = runs.iter().map(|run| run.candidate).collect();
        candidates.dedup_by_key(|candidate| candidate.production);
        let is_last =
            trie.tokens.len() == trie.depth || trie.tokens.last() == Some(&TerminalId::END);
        if candidates.is_empty() {
            return Ok(Decision::Refuse);
        } else if candidates.len() == 1 || is_last {
            return self.leaf(&runs, &candidates, trie);
        }

        let key = (trie.tokens.len(), runs);
        if let Some(&decision) = trie.known.get(&key) {
            return Ok(decision);
        }
        let children = self.advance(&key.1, trie.tokens.len());
        if self.moves.work_left == 0 || self.forks.len() >= FORKS {
            return Err(candidates);
        }
        let mut edges = Edges::new();
        let mut winners = SortedSet::default();
        for (token, runs) in children {
            trie.tokens.push(token);
            let decision = self.node(runs, trie)?;
            trie.tokens.pop();
            match decision {
                Decision::Refuse => continue,
                Decision::Take(winner) => winners.extend([winner]),
                Decision::Fork(fork) => {
                    winners.extend(self.forks[usize::from(fork.0)].candidates.iter().copied());
                }
            }
            edges.push((token, decision));
        }
        let candidates = trie.preferred.iter().copied().filter(|it| winners.contains(it)).collect();
        let decision = self.fork(Fork { candidates, test: Test::NextToken(edges) });
        trie.known.insert(key, decision);
        Ok(decision)
    }

    /// The decision between `candidates`, when no further token is needed or allowed.
    fn leaf(
        &mut self,
        runs: &[Run],
        candidates: &[Candidate],
        trie: &mut Trie<'_>,
    ) -> Result<Decision, Vec<Candidate>> {
        let winner = settle(candidates, trie.productions, trie.used)?.production;
        let rejects = trie.productions[winner].rejects;
        trie.rejects |= rejects;
        let mut order = Vec::from_iter((!rejects).then_some(alternative(winner)));
        // If the winner only seems to fit, one of those that it has overruled may be right after all.
        let is_sure = runs.iter().any(|run| run.candidate.production == winner && !run.is_guess);
        if rejects || !is_sure {
            order.extend(trie.preferred.iter().filter(|other| {
                let other = usize::from(other.0);
                let production = &trie.productions[other];
                // To end instead would only leave the operator to a level where it does not belong.
                let is_way_round = production.last_resort == LastResort::ByPrecedence;
                other != winner
                    && !(production.rejects || is_way_round)
                    && candidates.iter().any(|candidate| candidate.production == other)
            }));
        }
        Ok(match order[..] {
            [only] => Decision::Take(only),
            _ => self.fork(Fork { candidates: order, test: Test::Stack }),
        })
    }

    fn fork(&mut self, fork: Fork) -> Decision {
        if fork.candidates.is_empty() {
            return Decision::Refuse;
        }
        // The leaves of one node are often alike.
        if fork.test != Test::Stack || self.forks.last() != Some(&fork) {
            self.forks.push(fork);
        }
        Decision::Fork(ForkId(self.forks.len() as u16 - 1))
    }

    /// For each token that can come `ahead` places on, the runs after it.
    fn advance(&mut self, runs: &[Run], ahead: usize) -> Vec<(TerminalId, Vec<Run>)> {
        let mut children = SortedMap::default();
        for run in runs {
            for step in self.moves.from(run.state, None).iter() {
                let keywords = if self.names.contains(step.terminal) { self.soft } else { &[] };
                if !self.moves.spend(1 + keywords.len()) {
                    return Vec::new();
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
        children.map(|(token, runs)| (token, normalised(runs))).collect()
    }
}

fn normalised(mut runs: Vec<Run>) -> Vec<Run> {
    sort_by_key(&mut runs, |&run| run);
    runs.dedup();
    runs
}

fn alternative(production: usize) -> Alternative {
    Alternative(production as u16)
}
