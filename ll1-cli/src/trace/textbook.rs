//! The textbook's predictive parser: a stack of symbols, and a whole right-hand side pushed at each
//! prediction. It is the specification of the fused machine, and what `ll1 trace` shows.
//!
//! The tests of `ll1-grammar` and of `ll1 eject` include this file by its path, so it must use
//! nothing else of the command.

use ll1_grammar::plain::{NonterminalId, Plain, Symbol};
use ll1_grammar::table::{Fork, Table};
use ll1_grammar::written::{Grammar, TerminalId};
use ll1_runtime::tables::Verdict;

/// The most lookahead choices that are explored to see whether a production fits.
const FORK_LIMIT: usize = 4096;

/// An iterator of [`Move`]s, of which the last is [`Move::Accept`] or [`Move::Fail`].
///
/// It accepts what the generated parser does. In a `#[lookahead]` rule it fails as soon as no
/// production fits all the tokens ahead, which may be a few tokens before that parser's error.
pub struct Textbook<'a> {
    grammar: &'a Grammar,
    plain: &'a Plain,
    table: &'a Table,
    /// The end of the input is not among them.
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

/// One way in which the parse could go on. It is followed without changing the real stack.
struct Trial<'a> {
    /// What is left of the real stack.
    below: &'a [Symbol],
    /// The symbols that the trial has pushed.
    above: Vec<Symbol>,
    /// How many tokens the trial has matched.
    matched: usize,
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
            Symbol::Terminal(wanted, _) if self.matches(wanted, token) => self.position += 1,
            Symbol::Terminal(..) => return None,
            Symbol::Reduce(_) | Symbol::Defer(_) | Symbol::Replay(_) => {}
        }
        self.stack.pop().map(Move::Pop)
    }

    fn matches(&self, wanted: TerminalId, token: TerminalId) -> bool {
        wanted == token || self.grammar.terminals[token].soft == Some(wanted)
    }

    fn predict(&self, id: NonterminalId) -> Option<usize> {
        let Some(root) = self.fork(id, self.peek(0)) else {
            return self.candidates(id, self.peek(0)).pop();
        };
        let mut fork = root;
        for ahead in 1.. {
            match fork.edges.iter().find(|edge| edge.0 == self.peek(ahead))?.1 {
                Verdict::Look(next) => fork = &self.table.forks[usize::from(next.0)],
                Verdict::Take(production) => return Some(production.into()),
                // The trie knows what can follow anywhere; only the stack knows what follows here.
                Verdict::Verify(guess) => {
                    let mut order = [&guess].into_iter().chain(&root.candidates);
                    let fitting = order.find(|&&it| self.fits(id, it.into(), ahead + 1));
                    return Some(usize::from(*fitting.unwrap_or(&guess)));
                }
                Verdict::Reject(_) => break,
            }
        }
        None
    }

    fn fork(&self, id: NonterminalId, token: TerminalId) -> Option<&'a Fork> {
        let (_, fork) = self.table.rows[id].forks.iter().find(|cell| cell.0 == token)?;
        Some(&self.table.forks[usize::from(fork.0)])
    }

    /// The productions of `id` that `token` alone leaves open.
    fn candidates(&self, id: NonterminalId, token: TerminalId) -> Vec<usize> {
        match self.fork(id, token) {
            Some(fork) => fork.candidates.iter().map(|&production| production.into()).collect(),
            None => Vec::from_iter(
                self.table.rows[id].predicts.iter().position(|it| it.contains(token)),
            ),
        }
    }

    /// Whether the next `count` tokens can be matched after predicting `production` for the top.
    fn fits(&self, id: NonterminalId, production: usize, count: usize) -> bool {
        let reversed = |id: NonterminalId, production: usize| {
            self.plain.nonterminals[id].productions[production].symbols.iter().rev().copied()
        };
        let below = &self.stack[..self.stack.len() - 1];
        let mut open = vec![Trial { below, above: reversed(id, production).collect(), matched: 0 }];
        let mut forks = 0;
        while let Some(Trial { mut below, mut above, matched }) = open.pop()
            && forks <= FORK_LIMIT
        {
            let token = self.peek(matched);
            match above.pop().or_else(|| below.split_off_last().copied()) {
                _ if matched == count => return true,
                None if token == TerminalId::END => return true,
                Some(Symbol::Terminal(wanted, _)) if self.matches(wanted, token) => {
                    open.push(Trial { below, above, matched: matched + 1 });
                }
                None | Some(Symbol::Terminal(..)) => {}
                Some(Symbol::Nonterminal(id)) => {
                    let candidates = self.candidates(id, token);
                    forks += usize::from(candidates.len() > 1);
                    for production in candidates {
                        let above = above.iter().copied().chain(reversed(id, production));
                        open.push(Trial { below, above: above.collect(), matched });
                    }
                }
                Some(_) => open.push(Trial { below, above, matched }),
            }
        }
        false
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
