//! Adds to a grammar all that must not change what it accepts.

use fastrand::Rng;

use crate::grammar::{Action, Arm, Count, Grammar, Pattern, Type};

const TEXT: Type = Type::Named("&'src str");
/// Two types of value make the parser keep two stacks.
const RULE_TYPES: [Type; 6] =
    [Type::Unit, Type::Unit, Type::Named("Red"), Type::Named("Red"), Type::Named("Blue"), TEXT];

impl Grammar {
    /// Chooses a lexer, and adds types, actions, bindings, spans, labels and `#[recover]` arms.
    /// Some grammars get no action, and some get one on every arm.
    pub fn decorate(&mut self, rng: &mut Rng) {
        let percent = [0, 30, 60, 60, 100][rng.usize(..5)];
        let is_due = |rng: &mut Rng| rng.u8(..100) < percent;
        self.has_own_lexer = rng.bool();
        for rule in &mut self.rules {
            if is_due(rng) {
                rule.ty = RULE_TYPES[rng.usize(..RULE_TYPES.len())].clone();
            }
            (rule.has_label, rule.recovers) = (rng.u8(..5) == 0, rng.u8(..4) == 0);
            for item in rule
                .arms
                .iter_mut()
                .filter(|arm| arm.operator.is_none())
                .flat_map(|arm| &mut arm.items)
            {
                item.walk_mut(&mut |pattern| match rng.u8(..16) {
                    0 => *pattern = Pattern::Spanned(pattern.clone().into()),
                    1 => *pattern = Pattern::Text(pattern.clone().into()),
                    _ => {}
                });
            }
        }
        let mut number = 0;
        for rule in 0..self.rules.len() {
            for index in 0..self.rules[rule].arms.len() {
                let (arms, ty) = (&self.rules[rule].arms, &self.rules[rule].ty);
                let fits = *ty == Type::Unit
                    || self.sequence_type(&arms[index].items).as_ref() == Some(ty);
                if fits && (*ty != Type::Unit || !is_due(rng)) && (percent < 100 || rng.bool()) {
                    continue;
                }
                number += 1;
                let shared = index.checked_sub(1).filter(|_| rng.bool());
                let shared =
                    shared.and_then(|before| self.shared_action(&arms[before], &arms[index]));
                let action = shared.unwrap_or_else(|| self.new_action(number, &arms[index], rng));
                self.rules[rule].arms[index].action = Some(action);
            }
        }
    }

    fn new_action(&self, number: usize, arm: &Arm, rng: &mut Rng) -> Action {
        let is_bound =
            |&index: &usize| self.type_of(&arm.items[index]).is_some() && rng.u8(..3) > 0;
        let bound = (0..arm.items.len()).filter(is_bound).collect();
        Action { number, bound, takes_span: rng.u8(..3) == 0, is_fallible: rng.u8(..5) == 0 }
    }

    /// The action of `before`, if `arm` has items of the types that it takes.
    fn shared_action(&self, before: &Arm, arm: &Arm) -> Option<Action> {
        let action = before.action.as_ref().filter(|_| before.operator == arm.operator)?;
        let mut positions = 0..arm.items.len();
        let bound = action.bound.iter().map(|&taken| {
            let ty = self.type_of(&before.items[taken]);
            positions.find(|&position| self.type_of(&arm.items[position]) == ty)
        });
        Some(Action { bound: bound.collect::<Option<_>>()?, ..action.clone() })
    }

    /// `None` if the sides of a choice differ, so that its value cannot be used.
    fn type_of(&self, pattern: &Pattern) -> Option<Type> {
        Some(match pattern {
            Pattern::Token(_) if !self.has_own_lexer => TEXT,
            Pattern::Token(token) if self.is_literal(*token) => Type::Unit,
            Pattern::Token(_) => Type::Named("Word"),
            Pattern::Rule(rule) | Pattern::Tighter(rule, _) => self.rules[*rule].ty.clone(),
            Pattern::Sequence(items) => self.sequence_type(items)?,
            Pattern::Choice(sides) => {
                let ty = self.type_of(&sides[0]);
                ty.clone().filter(|_| sides.iter().all(|side| self.type_of(side) == ty))?
            }
            Pattern::Repeat(repeat) => {
                let is_option = repeat.count == Count::Optional;
                Type::Built(
                    if is_option { "Option" } else { "Vec" },
                    vec![self.type_of(&repeat.item)?],
                )
            }
            Pattern::Spanned(inner) => Type::Built("spanned", vec![self.type_of(inner)?]),
            Pattern::Text(_) => TEXT,
        })
    }

    fn sequence_type(&self, items: &[Pattern]) -> Option<Type> {
        let types = self.valued(items).into_iter().map(|index| self.type_of(&items[index]));
        let mut types: Vec<Type> = types.collect::<Option<_>>()?;
        Some(match types.len() {
            0 => Type::Unit,
            1 => types.remove(0),
            _ => Type::Built("tuple", types),
        })
    }
}
