//! Fills the table as the textbook does, and lets the attributes settle the cells that get several
//! productions.

use ll1_runtime::tables::{Alternative, Decision};

use super::conflict::{Clash, Conflict, ConflictKind};
use super::contest::Candidate;
use super::forks::Forks;
use super::rows::{Overruled, Row, Table};
use super::search::{SearchCells, is_last_resort};
use super::trie::Tries;
use crate::plain::{Continuation, LastResort, NonterminalId, Plain, Role};
use crate::sets::{Reach, Sets};
use crate::token_set::TokenSet;
use crate::util::{CollectVec, IndexVec, PushAll, SortedSet};
use crate::written::{AttributeId, Grammar, RuleId, TerminalId};

/// What each production in a contested cell costs, before any further token is looked at.
const STEPS_PER_CANDIDATE: usize = 2;

struct TableBuilder<'a> {
    plain: &'a Plain,
    sets: &'a Sets,
    /// Each soft keyword, with the token that it may also be.
    soft: &'a [(TerminalId, TerminalId)],
    tries: Tries<'a>,
    searches: SearchCells<'a>,
    forks: Forks,
    /// For each rule, the tokens before which an operand may have to end though it could go on.
    undecided_operators: IndexVec<RuleId, TokenSet>,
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
        let mut builder = TableBuilder {
            plain,
            sets,
            soft: &soft,
            tries: Tries::new(plain, sets, &soft),
            searches: SearchCells::new(grammar, plain, sets, &soft),
            forks: Forks::default(),
            undecided_operators: grammar.rules.map(|_| TokenSet::default()),
            used,
            table,
        };
        let reached =
            || plain.nonterminals.entries().filter(|&(id, _)| sets.reach[id] != Reach::Nothing);
        for (id, nonterminal) in reached() {
            if nonterminal.role == Role::Operators && nonterminal.options.search.is_some() {
                let contested = contested(&builder.predictions(id));
                builder.undecided_operators[nonterminal.rule].add(&contested);
            }
        }
        // An operand may also have to end before an operator so that its own arm can go on.
        for &Continuation { part, rule } in &plain.continuations {
            builder.undecided_operators[rule].add(&sets.first[part].clone().with_keywords(&soft));
        }
        reached().for_each(|(id, _)| builder.row(id));
        builder.table.steps += builder.tries.steps() + builder.searches.steps();
        // What an operand takes from its own arm is among the conflicts, until greed settles those.
        if !builder.table.conflicts.is_empty() {
            let is_greedy = |it: &Overruled| {
                let productions = &plain.nonterminals[it.nonterminal].productions;
                productions[it.production].last_resort != LastResort::ByPrecedence
            };
            builder.table.overruled =
                builder.table.overruled.into_iter().filter(is_greedy).collect();
        }
        Self { forks: builder.forks.into_vec(), defeats: builder.tries.defeats, ..builder.table }
    }
}

impl TableBuilder<'_> {
    fn row(&mut self, id: NonterminalId) {
        let productions = &self.plain.nonterminals[id].productions;
        let empty: Vec<usize> = (0..productions.len())
            .filter(|&index| self.sets.all_nullable(&productions[index].symbols))
            .collect_vec();
        let mut conflicts = Vec::new();
        let mut searched = Vec::new();
        let options = self.plain.nonterminals[id].options;
        if empty.len() > 1 && options.prefers_first() {
            self.used.extend(options.search.map(|(_, attribute)| attribute));
        } else if empty.len() > 1 {
            conflicts.push(Conflict {
                nonterminal: id,
                kind: ConflictKind::Empty,
                productions: empty.clone(),
                tokens: self.sets.follow[id].clone(),
                rivals: empty.clone(),
                witness: Vec::new(),
            });
        }

        let predictions = self.predictions(id);
        let contested = contested(&predictions);
        for (prediction, production) in predictions.iter().zip(productions) {
            self.table.rows[id].predicts.push(match production.rejects {
                true => TokenSet::default(),
                false => prediction.all.without(&contested),
            });
        }
        for token in contested.iter() {
            let candidates = self.candidates(&predictions, token);
            self.table.steps += STEPS_PER_CANDIDATE * candidates.len() + predictions.len() / 8;
            match self.decide(id, token, &candidates, &mut searched) {
                Ok(decision) => self.fill(id, token, decision, &candidates),
                Err(clash) => clash.record(id, &mut conflicts),
            }
        }
        self.table.conflicts.push_all(conflicts);
        self.table.searched.push_all(searched);
    }

    /// Settles a contest by the attributes of its rule.
    fn decide(
        &mut self,
        id: NonterminalId,
        token: TerminalId,
        candidates: &[Candidate],
        searched: &mut Vec<Conflict>,
    ) -> Result<Decision, Clash> {
        let nonterminal = &self.plain.nonterminals[id];
        let options = nonterminal.options;
        // An inner level has only some of the operators, so it is no harder than the outermost.
        let is_inner = nonterminal.role == Role::Tighter;
        let needs_search = !is_inner || self.undecided_operators[nonterminal.rule].contains(token);
        let Some((_, attribute)) = options.search.filter(|_| needs_search) else {
            let lookahead = options.lookahead.filter(|_| options.search.is_none());
            let depth = lookahead.map_or(1, |(tokens, _)| tokens);
            let decision =
                self.tries.decide((id, token), candidates, depth, &mut self.forks, self.used)?;
            if let Decision::Fork(_) = decision {
                self.used.extend(lookahead.map(|(_, attribute)| attribute));
            }
            return Ok(decision);
        };

        let clash = |candidates: Vec<Candidate>| Clash { candidates, tokens: vec![token] };
        let plan = self.searches.decide(id, token, candidates, &mut self.forks);
        let plan = plan.ok_or_else(|| clash(candidates.to_vec()))?;
        self.used.insert(attribute);
        self.used.extend(options.lookahead.map(|(_, attribute)| attribute));
        // Greed has said which of two trees it wants, so those are no error.
        let mut rivals = candidates.to_vec();
        let greedy = rivals.extract_if(.., |it| is_last_resort(*it, &nonterminal.productions));
        self.used.extend(
            greedy.filter_map(|it| nonterminal.productions[it.production].last_resort.attribute()),
        );
        if plan.may_search && rivals.len() > 1 && !is_inner && !options.prefers_first() {
            clash(rivals).record(id, searched);
        }
        Ok(plan.decision)
    }

    /// One for each production of `id`. Of those that can match nothing, the first is preferred.
    fn predictions(&self, id: NonterminalId) -> Vec<Prediction> {
        let mut follow = Some(&self.sets.follow[id]);
        let productions = self.plain.nonterminals[id].productions.iter();
        let predictions = productions.map(|production| {
            let first = self.sets.first_of(&production.symbols);
            let mut exact = first.clone();
            if let Some(follow) = follow.take_if(|_| self.sets.all_nullable(&production.symbols)) {
                exact.add(follow);
            }
            Prediction { first, all: exact.clone().with_keywords(self.soft), exact }
        });
        predictions.collect_vec()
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
        candidates.collect_vec()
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
        if self.plain.nonterminals[id].options.search.is_some() {
            return;
        }
        for &Candidate { production, as_names, ends } in candidates {
            let last_resort = self.plain.nonterminals[id].productions[production].last_resort;
            let has_lost = decision != Decision::Take(Alternative(production as u16));
            // Precedence loses input only where the operand's own arm could go on with the token.
            let may_lose_input = last_resort.attribute().is_some()
                || last_resort == LastResort::ByPrecedence
                    && self.undecided_operators[self.plain.nonterminals[id].rule].contains(token);
            if has_lost && ends && as_names == 0 && may_lose_input {
                self.table.overruled.insert(Overruled { nonterminal: id, production, token });
            }
        }
    }
}

/// The tokens that several of `predictions` have.
fn contested(predictions: &[Prediction]) -> TokenSet {
    let mut seen = TokenSet::default();
    let mut contested = TokenSet::default();
    for prediction in predictions {
        contested.add(&seen.intersection(&prediction.all));
        seen.add(&prediction.all);
    }
    contested
}
