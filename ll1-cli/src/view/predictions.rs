//! The textbook's LL(1) table of the grammar as written. No attribute settles a cell of it.

use std::collections::BTreeMap;

use ll1_grammar::diagnostic::enumerate;
use ll1_grammar::plain::NonterminalId;
use ll1_grammar::token_set::TokenSet;
use ll1_grammar::util::IndexVec;
use ll1_grammar::written::TerminalId;

use super::notation::{Choice, choices};
use super::{View, in_order};

pub struct Predictions<'a> {
    pub view: View<'a>,
    pub rows: IndexVec<NonterminalId, WrittenRow>,
    pub left_recursive: Vec<NonterminalId>,
}

pub struct WrittenRow {
    /// For each production.
    pub choices: Vec<Choice>,
    /// For each production, the tokens that predict it.
    pub predicts: Vec<TokenSet>,
    /// The productions that each token predicts.
    pub cells: BTreeMap<TerminalId, Vec<usize>>,
    /// Productions that share cells, with the tokens of those. Two empty productions clash even
    /// where no token follows.
    pub clashes: BTreeMap<Vec<usize>, TokenSet>,
}

impl<'a> Predictions<'a> {
    /// `view` must be [`View::written`].
    pub fn new(view: View<'a>) -> Self {
        let rows = view.names.ids().map(|id| WrittenRow::new(&view, id)).collect();
        let mut left_recursive = view.left_recursions().concat();
        left_recursive.sort();
        Self { view, rows, left_recursive }
    }

    pub fn is_ll1(&self) -> bool {
        self.left_recursive.is_empty() && self.rows.iter().all(|row| row.clashes.is_empty())
    }

    pub fn is_left_recursive(&self, id: NonterminalId) -> bool {
        self.left_recursive.binary_search(&id).is_ok()
    }

    /// Whether the grammar is LL(1), and whether it compiles, in a sentence.
    pub fn verdict(&self, compiles: bool) -> &'static str {
        match (self.is_ll1(), compiles) {
            (true, true) => "LL(1) as written",
            (true, false) => "LL(1) as written, but it has errors: see `ll1 check`",
            (false, true) => "not LL(1) as written, but its attributes settle every conflict",
            (false, false) => "not LL(1) as written, and it does not compile: see `ll1 check`",
        }
    }

    /// The tokens that have a cell in any of these rows.
    pub fn columns(&self, rows: &[NonterminalId]) -> Vec<TerminalId> {
        let tokens = rows.iter().flat_map(|&id| self.rows[id].cells.keys().copied());
        in_order(&tokens.collect()).collect()
    }
}

impl WrittenRow {
    fn new(view: &View<'_>, id: NonterminalId) -> Self {
        let mut predicts = Vec::new();
        let mut empty = Vec::new();
        let mut cells = BTreeMap::<TerminalId, Vec<usize>>::new();
        for (index, production) in view.productions(id).iter().enumerate() {
            let mut tokens = view.sets.first_of(&production.symbols);
            if view.sets.all_nullable(&production.symbols) {
                tokens.add(&view.sets.follow[id]);
                empty.push(index);
            }
            tokens.iter().for_each(|token| cells.entry(token).or_default().push(index));
            predicts.push(tokens);
        }
        let mut clashes = BTreeMap::<Vec<usize>, TokenSet>::new();
        for (&token, productions) in cells.iter().filter(|cell| cell.1.len() > 1) {
            clashes.entry(productions.clone()).or_default().insert(token);
        }
        if empty.len() > 1 && view.sets.follow[id].is_empty() {
            clashes.entry(empty).or_default();
        }
        Self { choices: choices(view, id), predicts, cells, clashes }
    }

    /// `0`, or `0/2` for a conflict.
    pub fn cell(&self, productions: &[usize]) -> String {
        self.labels(productions).collect::<Vec<_>>().join("/")
    }

    /// `0, 1 and 2`.
    pub fn rivals(&self, productions: &[usize]) -> String {
        enumerate(self.labels(productions), "and")
    }

    pub fn is_contested(&self, token: TerminalId) -> bool {
        self.cells.get(&token).is_some_and(|productions| productions.len() > 1)
    }

    fn labels(&self, productions: &[usize]) -> impl Iterator<Item = String> {
        productions.iter().map(|&index| self.choices[index].label.clone())
    }
}
