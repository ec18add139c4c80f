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
//! Each [right operand](crate::operands) becomes `Operand Tighter(n)`, wherever it stands.
//! `Tighter` always prefers an operator to stopping. `Operators` has them all and stands where the
//! rule ends, so that is where a clash with the rest of the grammar shows.
//!
//! `tighter<rule>` is a second copy of all this, without the operators up to its level. As that has
//! its own `Operators`, a clash with the token after it shows too.

use std::rc::Rc;

use super::Lowering;
use crate::operands::Ending;
use crate::plain::{
    BranchKind, Continuation, LastResort, Nonterminal, NonterminalId, Precedence, Production, Role,
    Symbol,
};
use crate::util::{PushAll, SortedMap, SortedSet};
use crate::written::{Fixity, Operator, OriginId, Pattern, RuleId};

/// The two nonterminals that match an expression: an operand, and then a loop over operators.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Expression {
    pub operand: NonterminalId,
    operators: NonterminalId,
}

/// The right operands of the arm that is being lowered.
#[derive(Clone)]
pub struct RightOperands<'a> {
    rule: RuleId,
    ending: Rc<Ending<'a>>,
    /// What each of them becomes.
    expression: Expression,
}

/// A copy of a rule that has been declared, and waits for its productions.
pub enum Pending<'a> {
    /// For `tighter<rule>` in an arm of this level.
    Tighter { rule: RuleId, level: u32, expression: Expression },
    /// For a parameterised rule that can end with a right operand.
    Instance { id: NonterminalId, operands: RightOperands<'a> },
}

/// An arm with a left operand.
struct Infix {
    operator: Operator,
    id: NonterminalId,
    origin: OriginId,
}

impl Expression {
    pub fn symbols(self) -> Vec<Symbol> {
        [self.operand, self.operators].map(Symbol::Nonterminal).to_vec()
    }
}

impl<'a> Lowering<'a> {
    /// A new `Operand` and `Operators` for the current rule.
    pub(super) fn declare_expression(&mut self) -> Expression {
        let origin = self.grammar.rules[self.rule].origin;
        Expression {
            operand: self.declare(origin, Role::Operand, Some(self.rule_slot(self.rule))),
            operators: self.declare(origin, Role::Operators, None),
        }
    }

    /// Gives `whole` the arms of the current rule, but for operators that are not `above` a level.
    pub(super) fn define_expression(&mut self, whole: Expression, above: Option<u32>) {
        let id = self.rule;
        let rule = &self.grammar.rules[id];
        let mut infixes = Vec::new();
        let mut tails = SortedMap::default();
        let mut guards = Vec::new();
        for arm in &rule.arms {
            if arm.operator.is_some_and(|operator| Some(operator.level) <= above) {
                continue;
            }
            for (side, pattern) in arm.alternatives.iter().enumerate() {
                self.right_operands = arm.operator.and_then(operand_level).map(|before| {
                    let new = || (before, self.declare(rule.origin, Role::Tighter, None));
                    let (_, operators) = *tails.get_or((before.level, before.fixity.name()), new);
                    RightOperands {
                        rule: id,
                        ending: Ending::new(pattern, id, self.grammar, self.facts).into(),
                        expression: Expression { operators, ..whole },
                    }
                });
                let mut production = self.arm(arm, side);
                let mut owner = whole.operand;
                if let Some(operator) = arm.operator.filter(|it| it.fixity != Fixity::Prefix) {
                    let symbols = &mut production.symbols;
                    let is_empty = self.facts.is_empty_operator(pattern, id);
                    symbols.splice(..1, is_empty.then(|| self.plain.stand_in()));
                    // In `a.. ..b`, there is no right operand to refuse the second operator.
                    if operator.fixity == Fixity::Nonassoc && !self.ends_with_operand(symbols) {
                        let guard = self.declare(rule.origin, Role::Tighter, None);
                        symbols.insert(symbols.len() - 1, Symbol::Nonterminal(guard));
                        guards.push((operator, guard));
                    }
                    owner = self.declare(pattern.origin, Role::Operator(operator), None);
                    infixes.push(Infix { operator, id: owner, origin: pattern.origin });
                }
                self.plain.nonterminals[owner].productions.push(production);
            }
        }
        self.right_operands = None;

        self.define_tail(whole.operators, None, &infixes);
        for (_, (before, tail)) in tails.into_entries() {
            self.define_tail(tail, Some(before), &infixes);
        }
        for (operator, guard) in guards {
            self.define_guard(guard, operator, &infixes);
        }
    }

    /// The symbols for `pattern`, which is a use of the rule `id`.
    pub(super) fn use_of_rule(&mut self, pattern: &Pattern, id: RuleId) -> Vec<Symbol> {
        let operands = self.right_operands.clone().filter(|it| it.ending.is_operand(pattern));
        let Some(operands) = operands else { return vec![Symbol::Nonterminal(id.into())] };
        if id == operands.rule {
            return operands.expression.symbols();
        }
        let original = &self.plain.nonterminals[id.into()];
        let copy = Nonterminal { output: original.output, ..original.helper(Role::Rule) };
        let copy = self.instance_copies.entry((id, operands.expression)).or_insert_with(|| {
            let id = self.plain.nonterminals.push(copy);
            self.pending.push(Pending::Instance { id, operands });
            id
        });
        vec![Symbol::Nonterminal(*copy)]
    }

    /// The symbols for `tighter<rule>` in an arm of this `level`.
    pub(super) fn tighter(&mut self, rule: RuleId, level: u32) -> Vec<Symbol> {
        if let Some(expression) = self.tighter_copies.get(&(rule, level)) {
            return expression.symbols();
        }
        let user = std::mem::replace(&mut self.rule, rule);
        let expression = self.declare_expression();
        self.rule = user;
        self.tighter_copies.insert((rule, level), expression);
        self.pending.push(Pending::Tighter { rule, level, expression });
        expression.symbols()
    }

    /// Defines the copies that have been declared, and those that they call for.
    pub(super) fn define_copies(&mut self) {
        while let Some(copy) = self.pending.pop() {
            match copy {
                Pending::Tighter { rule, level, expression } => {
                    self.rule = rule;
                    self.define_expression(expression, Some(level));
                    self.finish_rule(expression.operand);
                }
                Pending::Instance { id, operands } => {
                    self.rule = self.plain.nonterminals[id].rule;
                    self.right_operands = Some(operands);
                    self.define_arms(id);
                    self.finish_rule(id);
                }
            }
        }
    }

    pub(super) fn has_right_operand(&self, pattern: &Pattern) -> bool {
        self.right_operands.as_ref().is_some_and(|it| it.ending.has_operand_in(pattern))
    }

    pub(super) fn add_continuation(&mut self, part: NonterminalId) {
        let rule = self.right_operands.as_ref().map(|operands| operands.rule);
        self.plain.continuations.push_all(rule.map(|rule| Continuation { part, rule }));
    }

    fn ends_with_operand(&self, symbols: &[Symbol]) -> bool {
        let last = symbols.iter().rfind(|symbol| !symbol.is_mark());
        let last = last.and_then(|symbol| symbol.nonterminal());
        last.is_some_and(|id| self.plain.nonterminals[id].role == Role::Tighter)
    }

    /// Makes `guard` refuse what would chain the non-associative `operator`, and match nothing.
    fn define_guard(&mut self, guard: NonterminalId, operator: Operator, infixes: &[Infix]) {
        self.define_tail(guard, Some(operator), infixes);
        let productions = &mut self.plain.nonterminals[guard].productions;
        productions.retain(|production| production.rejects || production.symbols.is_empty());
        for (_, precedence) in productions.iter_mut().flat_map(|it| &mut it.precedence) {
            if let Precedence::EndOfOperand(strength) = *precedence {
                *precedence = Precedence::EndOfNonassoc(strength);
            }
        }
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

/// The infix operator whose right operand holds what that of `operator` does, if it has one.
fn operand_level(operator: Operator) -> Option<Operator> {
    match operator.fixity {
        Fixity::Postfix => None,
        Fixity::Prefix => Some(Operator { fixity: Fixity::Left, ..operator }),
        _ => Some(operator),
    }
}
