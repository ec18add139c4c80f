//! Resolves patterns, and gives each its type.

use super::built_in::BuiltIn;
use super::resolver::{Meaning, Resolver, Scope};
use crate::limits;
use crate::syntax::{PatternForm, PatternSyntax};
use crate::types::{Shape, TypeId};
use crate::util::CollectVec;
use crate::written::{OriginId, Pattern, PatternKind, Repeat, Repetition};

impl Resolver<'_> {
    pub(super) fn pattern(&mut self, written: &PatternSyntax, scope: &Scope<'_>) -> Pattern {
        let origin = written.origin;
        let kind = if self.count_items(1, origin) { self.kind(written, scope) } else { None };
        let is_error = kind.is_none();
        let mut kind = kind.unwrap_or_else(|| self.unknown_kind(origin));
        match (written.greedy, repeat_in(&mut kind)) {
            (Some(place), Some(repeat)) => {
                let allowed = scope.declaration.attributes.allows_unused;
                repeat.greedy = Some(self.attribute(origin, "greedy", place, allowed));
            }
            (Some(place), None) if !is_error => {
                let text = &self.file.origins[origin].text;
                let sites = "a rule, or a `?`, `*`, `+` or list";
                self.error(place, format!("`#[greedy]` belongs on {sites}, and `{text}` is none"));
            }
            _ => {}
        }
        self.typed(kind, origin)
    }

    /// `None` where an error has been reported.
    fn kind(&mut self, written: &PatternSyntax, scope: &Scope<'_>) -> Option<PatternKind> {
        if self.endless.contains(&written.origin) {
            return None;
        }
        let mut children: Vec<Pattern> =
            written.children().iter().map(|child| self.pattern(child, scope)).collect_vec();
        let repeat = |repetition, item, separator, trailing| {
            PatternKind::Repeat(Box::new(Repeat {
                repetition,
                item,
                separator,
                trailing,
                greedy: None,
            }))
        };
        Some(match &written.kind {
            PatternForm::Literal(literal) => PatternKind::Terminal(self.literal(literal)?),
            PatternForm::Sequence(items) => {
                let has_value = |&index: &usize| {
                    items.len() == 1 || !matches!(items[index].kind, PatternForm::Literal(_))
                };
                PatternKind::Sequence(children, (0..items.len()).filter(has_value).collect_vec())
            }
            PatternForm::Choice(_) => {
                self.count_alternatives(children.len(), written.origin);
                PatternKind::Choice(children)
            }
            PatternForm::Repeat(repetition, _) => repeat(*repetition, children.pop()?, None, false),
            PatternForm::Name(name) | PatternForm::Apply(name, _) => {
                let built_in = self.built_in(name).filter(|_| !children.is_empty());
                match (scope.declaration.parameter(name), built_in) {
                    (Some(index), _) => self.argument(&scope.arguments[index], written.origin)?,
                    (_, Some(built_in)) if built_in.parameters().len() != children.len() => {
                        return None;
                    }
                    (_, Some(BuiltIn::List { repetition, trailing })) => {
                        repeat(repetition, children.remove(0), children.pop(), trailing)
                    }
                    (_, Some(BuiltIn::Spanned)) => PatternKind::Spanned(children.pop()?.into()),
                    (_, Some(BuiltIn::Text)) => PatternKind::Text(children.pop()?.into()),
                    (_, Some(BuiltIn::Tighter)) => {
                        self.tighter(children.pop()?, written.origin, scope)?
                    }
                    (None, None) => match self.meaning_in_pattern(name)? {
                        Meaning::Token(id) => PatternKind::Terminal(id),
                        Meaning::Rule(id) => PatternKind::Rule(self.instance(id, children)?),
                    },
                }
            }
        })
    }

    /// A copy of `argument`, for the parameter at `origin`.
    fn argument(&mut self, argument: &Pattern, origin: OriginId) -> Option<PatternKind> {
        // An argument that is only passed on must not gain a level each time.
        let argument = argument.unwrapped();
        let mut size = 0;
        argument.walk(&mut |_| size += 1);
        if height(argument) > 3 * limits::NESTING {
            let excess =
                format!("with its arguments, a pattern nests more than {} deep", limits::NESTING);
            self.too_large(self.file.origins[origin].place, excess);
        }
        self.count_items(size, origin)
            .then(|| PatternKind::Sequence(vec![argument.clone()], vec![0]))
    }

    pub(super) fn unknown_kind(&mut self, origin: OriginId) -> PatternKind {
        PatternKind::Terminal(self.add_unknown(self.file.origins[origin].text.clone()))
    }

    pub(super) fn typed(&mut self, kind: PatternKind, origin: OriginId) -> Pattern {
        let types = &mut self.grammar.types;
        let ty = match &kind {
            PatternKind::Terminal(id) => self.grammar.terminals[*id].ty,
            PatternKind::Rule(id) => self.grammar.rules[*id].ty,
            PatternKind::Sequence(items, valued) => {
                types.sequence(valued.iter().map(|&index| items[index].ty).collect_vec())
            }
            PatternKind::Choice(choices) if choices.iter().any(Pattern::is_eof) => TypeId::UNIT,
            PatternKind::Choice(alternatives) => alternatives[0].ty,
            PatternKind::Repeat(repeat) => types.build(match repeat.repetition {
                Repetition::Optional => Shape::Option(repeat.item.ty),
                Repetition::Star | Repetition::Plus => Shape::List(repeat.item.ty),
            }),
            PatternKind::Spanned(inner) => types.build(Shape::Spanned(inner.ty)),
            PatternKind::Text(_) => self.text_type,
            PatternKind::Tighter(inner, _) => inner.ty,
        };
        Pattern { kind, origin, ty }
    }
}

/// The repetition that `kind` is, but for parentheses, `spanned` and `text`.
fn repeat_in(kind: &mut PatternKind) -> Option<&mut Repeat> {
    match kind {
        PatternKind::Repeat(repeat) => Some(repeat),
        PatternKind::Sequence(items, _) if items.len() == 1 => repeat_in(&mut items[0].kind),
        PatternKind::Spanned(inner) | PatternKind::Text(inner) => repeat_in(&mut inner.kind),
        _ => None,
    }
}

fn height(pattern: &Pattern) -> usize {
    1 + pattern.children().map(height).max().unwrap_or(0)
}
