//! The textbook's predictive parser: a stack of symbols, and a whole right-hand side pushed at each
//! prediction. It is the specification of the fused machine, and what `ll1 trace` shows.

use ll1_runtime::tables::Verdict;

use crate::plain::{NonterminalId, Plain, Symbol};
use crate::table::Table;
use crate::written::{Grammar, TerminalId};

/// An iterator of [`Move`]s, of which the last is [`Move::Accept`] or [`Move::Fail`].
///
/// It takes the word of a lookahead trie even where that rests on FOLLOW, so in a `#[lookahead]`
/// rule it may fail a few tokens from where the generated parser does.
pub struct Textbook<'a> {
    grammar: &'a Grammar,
    plain: &'a Plain,
    table: &'a Table,
    /// Without the end of the input.
    tokens: &'a [TerminalId],
    /// The top is last.
    pub stack: Vec<Symbol>,
    /// How many tokens have been matched.
    pub position: usize,
    is_over: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Replaced the nonterminal on top by its production with this number.
    Predict(NonterminalId, usize),
    /// Matched the terminal on top, or passed the mark on top.
    Pop(Symbol),
    Accept,
    Fail,
}

impl<'a> Textbook<'a> {
    pub fn new(
        grammar: &'a Grammar,
        plain: &'a Plain,
        table: &'a Table,
        start: NonterminalId,
        tokens: &'a [TerminalId],
    ) -> Self {
        Self {
            grammar,
            plain,
            table,
            tokens,
            stack: vec![Symbol::Nonterminal(start)],
            position: 0,
            is_over: false,
        }
    }

    /// The token so many places ahead.
    pub fn peek(&self, ahead: usize) -> TerminalId {
        self.tokens.get(self.position + ahead).copied().unwrap_or(TerminalId::END)
    }

    fn step(&mut self) -> Option<Move> {
        let token = self.peek(0);
        let Some(&top) = self.stack.last() else {
            return (token == TerminalId::END).then_some(Move::Accept);
        };
        match top {
            Symbol::Nonterminal(id) => {
                let production = self.predict(id)?;
                self.stack.pop();
                self.stack.extend(
                    self.plain.nonterminals[id].productions[production].symbols.iter().rev(),
                );
                return Some(Move::Predict(id, production));
            }
            Symbol::Terminal(wanted, _)
                if wanted == token || self.grammar.terminals[token].soft == Some(wanted) =>
            {
                self.position += 1
            }
            Symbol::Terminal(..) => return None,
            Symbol::Reduce(_) | Symbol::Defer(_) | Symbol::Replay(_) => {}
        }
        self.stack.pop().map(Move::Pop)
    }

    fn predict(&self, id: NonterminalId) -> Option<usize> {
        let (row, token) = (&self.table.rows[id], self.peek(0));
        let Some(&(_, mut fork)) = row.forks.iter().find(|cell| cell.0 == token) else {
            return row.predicts.iter().position(|tokens| tokens.contains(token));
        };
        for ahead in 1.. {
            let edges = &self.table.forks[usize::from(fork.0)].edges;
            match edges.iter().find(|edge| edge.0 == self.peek(ahead))?.1 {
                Verdict::Look(next) => fork = next,
                Verdict::Take(production) | Verdict::Verify(production) => {
                    return Some(production.into());
                }
                Verdict::Reject => break,
            }
        }
        None
    }
}

impl Iterator for Textbook<'_> {
    type Item = Move;

    fn next(&mut self) -> Option<Move> {
        let next = (!self.is_over).then(|| self.step().unwrap_or(Move::Fail))?;
        self.is_over = matches!(next, Move::Accept | Move::Fail);
        Some(next)
    }
}
