//! A sentential form: a leftmost derivation in progress.

use crate::plain::{NonterminalId, Plain, Symbol};
use crate::sets::Sets;
use crate::token_set::TokenSet;
use crate::written::TerminalId;

#[derive(Clone)]
pub struct Form {
    /// The input so far.
    pub tokens: Vec<TerminalId>,
    /// What is still to come, without marks, the next symbol last.
    pub stack: Vec<Symbol>,
    /// The production taken at each expansion so far, from which the tree can be rebuilt.
    pub choices: Vec<usize>,
}

impl Form {
    pub fn new(root: NonterminalId) -> Self {
        Self { tokens: Vec::new(), stack: vec![Symbol::Nonterminal(root)], choices: Vec::new() }
    }

    pub fn top(&self) -> Option<Symbol> {
        self.stack.last().copied()
    }

    /// Replaces the nonterminal on top by one of its productions.
    pub fn expand(&mut self, plain: &Plain, production: usize) {
        if let Some(Symbol::Nonterminal(id)) = self.stack.pop() {
            let symbols = plain.nonterminals[id].productions[production].symbols.iter();
            self.stack.extend(
                symbols.rev().filter(|symbol| !symbol.is_mark()).map(|symbol| symbol.bare()),
            );
            self.choices.push(production);
        }
    }

    /// This form with each production of `id`, which is on top.
    pub fn expansions(&self, plain: &Plain, id: NonterminalId) -> impl Iterator<Item = Self> {
        let productions = plain.nonterminals[id].productions.iter().enumerate();
        productions.filter(|(_, production)| !production.rejects).map(|(index, _)| {
            let mut form = self.clone();
            form.expand(plain, index);
            form
        })
    }

    /// Matches the terminal on top with `token`.
    pub fn shift_as(&mut self, token: TerminalId) {
        debug_assert!(matches!(self.top(), Some(Symbol::Terminal(..))));
        self.stack.pop();
        self.tokens.push(token);
    }

    /// Derives the shortest input for the `count` symbols on top.
    pub fn finish_symbols(&mut self, plain: &Plain, sets: &Sets, count: usize) {
        let height = self.stack.len().saturating_sub(count);
        while let Some(top) = self.top().filter(|_| self.stack.len() > height) {
            match top {
                Symbol::Nonterminal(id) => match sets.shortest[id] {
                    Some(shortest) => self.expand(plain, shortest.production),
                    None => return,
                },
                Symbol::Terminal(token, _) => self.shift_as(token),
                _ => return,
            }
        }
    }

    /// The length of the shortest input that it can become.
    pub fn least_length(&self, sets: &Sets) -> usize {
        sets.length(&self.stack).saturating_add(self.tokens.len())
    }

    /// The tokens that can come next, the end of the input among them.
    pub fn first(&self, sets: &Sets) -> TokenSet {
        let mut first = TokenSet::from_iter([TerminalId::END]);
        // The stack is in reverse, so its trailing symbols are the leading ones, from the last on.
        sets.trailing(&self.stack)
            .iter()
            .for_each(|&symbol| sets.prepend_to_first(symbol, &mut first));
        first
    }
}
