//! The textbook's predictive parser: a stack of symbols, and a whole right-hand side pushed at each
//! prediction. It is the specification of the fused machine, and what `ll1 trace` shows.
//!
//! The tests of `ll1-grammar` and of `ll1 eject` include this file by its path, so it must use
//! nothing else of the command.

use ll1_grammar::plain::{NonterminalId, Plain, Symbol};
use ll1_grammar::table::{Fork, Table};
use ll1_grammar::written::{Grammar, TerminalId};
use ll1_runtime::tables::{Decision, Test};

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
        let mut decision = self.table.rows[id].decision(self.peek(0));
        let mut seen = 1;
        while let Decision::Fork(fork) = decision {
            let Fork { candidates, test } = self.table.fork(fork);
            decision = match test {
                Test::NextToken(edges) => edges.iter().find(|edge| edge.0 == self.peek(seen))?.1,
                Test::Stack => {
                    let fitting = candidates.iter().find(|it| self.fits(id, it.0.into(), seen));
                    Decision::Take(*fitting.unwrap_or(&candidates[0]))
                }
            };
            seen += 1;
        }
        self.productions(decision).pop()
    }

    /// Those that `decision` leaves open.
    fn productions(&self, decision: Decision) -> Vec<usize> {
        match decision {
            Decision::Refuse => Vec::new(),
            Decision::Take(production) => vec![production.0.into()],
            Decision::Fork(fork) => {
                self.table.fork(fork).candidates.iter().map(|it| it.0.into()).collect()
            }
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
                    let candidates = self.productions(self.table.rows[id].decision(token));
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
