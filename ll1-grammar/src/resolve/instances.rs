//! Makes an *instance*, a rule of the written grammar, of a declaration and its arguments.
//!
//! ```text
//! pub rule pair { parens<A> parens<B> parens<A> }     pair      = parens<A> parens<B> parens<A>
//! rule parens<X> { "(" X ")" }                        parens<A> = "(" A ")"
//!                                                     parens<B> = "(" B ")"
//! ```
//!
//! Equal arguments share an instance, which also ends the expansion of a rule that uses itself. An
//! instance starts without arms: it waits in a queue for them, so that nothing recurses along a
//! chain of rules.

use super::resolver::{DeclarationId, Resolver, Scope};
use crate::limits;
use crate::rust::{self, TypeArgument};
use crate::syntax::{RuleItem, spelling};
use crate::types::TypeId;
use crate::util::{CollectVec, Idx};
use crate::written::{Options, OriginId, Pattern, PatternKind, Rule, RuleId};

/// The origin under which all rules share the attributes of the struct.
const STRUCT: OriginId = OriginId(u32::MAX);

impl Resolver<'_> {
    /// The rule for `declaration` with `arguments`, if they are as many as it takes.
    pub(super) fn instance(
        &mut self,
        id: DeclarationId,
        arguments: Vec<Pattern>,
    ) -> Option<RuleId> {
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

        let scope = Scope {
            rule: RuleId::new(self.grammar.rules.len()),
            declaration,
            arguments,
            level: None,
        };
        let ty = self.rule_type(&scope);
        let rule = Rule {
            name: spelling(&declaration.name),
            title: self.title(&scope),
            origin: declaration.origin,
            doc: declaration.attributes.doc_text(),
            allows_unused: declaration.attributes.allows_unused
                || self.file.attributes.allows_unused,
            allows_lost_input: declaration.attributes.allows_lost_input
                || self.file.attributes.allows_lost_input,
            is_start: !declaration.visibility.is_empty() && scope.arguments.is_empty(),
            has_arguments: !scope.arguments.is_empty(),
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

    pub(super) fn type_arguments(&mut self, scope: &Scope<'_>) -> Vec<TypeArgument> {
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

    /// The name of the instance in messages, as in `parens<expr>`.
    fn title(&self, scope: &Scope<'_>) -> String {
        const LONGEST: usize = 40;
        let texts =
            scope.arguments.iter().map(Pattern::unwrapped).map(|argument| match argument.kind {
                PatternKind::Rule(id) if self.grammar.rules[id].title.len() > LONGEST => "…",
                PatternKind::Rule(id) => &self.grammar.rules[id].title,
                _ => &self.file.origins[argument.origin].text,
            });
        match texts.collect_vec().join(", ") {
            texts if texts.is_empty() => scope.declaration.name.to_string(),
            texts => format!("{}<{texts}>", scope.declaration.name),
        }
    }

    fn options(&mut self, declaration: &RuleItem) -> Options {
        let own = &declaration.attributes;
        let origin = declaration.origin;
        let for_all = self
            .file
            .attributes
            .rewrite
            .map(|place| self.attribute(STRUCT, "rewrite", place, true));
        let search_for_all = self.file.attributes.search();
        let search_for_all = search_for_all
            .map(|(search, place)| (search, self.attribute(STRUCT, search.name(), place, true)));
        let mut attribute = |name, place| self.attribute(origin, name, place, own.allows_unused);
        Options {
            rewrite: own.rewrite.map(|place| attribute("rewrite", place)).or(for_all),
            greedy: own.greedy.map(|place| attribute("greedy", place)),
            lookahead: own.lookahead.map(|(tokens, place)| (tokens, attribute("lookahead", place))),
            search: own
                .search()
                .map(|(search, place)| (search, attribute(search.name(), place)))
                .or(search_for_all),
        }
    }
}

/// Appends a text that is equal for two patterns only if they match and yield the same.
fn fingerprint(pattern: &Pattern, text: &mut String) {
    let pattern = pattern.unwrapped();
    text.push_str(&match &pattern.kind {
        PatternKind::Terminal(id) => format!("t{}(", id.0),
        PatternKind::Rule(id) => format!("r{}(", id.0),
        PatternKind::Sequence(_, valued) => format!("{valued:?}("),
        PatternKind::Choice(_) => "|(".to_owned(),
        PatternKind::Repeat(repeat) => {
            format!("{:?}(", (repeat.repetition, repeat.trailing, repeat.greedy))
        }
        PatternKind::Spanned(_) => "spanned(".to_owned(),
        PatternKind::Text(_) => "text(".to_owned(),
        PatternKind::Tighter(_, level) => format!("tighter{level}("),
    });
    pattern.children().for_each(|child| fingerprint(child, text));
    text.push(')');
}
