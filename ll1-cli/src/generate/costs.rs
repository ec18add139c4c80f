//! The cheapest derivation of each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ll1_grammar::plain::{NonterminalId, Symbol};
use ll1_grammar::util::IndexVec;
use ll1_grammar::written::TerminalId;

use super::productions::{ProductionId, Productions};

pub type Cost = u64;

/// The cost of an ordinary token. A production costs 1, so that no cycle is free.
pub const TOKEN: Cost = 64;
pub const IMPOSSIBLE: Cost = Cost::MAX;

pub struct Costs {
    pub of_production: IndexVec<ProductionId, Cost>,
    pub of_nonterminal: IndexVec<NonterminalId, Cost>,
}

impl Costs {
    pub fn new(productions: &Productions, of_terminal: impl Fn(TerminalId) -> Cost) -> Self {
        let mut sums = productions.all.map(|_| 1 as Cost);
        let mut unknown = productions.all.map(|_| 0_usize);
        let mut users = productions.of.map(|_| Vec::new());
        let mut ready = BinaryHeap::new();
        for (id, production) in productions.all.entries() {
            for &symbol in &production.symbols {
                if let Symbol::Terminal(terminal, _) = symbol {
                    sums[id] = sums[id].saturating_add(of_terminal(terminal));
                } else if let Symbol::Nonterminal(inner) = symbol {
                    unknown[id] += 1;
                    users[inner].push(id);
                }
            }
            ready.extend((unknown[id] == 0).then_some(Reverse((sums[id], id))));
        }

        let mut of_production = productions.all.map(|_| IMPOSSIBLE);
        let mut of_nonterminal = productions.of.map(|_| IMPOSSIBLE);
        while let Some(Reverse((cost, id))) = ready.pop() {
            let owner = productions.all[id].owner;
            of_production[id] = cost;
            of_nonterminal[owner] = cost.min(of_nonterminal[owner]);
            for user in std::mem::take(&mut users[owner]) {
                sums[user] = sums[user].saturating_add(cost);
                unknown[user] -= 1;
                ready.extend((unknown[user] == 0).then_some(Reverse((sums[user], user))));
            }
        }
        Self { of_production, of_nonterminal }
    }

    /// What `id` costs beyond the cheapest production of its nonterminal.
    pub fn surcharge(&self, productions: &Productions, id: ProductionId) -> Cost {
        match self.of_production[id] {
            IMPOSSIBLE => IMPOSSIBLE,
            cost => cost - self.of_nonterminal[productions.all[id].owner],
        }
    }
}
