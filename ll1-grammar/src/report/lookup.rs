//! What all the searches in a grammar ask again and again. Each answer is worked out when it is
//! first needed, so a grammar without faults pays nothing.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use crate::analysis::Analysis;
use crate::plain::{LastResort, NonterminalId, Position, Production, Symbol};
use crate::token_set::TokenSet;
use crate::util::{CollectVec, IndexVec, graph};
use crate::written::{Grammar, TerminalId};

pub struct Lookup<'a> {
    analysis: &'a Analysis,
    /// The grammar's own tokens, without the stand-ins for errors.
    pub real_tokens: TokenSet,
    soft: Vec<(TerminalId, TerminalId)>,
    outlines: IndexVec<NonterminalId, OnceCell<Outline>>,
    occurrences: OnceCell<IndexVec<NonterminalId, Vec<Position>>>,
    ranks: OnceCell<IndexVec<NonterminalId, usize>>,
    entrances: OnceCell<IndexVec<NonterminalId, Option<Entrance>>>,
}

/// A nonterminal without its marks. Where a set has a name, it also has the name's soft keywords.
pub struct Outline {
    pub first: Rc<TokenSet>,
    pub follow: Rc<TokenSet>,
    pub productions: Vec<ProductionOutline>,
}

pub struct ProductionOutline {
    pub symbols: Vec<Symbol>,
    pub first: TokenSet,
    pub is_nullable: bool,
    pub rejects: bool,
    /// The tokens before which greed or precedence does not let it match nothing.
    pub yields_on: TokenSet,
}

/// The last step of the shortest way from a start rule, or else from an unused rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entrance {
    /// This comes first, so that the shorter way is the lesser.
    pub distance: Distance,
    /// `None` at the rule where the way begins.
    pub position: Option<Position>,
}

/// The fewest tokens around a nonterminal on some way to it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance {
    pub before: usize,
    pub after: usize,
}

impl<'a> Lookup<'a> {
    pub fn new(grammar: &Grammar, analysis: &'a Analysis) -> Self {
        Self {
            analysis,
            real_tokens: grammar.terminals.ids().collect(),
            soft: grammar.soft_keywords(),
            outlines: analysis.plain.nonterminals.map(|_| OnceCell::new()),
            occurrences: OnceCell::new(),
            ranks: OnceCell::new(),
            entrances: OnceCell::new(),
        }
    }

    pub fn outline(&self, id: NonterminalId) -> &Outline {
        self.outlines[id].get_or_init(|| self.new_outline(id))
    }

    /// The tokens that will do where `terminal` is written.
    pub fn tokens_for(&self, terminal: TerminalId) -> TokenSet {
        let mut tokens = TokenSet::default();
        tokens.insert(terminal);
        tokens.with_keywords(&self.soft)
    }

    /// The places where `id` is used.
    pub fn occurrences(&self, id: NonterminalId) -> &[Position] {
        let Analysis { plain, sets, .. } = self.analysis;
        &self.occurrences.get_or_init(|| sets.occurrences(plain))[id]
    }

    /// A nonterminal has a higher rank than all those that it can start with.
    pub fn rank(&self, id: NonterminalId) -> usize {
        let Analysis { plain, sets, .. } = self.analysis;
        let ranks = self.ranks.get_or_init(|| {
            let mut ranks = plain.nonterminals.map(|_| 0);
            let in_order = graph::components(&sets.left_corners(plain)).into_iter().flatten();
            in_order.enumerate().for_each(|(rank, id)| ranks[id] = rank);
            ranks
        });
        ranks[id]
    }

    /// `None` if nothing leads to `id`.
    pub fn entrance(&self, id: NonterminalId) -> Option<Entrance> {
        self.entrances.get_or_init(|| self.find_entrances())[id]
    }

    fn new_outline(&self, id: NonterminalId) -> Outline {
        let Analysis { plain, sets, .. } = self.analysis;
        let first_of_all = sets.first[id].clone().with_keywords(&self.soft);
        let outline = |production: &Production| {
            let syntax = production.symbols.iter().filter(|symbol| !symbol.is_mark());
            let symbols: Vec<Symbol> = syntax.map(|symbol| symbol.bare()).collect_vec();
            let first = sets.first_of(&symbols).with_keywords(&self.soft);
            let is_nullable = sets.all_nullable(&symbols);
            let yields = is_nullable && production.last_resort != LastResort::No;
            let yields_on = if yields { first_of_all.clone() } else { TokenSet::default() };
            ProductionOutline {
                symbols,
                first,
                is_nullable,
                rejects: production.rejects,
                yields_on,
            }
        };
        Outline {
            productions: plain.nonterminals[id].productions.iter().map(outline).collect_vec(),
            follow: sets.follow[id].clone().with_keywords(&self.soft).into(),
            first: first_of_all.into(),
        }
    }

    /// Dijkstra's algorithm.
    fn find_entrances(&self) -> IndexVec<NonterminalId, Option<Entrance>> {
        let Analysis { plain, sets, .. } = self.analysis;
        let mut entrances = plain.nonterminals.map(|_| None);
        for roots in [&plain.starts, &plain.unused] {
            let at_root = Entrance { distance: Distance::default(), position: None };
            let mut open: BinaryHeap<_> = roots.iter().map(|&id| Reverse((at_root, id))).collect();
            while let Some(Reverse((entrance, nonterminal))) = open.pop() {
                if entrances[nonterminal].is_some() {
                    continue;
                }
                entrances[nonterminal] = Some(entrance);
                let productions = plain.nonterminals[nonterminal].productions.iter().enumerate();
                for (production, Production { symbols, .. }) in
                    productions.filter(|it| !it.1.rejects)
                {
                    let mut around = Distance { before: 0, after: sets.length(symbols) };
                    for (index, &symbol) in symbols.iter().enumerate() {
                        let length = sets.length_of(symbol);
                        around.after = around.after.saturating_sub(length);
                        if let Symbol::Nonterminal(inner) = symbol
                            && entrances[inner].is_none()
                        {
                            let position = Some(Position { nonterminal, production, index });
                            let distance = entrance.distance.plus(around);
                            open.push(Reverse((Entrance { distance, position }, inner)));
                        }
                        around.before = around.before.saturating_add(length);
                    }
                }
            }
        }
        entrances
    }
}

impl Distance {
    pub fn plus(self, other: Self) -> Self {
        Self {
            before: self.before.saturating_add(other.before),
            after: self.after.saturating_add(other.after),
        }
    }
}
