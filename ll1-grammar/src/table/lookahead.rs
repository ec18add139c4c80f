//! Strong LL(k) for the cells that one token leaves undecided.
//!
//! FIRST_k and FOLLOW_k are never built whole. The rivals are run side by side, a token at a time,
//! and only the sequences that still fit several of them grow the trie.

use std::rc::Rc;

use ll1_runtime::tables::{ForkId, Verdict};

use super::Fork;
use super::rivalry::{Candidate, settle};
use crate::plain::{BranchKind, NonterminalId, Plain, Position, Production, Role, Symbol};
use crate::sets::Sets;
use crate::token_set::TokenSet;
use crate::util::{
    HashMap, HashSet, IndexVec, Interner, SortedMap, SortedSet, indices, sort_by_key,
};
use crate::written::{AttributeId, TerminalId};

/// The most steps for all tries of a grammar. Past it, what is undecided counts as a conflict.
const WORK: usize = 500_000;
/// A cell of the runtime's table can name this many forks.
const FORKS: usize = 32_000;

pub enum Decision {
    /// Whatever comes next, this production wins.
    Always(usize),
    Fork(ForkId),
    /// These rivals all fit these tokens.
    Clash(Vec<Candidate>, Vec<TerminalId>),
}

pub struct Lookahead<'a> {
    plain: &'a Plain,
    sets: &'a Sets,
    soft: &'a [(TerminalId, TerminalId)],
    /// The terminals that a soft keyword may be read as.
    names: TokenSet,
    /// Where each nonterminal is used; filled when first needed.
    uses: IndexVec<NonterminalId, Vec<Position>>,
    frames: Interner<FrameId, Frame>,
    moves: HashMap<(FrameId, Option<NonterminalId>), Rc<[Move]>>,
    forks: Vec<Fork>,
    work: usize,
}

indices! {
    FrameId;
}

/// What remains to be matched.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Frame {
    At(Position, FrameId),
    /// Anything that can follow the nonterminal anywhere.
    After(NonterminalId),
}

#[derive(Clone, Copy)]
struct Move {
    terminal: TerminalId,
    next: FrameId,
    /// Whether the terminal may not fit where the parser really is: it comes from FOLLOW, or after
    /// a place where greed or a non-associative operator may keep the parser from ending.
    is_guess: bool,
}

/// One way in which a candidate fits the tokens so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Run {
    candidate: Candidate,
    is_guess: bool,
    frame: FrameId,
}

/// The trie of one cell, while it is built.
struct Trie<'a> {
    nonterminal: NonterminalId,
    depth: usize,
    tokens: Vec<TerminalId>,
    known: HashMap<(usize, Vec<Run>), Verdict>,
    winners: SortedSet<usize>,
    used: &'a mut SortedSet<AttributeId>,
}

impl<'a> Lookahead<'a> {
    pub fn new(plain: &'a Plain, sets: &'a Sets, soft: &'a [(TerminalId, TerminalId)]) -> Self {
        let (uses, frames, moves, forks) = Default::default();
        let names = soft.iter().map(|&(_, name)| name).collect();
        Self { plain, sets, soft, names, uses, frames, moves, forks, work: 0 }
    }

    pub fn into_forks(self) -> Vec<Fork> {
        self.forks
    }

    pub fn decide(
        &mut self,
        nonterminal: NonterminalId,
        token: TerminalId,
        candidates: &[Candidate],
        depth: u8,
        used: &mut SortedSet<AttributeId>,
    ) -> Decision {
        if self.work > WORK {
            return Decision::Clash(candidates.to_vec(), vec![token]);
        }
        let after = self.frames.intern(Frame::After(nonterminal));
        let start = |&candidate: &Candidate| {
            let frame = self.frames.intern(Frame::At(
                Position { nonterminal, production: candidate.production, index: 0 },
                after,
            ));
            Run { candidate: Candidate { as_names: 0, ..candidate }, is_guess: false, frame }
        };
        let runs: Vec<Run> = candidates.iter().map(start).collect();
        let tail =
            Some(nonterminal).filter(|&id| self.plain.nonterminals[id].role == Role::Tighter);
        let runs = self
            .advance(&runs, 0, tail)
            .into_iter()
            .find(|branch| branch.0 == token)
            .map_or(Vec::new(), |branch| branch.1);
        let (known, winners, count) = (HashMap::default(), SortedSet::default(), self.forks.len());
        let mut trie =
            Trie { nonterminal, depth: depth.into(), tokens: vec![token], known, winners, used };
        let verdict =
            if self.work > WORK { Err(candidates.to_vec()) } else { self.verdict(runs, &mut trie) };
        if let (Ok(Verdict::Look(root)), 2..) = (&verdict, trie.winners.len()) {
            let productions = &self.plain.nonterminals[nonterminal].productions;
            let mut preferred = candidates.to_vec();
            preferred.retain(|candidate| !productions[candidate.production].rejects);
            sort_by_key(&mut preferred, |candidate| (candidate.as_names, candidate.ends));
            self.forks[usize::from(root.0)].candidates =
                preferred.iter().map(|candidate| candidate.production as u16).collect();
            return Decision::Fork(*root);
        }
        self.forks.truncate(count);
        match verdict {
            Ok(_) => Decision::Always(trie.winners.pop().unwrap_or(candidates[0].production)),
            Err(rivals) => Decision::Clash(rivals, trie.tokens),
        }
    }

    /// What the tokens of `trie` tell, which `runs` fit. On a clash they are left as its witness.
    fn verdict(&mut self, runs: Vec<Run>, trie: &mut Trie<'_>) -> Result<Verdict, Vec<Candidate>> {
        let mut candidates: Vec<Candidate> = runs.iter().map(|run| run.candidate).collect();
        candidates.dedup_by_key(|candidate| candidate.production);
        let is_last =
            trie.tokens.len() == trie.depth || trie.tokens.last() == Some(&TerminalId::END);
        if candidates.len() == 1 || is_last {
            let productions = &self.plain.nonterminals[trie.nonterminal].productions;
            let winner = settle(&candidates, productions, trie.used)?.production;
            trie.winners.insert(winner);
            // To fall back from an operator would only leave it to a level where it does not belong.
            let is_sure = self.plain.nonterminals[trie.nonterminal].role == Role::Tighter
                && winner + 1 < productions.len()
                || runs.iter().any(|run| run.candidate.production == winner && !run.is_guess);
            // Where the winner does not fit after all, the runtime falls back on its rivals.
            let rivals = candidates.iter().map(|candidate| candidate.production);
            trie.winners.extend(rivals.filter(|_| !is_sure));
            return Ok(match (productions[winner].rejects, is_sure) {
                (true, _) => Verdict::Reject(productions.len() as u16 - 1),
                (false, true) => Verdict::Take(winner as u16),
                (false, false) => Verdict::Verify(winner as u16),
            });
        }

        let key = (trie.tokens.len(), runs);
        if let Some(&verdict) = trie.known.get(&key) {
            return Ok(verdict);
        }
        let (branches, mut edges) = (self.advance(&key.1, key.0, None), Vec::new());
        if self.work > WORK || self.forks.len() >= FORKS {
            return Err(candidates);
        }
        for (token, runs) in branches {
            trie.tokens.push(token);
            edges.push((token, self.verdict(runs, trie)?));
            trie.tokens.pop();
        }
        self.forks.push(Fork { edges, candidates: Vec::new() });
        let verdict = Verdict::Look(ForkId(self.forks.len() as u16 - 1));
        trie.known.insert(key, verdict);
        Ok(verdict)
    }

    /// For each token that can come `ahead` places on, the sorted runs after it.
    fn advance(
        &mut self,
        runs: &[Run],
        ahead: usize,
        tail: Option<NonterminalId>,
    ) -> Vec<(TerminalId, Vec<Run>)> {
        let mut branches = SortedMap::default();
        for run in runs {
            if self.work > WORK {
                break;
            }
            for step in self.moves(run.frame, tail.filter(|_| run.candidate.ends)).iter() {
                self.work += 1;
                let mut next =
                    Run { is_guess: run.is_guess || step.is_guess, frame: step.next, ..*run };
                branches.get_or(step.terminal, Vec::new).push(next);
                next.candidate.as_names |= 0x80 >> ahead;
                let keywords = if self.names.contains(step.terminal) { self.soft } else { &[] };
                self.work += keywords.len();
                for (keyword, _) in keywords.iter().filter(|pair| pair.1 == step.terminal) {
                    branches.get_or(*keyword, Vec::new).push(next);
                }
            }
        }
        let mut branches = branches.into_entries();
        for (_, runs) in &mut branches {
            sort_by_key(runs, |&run| run);
            runs.dedup();
        }
        branches
    }

    /// The terminals that `start` can match next. If the operators' `tail` has just ended, they do
    /// not start one of its own operators: it would have taken that, or refused it.
    fn moves(&mut self, start: FrameId, tail: Option<NonterminalId>) -> Rc<[Move]> {
        if let Some(moves) = self.moves.get(&(start, tail)) {
            return moves.clone();
        }
        let own = tail.map_or(&[][..], |tail| &self.plain.nonterminals[tail].productions);
        let is_possible = |production: &Production| {
            let arm = production.branches.first().filter(|branch| branch.kind == BranchKind::Arm);
            !production.rejects
                && (arm.is_none() || own.iter().all(|own| own.branches.first() != arm))
        };
        let (mut moves, mut seen, mut open) =
            (Vec::new(), HashSet::default(), vec![(start, false)]);
        while let Some((frame, is_guess)) = open.pop().filter(|_| self.work <= WORK) {
            self.work += 1;
            if !seen.insert((frame, is_guess)) {
                continue;
            }
            match self.frames[frame] {
                Frame::After(id) => {
                    if self.plain.starts.contains(&id) {
                        moves.push(Move { terminal: TerminalId::END, next: frame, is_guess: true });
                    }
                    for Position { nonterminal: outer, production, index } in self.uses_of(id) {
                        let after = self.frames.intern(Frame::After(outer));
                        open.push((
                            self.frame(
                                Position { nonterminal: outer, production, index: index + 1 },
                                after,
                            ),
                            true,
                        ));
                    }
                }
                Frame::At(Position { nonterminal: id, production, index }, parent) => {
                    let next = self
                        .frame(Position { nonterminal: id, production, index: index + 1 }, parent);
                    match self.plain.nonterminals[id].productions[production].symbols.get(index) {
                        Some(&Symbol::Terminal(terminal, _)) => {
                            moves.push(Move { terminal, next, is_guess })
                        }
                        Some(&Symbol::Nonterminal(inner)) => {
                            let productions = &self.plain.nonterminals[inner].productions;
                            let rejects = productions.iter().any(|production| production.rejects);
                            for (index, production) in productions
                                .iter()
                                .enumerate()
                                .filter(|(_, production)| is_possible(production))
                            {
                                let may_lose = (rejects
                                    || production.last_resort.attribute().is_some())
                                    && self.sets.all_nullable(&production.symbols);
                                open.push((
                                    self.frame(
                                        Position {
                                            nonterminal: inner,
                                            production: index,
                                            index: 0,
                                        },
                                        next,
                                    ),
                                    is_guess || may_lose,
                                ));
                            }
                        }
                        _ => open.push((next, is_guess)),
                    }
                }
            }
        }
        self.moves.entry((start, tail)).or_insert(moves.into()).clone()
    }

    /// The frame for `position`, past any marks; `parent` if the production ends there.
    fn frame(
        &mut self,
        Position { nonterminal: id, production, index }: Position,
        parent: FrameId,
    ) -> FrameId {
        let symbols = self.plain.nonterminals[id].productions[production].symbols.iter();
        match symbols.skip(index).position(|symbol| !symbol.is_mark()) {
            Some(marks) => self.frames.intern(Frame::At(
                Position { nonterminal: id, production, index: index + marks },
                parent,
            )),
            None => parent,
        }
    }

    fn uses_of(&mut self, id: NonterminalId) -> Vec<Position> {
        if self.uses.is_empty() {
            self.uses = self.sets.occurrences(self.plain);
        }
        self.uses[id].clone()
    }
}
