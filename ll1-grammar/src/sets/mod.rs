//! Nullable, FIRST and FOLLOW, for any plain grammar, left-recursive or not.
//!
//! Each kind of set is found in two steps: first the tokens that a nonterminal has directly, and a
//! graph of whose set includes whose; then one [`propagate`] over that graph. The textbook's loop
//! until nothing changes would take a pass for each link in a chain of rules.

mod dangling;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::plain::{Nonterminal, NonterminalId, Plain, Position, Production, Symbol};
use crate::token_set::{TokenSet, propagate};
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
        let mut sets = Self {
            shortest: find_shortest(plain),
            first: empty_sets(plain),
            follow: empty_sets(plain),
            reach: find_reach(plain),
        };
        sets.find_first(plain);
        sets.find_follow(plain);
        sets.settle_dangling_parts(plain);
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
        let required = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        &symbols[..required.map_or(symbols.len(), |index| index + 1)]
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
        plain.nonterminals.map(|nonterminal| {
            let leading = nonterminal
                .productions
                .iter()
                .flat_map(|production| self.leading(&production.symbols));
            leading.filter_map(|symbol| symbol.nonterminal()).collect()
        })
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

    /// FOLLOW-LAST: for each nonterminal, the tokens with which it can go on where it could also
    /// have ended. For `path → NAME ("." NAME)*`, that is `"."`.
    ///
    /// Such tokens come from a choice between an empty production and others, in the nonterminal or
    /// in one that it can end with. `counts` is given the nonterminal with that choice and its
    /// empty production, and can leave the choice out.
    pub fn follow_last(
        &self,
        plain: &Plain,
        counts: impl Fn(&Nonterminal, &Production) -> bool,
    ) -> IndexVec<NonterminalId, TokenSet> {
        let mut follow_last = empty_sets(plain);
        let mut includes = Graph::default();
        for (id, nonterminal) in plain.nonterminals.entries() {
            let productions = &nonterminal.productions;
            let is_nullable = |production: &Production| self.all_nullable(&production.symbols);
            if let Some(empty) = productions.iter().position(is_nullable)
                && counts(nonterminal, &productions[empty])
            {
                for (index, production) in productions.iter().enumerate() {
                    if index != empty {
                        follow_last[id].add(&self.first_of(&production.symbols));
                    }
                }
            }
            let trailing =
                productions.iter().flat_map(|production| self.trailing(&production.symbols));
            includes.push(trailing.filter_map(|symbol| symbol.nonterminal()).collect());
        }
        propagate(&mut follow_last, &includes);
        follow_last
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
