//! Makes a rule of each plain declaration, and of each use of a parameterised one.

use super::bindings::one_sided_name;
use super::patterns::{fingerprint, unwrapped};
use super::{Declaration, Meaning, Resolver};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::rust::tokens::mentions;
use crate::rust::{self, TypeArgument};
use crate::syntax::{self, spelling};
use crate::types::TypeId;
use crate::util::Idx;
use crate::written::{
    Action, ActionId, Arm, Fixity, Operator, Options, OriginId, Pattern, PatternKind, Rule, RuleId,
};

/// So much of an action weighs as much as an item of a pattern.
const CHARACTERS_PER_ITEM: usize = 40;

/// The rule that is being resolved.
pub struct Scope<'a> {
    pub rule: RuleId,
    pub declaration: &'a syntax::Rule,
    pub arguments: Vec<Pattern>,
}

impl Resolver<'_> {
    pub(super) fn resolve_rules(&mut self) {
        for (id, declaration) in (0..).map(Declaration).zip(&self.file.items.rules) {
            if self.meaning(&declaration.name) == Some(Meaning::Rule(id)) {
                self.instance(id, Vec::new());
            }
        }
        let mut rule = RuleId(0);
        while let Some((declaration, arguments)) = self.instances.get_mut(rule.index()) {
            let scope = Scope { rule, declaration, arguments: std::mem::take(arguments) };
            self.resolve_arms(&scope);
            rule.0 += 1;
        }
    }

    /// The rule for `declaration` with `arguments`, if they are as many as it takes.
    pub(super) fn instance(&mut self, id: Declaration, arguments: Vec<Pattern>) -> Option<RuleId> {
        let declaration = self.declaration(id);
        let mut key = (id, String::new());
        arguments.iter().for_each(|argument| fingerprint(argument, &mut key.1));
        if let Some(&rule) = self.instance_ids.get(&key) {
            return Some(rule);
        } else if declaration.parameters.len() != arguments.len() {
            return None;
        } else if self.grammar.rules.len() == limits::RULES {
            self.too_large(
                declaration.name.span(),
                format!("it has more than {} rules", limits::RULES),
            );
            return None;
        }

        let scope = Scope { rule: RuleId::new(self.grammar.rules.len()), declaration, arguments };
        let ty = self.rule_type(&scope);
        let rule = Rule {
            name: spelling(&declaration.name),
            title: self.title(&scope),
            origin: declaration.origin,
            doc: declaration.attributes.doc_text(),
            allows_unused: declaration.attributes.allows_unused
                || self.file.attributes.allows_unused,
            is_start: !declaration.visibility.is_empty() && scope.arguments.is_empty(),
            ty,
            arms: Vec::new(),
            recover: None,
            label: declaration.attributes.label.clone(),
            options: self.options(declaration),
        };
        self.grammar.rules.push(rule);
        self.instances.push((declaration, scope.arguments));
        self.instance_ids.insert(key, scope.rule);
        Some(scope.rule)
    }

    fn rule_type(&mut self, scope: &Scope<'_>) -> TypeId {
        let declaration = scope.declaration;
        let Some(written) = &declaration.ty else { return TypeId::UNIT };
        let arguments = self.type_arguments(scope);
        let spelled = written.to_string();
        // A lone parameter keeps the very type of its argument, so that no conversion is needed.
        let ty = match declaration.parameters.iter().position(|name| *name == spelled) {
            Some(index) => scope.arguments[index].ty,
            None => {
                let ty = rust::substitute_in_type(&self.with_lifetimes(written), &arguments);
                self.grammar.types.written(ty)
            }
        };
        self.spellable(ty, declaration.origin)
    }

    fn type_arguments(&mut self, scope: &Scope<'_>) -> Vec<TypeArgument> {
        let mut arguments = Vec::new();
        for (parameter, argument) in scope.declaration.parameters.iter().zip(&scope.arguments) {
            let ty = self.spellable(argument.ty, argument.origin);
            let ty = self.grammar.types.tokens(ty);
            let mut generics = self.file.item.generics.type_params();
            let is_generic = generics.any(|generic| generic.ident == ty.to_string());
            arguments.push(TypeArgument { parameter: spelling(parameter), ty, is_generic });
        }
        arguments
    }

    fn title(&self, scope: &Scope<'_>) -> String {
        const LONGEST: usize = 40;
        let texts = scope.arguments.iter().map(unwrapped).map(|argument| match argument.kind {
            PatternKind::Rule(id) if self.grammar.rules[id].title.len() > LONGEST => "…",
            PatternKind::Rule(id) => &self.grammar.rules[id].title,
            _ => &self.file.origins[argument.origin].text,
        });
        match texts.collect::<Vec<_>>().join(", ") {
            texts if texts.is_empty() => scope.declaration.name.to_string(),
            texts => format!("{}<{texts}>", scope.declaration.name),
        }
    }

    fn options(&mut self, declaration: &syntax::Rule) -> Options {
        let (own, origin) = (&declaration.attributes, declaration.origin);
        let for_all = self
            .file
            .attributes
            .rewrite
            .map(|place| self.attribute(OriginId(u32::MAX), "rewrite", place, true));
        let mut attribute = |name, place| self.attribute(origin, name, place, own.allows_unused);
        Options {
            rewrite: own.rewrite.map(|place| attribute("rewrite", place)).or(for_all),
            greedy: own.greedy.map(|place| attribute("greedy", place)),
            lookahead: own.lookahead.map(|(tokens, place)| (tokens, attribute("lookahead", place))),
        }
    }

    fn resolve_arms(&mut self, scope: &Scope<'_>) {
        let (declaration, mut arms) = (scope.declaration, Vec::new());
        let mut is_broken = declaration.is_broken;
        for arm in &declaration.arms {
            match arm.attributes.recover {
                Some(place) if self.grammar.rules[scope.rule].recover.is_some() => {
                    self.error(place, "a rule can have only one `#[recover]` arm");
                }
                Some(_) => {
                    self.grammar.rules[scope.rule].recover =
                        self.action(arm, vec![Vec::new()], scope)
                }
                None => match self.arm(arm, scope) {
                    Some(arm) => arms.push(arm),
                    None => is_broken = true,
                },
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
            let (origin, unknown) = (declaration.origin, self.unknown_kind(declaration.origin));
            let item = self.typed(unknown, origin);
            let alternatives =
                vec![self.typed(PatternKind::Sequence(vec![item], Vec::new()), origin)];
            arms.push(Arm { origin, operator: None, alternatives, action: None });
        }
        self.grammar.rules[scope.rule].arms = arms;
    }

    fn arm(&mut self, arm: &syntax::Arm, scope: &Scope<'_>) -> Option<Arm> {
        let (mut alternatives, mut bindings) = (Vec::new(), Vec::new());
        let mut types_are_known = true;
        for side in &arm.alternatives {
            let mut pattern = self.pattern(side, scope);
            if let PatternKind::Sequence(items, valued) = &mut pattern.kind {
                let written = side.children();
                if arm.action.is_some() {
                    *valued = (0..items.len())
                        .filter(|&index| written[index].binding.is_some())
                        .collect();
                    let typed = |&index: &usize| {
                        Some((
                            written[index].binding.clone()?,
                            self.spellable(items[index].ty, side.origin),
                        ))
                    };
                    bindings.push(valued.iter().filter_map(typed).collect());
                    types_are_known &= valued.iter().all(|&index| self.is_known(&items[index]));
                } else {
                    self.drop_literal_arguments(items, valued, written, scope);
                }
            }
            alternatives.push(self.typed(pattern.kind, pattern.origin));
        }
        let operator = match arm.attributes.operator {
            Some((operator, place)) => match misfit(operator, &alternatives, scope) {
                Some(error) => {
                    self.diagnostics.push(Diagnostic { place, ..error });
                    return None;
                }
                None => Some(operator),
            },
            None => None,
        };
        let can_compile = types_are_known && one_sided_name(arm).is_none();
        let action = if can_compile { self.action(arm, bindings, scope) } else { None };
        Some(Arm { origin: arm.origin, operator, alternatives, action })
    }

    fn is_known(&self, pattern: &Pattern) -> bool {
        !matches!(pattern.kind, PatternKind::Terminal(id) if self.unknown.contains(&id))
            && pattern.children().all(|child| self.is_known(child))
    }

    /// In `rule between<L, X, R> -> X { L X R }`, literals for `L` and `R` count as literals.
    fn drop_literal_arguments(
        &mut self,
        items: &[Pattern],
        valued: &mut Vec<usize>,
        written: &[syntax::Pattern],
        scope: &Scope<'_>,
    ) {
        let is_literal = |index: usize| match (&written[index].kind, &unwrapped(&items[index]).kind)
        {
            (syntax::PatternKind::Name(_), &PatternKind::Terminal(id)) => {
                self.grammar.terminals[id].literal.is_some()
            }
            _ => false,
        };
        let rest: Vec<usize> = valued.iter().copied().filter(|&index| !is_literal(index)).collect();
        if matches!(rest[..], [only] if items[only].ty == self.grammar.rules[scope.rule].ty) {
            *valued = rest;
        }
    }

    fn action(
        &mut self,
        arm: &syntax::Arm,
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
        let exits = rust::exits(rust::substitute_in_action(body, &arguments));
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

/// The error for an arm that lacks the operands of its `operator`, or has others.
fn misfit(operator: Operator, alternatives: &[Pattern], scope: &Scope<'_>) -> Option<Diagnostic> {
    let mut operands = alternatives.iter().map(|side| side.operands(scope.rule));
    let found = operands.find(|&operands| operands != operator.fixity.operands())?;
    let (rule, attribute) = (&scope.declaration.name, operator.fixity.name());
    let shape = match operator.fixity {
        Fixity::Prefix => {
            format!("ends with `{rule}` and starts with something else, as in `\"-\" {rule}`")
        }
        Fixity::Postfix => {
            format!("starts with `{rule}` and ends with something else, as in `{rule} \"!\"`")
        }
        _ => format!("starts and ends with `{rule}`, as in `{rule} \"+\" {rule}`"),
    };
    let help = match Fixity::with_operands(found) {
        Some(_) if alternatives.len() > 1 => {
            "give each side of the `|` an arm of its own".to_owned()
        }
        Some(fixity) => {
            format!("this arm has the shape of `#[{}({})]`", fixity.name(), operator.level)
        }
        None => format!("an arm with no `{rule}` at either end needs no precedence"),
    };
    Some(
        Diagnostic::error(rule.span(), format!("`#[{attribute}]` needs an arm that {shape}"))
            .help(help),
    )
}
