//! Right operands inside other patterns, and `tighter<e>`: what they mean, and random ones.

use fastrand::Rng;

use crate::bnf::{Bnf, Derivation, Symbol};
use crate::generate::Style;
use crate::grammar::{Count, Grammar, Operator, Pattern};

impl Bnf {
    /// Marks the uses of its own rule that can end each infix or prefix arm.
    pub(crate) fn mark_right_operands(&mut self) {
        for index in 0..self.productions.len() {
            let production = &self.productions[index];
            if let Some(operator) = production.operator.filter(|it| it.has_right_operand()) {
                self.mark_ending(index, production.left, operator, &mut Vec::new());
            }
        }
    }

    fn mark_ending(
        &mut self,
        index: usize,
        rule: usize,
        operator: Operator,
        seen: &mut Vec<usize>,
    ) {
        let production = &self.productions[index];
        let skipped = usize::from(production.operator.is_some_and(Operator::has_left_operand));
        for (position, symbol) in
            production.symbols.clone().into_iter().enumerate().skip(skipped).rev()
        {
            let Symbol::Nonterminal(id) = symbol else { return };
            if id == rule {
                return self.productions[index].right_operands.push((position, operator));
            }
            if self.nonterminals[id].rule.is_none() && !seen.contains(&id) {
                seen.push(id);
                for inner in self.nonterminals[id].productions.clone() {
                    self.mark_ending(inner, rule, operator, seen);
                }
            }
            if !self.can_be_absent(id, rule) {
                return;
            }
        }
    }

    /// Whether `id` can match nothing, and without a use of `rule`.
    fn can_be_absent(&self, id: usize, rule: usize) -> bool {
        let is_absent = |symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(inner) if self.can_be_absent(inner, rule));
        let nonterminal = &self.nonterminals[id];
        let mut bodies = nonterminal.productions.iter().map(|&it| &self.productions[it].symbols);
        match nonterminal.rule {
            Some(_) => id != rule && self.is_nullable(&[Symbol::Nonterminal(id)]),
            None => {
                bodies.clone().any(Vec::is_empty) || bodies.any(|body| body.iter().all(is_absent))
            }
        }
    }

    /// Whether an arm can go on after a right operand. Two nested arms may then take the same part,
    /// and the chart, which knows no precedence, expects that part in more places than it can be.
    pub(crate) fn may_dangle(&self) -> bool {
        self.productions.iter().any(|production| {
            production.right_operands.iter().any(|&(position, _)| {
                production.operator.is_none() || position + 1 < production.symbols.len()
            })
        })
    }

    /// Gives `copy` the arms of `rule`, but for its operators up to `level`.
    pub(crate) fn define_tighter(&mut self, copy: usize, rule: usize, level: u32) {
        let mut copies = vec![(rule, copy)];
        let mut done = 0;
        while let Some(&(original, left)) = copies.get(done) {
            for index in self.nonterminals[original].productions.clone() {
                let mut production = self.productions[index].clone();
                if production.operator.is_some_and(|operator| operator.level <= level) {
                    continue;
                }
                let has_left = production.operator.is_some_and(Operator::has_left_operand);
                for position in 0..production.symbols.len() {
                    let Symbol::Nonterminal(id) = production.symbols[position] else { continue };
                    let inner = &self.nonterminals[id];
                    if inner.rule.is_none() && copies.iter().all(|pair| pair.0 != id) {
                        copies.push((id, self.declare(inner.is_greedy)));
                    }
                    let is_operand =
                        position == 0 && has_left || production.operator_before(position).is_some();
                    let new = copies.iter().find(|pair| pair.0 == id && (id != rule || is_operand));
                    production.symbols[position] =
                        Symbol::Nonterminal(new.map_or(id, |pair| pair.1));
                }
                production.left = left;
                self.nonterminals[left].productions.push(self.productions.len());
                self.productions.push(production);
            }
            done += 1;
        }
    }

    /// Whether `next`, an operator with a left operand, may come right after all of `derivation`.
    pub(crate) fn may_follow(&self, derivation: &Derivation, next: Operator) -> bool {
        let Derivation::Production(id, children) = derivation else { return true };
        let production = &self.productions[*id];
        if production.operator.is_some_and(|operator| operator.forbids(next)) {
            return false;
        }
        for (position, child) in children.iter().enumerate().rev() {
            if let Some(operator) = production.operator_before(position) {
                return !operator.admits(next) && self.may_follow(child, next);
            }
            let is_part = matches!(production.symbols[position],
                Symbol::Nonterminal(id) if self.nonterminals[id].rule.is_none());
            if is_part && !self.may_follow(child, next) {
                return false;
            } else if has_tokens(child) {
                break;
            }
        }
        true
    }
}

fn has_tokens(derivation: &Derivation) -> bool {
    match derivation {
        Derivation::Token(_) => true,
        Derivation::Production(_, children) => children.iter().any(has_tokens),
    }
}

impl Style {
    /// As [`generate`](Self::generate), but with operands of all shapes.
    pub fn generate_with_operands(self, seed: u64) -> Grammar {
        let mut rng = Rng::with_seed(seed);
        let mut grammar = self.and(Self::OPERATORS).skeleton(&mut rng);
        for rule in 0..grammar.rules.len() {
            for index in 0..grammar.rules[rule].arms.len() {
                let arm = &grammar.rules[rule].arms[index];
                let operator = arm.operator.filter(|it| it.has_right_operand() && rng.u8(..4) > 0);
                let Some(operator) = operator else { continue };
                let ending = grammar.ending(rule, operator.level, self.greedy, &mut rng);
                let items = &mut grammar.rules[rule].arms[index].items;
                items.splice(items.len() - 1.., ending);
            }
        }
        grammar.decorate(&mut rng);
        grammar
    }
}

impl Grammar {
    /// Items to stand in the place of a plain right operand.
    fn ending(&mut self, rule: usize, level: u32, is_greedy: bool, rng: &mut Rng) -> Vec<Pattern> {
        let operand = match rng.u8(..6) {
            0 => Pattern::Spanned(Pattern::Rule(rule).into()),
            1 => Pattern::Text(Pattern::Rule(rule).into()),
            _ => Pattern::Rule(rule),
        };
        let optional = |item: Pattern| Pattern::repeat(item, Count::Optional, None, false);
        // A token that no pattern uses would be unknown to the lexer, so these come first.
        match rng.u8(..10) {
            0 => return vec![Pattern::Spanned(operand.into())],
            1 => return vec![optional(operand)],
            _ => {}
        }
        let sign = match rng.u8(..5) {
            0 => format!("\"op{}\"", rng.u8(..4)),
            _ => format!("\"more{}\"", rng.u8(..3)),
        };
        let sign = Pattern::Token(self.token(&sign));
        let more = Pattern::Sequence(vec![sign.clone(), operand.clone()]);
        let mut items = match rng.u8(2..10) {
            2 | 3 => vec![operand, optional(more)],
            4 => vec![operand, optional(sign)],
            5 => vec![operand, Pattern::repeat(more, Count::Star, None, false)],
            6 => vec![Pattern::repeat(operand, Count::Plus, Some(sign), rng.bool())],
            7 => vec![Pattern::Choice(vec![operand, if rng.bool() { more } else { sign }])],
            _ => vec![Pattern::Tighter(rule, level), sign, operand],
        };
        if let Some(Pattern::Repeat(repeat)) = items.last_mut() {
            repeat.greedy = is_greedy && rng.bool();
        }
        items
    }
}
