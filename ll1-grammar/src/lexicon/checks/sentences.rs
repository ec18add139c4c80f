//! Finds the shortest input in which some tokens stand in a row, and what fits at each place in it.
//!
//! ```text
//! rule ty { NAME ("<" ty ">")? }      ">" ">"  gives  NAME "<" NAME "<" NAME ">" ">"
//! ```
//!
//! The search intersects the grammar with an automaton whose state counts the tokens of the row that
//! have been passed. Its first and last states also loop on any token.

use std::rc::Rc;

use crate::analysis::Analysis;
use crate::budget::Budget;
use crate::plain::{NonterminalId, Production, Symbol};
use crate::sets::Reach;
use crate::token_set::TokenSet;
use crate::util::{CollectVec, HashMap, HashSet, IndexVec, graph};
use crate::written::{Grammar, TerminalId};

/// The most tokens in a sentence.
const LONGEST: usize = 100;

pub struct Sentences<'a> {
    analysis: &'a Analysis,
    soft_keywords: Vec<(TerminalId, TerminalId)>,
    /// The tokens that come right after each one, somewhere in the rules.
    pub successors: IndexVec<TerminalId, TokenSet>,
    known: HashMap<Vec<TerminalId>, Option<Rc<Sentence>>>,
}

/// A valid input.
pub struct Sentence {
    pub tokens: Vec<TerminalId>,
    /// What fits in the place of each token.
    pub fitting: Vec<TokenSet>,
    /// The index at which the row starts.
    pub row: usize,
}

/// The shortest tokens that take the automaton from one state to another.
#[derive(Clone)]
struct Passage {
    from: usize,
    to: usize,
    tokens: Vec<TerminalId>,
}

impl<'a> Sentences<'a> {
    pub fn new(grammar: &Grammar, analysis: &'a Analysis) -> Self {
        let Analysis { plain, sets, .. } = analysis;
        let mut successors = IndexVec::filled(TokenSet::default(), plain.terminal_count);
        for id in plain.nonterminals.ids().filter(|&id| sets.reach[id] == Reach::StartRule) {
            for production in productions(analysis, id) {
                let mut after = sets.follow[id].clone();
                for &symbol in production.symbols.iter().rev() {
                    if let Symbol::Terminal(terminal, _) = symbol {
                        successors[terminal].add(&after);
                    }
                    sets.prepend_to_first(symbol, &mut after);
                }
            }
        }
        let soft_keywords = grammar.soft_keywords();
        Self { analysis, soft_keywords, successors, known: HashMap::default() }
    }

    pub fn is_used(&self, token: TerminalId) -> bool {
        !self.successors[token].is_empty()
    }

    /// `None` if there is none, or the budget has run out.
    pub fn with(&mut self, row: &[TerminalId], budget: &Budget<'_>) -> Option<Rc<Sentence>> {
        if let Some(known) = self.known.get(row) {
            return known.clone();
        }
        let sentence = self.search(row, budget).map(Rc::new);
        if budget.left() > 0 {
            self.known.insert(row.to_vec(), sentence.clone());
        }
        sentence
    }

    fn search(&self, row: &[TerminalId], budget: &Budget<'_>) -> Option<Sentence> {
        let plain = &self.analysis.plain;
        if !budget.spend(plain.nonterminals.len()) {
            return None;
        }
        let mut passages = plain.nonterminals.map(|_| Vec::new());
        graph::fixpoint(&plain.uses(), |id| {
            let mut has_changed = false;
            for production in productions(self.analysis, id) {
                for passage in passages_of(production, row, &passages, budget) {
                    has_changed |= keep_shortest(&mut passages[id], passage);
                }
            }
            has_changed
        });
        let all = plain.starts.iter().flat_map(|&id| passages[id].iter().map(move |it| (id, it)));
        let whole = all.filter(|(_, passage)| passage.from == 0 && passage.to == row.len());
        let (start, passage) = whole.min_by_key(|(_, passage)| passage.tokens.len())?;
        let tokens = passage.tokens.clone();
        let fitting = self.fitting(start, &tokens, budget)?;
        let row = tokens.windows(row.len()).position(|window| window == row)?;
        Some(Sentence { tokens, fitting, row })
    }

    /// Follows `tokens` with every stack that the parser could have.
    fn fitting(
        &self,
        start: NonterminalId,
        tokens: &[TerminalId],
        budget: &Budget<'_>,
    ) -> Option<Vec<TokenSet>> {
        let sets = &self.analysis.sets;
        // The top of each stack comes first.
        let mut stacks = vec![vec![Symbol::Nonterminal(start)]];
        let mut fitting = Vec::new();
        for &token in tokens {
            let mut fits = TokenSet::default();
            for stack in &stacks {
                fits.add(&sets.first_of(stack));
            }
            fitting.push(fits.with_keywords(&self.soft_keywords));
            let mut open = std::mem::take(&mut stacks);
            let mut seen = HashSet::default();
            while let Some(stack) = open.pop() {
                if !budget.spend(4 + stack.len()) {
                    return None;
                }
                if !sets.first_of(&stack).contains(token) || !seen.insert(stack.clone()) {
                    continue;
                }
                let Symbol::Nonterminal(top) = stack[0] else {
                    stacks.push(stack[1..].to_vec());
                    continue;
                };
                for production in productions(self.analysis, top) {
                    let symbols = production.symbols.iter().filter(|symbol| !symbol.is_mark());
                    open.push(symbols.chain(&stack[1..]).copied().collect_vec());
                }
            }
        }
        Some(fitting)
    }
}

fn productions(analysis: &Analysis, id: NonterminalId) -> impl Iterator<Item = &Production> {
    analysis.plain.nonterminals[id].productions.iter().filter(|production| !production.rejects)
}

/// The passages of `production`, by those that are `known` for the nonterminals.
fn passages_of(
    production: &Production,
    row: &[TerminalId],
    known: &IndexVec<NonterminalId, Vec<Passage>>,
    budget: &Budget<'_>,
) -> Vec<Passage> {
    if !budget.spend(row.len()) {
        return Vec::new();
    }
    let empty = |state: usize| Passage { from: state, to: state, tokens: Vec::new() };
    let mut passages: Vec<Passage> = (0..=row.len()).map(empty).collect_vec();
    for &symbol in &production.symbols {
        if symbol.is_mark() {
            continue;
        }
        let mut longer = Vec::new();
        for before in &passages {
            let mut add = |to: usize, more: &[TerminalId]| {
                budget.spend(2);
                if before.tokens.len() + more.len() <= LONGEST {
                    let mut tokens = before.tokens.clone();
                    tokens.extend_from_slice(more);
                    keep_shortest(&mut longer, Passage { from: before.from, to, tokens });
                }
            };
            if let Symbol::Terminal(token, _) = symbol {
                if before.to == 0 || before.to == row.len() {
                    add(before.to, &[token]);
                }
                if row.get(before.to) == Some(&token) {
                    add(before.to + 1, &[token]);
                }
            } else if let Symbol::Nonterminal(id) = symbol {
                for next in known[id].iter().filter(|next| next.from == before.to) {
                    add(next.to, &next.tokens);
                }
            }
        }
        passages = longer;
    }
    passages
}

/// Says whether `new` is kept.
fn keep_shortest(passages: &mut Vec<Passage>, new: Passage) -> bool {
    match passages.iter_mut().find(|old| old.from == new.from && old.to == new.to) {
        Some(old) if old.tokens.len() <= new.tokens.len() => return false,
        Some(old) => *old = new,
        None => passages.push(new),
    }
    true
}
