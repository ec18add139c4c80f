//! Attributes that might cure a fault: how to apply them to a grammar, and how to advise them.

use super::reporter::Reporter;
use crate::diagnostic::enumerate;
use crate::written::{
    AttributeId, Fixity, Grammar, Operator, OriginId, Pattern, PatternKind, RuleId,
};

/// Stands for an attribute that is only on trial.
const TRIED: AttributeId = AttributeId(u32::MAX);

/// Attributes to add. One on a rule goes on its declaration, and so on all copies of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fix {
    pub rewrite: Option<RuleId>,
    /// `#[rewrite]` on the struct.
    pub rewrite_all: bool,
    pub lookahead: Option<(RuleId, u8)>,
    pub greedy_rule: Option<RuleId>,
    pub greedy_item: Option<OriginId>,
    /// For each of some arms, its attribute.
    pub precedence: Option<Vec<(OriginId, Operator)>>,
    /// Not a fix to suggest, but a way to ask whether the actions are in the way.
    pub without_actions: bool,
}

impl Fix {
    pub fn rewrite(rule: RuleId) -> Self {
        Self { rewrite: Some(rule), ..Self::default() }
    }

    pub fn rewrite_all() -> Self {
        Self { rewrite_all: true, ..Self::default() }
    }

    /// Levels for all the arms of `rule` that look like operators and have none.
    pub fn precedence(
        Reporter { grammar, analysis, .. }: Reporter<'_>,
        rule: RuleId,
    ) -> Option<Self> {
        let arms = &grammar.rules[rule].arms;
        let mut level = arms.iter().filter_map(|arm| Some(arm.operator?.level)).max().unwrap_or(0);
        let operators = arms.iter().filter(|arm| arm.operator.is_none()).filter_map(|arm| {
            let operands = arm.alternatives[0].operands(rule, grammar, &analysis.facts);
            let fixity = Fixity::with_operands(operands).filter(|_| {
                arm.alternatives.iter().all(|alternative| {
                    alternative.operands(rule, grammar, &analysis.facts) == operands
                        && !analysis.facts.is_empty_operator(alternative, rule)
                })
            })?;
            // A sign binds tightly; a closure or an `if` is meant to reach as far as it can.
            if fixity == Fixity::Prefix && arm.alternatives[0].items().len() > 2 {
                return Some((arm.origin, Operator { fixity, level: 0 }));
            }
            level = level.saturating_add(1);
            Some((arm.origin, Operator { fixity, level }))
        });
        let operators: Vec<_> = operators.collect();
        let has_left_operand = grammar.rules[rule]
            .alternatives()
            .any(|alternative| alternative.has_left_operand(rule));
        (has_left_operand && !operators.is_empty())
            .then(|| Self { precedence: Some(operators), ..Self::default() })
    }

    pub fn has_infix(&self) -> bool {
        self.precedence.iter().flatten().any(|(_, operator)| operator.fixity == Fixity::Left)
    }

    /// What to do, in words.
    pub fn advice(&self, reporter: Reporter<'_>) -> String {
        if let Some(arms) = &self.precedence {
            let attribute = |(_, Operator { fixity, level }): &(OriginId, Operator)| {
                format!("#[{}({level})]", fixity.name())
            };
            let width = arms.iter().map(|arm| attribute(arm).len()).max().unwrap_or(0);
            let lines = arms.iter().map(|arm| {
                format!("\n  {:width$} {}", attribute(arm), reporter.grammar.origins[arm.0].text)
            });
            return format!(
                "give each operator a precedence; a higher number binds tighter:{}",
                lines.collect::<String>()
            );
        }
        // A fix puts all its attributes in one place.
        let attributes = [
            (self.rewrite.is_some() || self.rewrite_all).then(|| "`#[rewrite]`".to_owned()),
            self.lookahead.map(|(_, tokens)| format!("`#[lookahead({tokens})]`")),
            (self.greedy_rule.is_some() || self.greedy_item.is_some())
                .then(|| "`#[greedy]`".to_owned()),
        ];
        let place = match (
            self.greedy_item,
            self.rewrite.or(self.greedy_rule).or(self.lookahead.map(|(rule, _)| rule)),
        ) {
            (Some(item), _) => format!("before {}", reporter.quote(item)),
            (None, Some(rule)) => format!("to {}", reporter.declaration(rule)),
            (None, None) => "to the struct".to_owned(),
        };
        format!("add {} {place}", enumerate(attributes.into_iter().flatten(), "and"))
    }

    /// A copy of `grammar` with the attributes.
    pub fn applied(&self, grammar: &Grammar) -> Grammar {
        let mut fixed = grammar.clone();
        for rule in fixed.rules.iter_mut() {
            let is = |other: RuleId| grammar.rules[other].origin == rule.origin;
            if self.rewrite_all || self.rewrite.is_some_and(is) {
                rule.options.rewrite = Some(TRIED);
            }
            if self.greedy_rule.is_some_and(is) {
                rule.options.greedy = Some(TRIED);
            }
            if let Some((_, tokens)) = self.lookahead.filter(|&(other, _)| is(other)) {
                rule.options.lookahead = Some((tokens, TRIED));
            }
            for arm in &mut rule.arms {
                let operator =
                    self.precedence.iter().flatten().find(|(origin, _)| *origin == arm.origin);
                arm.operator = arm.operator.or(operator.map(|&(_, operator)| operator));
                arm.action = arm.action.filter(|_| !self.without_actions);
                if let Some(item) = self.greedy_item {
                    arm.alternatives
                        .iter_mut()
                        .for_each(|alternative| make_greedy(alternative, item));
                }
            }
        }
        fixed
    }
}

fn make_greedy(pattern: &mut Pattern, item: OriginId) {
    match &mut pattern.kind {
        PatternKind::Terminal(_) | PatternKind::Rule(_) | PatternKind::Tighter(..) => {}
        PatternKind::Sequence(children, _) | PatternKind::Choice(children) => {
            children.iter_mut().for_each(|child| make_greedy(child, item))
        }
        PatternKind::Spanned(inner) | PatternKind::Text(inner) => make_greedy(inner, item),
        PatternKind::Repeat(repeat) => {
            repeat.greedy = repeat.greedy.or((pattern.origin == item).then_some(TRIED));
            [&mut repeat.item]
                .into_iter()
                .chain(&mut repeat.separator)
                .for_each(|child| make_greedy(child, item));
        }
    }
}
