//! Nullable, FIRST and FOLLOW, for any plain grammar, left-recursive or not.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::plain::{Nonterminal, NonterminalId, Plain, Position, Production, Symbol};
use crate::token_set::{TokenSet, close};
use crate::util::IndexVec;
use crate::util::graph::{self, Graph};
use crate::written::TerminalId;

pub struct Sets {
    /// `None` if the nonterminal matches no finite input.
    pub shortest: IndexVec<NonterminalId, Option<Shortest>>,
    pub first: IndexVec<NonterminalId, TokenSet>,
    pub follow: IndexVec<NonterminalId, TokenSet>,
    pub reach: IndexVec<NonterminalId, Reach>,
}

/// The shortest input of a nonterminal. Always taking `production` ends.
#[derive(Clone, Copy, Debug)]
pub struct Shortest {
    pub tokens: usize,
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
        let (uses, none) = (plain.uses(), plain.nonterminals.map(|_| TokenSet::default()));
        let from_start = graph::reachable(&uses, plain.starts.iter().copied());
        let from_unused = graph::reachable(&uses, plain.unused.iter().copied());
        let reach = uses.ids().map(|id| match (from_start[id], from_unused[id]) {
            (true, _) => Reach::StartRule,
            (false, true) => Reach::UnusedRule,
            (false, false) => Reach::Nothing,
        });
        let mut sets = Self {
            shortest: shortest(plain),
            first: none.clone(),
            follow: none,
            reach: reach.collect(),
        };
        sets.find_first(plain);
        sets.find_follow(plain);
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
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// The symbols that can hold the first token of `symbols`.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        &symbols[..solid.map_or(symbols.len(), |index| index + 1)]
    }

    /// The symbols that can hold the last token of `symbols`.
    pub fn trailing<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        &symbols[symbols.iter().rposition(|&symbol| !self.is_nullable(symbol)).unwrap_or(0)..]
    }

    pub fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        let mut first = TokenSet::default();
        self.leading(symbols).iter().for_each(|&symbol| self.add_first(symbol, &mut first));
        first
    }

    /// Turns FIRST of what comes after `symbol` into FIRST from `symbol` on.
    pub fn prepend_to_first(&self, symbol: Symbol, first: &mut TokenSet) {
        if !self.is_nullable(symbol) {
            *first = TokenSet::default();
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
        let length = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(..) => 1,
            Symbol::Nonterminal(id) => {
                self.shortest[id].map_or(usize::MAX, |shortest| shortest.tokens)
            }
            _ => 0,
        };
        symbols.iter().map(length).fold(0, usize::saturating_add)
    }

    /// The nonterminals that each one can start with.
    pub fn left_corners(&self, plain: &Plain) -> Graph<NonterminalId> {
        plain.nonterminals.map(|nonterminal| {
            let leading = nonterminal
                .productions
                .iter()
                .flat_map(|production| self.leading(&production.symbols));
            leading.filter_map(|symbol| symbol.nonterminal()).collect()
        })
    }

    /// For each nonterminal, the places that count for its FOLLOW.
    pub fn occurrences(&self, plain: &Plain) -> IndexVec<NonterminalId, Vec<Position>> {
        let mut contexts = plain.nonterminals.map(|_| Vec::new());
        for (outer, nonterminal) in plain.nonterminals.entries() {
            let productions = nonterminal.productions.iter().enumerate();
            for (production, written) in productions.filter(|(_, production)| !production.rejects) {
                for (index, symbol) in written.symbols.iter().enumerate() {
                    if let Some(inner) =
                        symbol.nonterminal().filter(|&inner| self.is_context(outer, inner))
                    {
                        contexts[inner].push(Position { nonterminal: outer, production, index });
                    }
                }
            }
        }
        contexts
    }

    /// Whether what comes after `inner` in `outer` counts as following it.
    fn is_context(&self, outer: NonterminalId, inner: NonterminalId) -> bool {
        self.reach[outer] >= self.reach[inner]
    }

    /// For each nonterminal, the tokens with which it can go on where it could also have ended.
    ///
    /// `counts` is asked about each production that can end its nonterminal at once.
    pub fn follow_last(
        &self,
        plain: &Plain,
        counts: impl Fn(&Nonterminal, &Production) -> bool,
    ) -> IndexVec<NonterminalId, TokenSet> {
        let mut sequels = plain.nonterminals.map(|_| TokenSet::default());
        let mut includes = Graph::default();
        for (id, nonterminal) in plain.nonterminals.entries() {
            let productions = &nonterminal.productions;
            let ends =
                productions.iter().position(|production| self.all_nullable(&production.symbols));
            if let Some(ends) = ends.filter(|&ends| counts(nonterminal, &productions[ends])) {
                for (_, production) in
                    productions.iter().enumerate().filter(|&(index, _)| index != ends)
                {
                    sequels[id].add(&self.first_of(&production.symbols));
                }
            }
            let trailing =
                productions.iter().flat_map(|production| self.trailing(&production.symbols));
            includes.push(trailing.filter_map(|symbol| symbol.nonterminal()).collect());
        }
        close(&mut sequels, &includes);
        sequels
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
        close(&mut self.first, &corners);
    }

    fn find_follow(&mut self, plain: &Plain) {
        let mut includes = Graph::filled(Vec::new(), plain.nonterminals.len());
        plain.starts.iter().for_each(|&start| self.follow[start].insert(TerminalId::END));
        for (outer, nonterminal) in plain.nonterminals.entries() {
            for production in &nonterminal.productions {
                let (mut after, mut is_last) = (TokenSet::default(), true);
                for &symbol in production.symbols.iter().rev() {
                    if let Some(inner) =
                        symbol.nonterminal().filter(|&inner| self.is_context(outer, inner))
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
        close(&mut self.follow, &includes);
    }
}

/// Knuth's generalisation of Dijkstra's algorithm.
fn shortest(plain: &Plain) -> IndexVec<NonterminalId, Option<Shortest>> {
    // For each production: its tokens so far, how many nonterminals it waits for, and who it is.
    let mut sums = Vec::new();
    let mut waiting = plain.nonterminals.map(|_| Vec::new());
    let mut ready = BinaryHeap::new();
    for (id, nonterminal) in plain.nonterminals.entries() {
        for (index, production) in nonterminal.productions.iter().enumerate() {
            let (mut tokens, mut unknown) = (0_usize, 0);
            for symbol in &production.symbols {
                match *symbol {
                    Symbol::Terminal(..) => tokens += 1,
                    Symbol::Nonterminal(inner) => {
                        unknown += 1;
                        waiting[inner].push(sums.len());
                    }
                    _ => {}
                }
            }
            sums.push((tokens, unknown, id, index));
            if unknown == 0 {
                ready.push(Reverse((tokens, id, index)));
            }
        }
    }
    let mut shortest = plain.nonterminals.map(|_| None);
    while let Some(Reverse((tokens, id, production))) = ready.pop() {
        shortest[id].get_or_insert(Shortest { tokens, production });
        for user in std::mem::take(&mut waiting[id]) {
            let (sum, unknown, owner, index) = &mut sums[user];
            (*sum, *unknown) = (sum.saturating_add(tokens), *unknown - 1);
            if *unknown == 0 && shortest[*owner].is_none() {
                ready.push(Reverse((*sum, *owner, *index)));
            }
        }
    }
    shortest
}
