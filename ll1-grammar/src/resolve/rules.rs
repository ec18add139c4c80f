//! Gives each instance of a rule its arms and actions.

use super::bindings::one_sided_name;
use super::resolver::{DeclarationId, Meaning, OperatorArm, Resolver, Scope};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::rust::tokens::mentions;
use crate::rust::{self, TypeArgument};
use crate::syntax::{ArmSyntax, PatternForm, PatternSyntax};
use crate::types::TypeId;
use crate::util::{CollectVec, Idx, PushAll};
use crate::written::{Action, ActionId, Arm, OriginId, Pattern, PatternKind, RuleId};

/// So much of an action weighs as much as an item of a pattern.
const CHARACTERS_PER_ITEM: usize = 40;

impl Resolver<'_> {
    pub(super) fn resolve_rules(&mut self) {
        for (id, declaration) in (0..).map(DeclarationId).zip(&self.file.items.rules) {
            if self.meaning(&declaration.name) == Some(Meaning::Rule(id)) {
                self.instance(id, Vec::new());
            }
        }
        // Resolving the arms of one instance may add others to the end of the queue.
        let mut rule = RuleId(0);
        while let Some((declaration, arguments)) = self.instances.get_mut(rule.index()) {
            let mut scope =
                Scope { rule, declaration, arguments: std::mem::take(arguments), level: None };
            self.resolve_arms(&mut scope);
            rule.0 += 1;
        }
    }

    fn resolve_arms(&mut self, scope: &mut Scope<'_>) {
        let declaration = scope.declaration;
        let mut arms = Vec::new();
        let is_broken = declaration.is_broken;
        for arm in &declaration.arms {
            match arm.attributes.recover {
                Some(place) if self.grammar.rules[scope.rule].recover.is_some() => {
                    self.error(place, "a rule can have only one `#[recover]` arm");
                }
                Some(_) => {
                    self.grammar.rules[scope.rule].recover =
                        self.action(arm, vec![Vec::new()], scope)
                }
                None => {
                    let is_allowed = arm.attributes.allows_unused
                        || self.grammar.rules[scope.rule].allows_unused;
                    self.operator_arms.push_all(arm.attributes.operator.map(
                        |(operator, place)| OperatorArm {
                            rule: scope.rule,
                            index: arms.len(),
                            operator,
                            place,
                            is_allowed,
                        },
                    ));
                    scope.level = arm.attributes.operator.map(|(operator, _)| operator.level);
                    arms.push(self.arm(arm, scope));
                }
            }
        }
        self.count_alternatives(
            arms.iter().map(|arm| arm.alternatives.len()).sum(),
            declaration.origin,
        );
        let operators: usize = arms
            .iter()
            .filter(|arm| arm.operator.is_some())
            .map(|arm| arm.alternatives.len())
            .sum();
        if operators <= limits::OPERATORS {
            self.count_items(operators * operators / 2, declaration.origin);
        } else {
            let excess =
                format!("`{}` has more than {} operator arms", declaration.name, limits::OPERATORS);
            self.too_large(declaration.name.span(), excess);
        }
        if arms.is_empty() && !is_broken {
            let error = Diagnostic::error(
                declaration.name.span(),
                format!("`{}` has no arm to match with", declaration.name),
            );
            self.diagnostics.push(error.help("the arm `()` matches nothing"));
        }
        if arms.is_empty() || is_broken {
            arms.push(self.unknown_arm(declaration.origin));
        }
        self.grammar.rules[scope.rule].arms = arms;
    }

    /// An arm of one unknown terminal stands in for those in error, so that the rule can match.
    pub(super) fn unknown_arm(&mut self, origin: OriginId) -> Arm {
        let unknown = self.unknown_kind(origin);
        let item = self.typed(unknown, origin);
        let alternatives = vec![self.typed(PatternKind::Sequence(vec![item], Vec::new()), origin)];
        Arm { origin, operator: None, alternatives, action: None }
    }

    fn arm(&mut self, arm: &ArmSyntax, scope: &Scope<'_>) -> Arm {
        let mut alternatives = Vec::new();
        let mut bindings = Vec::new();
        let mut types_are_known = true;
        for side in &arm.alternatives {
            let mut pattern = self.pattern(side, scope);
            if let PatternKind::Sequence(items, valued) = &mut pattern.kind {
                let written = side.children();
                if arm.action.is_some() {
                    *valued = (0..items.len())
                        .filter(|&index| written[index].binding.is_some())
                        .collect_vec();
                    let typed = |&index: &usize| {
                        Some((
                            written[index].binding.clone()?,
                            self.spellable(items[index].ty, side.origin),
                        ))
                    };
                    bindings.push(valued.iter().filter_map(typed).collect_vec());
                    types_are_known &= valued.iter().all(|&index| self.is_known(&items[index]));
                } else {
                    self.drop_literal_arguments(items, valued, written, scope);
                }
            }
            alternatives.push(self.typed(pattern.kind, pattern.origin));
        }
        let operator = arm.attributes.operator.map(|(operator, _)| operator);
        let can_compile = types_are_known && one_sided_name(arm).is_none();
        let action = if can_compile { self.action(arm, bindings, scope) } else { None };
        Arm { origin: arm.origin, operator, alternatives, action }
    }

    /// Whether no part of `pattern` is in error, so that its type is the one that the user meant.
    pub(super) fn is_known(&self, pattern: &Pattern) -> bool {
        !matches!(pattern.kind, PatternKind::Terminal(id) if self.unknown.contains(&id))
            && pattern.children().all(|child| self.is_known(child))
    }

    /// In `rule between<L, X, R> -> X { L X R }`, literals for `L` and `R` count as literals.
    fn drop_literal_arguments(
        &mut self,
        items: &[Pattern],
        valued: &mut Vec<usize>,
        written: &[PatternSyntax],
        scope: &Scope<'_>,
    ) {
        let is_literal = |index: usize| match (&written[index].kind, &items[index].unwrapped().kind)
        {
            (PatternForm::Name(_), &PatternKind::Terminal(id)) => {
                self.grammar.terminals[id].literal.is_some()
            }
            _ => false,
        };
        let rest: Vec<usize> =
            valued.iter().copied().filter(|&index| !is_literal(index)).collect_vec();
        if matches!(rest[..], [only] if items[only].ty == self.grammar.rules[scope.rule].ty) {
            *valued = rest;
        }
    }

    fn action(
        &mut self,
        arm: &ArmSyntax,
        bindings: Vec<Vec<(proc_macro2::TokenStream, TypeId)>>,
        scope: &Scope<'_>,
    ) -> Option<ActionId> {
        let body = arm.action.as_ref()?;
        // Each copy of a parameterised rule has a copy of its actions.
        if !scope.arguments.is_empty()
            && !self.count_items(body.to_string().len() / CHARACTERS_PER_ITEM, arm.origin)
        {
            return None;
        }
        // In an expression, only a capitalised parameter that no binding hides can mean a type.
        let mut arguments = self.type_arguments(scope);
        arguments.retain(|TypeArgument { parameter, .. }| {
            let is_bound = bindings.iter().flatten().any(|binding| mentions(&binding.0, parameter));
            parameter.starts_with(char::is_uppercase) && !is_bound
        });
        let boxed_by = self.file.attributes.error_type.is_none().then_some(&self.ll1);
        let exits = rust::exits(rust::substitute_in_action(body, &arguments), boxed_by);
        Some(self.grammar.actions.push(Action {
            rule: scope.rule,
            body: exits.body,
            is_fallible: exits.is_fallible,
            error_types: exits.error_types,
            span_binding: arm.span_binding.clone(),
            bindings,
            lints: [&scope.declaration.attributes.lints[..], &arm.attributes.lints].concat(),
        }))
    }
}
