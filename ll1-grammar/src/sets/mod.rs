//! Nullable, FIRST and FOLLOW, for any plain grammar, left-recursive or not.
//!
//! Each kind of set is found in two steps: first the tokens that a nonterminal has directly, and a
//! graph of whose set includes whose; then one [`propagate`] over that graph. The textbook's loop
//! until nothing changes would take a pass for each link in a chain of rules.

mod dangling;
mod endings;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::plain::{NonterminalId, Plain, Position, Symbol};
use crate::token_set::{TokenSet, propagate};
use crate::util::IndexVec;
use crate::util::graph::{self, Graph};
use crate::written::TerminalId;
pub use endings::Endings;

pub struct Sets {
    /// `None` if the nonterminal matches no finite input.
    pub shortest: IndexVec<NonterminalId, Option<Shortest>>,
    pub first: IndexVec<NonterminalId, TokenSet>,
    pub follow: IndexVec<NonterminalId, TokenSet>,
    pub reach: IndexVec<NonterminalId, Reach>,
}

/// The shortest input of a nonterminal. It is nullable if that has no tokens.
///
/// Any input without `EOF` counts as shorter than one with it, since more can follow it.
#[derive(Clone, Copy, Debug)]
pub struct Shortest {
    pub tokens: usize,
    /// The production that matches it. A derivation that always takes these comes to an end.
    pub production: usize,
}

/// What leads to a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// Rewriting has left it behind.
    Nothing,
    UnusedRule,
    StartRule,
}

impl Sets {
    pub fn new(plain: &Plain) -> Self {
        let mut sets = Self::only_first(plain);
        sets.follow = empty_sets(plain);
        sets.reach = find_reach(plain);
        sets.find_follow(plain);
        sets.settle_dangling_parts(plain);
        sets
    }

    /// Without `follow` and `reach`, for a pass that asks only how things start.
    pub fn only_first(plain: &Plain) -> Self {
        let mut sets = Self {
            shortest: find_shortest(plain),
            first: empty_sets(plain),
            follow: IndexVec::default(),
            reach: IndexVec::default(),
        };
        sets.find_first(plain);
        sets
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(..) => false,
            Symbol::Nonterminal(id) => {
                matches!(self.shortest[id], Some(Shortest { tokens: 0, .. }))
            }
            _ => true,
        }
    }

    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        self.count_nullable(symbols) == symbols.len()
    }

    /// How many of `symbols` come before the first that is not nullable.
    fn count_nullable(&self, symbols: &[Symbol]) -> usize {
        let mut count = 0;
        while count < symbols.len() && self.is_nullable(symbols[count]) {
            count += 1;
        }
        count
    }

    /// The symbols that can hold the first token of `symbols`.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let count = self.count_nullable(symbols);
        if count < symbols.len() { &symbols[..count + 1] } else { symbols }
    }

    /// The symbols that can hold the last token of `symbols`.
    pub fn trailing<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let mut start = symbols.len().saturating_sub(1);
        while start > 0 && self.is_nullable(symbols[start]) {
            start -= 1;
        }
        &symbols[start..]
    }

    pub fn first_of(&self, mut symbols: &[Symbol]) -> TokenSet {
        let mut first = TokenSet::default();
        while let [symbol, rest @ ..] = symbols {
            self.add_first(*symbol, &mut first);
            symbols = if self.is_nullable(*symbol) { rest } else { &[] };
        }
        first
    }

    /// Turns FIRST of what comes after `symbol` into FIRST from `symbol` on.
    pub fn prepend_to_first(&self, symbol: Symbol, first: &mut TokenSet) {
        if !self.is_nullable(symbol) {
            first.clear();
        }
        self.add_first(symbol, first);
    }

    fn add_first(&self, symbol: Symbol, first: &mut TokenSet) {
        match symbol {
            Symbol::Terminal(id, _) => first.insert(id),
            Symbol::Nonterminal(id) => drop(first.add(&self.first[id])),
            _ => {}
        }
    }

    /// The fewest tokens that `symbols` match.
    pub fn length(&self, symbols: &[Symbol]) -> usize {
        let mut length = 0_usize;
        let mut index = 0;
        while index < symbols.len() {
            length = length.saturating_add(self.length_of(symbols[index]));
            index += 1;
        }
        length
    }

    pub fn length_of(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(..) => 1,
            Symbol::Nonterminal(id) => match self.shortest[id] {
                Some(shortest) => shortest.tokens,
                None => usize::MAX,
            },
            _ => 0,
        }
    }

    /// The nonterminals that each one can start with.
    pub fn left_corners(&self, plain: &Plain) -> Graph<NonterminalId> {
        plain.graph(&|symbols| self.leading(symbols))
    }

    /// For each nonterminal, the places where it is used and that count for its FOLLOW.
    pub fn occurrences(&self, plain: &Plain) -> IndexVec<NonterminalId, Vec<Position>> {
        let mut occurrences = plain.nonterminals.map(|_| Vec::new());
        for (outer, nonterminal) in plain.nonterminals.entries() {
            for (number, production) in nonterminal.productions.iter().enumerate() {
                if production.rejects {
                    continue;
                }
                for (index, &symbol) in production.symbols.iter().enumerate() {
                    if let Symbol::Nonterminal(inner) = symbol
                        && self.counts_for_follow(outer, inner)
                    {
                        let position = Position { nonterminal: outer, production: number, index };
                        occurrences[inner].push(position);
                    }
                }
            }
        }
        occurrences
    }

    /// Whether what comes after `inner` in `outer` counts as following it. An unused rule must not
    /// cause a conflict in one that is used.
    fn counts_for_follow(&self, outer: NonterminalId, inner: NonterminalId) -> bool {
        self.reach[outer] >= self.reach[inner]
    }

    fn find_first(&mut self, plain: &Plain) {
        for (id, nonterminal) in plain.nonterminals.entries() {
            for production in &nonterminal.productions {
                if let Some(&Symbol::Terminal(terminal, _)) =
                    self.leading(&production.symbols).last()
                {
                    self.first[id].insert(terminal);
                }
            }
        }
        let corners = self.left_corners(plain);
        propagate(&mut self.first, &corners);
    }

    fn find_follow(&mut self, plain: &Plain) {
        let mut includes = Graph::filled(Vec::new(), plain.nonterminals.len());
        plain.starts.iter().for_each(|&start| self.follow[start].insert(TerminalId::END));
        for (outer, nonterminal) in plain.nonterminals.entries() {
            for production in &nonterminal.productions {
                // FIRST of the symbols after the current one, and whether they can all be empty.
                let mut after = TokenSet::default();
                let mut is_last = true;
                for &symbol in production.symbols.iter().rev() {
                    if let Symbol::Nonterminal(inner) = symbol
                        && self.counts_for_follow(outer, inner)
                    {
                        self.follow[inner].add(&after);
                        if is_last {
                            includes[inner].push(outer);
                        }
                    }
                    self.prepend_to_first(symbol, &mut after);
                    is_last &= self.is_nullable(symbol);
                }
            }
        }
        propagate(&mut self.follow, &includes);
    }
}

fn empty_sets(plain: &Plain) -> IndexVec<NonterminalId, TokenSet> {
    IndexVec::filled(TokenSet::default(), plain.nonterminals.len())
}

fn find_reach(plain: &Plain) -> IndexVec<NonterminalId, Reach> {
    let uses = plain.uses();
    let from_start = graph::reachable(&uses, plain.starts.iter().copied());
    let from_unused = graph::reachable(&uses, plain.unused.iter().copied());
    let reach = uses.ids().map(|id| match (from_start[id], from_unused[id]) {
        (true, _) => Reach::StartRule,
        (false, true) => Reach::UnusedRule,
        (false, false) => Reach::Nothing,
    });
    reach.collect()
}

/// The length of a production's shortest input, while it is being added up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Sum {
    /// These two come first, so that sums are ordered by them.
    has_eof: bool,
    tokens: usize,
    owner: NonterminalId,
    production: usize,
    /// How many of its nonterminals have yet to be added.
    missing: usize,
}

/// Knuth's generalisation of Dijkstra's algorithm. Of the productions whose lengths are complete,
/// the shortest settles its nonterminal, which may in turn complete those that use it.
fn find_shortest(plain: &Plain) -> IndexVec<NonterminalId, Option<Shortest>> {
    let mut sums = Vec::new();
    // For each nonterminal, the indices of the sums that wait for it, once for each use.
    let mut waiting = plain.nonterminals.map(|_| Vec::new());
    let mut complete = BinaryHeap::new();
    for (owner, nonterminal) in plain.nonterminals.entries() {
        for (index, production) in nonterminal.productions.iter().enumerate() {
            let mut sum = Sum { has_eof: false, tokens: 0, owner, production: index, missing: 0 };
            for symbol in &production.symbols {
                match *symbol {
                    Symbol::Terminal(terminal, _) => {
                        sum.has_eof |= terminal == TerminalId::END;
                        sum.tokens += 1;
                    }
                    Symbol::Nonterminal(inner) => {
                        sum.missing += 1;
                        waiting[inner].push(sums.len());
                    }
                    _ => {}
                }
            }
            sums.push(sum);
            if sum.missing == 0 {
                complete.push(Reverse(sum));
            }
        }
    }

    let mut shortest = plain.nonterminals.map(|_| None);
    while let Some(Reverse(Sum { has_eof, tokens, owner, production, .. })) = complete.pop() {
        shortest[owner].get_or_insert(Shortest { tokens, production });
        for index in std::mem::take(&mut waiting[owner]) {
            let sum = &mut sums[index];
            sum.has_eof |= has_eof;
            sum.tokens = sum.tokens.saturating_add(tokens);
            sum.missing -= 1;
            if sum.missing == 0 && shortest[sum.owner].is_none() {
                complete.push(Reverse(*sum));
            }
        }
    }
    shortest
}
