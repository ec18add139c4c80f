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

use ll1_runtime::tables::{Alternative, Decision, Test};

use super::conflict::Clash;
use super::contest::{Candidate, Defeat, settle};
use super::forks::Forks;
use super::moves::PassedOver;
use super::rows::{Edges, Fork};
use super::runs::{Run, Runner, candidates_of};
use crate::plain::{LastResort, Nonterminal, NonterminalId, Plain};
use crate::sets::Sets;
use crate::util::{CollectVec, HashMap, PushAll, SortedSet, sort_by_key};
use crate::written::{AttributeId, TerminalId};

/// The most steps for all tries of a grammar. Past it, what is undecided counts as a conflict.
const WORK: usize = 500_000;

pub struct Tries<'a> {
    plain: &'a Plain,
    runner: Runner<'a>,
    pub defeats: Vec<Defeat>,
}

/// The trie of one cell, while it is built.
struct Trie<'a> {
    owner: (NonterminalId, &'a Nonterminal),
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
    defeats: Vec<Defeat>,
    forks: &'a mut Forks,
    used: &'a mut SortedSet<AttributeId>,
}

impl<'a> Tries<'a> {
    pub fn new(plain: &'a Plain, sets: &'a Sets, soft: &'a [(TerminalId, TerminalId)]) -> Self {
        Self { plain, runner: Runner::new(plain, sets, soft, WORK), defeats: Vec::new() }
    }

    /// The steps that it has taken.
    pub fn steps(&self) -> usize {
        WORK - self.runner.work_left()
    }

    /// What up to `depth` tokens, from `token` on, decide between `candidates`, which are productions
    /// of `id`.
    pub fn decide(
        &mut self,
        (id, token): (NonterminalId, TerminalId),
        candidates: &[Candidate],
        depth: u8,
        forks: &mut Forks,
        used: &mut SortedSet<AttributeId>,
    ) -> Result<Decision, Clash> {
        let nonterminal = &self.plain.nonterminals[id];
        let productions = &nonterminal.productions;
        let clash = |candidates: Vec<Candidate>| Clash { candidates, tokens: vec![token] };
        if depth == 1 {
            let winner = settle(candidates, productions, used).map_err(clash)?;
            self.defeats.push_all(Defeat::all((id, nonterminal), winner, candidates, &[token]));
            let rejects = productions[winner.production].rejects;
            return Ok(if rejects {
                Decision::Refuse
            } else {
                Decision::Take(winner.alternative())
            });
        }

        let runs = self.runner.start(id, token, candidates, |Candidate { production, .. }| {
            let passed = PassedOver { nonterminal: id, ending: production, before: usize::MAX };
            (productions[production].last_resort == LastResort::ByPrecedence).then_some(passed)
        });
        let runs = runs.ok_or_else(|| clash(candidates.to_vec()))?;
        let mut preferred = candidates.to_vec();
        sort_by_key(&mut preferred, |candidate| (candidate.as_names, candidate.ends));
        let count = forks.count();
        let mut trie = Trie {
            owner: (id, nonterminal),
            preferred: preferred.into_iter().map(Candidate::alternative).collect_vec(),
            depth: depth.into(),
            tokens: vec![token],
            known: HashMap::default(),
            rejects: false,
            defeats: Vec::new(),
            forks,
            used,
        };
        let root = self.node(runs, &mut trie);
        if root.is_ok() {
            self.defeats.append(&mut trie.defeats);
        }
        let outcome = match root {
            Ok(decision) => match *trie.forks.candidates(&decision) {
                // Whatever comes next, there is one winner, so there is no need to look.
                [only] if !trie.rejects => Ok(Decision::Take(only)),
                _ => return Ok(decision),
            },
            Err(candidates) => Err(Clash { candidates, tokens: trie.tokens }),
        };
        forks.truncate(count);
        outcome
    }

    /// What the tokens of `trie` decide, which `runs` fit. On a clash they are left as its witness.
    fn node(&mut self, runs: Vec<Run>, trie: &mut Trie<'_>) -> Result<Decision, Vec<Candidate>> {
        let candidates = candidates_of(&runs);
        let is_last =
            trie.tokens.len() == trie.depth || trie.tokens.last() == Some(&TerminalId::END);
        if candidates.is_empty() {
            return Ok(Decision::Refuse);
        } else if candidates.len() == 1 || is_last {
            return trie.leaf(&runs, candidates);
        }

        let key = (trie.tokens.len(), runs);
        if let Some(&decision) = trie.known.get(&key) {
            return Ok(decision);
        }
        let Some(children) = self.runner.advance(&key.1, trie.tokens.len(), 0) else {
            return Err(candidates);
        };
        let mut edges = Edges::new();
        for (token, runs) in children {
            trie.tokens.push(token);
            edges.push((token, self.node(runs, trie)?));
            trie.tokens.pop();
        }
        let decision = trie.forks.add_node(edges, &trie.preferred).ok_or(candidates)?;
        trie.known.insert(key, decision);
        Ok(decision)
    }
}

impl Trie<'_> {
    /// The decision between `candidates`, when no further token is needed or allowed.
    fn leaf(
        &mut self,
        runs: &[Run],
        candidates: Vec<Candidate>,
    ) -> Result<Decision, Vec<Candidate>> {
        let productions = &self.owner.1.productions;
        let winner = settle(&candidates, productions, self.used)?;
        self.defeats.push_all(Defeat::all(self.owner, winner, &candidates, &self.tokens));
        let rejects = productions[winner.production].rejects;
        self.rejects |= rejects;
        let mut order = Vec::from_iter((!rejects).then_some(winner.alternative()));
        // If the winner only seems to fit, one of those that it has overruled may be right after all.
        let is_sure =
            runs.iter().any(|run| run.candidate.production == winner.production && !run.is_guess);
        if rejects || !is_sure {
            order.push_all(self.preferred.iter().copied().filter(|&other| {
                let production = &productions[usize::from(other.0)];
                // To end instead would only leave the operator to a level where it does not belong.
                let is_way_round = production.last_resort == LastResort::ByPrecedence;
                other != winner.alternative()
                    && !(production.rejects || is_way_round)
                    && candidates.iter().any(|candidate| candidate.alternative() == other)
            }));
        }
        match order[..] {
            [only] => Ok(Decision::Take(only)),
            _ => self
                .forks
                .add(Fork { candidates: order, test: Test::Stack, overrules: true })
                .ok_or(candidates),
        }
    }
}
