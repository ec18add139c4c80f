//! A sentential form: a leftmost derivation in progress.

use super::route::Route;
use crate::plain::{NonterminalId, Plain, Symbol};
use crate::sets::Sets;
use crate::token_set::TokenSet;
use crate::util::PushAll;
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

/// A whole input, split where the parser reaches the choice.
#[derive(Clone, Debug)]
pub struct Sentence {
    pub before: Vec<TerminalId>,
    pub after: Vec<TerminalId>,
}

impl Form {
    pub fn new(root: NonterminalId) -> Self {
        Self { tokens: Vec::new(), stack: vec![Symbol::Nonterminal(root)], choices: Vec::new() }
    }

    /// The form that follows `route` with the shortest input, and so has the route's goal on top.
    pub fn at_end_of(plain: &Plain, sets: &Sets, route: &Route) -> Self {
        let mut form = Self::new(route.root);
        for &step in &route.steps {
            form.expand(plain, step.production);
            let before = &plain.production_at(step).symbols[..step.index];
            let count = before.iter().filter(|symbol| !symbol.is_mark()).count();
            form.finish_symbols(plain, sets, count);
        }
        form
    }

    /// The tokens that it has read, which `EOF` is not among.
    pub fn input(&self) -> impl Iterator<Item = &TerminalId> {
        self.tokens.iter().filter(|&&token| token != TerminalId::END)
    }

    /// Its input, split where it was still the form `start`.
    pub fn sentence(&self, start: &Self) -> Sentence {
        let (before, after) = self.tokens.split_at(start.tokens.len());
        Sentence { before: before.to_vec(), after: after.to_vec() }
    }

    /// What it costs to copy it and look at its stack, in the steps of the budget.
    pub fn steps(&self) -> usize {
        4 + self.stack.len() / 4 + (self.tokens.len() + self.choices.len()) / 256
    }

    pub fn top(&self) -> Option<Symbol> {
        self.stack.last().copied()
    }

    /// Replaces the nonterminal on top by one of its productions.
    pub fn expand(&mut self, plain: &Plain, production: usize) {
        if let Some(Symbol::Nonterminal(id)) = self.stack.pop() {
            let symbols = plain.nonterminals[id].productions[production].symbols.iter();
            self.stack.push_all(
                symbols.rev().filter(|symbol| !symbol.is_mark()).map(|symbol| symbol.bare()),
            );
            self.choices.push(production);
        }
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
