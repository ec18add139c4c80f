//! The textbook's predictive parser: a stack of symbols, and a whole right-hand side pushed at each
//! prediction. It is the specification of the fused machine, and what `ll1 trace` shows. A report
//! runs it to make sure that the parser refuses an input.

use std::cell::Cell;

use ll1_runtime::tables::{Alternative, Decision, Test};

use crate::plain::{NonterminalId, Plain, Precedence, Production, Symbol};
use crate::table::{Fork, Table};
use crate::util::{CollectVec, HashSet, PushAll};
use crate::written::{Grammar, RuleId, TerminalId};

/// The most lookahead choices that are explored to see whether a production fits.
const FORK_LIMIT: usize = 50_000;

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
    /// The steps that it may yet take to look ahead. Once there are none, it may choose wrongly.
    pub work_left: Cell<usize>,
    /// What the runtime has chosen at each fork, up to the first error. With these, no search has to
    /// be made here, where it can take exponential time.
    pub choices: Option<std::vec::IntoIter<Alternative>>,
    barred: Barred,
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
#[derive(Clone, PartialEq, Eq, Hash)]
struct Trial {
    /// How much is left of the real stack.
    below: usize,
    /// The symbols that the trial has pushed.
    above: Vec<Symbol>,
    /// How many tokens the trial has matched.
    matched: usize,
    barred: Barred,
}

/// A rule, and the least and greatest strength of its operators that cannot come next. See [`Precedence`].
type Barred = Option<(RuleId, [u16; 2])>;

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
            work_left: Cell::new(usize::MAX),
            barred: None,
            choices: None,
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
                self.barred = barred_after(
                    self.barred,
                    &self.plain.nonterminals[id].productions[production],
                )?;
                self.stack.pop();
                self.stack.push_all(
                    self.plain.nonterminals[id].productions[production]
                        .symbols
                        .iter()
                        .rev()
                        .copied(),
                );
                return Some(Move::Predict(id, production));
            }
            Symbol::Terminal(TerminalId::END, _) if token == TerminalId::END => {}
            Symbol::Terminal(wanted, _) if self.matches(wanted, token) => {
                self.position += 1;
                self.barred = None;
            }
            Symbol::Terminal(..) => return None,
            Symbol::Reduce(_) | Symbol::Defer(_) | Symbol::Replay(_) => {}
        }
        self.stack.pop().map(Move::Pop)
    }

    fn matches(&self, wanted: TerminalId, token: TerminalId) -> bool {
        wanted == token || self.grammar.terminals[token].soft == Some(wanted)
    }

    fn predict(&mut self, id: NonterminalId) -> Option<usize> {
        let mut decision = self.table.rows[id].decision(self.peek(0));
        if let (Decision::Fork(fork), Some(choices)) = (decision, &mut self.choices) {
            let chosen = choices.next();
            if !self.table.fork(fork).overrules {
                return Some(chosen?.0.into());
            }
        }
        let mut seen = 1;
        while let Decision::Fork(fork) = decision {
            let Fork { candidates, test, .. } = self.table.fork(fork);
            let left = self.tokens.len() + 1 - self.position;
            decision = match test {
                // A finite automaton can go round for ever on the end of the input.
                Test::NextToken(_) if seen > left => self.best(id, candidates, left),
                Test::NextToken(edges) => edges.iter().find(|edge| edge.0 == self.peek(seen))?.1,
                Test::Stack => self.best(id, candidates, seen),
                Test::Search => self.best(id, candidates, left),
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
                self.table.fork(fork).candidates.iter().map(|it| it.0.into()).collect_vec()
            }
        }
    }

    /// The first of `candidates` that can match the next `count` tokens, or else the most of them.
    fn best(&self, id: NonterminalId, candidates: &[Alternative], count: usize) -> Decision {
        let reaches = candidates.iter().map(|it| (self.reach(id, it.0.into(), count), *it));
        let best = reaches.min_by_key(|&(reach, _)| count - reach);
        best.map_or(Decision::Refuse, |(_, candidate)| Decision::Take(candidate))
    }

    /// How many of the next `count` tokens can be matched after predicting `production` for the top.
    fn reach(&self, id: NonterminalId, production: usize, count: usize) -> usize {
        let below = self.stack.len() - 1;
        let start = Trial { below, above: Vec::new(), matched: 0, barred: self.barred };
        let mut open = Vec::from_iter(self.expanded(start, id, production));
        let mut seen = HashSet::default();
        let mut reach = 0;
        while let Some(mut trial) = open.pop().filter(|_| reach < count && seen.len() < FORK_LIMIT)
            && let Some(work_left) = self.work_left.get().checked_sub(1)
        {
            self.work_left.set(work_left);
            let token = self.peek(trial.matched);
            if trial.above.is_empty() && trial.below > 0 {
                trial.below -= 1;
                trial.above.push(self.stack[trial.below]);
            }
            match trial.above.pop() {
                None if token == TerminalId::END => return count,
                Some(Symbol::Terminal(TerminalId::END, _)) if token == TerminalId::END => {
                    open.push(trial)
                }
                Some(Symbol::Terminal(wanted, _)) if self.matches(wanted, token) => {
                    reach = reach.max(trial.matched + 1);
                    open.push(Trial { matched: trial.matched + 1, barred: None, ..trial });
                }
                None | Some(Symbol::Terminal(..)) => {}
                Some(Symbol::Nonterminal(id)) => {
                    let productions = self.productions(self.table.rows[id].decision(token));
                    if productions.len() < 2 || seen.insert((id, trial.clone())) {
                        let productions = productions.into_iter().rev();
                        open.push_all(
                            productions.filter_map(|it| self.expanded(trial.clone(), id, it)),
                        );
                    }
                }
                Some(_) => open.push(trial),
            }
        }
        reach
    }

    /// `trial` with a production on top. `None` if precedence rules that out.
    fn expanded(&self, mut trial: Trial, id: NonterminalId, production: usize) -> Option<Trial> {
        let production = &self.plain.nonterminals[id].productions[production];
        trial.barred = barred_after(trial.barred, production)?;
        trial
            .above
            .push_all(production.symbols.iter().rev().copied().filter(|symbol| !symbol.is_mark()));
        Some(trial)
    }
}

/// What is barred once `production` has begun. `None` if it is barred itself.
fn barred_after(barred: Barred, production: &Production) -> Option<Barred> {
    let Some((rule, precedence)) = production.precedence else { return Some(barred) };
    let own = barred.filter(|&(other, _)| other == rule).map(|(_, strengths)| strengths);
    match precedence {
        Precedence::Operator(strength) => {
            own.is_none_or(|[from, to]| !(from..=to).contains(&strength)).then_some(barred)
        }
        Precedence::EndOfOperand(new) => {
            Some(Some((rule, [own.map_or(new, |[from, _]| from.min(new)), u16::MAX])))
        }
        Precedence::EndOfNonassoc(only) => Some(Some((rule, own.unwrap_or([only; 2])))),
        Precedence::EndOfRule => Some(barred.filter(|_| own.is_none())),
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
