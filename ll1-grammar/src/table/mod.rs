//! Plain productions → the prediction table, and its conflicts.
//!
//! After this pass each token predicts at most one production of each nonterminal, or leads to a
//! lookahead trie that picks one.

mod dead;
mod lookahead;
mod rivalry;

use ll1_runtime::tables::{ForkId, Verdict};

pub use dead::dead_branches;
use lookahead::{Decision, Lookahead};
use rivalry::{Candidate, settle};

use crate::plain::{NonterminalId, Plain, Production, Role};
use crate::sets::{Reach, Sets};
use crate::token_set::TokenSet;
use crate::util::{IndexVec, SortedMap, SortedSet, sort_by_key};
use crate::written::{AttributeId, Grammar, RuleId, TerminalId};

#[derive(Default)]
pub struct Table {
    pub rows: IndexVec<NonterminalId, Row>,
    /// The nodes of all lookahead tries, by [`ForkId`].
    pub forks: Vec<Fork>,
    pub conflicts: Vec<Conflict>,
    /// The productions that `#[greedy]` overrules, each with the token on which it does.
    pub overruled: SortedSet<(NonterminalId, usize, TerminalId)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Row {
    /// For each production, the tokens that predict it.
    pub predicts: Vec<TokenSet>,
    /// The tokens after which more are needed.
    pub forks: Vec<(TerminalId, ForkId)>,
}

#[derive(Clone, Debug, Default)]
pub struct Fork {
    /// What each next token tells, in the order of the tokens.
    pub edges: Vec<(TerminalId, Verdict)>,
    /// At the root of a trie: the productions that compete, the preferred first.
    pub candidates: Vec<u16>,
}

/// Productions of one nonterminal that nothing tells apart.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub nonterminal: NonterminalId,
    pub kind: ConflictKind,
    /// All the productions involved.
    pub productions: Vec<usize>,
    /// All the tokens on which some of them clash.
    pub tokens: TokenSet,
    /// Those that clash on `witness`. In a FIRST/FOLLOW conflict, the last is the one that ends.
    pub rivals: Vec<usize>,
    /// One token, or as many as `#[lookahead]` looked at in vain. None for two empty productions.
    pub witness: Vec<TerminalId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ConflictKind {
    FirstFirst,
    FirstFollow,
    /// Several productions can match nothing.
    Empty,
}

impl Table {
    pub fn new(
        grammar: &Grammar,
        plain: &Plain,
        sets: &Sets,
        used: &mut SortedSet<AttributeId>,
    ) -> Self {
        let soft = grammar.soft_keywords();
        let table = Self { rows: plain.nonterminals.map(|_| Row::default()), ..Self::default() };
        let lookahead = Lookahead::new(plain, sets, &soft);
        let mut builder = Builder {
            plain,
            sets,
            soft: &soft,
            lookahead,
            used,
            table,
            undecided_operators: SortedMap::default(),
        };
        let reached = plain.nonterminals.ids().filter(|&id| sets.reach[id] != Reach::Nothing);
        let (tighter, others): (Vec<_>, Vec<_>) =
            reached.partition(|&id| plain.nonterminals[id].role == Role::Tighter);
        others.into_iter().chain(tighter).for_each(|id| builder.row(id));
        Self { forks: builder.lookahead.into_forks(), ..builder.table }
    }
}

struct Builder<'a> {
    plain: &'a Plain,
    sets: &'a Sets,
    soft: &'a [(TerminalId, TerminalId)],
    lookahead: Lookahead<'a>,
    used: &'a mut SortedSet<AttributeId>,
    table: Table,
    /// The operators of each rule that need lookahead at its outermost level, and so at all.
    undecided_operators: SortedMap<RuleId, TokenSet>,
}

impl Builder<'_> {
    fn row(&mut self, id: NonterminalId) {
        let (productions, follow) =
            (&self.plain.nonterminals[id].productions, &self.sets.follow[id]);
        let firsts: Vec<TokenSet> =
            productions.iter().map(|production| self.sets.first_of(&production.symbols)).collect();
        let empty: Vec<usize> = (0..productions.len())
            .filter(|&index| self.sets.all_nullable(&productions[index].symbols))
            .collect();
        let mut conflicts = Vec::new();
        if empty.len() > 1 {
            let (productions, rivals, tokens) = (empty.clone(), empty.clone(), follow.clone());
            conflicts.push(Conflict {
                nonterminal: id,
                kind: ConflictKind::Empty,
                productions,
                tokens,
                rivals,
                witness: Vec::new(),
            });
        }

        let mut exact = firsts.clone();
        if let Some(&index) = empty.first() {
            exact[index].add(follow);
        }
        let mut predicts = exact.clone();
        let (mut seen, mut contested) = (TokenSet::default(), TokenSet::default());
        for predict in &mut predicts {
            let as_names: TokenSet = self
                .soft
                .iter()
                .filter(|(_, name)| predict.contains(*name))
                .map(|&(keyword, _)| keyword)
                .collect();
            predict.add(&as_names);
            contested.add(&seen.intersection(predict));
            seen.add(predict);
        }

        let predicted = |(predict, production): (&TokenSet, &Production)| {
            if production.rejects { TokenSet::default() } else { predict.without(&contested) }
        };
        self.table.rows[id].predicts = predicts.iter().zip(productions).map(predicted).collect();
        for token in contested.iter() {
            let name = self.soft.iter().find(|pair| pair.0 == token).map_or(token, |pair| pair.1);
            let candidates = (0..productions.len())
                .filter(|&index| predicts[index].contains(token))
                .map(|production| {
                    let as_name = !exact[production].contains(token);
                    let ends = !firsts[production].contains(if as_name { name } else { token });
                    Candidate { production, as_names: u8::from(as_name) << 7, ends }
                });
            if let Some((rivals, witness)) = self.cell(id, token, &candidates.collect::<Vec<_>>()) {
                add_clash(&mut conflicts, id, &rivals, witness);
            }
        }
        self.table.conflicts.extend(conflicts);
    }

    /// Fills the cell for which several `candidates` compete, or returns those that clash.
    fn cell(
        &mut self,
        id: NonterminalId,
        token: TerminalId,
        candidates: &[Candidate],
    ) -> Option<(Vec<Candidate>, Vec<TerminalId>)> {
        let nonterminal = &self.plain.nonterminals[id];
        let is_undecided = || {
            self.undecided_operators
                .get(&nonterminal.rule)
                .is_some_and(|tokens| tokens.contains(token))
        };
        let winner = match nonterminal
            .options
            .lookahead
            .filter(|_| nonterminal.role != Role::Tighter || is_undecided())
        {
            Some((depth, attribute)) => {
                match self.lookahead.decide(id, token, candidates, depth, self.used) {
                    Decision::Always(winner) => winner,
                    Decision::Fork(fork) => {
                        if nonterminal.role == Role::Operators {
                            self.undecided_operators
                                .get_or(nonterminal.rule, TokenSet::default)
                                .insert(token);
                        }
                        self.used.insert(attribute);
                        self.table.rows[id].forks.push((token, fork));
                        return None;
                    }
                    Decision::Clash(rivals, witness) => return Some((rivals, witness)),
                }
            }
            None => match settle(candidates, &nonterminal.productions, self.used) {
                Ok(winner) => winner.production,
                Err(rivals) => return Some((rivals, vec![token])),
            },
        };
        if !nonterminal.productions[winner].rejects {
            self.table.rows[id].predicts[winner].insert(token);
        }
        let losers = candidates.iter().filter(|candidate| {
            candidate.ends && candidate.production != winner && candidate.as_names == 0
        });
        let overruled = losers.filter(|loser| {
            nonterminal.productions[loser.production].last_resort.attribute().is_some()
        });
        self.table.overruled.extend(overruled.map(|loser| (id, loser.production, token)));
        None
    }
}

/// Records that `rivals` clash. Clashes of one kind that share a production have one cause.
fn add_clash(
    conflicts: &mut Vec<Conflict>,
    nonterminal: NonterminalId,
    rivals: &[Candidate],
    witness: Vec<TerminalId>,
) {
    let (ending, going): (Vec<&Candidate>, Vec<_>) = rivals.iter().partition(|rival| rival.ends);
    let going: Vec<usize> = going.iter().map(|rival| rival.production).collect();
    let among_going = (going.len() > 1).then(|| (ConflictKind::FirstFirst, going.clone()));
    let with_ending =
        ending.first().map(|end| (ConflictKind::FirstFollow, vec![going[0], end.production]));
    for (kind, rivals) in among_going.into_iter().chain(with_ending) {
        let (productions, tokens) = (rivals.clone(), witness[..1].iter().copied().collect());
        let mut conflict = Conflict {
            nonterminal,
            kind,
            productions,
            tokens,
            rivals: rivals.clone(),
            witness: witness.clone(),
        };
        let is_related = |other: &mut Conflict| {
            other.kind == kind
                && other.productions.iter().any(|production| rivals.contains(production))
        };
        for other in conflicts.extract_if(.., is_related) {
            conflict.productions.extend(other.productions);
            conflict.tokens.add(&other.tokens);
            if other.rivals.len() >= conflict.rivals.len() {
                (conflict.rivals, conflict.witness) = (other.rivals, other.witness);
            }
        }
        sort_by_key(&mut conflict.productions, |&production| production);
        conflict.productions.dedup();
        conflicts.push(conflict);
    }
}
