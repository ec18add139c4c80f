//! Fills the table as the textbook does, and lets the attributes settle the cells that get several
//! productions.

use ll1_runtime::tables::{Alternative, Decision};

use super::conflict::{Conflict, ConflictKind};
use super::contest::Candidate;
use super::rows::{Overruled, Row, Table};
use super::trie::Tries;
use crate::plain::{NonterminalId, Plain};
use crate::sets::{Reach, Sets};
use crate::token_set::TokenSet;
use crate::util::SortedSet;
use crate::written::{AttributeId, Grammar, TerminalId};

struct TableBuilder<'a> {
    plain: &'a Plain,
    sets: &'a Sets,
    /// Each soft keyword, with the token that it may also be.
    soft: &'a [(TerminalId, TerminalId)],
    tries: Tries<'a>,
    used: &'a mut SortedSet<AttributeId>,
    table: Table,
}

/// The tokens on which the textbook would take one production.
struct Prediction {
    first: TokenSet,
    /// With FOLLOW, if the production is the one that matches nothing.
    exact: TokenSet,
    /// With the soft keywords that will do for a name among those.
    all: TokenSet,
}

impl Table {
    /// Adds to `used` each attribute that settles something.
    pub fn new(
        grammar: &Grammar,
        plain: &Plain,
        sets: &Sets,
        used: &mut SortedSet<AttributeId>,
    ) -> Self {
        let soft = grammar.soft_keywords();
        let table = Self { rows: plain.nonterminals.map(|_| Row::default()), ..Self::default() };
        let tries = Tries::new(plain, sets, &soft);
        let mut builder = TableBuilder { plain, sets, soft: &soft, tries, used, table };
        for id in plain.nonterminals.ids().filter(|&id| sets.reach[id] != Reach::Nothing) {
            builder.row(id);
        }
        Self { forks: builder.tries.into_forks(), ..builder.table }
    }
}

impl TableBuilder<'_> {
    fn row(&mut self, id: NonterminalId) {
        let productions = &self.plain.nonterminals[id].productions;
        let empty: Vec<usize> = (0..productions.len())
            .filter(|&index| self.sets.all_nullable(&productions[index].symbols))
            .collect();
        let mut conflicts = Vec::new();
        if empty.len() > 1 {
            conflicts.push(Conflict {
                nonterminal: id,
                kind: ConflictKind::Empty,
                productions: empty.clone(),
                tokens: self.sets.follow[id].clone(),
                rivals: empty.clone(),
                witness: Vec::new(),
            });
        }

        let predictions: Vec<Prediction> = (0..productions.len())
            .map(|index| self.prediction(id, index, empty.first() == Some(&index)))
            .collect();
        let mut seen = TokenSet::default();
        let mut contested = TokenSet::default();
        for prediction in &predictions {
            contested.add(&seen.intersection(&prediction.all));
            seen.add(&prediction.all);
        }
        for (prediction, production) in predictions.iter().zip(productions) {
            self.table.rows[id].predicts.push(match production.rejects {
                true => TokenSet::default(),
                false => prediction.all.without(&contested),
            });
        }
        for token in contested.iter() {
            let candidates = self.candidates(&predictions, token);
            match self.tries.decide(id, token, &candidates, self.used) {
                Ok(decision) => self.fill(id, token, decision, &candidates),
                Err(clash) => clash.record(id, &mut conflicts),
            }
        }
        self.table.conflicts.extend(conflicts);
    }

    fn prediction(&self, id: NonterminalId, production: usize, ends: bool) -> Prediction {
        let first =
            self.sets.first_of(&self.plain.nonterminals[id].productions[production].symbols);
        let mut exact = first.clone();
        if ends {
            exact.add(&self.sets.follow[id]);
        }
        let mut all = exact.clone();
        for &(keyword, name) in self.soft {
            if exact.contains(name) {
                all.insert(keyword);
            }
        }
        Prediction { first, exact, all }
    }

    fn candidates(&self, predictions: &[Prediction], token: TerminalId) -> Vec<Candidate> {
        let name = self.soft.iter().find(|&&(keyword, _)| keyword == token).map(|&(_, name)| name);
        let fitting = predictions.iter().enumerate().filter(|(_, it)| it.all.contains(token));
        let candidates = fitting.map(|(production, prediction)| {
            let read_as = name.filter(|_| !prediction.exact.contains(token));
            Candidate {
                production,
                as_names: read_as.map_or(0, |_| Candidate::name_bit(0)),
                ends: !prediction.first.contains(read_as.unwrap_or(token)),
            }
        });
        candidates.collect()
    }

    /// Enters the outcome of a contest between `candidates`.
    fn fill(
        &mut self,
        id: NonterminalId,
        token: TerminalId,
        decision: Decision,
        candidates: &[Candidate],
    ) {
        let row = &mut self.table.rows[id];
        match decision {
            Decision::Fork(fork) => return row.forks.push((token, fork)),
            Decision::Take(winner) => row.predicts[usize::from(winner.0)].insert(token),
            Decision::Refuse => {}
        }
        for &Candidate { production, as_names, ends } in candidates {
            let last_resort = self.plain.nonterminals[id].productions[production].last_resort;
            let has_lost = decision != Decision::Take(Alternative(production as u16));
            if has_lost && ends && as_names == 0 && last_resort.attribute().is_some() {
                self.table.overruled.insert(Overruled { nonterminal: id, production, token });
            }
        }
    }
}
