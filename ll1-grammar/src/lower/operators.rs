//! Rules with precedence attributes. They parse as a Pratt parser would.
//!
//! ```text
//! rule       → Operand Operators
//! Operand    → a plain arm | "-" Operand Tighter(3) {negate}
//! Operators  → Operator Operators | ε          for every operator
//! Tighter(n) → Operator Tighter(n) | ε         for those that bind tighter than level n
//! Operator   → "+" Operand Tighter(1) {add}
//! ```
//!
//! `Tighter` always prefers an operator to stopping. `Operators` has them all and stands where the
//! rule ends, so that is where a clash with the rest of the grammar shows.

use super::Lowering;
use crate::plain::{BranchKind, LastResort, NonterminalId, Precedence, Production, Role, Symbol};
use crate::util::{SortedMap, SortedSet};
use crate::written::{Fixity, Operator, OriginId};

/// An arm with a left operand.
struct Infix {
    operator: Operator,
    id: NonterminalId,
    origin: OriginId,
}

impl Lowering<'_> {
    /// Returns the nonterminal `Operand`.
    pub(super) fn lower_operators(&mut self) -> NonterminalId {
        let id = self.rule;
        let rule = &self.grammar.rules[id];
        let operand = self.declare(rule.origin, Role::Operand, Some(self.rule_slot(id)));
        let mut infixes = Vec::new();
        let mut tails = SortedMap::default();
        for arm in &rule.arms {
            for (side, pattern) in arm.alternatives.iter().enumerate() {
                let mut production = self.arm(arm, side);
                let mut owner = operand;
                let symbols = &mut production.symbols;
                if let Some(operator) = arm.operator {
                    let (has_left, has_right) = operator.fixity.operands();
                    if has_right {
                        let fixity = if has_left { operator.fixity } else { Fixity::Left };
                        let new = || {
                            (
                                Operator { fixity, ..operator },
                                self.declare(rule.origin, Role::Tighter, None),
                            )
                        };
                        let (_, tail) = *tails.get_or((operator.level, fixity.name()), new);
                        let at = symbols.len() - 2;
                        symbols.splice(at..=at, [operand, tail].map(Symbol::Nonterminal));
                    }
                    if has_left {
                        symbols.splice(
                            ..1,
                            self.facts
                                .is_empty_operator(pattern, id)
                                .then(|| self.plain.stand_in()),
                        );
                        owner = self.declare(pattern.origin, Role::Operator(operator), None);
                        infixes.push(Infix { operator, id: owner, origin: pattern.origin });
                    }
                }
                self.plain.nonterminals[owner].productions.push(production);
            }
        }

        let operators = self.declare(rule.origin, Role::Operators, None);
        self.define_tail(operators, None, &infixes);
        for (_, (before, tail)) in tails.into_entries() {
            self.define_tail(tail, Some(before), &infixes);
        }
        let symbols = [operand, operators].map(Symbol::Nonterminal).to_vec();
        self.plain.nonterminals[id.into()].productions =
            vec![Production { symbols, ..Production::default() }];
        operand
    }

    /// Gives `tail` the operators that may follow the right operand of `before`.
    fn define_tail(&mut self, tail: NonterminalId, before: Option<Operator>, infixes: &[Infix]) {
        let has_search = self.grammar.rules[self.rule].options.search.is_some();
        let mark = |precedence: Precedence| has_search.then_some((self.rule, precedence));
        let levels: SortedSet<u32> = infixes.iter().map(|infix| infix.operator.level).collect();
        // The strength of the weakest operator whose level is at least this one.
        let strength =
            |level: u64| 2 * levels.partition_point(|&other| u64::from(other) < level) as u16;
        let mut productions = Vec::new();
        for infix in infixes {
            let Operator { level, fixity } = infix.operator;
            let rejects = fixity == Fixity::Nonassoc && before == Some(infix.operator);
            let binds = before.is_none_or(|before| {
                level > before.level || level == before.level && before.fixity == Fixity::Right
            });
            if binds || rejects {
                let symbols = [infix.id, tail].map(Symbol::Nonterminal).to_vec();
                productions.push(Production {
                    rejects,
                    precedence: mark(Precedence::Operator(
                        strength(level.into()) + u16::from(fixity == Fixity::Nonassoc),
                    )),
                    ..self.production(symbols, infix.origin, BranchKind::Arm)
                });
            }
        }
        let end =
            self.production(Vec::new(), self.grammar.rules[self.rule].origin, BranchKind::End);
        productions.push(Production {
            last_resort: before.map_or(end.last_resort, |_| LastResort::ByPrecedence),
            precedence: mark(before.map_or(Precedence::EndOfRule, |Operator { fixity, level }| {
                Precedence::EndOfOperand(match fixity {
                    Fixity::Right => strength(level.into()),
                    Fixity::Nonassoc => strength(level.into()) + 1,
                    _ => strength(u64::from(level) + 1),
                })
            })),
            ..end
        });
        self.plain.nonterminals[tail].productions = productions;
    }
}
