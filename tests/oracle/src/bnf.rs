//! A grammar as plain productions, with FIRST and FOLLOW by the textbook's iteration.

use std::rc::Rc;

use crate::grammar::{Count, Grammar, Operator, Pattern, Repeat, Search, Token, TokenSet};

pub struct Bnf {
    /// The rules come first.
    pub nonterminals: Vec<Nonterminal>,
    pub productions: Vec<Production>,
    /// Whether an option, a repetition or a list cannot count what it has matched.
    counts_nothing: bool,
    /// For each `tighter<..>`, its nonterminal, its rule and its level.
    tighter: Vec<(usize, usize, u32)>,
}

#[derive(Default)]
pub struct Nonterminal {
    /// The rule whose arms it has. `None` for a part of an arm.
    pub rule: Option<usize>,
    pub productions: Vec<usize>,
    pub is_greedy: bool,
    /// The least height of a derivation, if there is one.
    pub height: Option<usize>,
    is_nullable: bool,
    first: TokenSet,
}

#[derive(Clone)]
pub struct Production {
    pub left: usize,
    pub symbols: Vec<Symbol>,
    pub role: Role,
    pub operator: Option<Operator>,
    /// The positions of the symbols that are right operands, each with its operator.
    pub right_operands: Vec<(usize, Operator)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Token(Token),
    Nonterminal(usize),
}

/// How a production makes its value from those of its symbols.
#[derive(Clone)]
pub enum Role {
    /// This arm of the rule on the left.
    Arm(usize),
    /// A tuple of those at these positions.
    Sequence(Vec<usize>),
    Option,
    /// The list that is last, if there is a symbol at all, after the element at this position.
    List(Option<usize>),
    Spanned,
    Text,
}

#[derive(Clone)]
pub enum Derivation {
    /// The next token of the input, read as this one.
    Token(Token),
    Production(usize, Rc<[Derivation]>),
}

impl Bnf {
    pub fn new(grammar: &Grammar) -> Self {
        let mut bnf = Self {
            nonterminals: Vec::new(),
            productions: Vec::new(),
            counts_nothing: false,
            tighter: Vec::new(),
        };
        for rule in &grammar.rules {
            let id = bnf.declare(rule.greedy);
            bnf.nonterminals[id].rule = Some(id);
        }
        let mut solid = Vec::new();
        for (left, rule) in grammar.rules.iter().enumerate() {
            for (index, arm) in rule.arms.iter().enumerate() {
                let mut lowering = Lowering {
                    grammar,
                    bnf: &mut bnf,
                    is_greedy: rule.greedy,
                    prefers_first: rule.search == Some(Search::PreferFirst),
                    solid: &mut solid,
                };
                let symbols = arm.items.iter().map(|item| lowering.symbol(item)).collect();
                bnf.add(left, symbols, Role::Arm(index)).operator = arm.operator;
            }
        }
        while bnf.refine() {}
        bnf.mark_right_operands();
        for (copy, rule, level) in bnf.tighter.clone() {
            bnf.define_tighter(copy, rule, level);
        }
        while bnf.refine() {}
        bnf.counts_nothing = solid.iter().any(|symbols| bnf.is_nullable(symbols));
        bnf
    }

    pub fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| matches!(*symbol, Symbol::Nonterminal(id) if self.nonterminals[id].is_nullable))
    }

    /// FIRST of `symbols` and then one of `after`.
    pub fn first(&self, symbols: &[Symbol], after: TokenSet) -> TokenSet {
        symbols.iter().rev().fold(after, |after, symbol| match *symbol {
            Symbol::Token(token) => TokenSet::of(token),
            Symbol::Nonterminal(id) => {
                let Nonterminal { first, is_nullable, .. } = self.nonterminals[id];
                if is_nullable { first.union(after) } else { first }
            }
        })
    }

    /// The least height of a derivation that starts with `production`.
    pub fn height(&self, production: usize) -> Option<usize> {
        self.productions[production].symbols.iter().try_fold(1, |height, symbol| match *symbol {
            Symbol::Token(_) => Some(height),
            Symbol::Nonterminal(id) => Some(height.max(self.nonterminals[id].height? + 1)),
        })
    }

    /// Whether every rule matches some input, and every repetition can count its rounds.
    pub fn is_well_formed(&self) -> bool {
        !self.counts_nothing
            && self.nonterminals.iter().all(|nonterminal| nonterminal.height.is_some())
    }

    /// Whether one token decides every choice, if all nonterminals can be reached from `starts`.
    /// `widen` adds the tokens that will do for those of a set.
    pub fn is_ll1(
        &self,
        starts: impl Iterator<Item = usize>,
        widen: impl Fn(TokenSet) -> TokenSet,
    ) -> bool {
        let follow = self.follow(starts);
        self.nonterminals.iter().zip(follow).all(|(nonterminal, follow)| {
            let mut seen = TokenSet::default();
            nonterminal.productions.iter().all(|&production| {
                let predicts = widen(self.first(&self.productions[production].symbols, follow));
                let is_apart = !predicts.overlaps(seen);
                seen = seen.union(predicts);
                is_apart
            })
        })
    }

    fn follow(&self, starts: impl Iterator<Item = usize>) -> Vec<TokenSet> {
        let mut follow = vec![TokenSet::default(); self.nonterminals.len()];
        starts.for_each(|start| follow[start] = TokenSet::of(Token::END));
        loop {
            let before = follow.clone();
            for Production { left, symbols, .. } in &self.productions {
                for (index, symbol) in symbols.iter().enumerate() {
                    if let Symbol::Nonterminal(id) = *symbol {
                        follow[id] =
                            follow[id].union(self.first(&symbols[index + 1..], follow[*left]));
                    }
                }
            }
            if follow == before {
                return follow;
            }
        }
    }

    /// One round of the iteration. Says whether it found something new.
    fn refine(&mut self) -> bool {
        let mut has_changed = false;
        for (index, Production { left, symbols, .. }) in self.productions.iter().enumerate() {
            let old = &self.nonterminals[*left];
            let new = (
                old.is_nullable || self.is_nullable(symbols),
                old.first.union(self.first(symbols, TokenSet::default())),
                old.height.into_iter().chain(self.height(index)).min(),
            );
            has_changed |= new != (old.is_nullable, old.first, old.height);
            let old = &mut self.nonterminals[*left];
            (old.is_nullable, old.first, old.height) = new;
        }
        has_changed
    }

    pub fn declare(&mut self, is_greedy: bool) -> usize {
        self.nonterminals.push(Nonterminal { is_greedy, ..Nonterminal::default() });
        self.nonterminals.len() - 1
    }

    fn add(&mut self, left: usize, symbols: Vec<Symbol>, role: Role) -> &mut Production {
        let index = self.productions.len();
        self.nonterminals[left].productions.push(index);
        self.productions.push(Production {
            left,
            symbols,
            role,
            operator: None,
            right_operands: Vec::new(),
        });
        &mut self.productions[index]
    }
}

impl Production {
    /// The operator whose right operand is the symbol at `position`, if it is one.
    pub fn operator_before(&self, position: usize) -> Option<Operator> {
        self.right_operands.iter().find(|pair| pair.0 == position).map(|pair| pair.1)
    }
}

struct Lowering<'a> {
    grammar: &'a Grammar,
    bnf: &'a mut Bnf,
    is_greedy: bool,
    prefers_first: bool,
    /// The sequences that must not be able to match nothing.
    solid: &'a mut Vec<Vec<Symbol>>,
}

impl Lowering<'_> {
    fn symbol(&mut self, pattern: &Pattern) -> Symbol {
        let productions: Vec<(Vec<Symbol>, Role)> = match pattern {
            Pattern::Token(token) => return Symbol::Token(*token),
            Pattern::Rule(rule) => return Symbol::Nonterminal(*rule),
            Pattern::Tighter(rule, level) => {
                let id = self.bnf.declare(self.is_greedy);
                self.bnf.nonterminals[id].rule = Some(*rule);
                self.bnf.tighter.push((id, *rule, *level));
                return Symbol::Nonterminal(id);
            }
            Pattern::Repeat(repeat) => return Symbol::Nonterminal(self.repeat(repeat)),
            Pattern::Sequence(items) => {
                let symbols = items.iter().map(|item| self.symbol(item)).collect();
                vec![(symbols, Role::Sequence(self.grammar.valued(items)))]
            }
            Pattern::Choice(sides) => sides
                .iter()
                .map(|side| (vec![self.symbol(side)], Role::Sequence(vec![0])))
                .collect(),
            Pattern::Spanned(inner) => vec![(vec![self.symbol(inner)], Role::Spanned)],
            Pattern::Text(inner) => vec![(vec![self.symbol(inner)], Role::Text)],
        };
        let id = self.bnf.declare(self.is_greedy);
        for (symbols, role) in productions {
            self.bnf.add(id, symbols, role);
        }
        Symbol::Nonterminal(id)
    }

    fn repeat(&mut self, repeat: &Repeat) -> usize {
        let (item, is_greedy) = (self.symbol(&repeat.item), self.is_greedy || repeat.greedy);
        let separator = repeat.separator.as_ref().map(|separator| self.symbol(separator));
        if !self.prefers_first {
            // Where a separator is optional at the end, an empty one could be there or not.
            self.solid
                .extend(separator.filter(|_| repeat.trailing).map(|separator| vec![separator]));
            let separates = separator.filter(|_| repeat.count == Count::Plus && !repeat.trailing);
            self.solid.push(separates.into_iter().chain([item]).collect());
        } else if repeat.count != Count::Optional {
            self.solid.push(separator.into_iter().chain([item]).collect());
        }
        let bnf = &mut *self.bnf;
        let whole = bnf.declare(is_greedy);
        if repeat.count == Count::Optional {
            bnf.add(whole, vec![item], Role::Option);
            bnf.add(whole, Vec::new(), Role::Option);
            return whole;
        }
        let mut may_stop = || {
            let id = bnf.declare(is_greedy);
            bnf.add(id, Vec::new(), Role::List(None));
            id
        };
        let (more, after_separator) = (may_stop(), repeat.trailing.then(may_stop));
        let item_and_more = vec![item, Symbol::Nonterminal(more)];
        bnf.add(whole, item_and_more.clone(), Role::List(Some(0)));
        if repeat.count == Count::Star {
            bnf.add(whole, Vec::new(), Role::List(None));
        }
        match (separator, after_separator) {
            (Some(separator), Some(rest)) => {
                bnf.add(more, vec![separator, Symbol::Nonterminal(rest)], Role::List(None));
                bnf.add(rest, item_and_more, Role::List(Some(0)))
            }
            (Some(separator), None) => {
                bnf.add(more, [vec![separator], item_and_more].concat(), Role::List(Some(1)))
            }
            (None, _) => bnf.add(more, item_and_more, Role::List(Some(0))),
        };
        whole
    }
}
