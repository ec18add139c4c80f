//! The rules as written, as one list of plain productions. Each is a thing to cover.

use ll1_grammar::analysis::Analysis;
use ll1_grammar::lower::{Purpose, lower};
use ll1_grammar::plain::{Branch, NonterminalId, Symbol};
use ll1_grammar::sets::Sets;
use ll1_grammar::util::graph::{self, Graph};
use ll1_grammar::util::{Idx, IndexVec};
use ll1_grammar::written::{Grammar, RuleId};

pub struct Productions {
    pub all: IndexVec<ProductionId, Production>,
    /// Those of each nonterminal. Where two fit the same tokens, the parser takes the earlier.
    pub of: IndexVec<NonterminalId, Vec<ProductionId>>,
    uses: Graph<NonterminalId>,
    rule_count: usize,
}

pub struct Production {
    pub owner: NonterminalId,
    /// They are bare, and there are no marks among them.
    pub symbols: Vec<Symbol>,
    /// What it is in the user's words.
    pub branch: Branch,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProductionId(u32);

/// For each production, whether it is a member.
pub type ProductionSet = IndexVec<ProductionId, bool>;

/// A production, and the index of one of its symbols.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Dot {
    pub production: ProductionId,
    pub index: usize,
}

impl Productions {
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Self {
        let plain = lower(grammar, &analysis.facts, Purpose::Display);
        let sets = Sets::new(&plain);
        let mut all = IndexVec::<ProductionId, Production>::default();
        let mut of = IndexVec::default();
        for (owner, nonterminal) in plain.nonterminals.entries() {
            let mut ids = Vec::new();
            for production in &nonterminal.productions {
                let symbols = production.symbols.iter().filter(|it| !it.is_mark());
                let symbols = symbols.map(|it| it.bare()).collect();
                ids.push(all.push(Production { owner, symbols, branch: production.branches[0] }));
            }
            // Greed makes an empty match the last resort, wherever it is written.
            if !nonterminal.options.prefers_first() {
                ids.sort_by_key(|&id| all[id].symbols.iter().all(|&it| sets.is_nullable(it)));
            }
            of.push(ids);
        }
        Self { all, of, uses: plain.uses(), rule_count: grammar.rules.len() }
    }

    /// Those of the nonterminals that `start` leads to.
    pub fn reachable(&self, start: RuleId) -> ProductionSet {
        let is_reached = graph::reachable(&self.uses, [start.into()]);
        self.all.map(|production| is_reached[production.owner])
    }

    /// Whether `id` is a group, an option or a repetition, which is no node of a tree.
    pub fn is_part(&self, id: NonterminalId) -> bool {
        id.index() >= self.rule_count
    }

    /// Whether one of the productions of `id` has `id` in it.
    pub fn is_recursive(&self, id: NonterminalId) -> bool {
        self.uses[id].contains(&id)
    }
}

impl Idx for ProductionId {
    fn new(index: usize) -> Self {
        Self(index as u32)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}
