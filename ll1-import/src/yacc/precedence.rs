//! yacc's precedence declarations as the levels of operator arms.
//!
//! Between two operators, yacc compares the level of the first one's *arm* with that of the second
//! one's *token*, and shifts if either has none. So an infix arm has two levels, one for each side,
//! where ll1 has one. That is the same unless another operator of the rule lies between the two.

use std::collections::{BTreeSet, HashMap};

use crate::draft::{Arm, Draft, Fixity, Note, Operator, Rule, Symbol};
use crate::pattern::Side;
use crate::source::Location;

#[derive(Default)]
pub struct Precedence {
    of_tokens: HashMap<Symbol, Level>,
    /// The token after `%prec`, by the place of its arm.
    of_arms: HashMap<Location, Symbol>,
    count: u32,
    /// After `%no-default-prec`, an arm without `%prec` does not take the level of its last token.
    pub needs_prec: bool,
}

#[derive(Clone, Copy)]
struct Level {
    /// From 1 for the loosest.
    number: u32,
    associativity: Fixity,
}

/// The levels of an operator arm.
struct Sides {
    shape: Fixity,
    /// With which it takes the operand before it.
    token: Option<Level>,
    /// With which it takes the operand after it.
    arm: Option<Level>,
    /// Whether its operator is a rule with tokens of several levels.
    is_mixed: bool,
}

/// `%precedence` gives no associativity, so yacc shifts between two of its operators.
pub fn associativity(directive: &str) -> Option<Fixity> {
    match directive {
        "%left" => Some(Fixity::Left),
        "%right" | "%precedence" => Some(Fixity::Right),
        "%nonassoc" | "%binary" => Some(Fixity::Nonassoc),
        _ => None,
    }
}

impl Precedence {
    /// Adds a level that binds tighter than all so far.
    pub fn add_level(&mut self, associativity: Fixity, tokens: Vec<Symbol>) {
        self.count += 1;
        let level = Level { number: self.count, associativity };
        self.of_tokens.extend(tokens.into_iter().map(|token| (token, level)));
    }

    pub fn overrule(&mut self, arm: Location, token: Symbol) {
        self.of_arms.insert(arm, token);
    }

    pub fn apply(&self, draft: &mut Draft) {
        let rules = draft.rules_by_name();
        let sides_of =
            |rule: &Rule| Vec::from_iter(rule.arms.iter().map(|it| self.sides(it, rule, &rules)));
        let all: Vec<Vec<Option<Sides>>> = draft.rules.iter().map(sides_of).collect();
        for (rule, sides) in draft.rules.iter_mut().zip(all) {
            let operands = || sides.iter().flatten().map(|it| it.shape.operands());
            let has_operators =
                operands().any(|(left, _)| left) && operands().any(|(_, right)| right);
            for (arm, own) in rule.arms.iter_mut().zip(&sides) {
                let message = match own.as_ref().filter(|_| has_operators) {
                    Some(own) => {
                        arm.operator = Some(self.operator(own));
                        own.inexactness(&sides).or_else(|| own.lost_error(&sides))
                    }
                    None => self.of_arms.get(&arm.at).map(|_| {
                        "this `%prec` is not carried over, since its arm is no operator of its own rule"
                    }),
                };
                draft.notes.extend(message.map(|message| Note::new(arm.at, message)));
            }
            draft.notes.extend(doubtful_operands(rule));
            rule.close_levels();
        }
        self.note_other_uses(draft);
    }

    /// yacc applies a token's precedence wherever it has a conflict, and ll1 only among operators.
    fn note_other_uses(&self, draft: &mut Draft) {
        let arms = || draft.rules.iter().flat_map(|rule| &rule.arms);
        let ranked = |arm: &&Arm| arm.pattern.leaves().any(|it| self.of_tokens.contains_key(it));
        let mut others = arms().filter(|arm| arm.operator.is_none()).filter(ranked);
        if let Some(first) = others.next() {
            let elsewhere = if others.next().is_some() { " and in later arms" } else { "" };
            let message = format!(
                "a token with a precedence stands outside an operator here{elsewhere}; if that settles a \
                 conflict in yacc, more inputs or other trees are possible now"
            );
            draft.note(first.at, message);
        }
    }

    fn sides(&self, arm: &Arm, rule: &Rule, rules: &HashMap<&str, &Rule>) -> Option<Sides> {
        let shape = arm.shape(&rule.symbol())?;
        let level = |token: &Symbol| self.of_tokens.get(token).copied();
        let last_token = arm.pattern.leaves().filter(|it| it.token().is_some()).last();
        let mut first_tokens: Vec<&Symbol> = arm.pattern.leaves().skip(1).take(1).collect();
        if let Some(operators) = first_tokens.first().and_then(|it| rules.get(it.rule()?)) {
            first_tokens =
                operators.arms.iter().flat_map(|it| it.pattern.outer_leaves(Side::Left)).collect();
        }
        let numbers: BTreeSet<Option<u32>> =
            first_tokens.iter().map(|it| Some(level(it)?.number)).collect();
        Some(Sides {
            shape,
            token: first_tokens.first().and_then(|it| level(it)),
            arm: self
                .of_arms
                .get(&arm.at)
                .or(last_token.filter(|_| !self.needs_prec))
                .and_then(level),
            is_mixed: numbers.len() > 1,
        })
    }

    /// Each of yacc's levels is three here, so that its prefix and postfix operators can stand apart.
    fn operator(&self, sides: &Sides) -> Operator {
        let level = match sides.shape {
            Fixity::Prefix => sides.arm,
            Fixity::Postfix => sides.token,
            _ => sides.token.or(sides.arm),
        };
        let Some(Level { number, associativity }) = level else {
            let fixity = if sides.shape == Fixity::Left { Fixity::Right } else { sides.shape };
            let level = match fixity {
                Fixity::Prefix => 0,
                Fixity::Postfix => 3 * self.count + 3,
                _ => 1,
            };
            return Operator { fixity, level };
        };
        let goes_first = (sides.shape == Fixity::Prefix) == (associativity != Fixity::Right);
        match sides.shape {
            // An arm below its own token, or without a level, lets the next such token shift.
            Fixity::Left if sides.arm.is_none_or(|arm| arm.number < number) => {
                Operator { fixity: Fixity::Right, level: 3 * number }
            }
            Fixity::Left if sides.arm.is_some_and(|arm| arm.number > number) => {
                Operator { fixity: Fixity::Left, level: 3 * number }
            }
            Fixity::Left => Operator { fixity: associativity, level: 3 * number },
            fixity => {
                Operator { fixity, level: if goes_first { 3 * number + 1 } else { 3 * number - 1 } }
            }
        }
    }
}

/// Marks the operators with an inner operand that an operator of the rule ends, as `AND` does in
/// `e BETWEEN e AND e`. yacc must decide at that token, where ll1 looks further.
fn doubtful_operands(rule: &Rule) -> Vec<Note> {
    let own = rule.symbol();
    let symbols = |arm: &Arm| Vec::from_iter(arm.pattern.leaves().cloned());
    let starts_operator =
        |next: &Symbol| rule.arms.iter().any(|arm| arm.pattern.leaves().take(2).eq([&own, next]));
    let is_doubtful = |arm: &&Arm| {
        symbols(arm).windows(2).skip(1).any(|pair| pair[0] == own && starts_operator(&pair[1]))
    };
    let message = "what ends the inner operand of this arm is an operator too: yacc chooses on the \
        spot, and ll1 by the later tokens, so more inputs or other trees are possible now";
    let operators = rule.arms.iter().filter(|arm| arm.operator.is_some());
    operators.filter(is_doubtful).map(|arm| Note::new(arm.at, message)).collect()
}

impl Sides {
    /// What ll1 cannot say of this arm, among `all` those of its rule.
    fn inexactness(&self, all: &[Option<Self>]) -> Option<&'static str> {
        let mut others = all.iter().flatten().filter(|other| !std::ptr::eq(*other, self));
        let number = |level: Option<Level>| level.map(|it| it.number);
        let has_level = |other: &Self| other.token.or(other.arm).is_some();
        let is_exact = match (self.shape, number(self.token), number(self.arm)) {
            (Fixity::Prefix, ..) => true,
            _ if self.is_mixed => false,
            (Fixity::Postfix, ..) => true,
            (_, Some(token), Some(arm)) => {
                let between = token.min(arm)..=token.max(arm);
                let is_between = |level: Option<u32>| level.is_some_and(|it| between.contains(&it));
                token == arm || !others.any(|other| is_between(other.rival_level()))
            }
            (_, Some(token), None) => {
                !others.any(|other| other.rival_level().is_some_and(|it| it <= token))
            }
            _ => !others.any(has_level),
        };
        (!is_exact).then_some(
            "in yacc this operator binds its left and its right operand with different strength; here \
             it has one level for both",
        )
    }

    /// In ll1 only infix operators can be non-associative.
    fn lost_error(&self, all: &[Option<Self>]) -> Option<&'static str> {
        let clash = |first: &Self, second: &Self| {
            let level = first.arm.filter(|_| first.shape != Fixity::Postfix);
            level.is_some_and(|it| {
                it.associativity == Fixity::Nonassoc && Some(it.number) == second.rival_level()
            })
        };
        let clashes = all.iter().flatten().any(|other| clash(self, other) || clash(other, self));
        (clashes && self.shape != Fixity::Left).then_some(
            "`%nonassoc` forbids this operator next to another of its level; here that is allowed",
        )
    }

    /// The level with which it competes for the right operand of an operator before it.
    fn rival_level(&self) -> Option<u32> {
        self.token.filter(|_| self.shape != Fixity::Prefix).map(|level| level.number)
    }
}
