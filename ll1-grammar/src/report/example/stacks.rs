//! Stacks of symbols that share their lower parts, so that a search copies none and compares two
//! by their indices.

use std::rc::Rc;

use crate::plain::{NonterminalId, Symbol};
use crate::report::reporter::Reporter;
use crate::token_set::TokenSet;
use crate::util::{HashMap, IndexVec, indices};

pub struct Stacks<'a> {
    reporter: Reporter<'a>,
    pub all: IndexVec<StackId, Stack>,
    /// Each stack by its top and what lies below, packed into one word because that hashes fast.
    ids: HashMap<u64, StackId>,
    /// How many symbols have been pushed, on new stacks or known ones.
    pub pushes: usize,
}

indices! {
    StackId;
}

/// What is left to match of the nonterminal `root`.
pub struct Stack {
    pub root: NonterminalId,
    /// The next symbol, and the stack below it. `None` once the root is complete.
    pub top: Option<(Symbol, StackId)>,
    /// The fewest tokens that it matches.
    pub length: usize,
    /// The tokens that can come next. If it can be empty, they include all that can follow the root.
    pub first: Rc<TokenSet>,
}

impl<'a> Stacks<'a> {
    pub fn new(reporter: Reporter<'a>) -> Self {
        Self { reporter, all: IndexVec::default(), ids: HashMap::default(), pushes: 0 }
    }

    pub fn empty(&mut self, root: NonterminalId) -> StackId {
        *self.ids.entry(key(u32::MAX, root.0)).or_insert_with(|| {
            let first = self.reporter.lookup.outline(root).follow.clone();
            self.all.push(Stack { root, top: None, length: 0, first })
        })
    }

    /// `below` with `symbols` on it, the first of them on top. Marks are left out.
    pub fn with(&mut self, symbols: &[Symbol], mut below: StackId) -> StackId {
        let mut index = symbols.len();
        while index > 0 {
            index -= 1;
            below = self.push(symbols[index], below);
        }
        below
    }

    /// The symbols of `stack`, the top one first.
    pub fn symbols(&self, mut stack: StackId) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        while let Some((symbol, below)) = self.all[stack].top {
            symbols.push(symbol);
            stack = below;
        }
        symbols
    }

    fn push(&mut self, symbol: Symbol, below: StackId) -> StackId {
        let code = match symbol {
            Symbol::Terminal(id, _) => 2 * id.0,
            Symbol::Nonterminal(id) => 2 * id.0 + 1,
            _ => return below,
        };
        self.pushes += 1;
        *self.ids.entry(key(below.0, code)).or_insert_with(|| {
            let lookup = self.reporter.lookup;
            let lower = &self.all[below];
            let own_length = self.reporter.analysis.sets.length_of(symbol);
            let mut first = match symbol {
                Symbol::Nonterminal(id) => lookup.outline(id).first.clone(),
                Symbol::Terminal(id, _) => lookup.tokens_for(id).into(),
                _ => Rc::default(),
            };
            if own_length == 0 {
                Rc::make_mut(&mut first).add(&lower.first);
            }
            let length = lower.length.saturating_add(own_length);
            let top = Some((symbol.bare(), below));
            self.all.push(Stack { root: lower.root, top, length, first })
        })
    }
}

fn key(high: u32, low: u32) -> u64 {
    (high as u64) << 32 | low as u64
}
