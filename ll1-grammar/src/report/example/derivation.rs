//! Reads a finished derivation: whether the attributes allow it, and which arm it takes.
//!
//! The productions alone give `a + b * c` two derivations, since the loop over the operators after
//! `b` could end and leave the `*` to the loop outside. Precedence forbids that, so the input has
//! one tree. Greed and soft keywords forbid derivations in the same way.

use ll1_runtime::tables::{Decision, Test};

use super::form::Form;
use crate::plain::{Branch, NonterminalId, Role, Symbol};
use crate::report::reporter::Reporter;
use crate::util::PushAll;
use crate::written::TerminalId;

pub struct Derivation<'a> {
    reporter: Reporter<'a>,
    tokens: &'a [TerminalId],
    /// One for each of [`Form::choices`].
    expansions: Vec<Expansion>,
}

struct Expansion {
    nonterminal: NonterminalId,
    production: usize,
    /// The indices of its first token, and of the one after its last.
    start: usize,
    end: usize,
    /// The expansion of the suffix in its production, if there is one.
    suffix: Option<usize>,
}

/// What is left to do while the choices are replayed. The numbers are those of expansions.
enum Task {
    Match { symbol: Symbol, parent: Option<usize> },
    Close(usize),
}

impl<'a> Derivation<'a> {
    /// That of `form`, which began as `root`.
    pub fn new(reporter: Reporter<'a>, root: NonterminalId, form: &'a Form) -> Self {
        let mut expansions: Vec<Expansion> = Vec::new();
        let mut tasks = vec![Task::Match { symbol: Symbol::Nonterminal(root), parent: None }];
        let mut position = 0;
        while let Some(task) = tasks.pop() {
            match task {
                Task::Close(index) => expansions[index].end = position,
                Task::Match { symbol: Symbol::Nonterminal(nonterminal), parent } => {
                    let index = expansions.len();
                    let Some(&production) = form.choices.get(index) else { break };
                    let role = reporter.analysis.plain.nonterminals[nonterminal].role;
                    if let (Role::Suffix, Some(parent)) = (role, parent) {
                        expansions[parent].suffix = Some(index);
                    }
                    let start = position;
                    expansions.push(Expansion {
                        nonterminal,
                        production,
                        start,
                        end: start,
                        suffix: None,
                    });
                    tasks.push(Task::Close(index));
                    let symbols =
                        &reporter.lookup.outline(nonterminal).productions[production].symbols;
                    let parent = Some(index);
                    tasks.push_all(
                        symbols.iter().rev().map(|&symbol| Task::Match { symbol, parent }),
                    );
                }
                Task::Match { .. } => position += 1,
            }
        }
        Self { reporter, tokens: &form.tokens, expansions }
    }

    /// Whether no attribute overrules any of its choices. In doubt, the answer is no.
    pub fn is_allowed(&self) -> bool {
        let mut from_eof = self.tokens.iter().skip_while(|&&token| token != TerminalId::END);
        self.tokens.iter().all(|&token| self.reporter.is_real(token))
            && from_eof.all(|&token| token == TerminalId::END)
            && self.expansions.iter().all(|it| !self.has_to_yield(it) && self.fits_the_table(it))
    }

    /// What the choice with this index stands for in the text. A common prefix stands for several
    /// things, and only the choices after it tell which.
    pub fn branches(&self, choice: usize) -> &'a [Branch] {
        let mut expansion = &self.expansions[choice];
        loop {
            let nonterminal = &self.reporter.analysis.plain.nonterminals[expansion.nonterminal];
            let production = &nonterminal.productions[expansion.production];
            match expansion.suffix.filter(|_| production.is_merged) {
                Some(suffix) => expansion = &self.expansions[suffix],
                None => return &production.branches,
            }
        }
    }

    /// Whether it matches nothing where greed or precedence would rather go on.
    fn has_to_yield(&self, expansion: &Expansion) -> bool {
        let outline = self.reporter.lookup.outline(expansion.nonterminal);
        let yields_on = &outline.productions[expansion.production].yields_on;
        expansion.start == expansion.end && yields_on.contains(self.token(expansion.start))
    }

    /// Whether the table takes its production, or leaves the choice open.
    fn fits_the_table(&self, expansion: &Expansion) -> bool {
        let table = &self.reporter.analysis.table;
        let productions = &self.reporter.lookup.outline(expansion.nonterminal).productions;
        let mut position = expansion.start;
        let mut decision = table.rows[expansion.nonterminal].decision(self.token(position));
        let winner = loop {
            let fork = match decision {
                // A conflict leaves its cell empty.
                Decision::Refuse => return true,
                Decision::Take(winner) => break winner,
                Decision::Fork(id) => table.fork(id),
            };
            match &fork.test {
                Test::NextToken(edges) => {
                    position += 1;
                    let edge = edges.iter().find(|edge| edge.0 == self.token(position));
                    let Some(edge) = edge.filter(|_| position <= self.tokens.len()) else {
                        return false;
                    };
                    decision = edge.1;
                }
                Test::Stack => break fork.candidates[0],
                Test::Search => return true,
            }
        };
        // Of several productions that match nothing, the table has only the first.
        let winner = usize::from(winner.0);
        winner == expansion.production
            || expansion.start == expansion.end
                && productions[winner].is_nullable
                && !productions[winner].first.contains(self.token(expansion.start))
    }

    fn token(&self, position: usize) -> TerminalId {
        self.tokens.get(position).copied().unwrap_or(TerminalId::END)
    }
}
