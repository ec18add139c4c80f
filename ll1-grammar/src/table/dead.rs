//! Finds the arms that `#[greedy]` leaves no input to complete.
//!
//! ```text
//! s    → opt NAME           Greed gives every NAME to `opt`, so `opt → ε` is never followed by
//! opt  → NAME opt | ε       one, and no input gets through `s`.
//! ```
//!
//! Whether the parser gets through a production depends on the next token before it and the next
//! token after it. So each production gets a *transfer relation*: the pairs of those two with which
//! it can be matched. The relations are found as a least fixed point. To keep them small, each token
//! on which greed overrules something is a class of its own, and all the others are one class.

use std::cell::Cell;

use super::rows::{Overruled, Table};
use crate::plain::{Branch, BranchKind, NonterminalId, Plain, Symbol};
use crate::sets::{Reach, Sets};
use crate::util::{CollectVec, IndexVec, SortedSet, graph};
use crate::written::{Grammar, TerminalId};

/// So much work makes a step of the [budget](crate::budget).
const WORK_PER_STEP: usize = 16;

/// For each class before, the classes after, as bits.
type Transfer = Vec<u64>;

/// The dead branches that are to blame; and options, repetitions and alternatives that are merely
/// never entered. Adds what it has cost to `steps`.
pub fn dead_branches(
    grammar: &Grammar,
    plain: &Plain,
    sets: &Sets,
    table: &Table,
    steps: &mut usize,
) -> (Vec<Branch>, Vec<Branch>) {
    if table.overruled.is_empty() {
        return Default::default();
    }
    let tokens: SortedSet<TerminalId> =
        table.overruled.iter().map(|overruled| overruled.token).collect();
    let tokens: Vec<TerminalId> = tokens.into_iter().take(63).collect_vec();
    let transfers = plain.nonterminals.map(|_| vec![0; tokens.len() + 1]);
    let mut relations = Relations { grammar, plain, table, tokens, transfers, work: Cell::new(0) };
    let branches = blame(&mut relations, sets);
    *steps += relations.work.get() / WORK_PER_STEP;
    branches
}

/// Finds the relations, and reads the result of [`dead_branches`] off them.
fn blame(relations: &mut Relations<'_>, sets: &Sets) -> (Vec<Branch>, Vec<Branch>) {
    let plain = relations.plain;
    let uses = plain.uses();
    graph::fixpoint(&uses, |id| relations.update(id));

    let all: Vec<(NonterminalId, usize)> = uses
        .ids()
        .filter(|&id| sets.reach[id] != Reach::Nothing)
        .flat_map(|id| (0..plain.nonterminals[id].productions.len()).map(move |index| (id, index)))
        .collect_vec();
    let is_passable = |transfer: &Transfer| transfer.iter().any(|&after| after != 0);
    let (passable, blocked): (Vec<_>, Vec<_>) =
        all.iter().partition(|&&(id, index)| is_passable(&relations.of_production(id, index)));
    // A production that needs a blocked nonterminal is not itself to blame.
    let causes = blocked.into_iter().filter(|&(id, index)| {
        plain.nonterminals[id].productions[index]
            .nonterminals()
            .all(|inner| is_passable(&relations.transfers[inner]))
    });
    let dead = only_in(plain, causes, passable);
    if !dead.is_empty() {
        return (dead, Vec::new());
    }
    let reached = all.into_iter().filter(|&(id, _)| sets.reach[id] == Reach::StartRule);
    let mut dead = only_in(plain, reached, relations.live_productions(&uses));
    dead.retain(|branch| {
        !matches!(branch.kind, BranchKind::Skip | BranchKind::Stop | BranchKind::End)
    });
    dead.into_iter().partition(|branch| branch.kind == BranchKind::Arm)
}

/// The outermost branch of each of `suspects` that none of `others` takes.
fn only_in(
    plain: &Plain,
    suspects: impl Iterator<Item = (NonterminalId, usize)>,
    others: impl IntoIterator<Item = (NonterminalId, usize)>,
) -> Vec<Branch> {
    let branches = |(id, index): (NonterminalId, usize)| {
        let production = &plain.nonterminals[id].productions[index];
        if production.is_merged || production.rejects { &[] } else { &production.branches[..] }
    };
    let taken: SortedSet<&Branch> = others.into_iter().flat_map(branches).collect();
    let dead = suspects
        .filter_map(|suspect| branches(suspect).iter().find(|branch| !taken.contains(branch)));
    dead.copied().collect::<SortedSet<_>>().into_iter().collect_vec()
}

struct Relations<'a> {
    grammar: &'a Grammar,
    plain: &'a Plain,
    table: &'a Table,
    /// The tokens of the first classes. The last class holds the rest.
    tokens: Vec<TerminalId>,
    transfers: IndexVec<NonterminalId, Transfer>,
    /// How many classes have been taken through a symbol.
    work: Cell<usize>,
}

impl Relations<'_> {
    fn update(&mut self, id: NonterminalId) -> bool {
        let before = self.transfers[id].clone();
        for index in 0..self.plain.nonterminals[id].productions.len() {
            let found = self.of_production(id, index);
            self.transfers[id].iter_mut().zip(found).for_each(|(known, found)| *known |= found);
        }
        self.transfers[id] != before
    }

    fn of_production(&self, id: NonterminalId, index: usize) -> Transfer {
        let symbols = &self.plain.nonterminals[id].productions[index].symbols;
        let through = |class| {
            symbols
                .iter()
                .fold(self.entry(id, index, class), |classes, &symbol| self.step(classes, symbol))
        };
        (0..=self.tokens.len()).map(through).collect_vec()
    }

    /// `class` as a bit, unless the production is overruled on it.
    fn entry(&self, id: NonterminalId, index: usize, class: usize) -> u64 {
        let is_overruled = self.tokens.get(class).is_some_and(|&token| {
            self.table.overruled.contains(&Overruled { nonterminal: id, production: index, token })
        });
        u64::from(!is_overruled) << class
    }

    /// The classes that can come after `symbol` if one of `classes` came before it.
    fn step(&self, classes: u64, symbol: Symbol) -> u64 {
        self.work.set(self.work.get() + 1 + classes.count_ones() as usize);
        match symbol {
            Symbol::Terminal(terminal, _) => {
                let fits = |class: usize| match self.tokens.get(class) {
                    Some(&token) => {
                        token == terminal
                            || self
                                .grammar
                                .terminals
                                .get(token.0 as usize)
                                .is_some_and(|token| token.soft == Some(terminal))
                    }
                    None => !self.tokens.contains(&terminal),
                };
                if bits(classes).any(fits) { u64::MAX >> (63 - self.tokens.len()) } else { 0 }
            }
            Symbol::Nonterminal(id) => {
                bits(classes).fold(0, |after, class| after | self.transfers[id][class])
            }
            _ => classes,
        }
    }

    /// The productions that some whole input passes through.
    fn live_productions(
        &self,
        uses: &graph::Graph<NonterminalId>,
    ) -> SortedSet<(NonterminalId, usize)> {
        let others = self.tokens.len();
        let mut needed = uses.map(|_| vec![0_u64; others + 1]);
        let end = self.tokens.iter().position(|&token| token == TerminalId::END).unwrap_or(others);
        self.plain.starts.iter().for_each(|&start| needed[start].fill(1 << end));
        let mut live = SortedSet::default();
        let mut open = SortedSet::from_iter(self.plain.starts.iter().copied());
        while let Some(id) = open.pop() {
            for (index, production) in self.plain.nonterminals[id].productions.iter().enumerate() {
                for class in 0..=others {
                    let mut forward = vec![self.entry(id, index, class)];
                    production.symbols.iter().for_each(|&symbol| {
                        forward.push(self.step(forward[forward.len() - 1], symbol))
                    });
                    let mut after = forward[forward.len() - 1] & needed[id][class];
                    if after == 0 {
                        continue;
                    }
                    live.insert((id, index));
                    for (&symbol, &before) in production.symbols.iter().zip(&forward).rev() {
                        let useful = bits(before)
                            .filter(|&class| self.step(1 << class, symbol) & after != 0);
                        let useful = useful.fold(0, |classes, class| classes | 1 << class);
                        for (inner, class) in
                            bits(useful).filter_map(|class| Some((symbol.nonterminal()?, class)))
                        {
                            open.extend((after & !needed[inner][class] != 0).then_some(inner));
                            needed[inner][class] |= after;
                        }
                        after = useful;
                    }
                }
            }
        }
        live
    }
}

fn bits(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}
