//! Earley's recogniser, and the derivations in its chart. It takes any well-formed grammar.

use std::collections::BTreeMap;

use crate::bnf::{Bnf, Derivation, Symbol};
use crate::grammar::{Grammar, Operator, Token, TokenSet};

/// The most derivations that are kept for one stretch of the input.
const MOST_DERIVATIONS: usize = 12;

/// What the grammar makes of a sequence of tokens. It knows nothing of `#[greedy]` or precedence,
/// and reads a soft keyword both ways.
pub struct Chart<'a> {
    bnf: &'a Bnf,
    start: usize,
    tokens: &'a [Token],
    /// One for each prefix that some sentence starts with.
    sets: Vec<Vec<Item>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Item {
    production: usize,
    dot: usize,
    origin: usize,
}

/// The derivations of each nonterminal over each stretch.
type Known = BTreeMap<(usize, usize, usize), Vec<Derivation>>;

impl<'a> Chart<'a> {
    pub(crate) fn new(grammar: &Grammar, bnf: &'a Bnf, start: usize, tokens: &'a [Token]) -> Self {
        let mut chart = Self { bnf, start, tokens, sets: Vec::new() };
        chart.close(chart.predictions(start).collect());
        for (position, &token) in tokens.iter().enumerate() {
            let fits =
                |symbol| matches!(symbol, Symbol::Token(wanted) if grammar.fits(token, wanted));
            let scanned = chart.advanced(&chart.sets[position], fits);
            if scanned.is_empty() {
                break;
            }
            chart.close(scanned);
        }
        chart
    }

    /// How many of the tokens some sentence starts with.
    pub fn viable_length(&self) -> usize {
        self.sets.len() - 1
    }

    /// Whether the tokens are a sentence.
    pub fn accepts(&self) -> bool {
        self.viable_length() == self.tokens.len() && self.spans(self.start, 0, self.tokens.len())
    }

    /// What can come after the first `length` tokens, which must be viable.
    pub fn expected(&self, length: usize) -> TokenSet {
        let tokens = self.sets[length].iter().filter_map(|&item| match self.next(item)? {
            Symbol::Token(token) => Some(token),
            Symbol::Nonterminal(_) => None,
        });
        tokens.chain(self.spans(self.start, 0, length).then_some(Token::END)).collect()
    }

    /// Some derivations of the tokens in which operators nest by their precedence, and whether these
    /// are all. None has a rule inside itself on the same tokens.
    pub(crate) fn derivations(&self) -> (Vec<Derivation>, bool) {
        if !self.accepts() {
            return (Vec::new(), true);
        }
        let mut known = Known::new();
        let derivations = self.derive(self.start, 0, self.tokens.len(), &mut known);
        (derivations, known.values().all(|kept| kept.len() < MOST_DERIVATIONS))
    }

    fn close(&mut self, mut set: Vec<Item>) {
        let mut done = 0;
        while let Some(&item) = set.get(done) {
            let found: Vec<Item> = match self.next(item) {
                Some(Symbol::Token(_)) => Vec::new(),
                Some(symbol @ Symbol::Nonterminal(id)) => {
                    let past = self
                        .bnf
                        .is_nullable(&[symbol])
                        .then_some(Item { dot: item.dot + 1, ..item });
                    self.predictions(id).chain(past).collect()
                }
                None => {
                    let left = Symbol::Nonterminal(self.bnf.productions[item.production].left);
                    self.advanced(self.sets.get(item.origin).unwrap_or(&set), |symbol| {
                        symbol == left
                    })
                }
            };
            for item in found {
                if !set.contains(&item) {
                    set.push(item);
                }
            }
            done += 1;
        }
        self.sets.push(set);
    }

    fn predictions(&self, id: usize) -> impl Iterator<Item = Item> {
        let productions = self.bnf.nonterminals[id].productions.iter();
        productions.map(|&production| Item { production, dot: 0, origin: self.sets.len() })
    }

    fn advanced(&self, set: &[Item], is_passed: impl Fn(Symbol) -> bool) -> Vec<Item> {
        let waiting = set.iter().filter(|&&item| self.next(item).is_some_and(&is_passed));
        waiting.map(|&item| Item { dot: item.dot + 1, ..item }).collect()
    }

    fn next(&self, item: Item) -> Option<Symbol> {
        self.bnf.productions[item.production].symbols.get(item.dot).copied()
    }

    fn spans(&self, id: usize, from: usize, to: usize) -> bool {
        self.completed(id, from, to).next().is_some()
    }

    fn completed(&self, id: usize, from: usize, to: usize) -> impl Iterator<Item = Item> {
        self.sets[to].iter().copied().filter(move |&item| {
            item.origin == from
                && self.bnf.productions[item.production].left == id
                && self.next(item).is_none()
        })
    }

    fn derive(&self, id: usize, from: usize, to: usize, known: &mut Known) -> Vec<Derivation> {
        if let Some(derivations) = known.get(&(id, from, to)) {
            return derivations.clone();
        }
        known.insert((id, from, to), Vec::new());
        let mut derivations = Vec::new();
        for item in self.completed(id, from, to) {
            let lists = self.children(item, to, known).into_iter();
            let nested = lists.filter(|children| self.nests_properly(item.production, children));
            derivations.extend(
                nested.map(|children| Derivation::Production(item.production, children.into())),
            );
        }
        derivations.truncate(MOST_DERIVATIONS);
        known.insert((id, from, to), derivations.clone());
        derivations
    }

    /// The derivations of the symbols before the dot of `item`, which is in the set `to`.
    fn children(&self, item: Item, to: usize, known: &mut Known) -> Vec<Vec<Derivation>> {
        let Some(dot) = item.dot.checked_sub(1) else { return vec![Vec::new()] };
        let (before, mut lists) = (Item { dot, ..item }, Vec::new());
        for middle in (item.origin..=to).filter(|&middle| self.sets[middle].contains(&before)) {
            let lasts = match self.bnf.productions[item.production].symbols[dot] {
                Symbol::Token(token) if middle + 1 == to => vec![Derivation::Token(token)],
                Symbol::Nonterminal(id) if self.spans(id, middle, to) => {
                    self.derive(id, middle, to, known)
                }
                _ => continue,
            };
            for list in self.children(before, middle, known) {
                lists.extend(
                    lasts.iter().map(|last| [&list[..], std::slice::from_ref(last)].concat()),
                );
            }
        }
        lists.truncate(MOST_DERIVATIONS * MOST_DERIVATIONS);
        lists
    }

    /// Whether no operator at the near edge of an operand would have gone the other way.
    fn nests_properly(&self, production: usize, children: &[Derivation]) -> bool {
        let production = &self.bnf.productions[production];
        let infix = production.operator.filter(|operator| operator.has_left_operand());
        infix.is_none_or(|operator| self.bnf.may_follow(&children[0], operator))
            && production.right_operands.iter().all(|&(position, operator)| {
                self.left_edge(&children[position]).iter().all(|&other| operator.admits(other))
            })
    }

    /// The operators down the left side of `operand`, as far as they have left operands.
    fn left_edge(&self, mut operand: &Derivation) -> Vec<Operator> {
        let mut operators = Vec::new();
        while let Derivation::Production(production, children) = operand
            && let Some(operator) =
                self.bnf.productions[*production].operator.filter(|op| op.has_left_operand())
        {
            operators.push(operator);
            operand = &children[0];
        }
        operators
    }
}
