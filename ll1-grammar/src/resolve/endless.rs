//! Finds parameterised rules that would expand without end.
//!
//! A parameter *flows* into another when it occurs in the argument for it. Expansion ends unless
//! a parameter flows back into itself with something added on the way.

use super::{Meaning, Resolver};
use crate::diagnostic::Diagnostic;
use crate::syntax::{Pattern, PatternKind};
use crate::util::graph::{self, Graph};
use crate::util::{Idx, IndexVec, indices};

indices! {
    /// A parameter, counted through all rules.
    Parameter;
}

impl Resolver<'_> {
    pub(super) fn find_endless_expansions(&mut self) {
        let rules = &self.file.items.rules;
        let mut firsts = vec![0];
        rules.iter().for_each(|rule| firsts.push(firsts[firsts.len() - 1] + rule.parameters.len()));
        let mut flows = Graph::<Parameter>::filled(Vec::new(), firsts[rules.len()]);
        let mut growing = Vec::new();
        for (rule, first) in
            rules.iter().zip(&firsts).filter(|(rule, _)| !rule.parameters.is_empty())
        {
            rule.walk(|call| {
                let PatternKind::Apply(name, arguments) = &call.kind else { return };
                let Some(Meaning::Rule(callee)) = self.meaning(name) else { return };
                for (to, argument) in
                    (firsts[callee.index()]..firsts[callee.index() + 1]).zip(arguments)
                {
                    argument.walk(&mut |pattern| {
                        let PatternKind::Name(name) = &pattern.kind else { return };
                        let Some(index) = rule.parameter(name) else { return };
                        let (from, to) = (Parameter::new(first + index), Parameter::new(to));
                        flows[from].push(to);
                        if !is_bare(argument) {
                            growing.push((from, to, call.origin, rule));
                        }
                    });
                }
            });
        }

        let mut component_of = IndexVec::filled(0, flows.len());
        for (index, component) in graph::components(&flows).into_iter().enumerate() {
            component.into_iter().for_each(|parameter| component_of[parameter] = index);
        }
        for (from, to, origin, rule) in growing {
            if component_of[from] == component_of[to] && self.endless.last() != Some(&origin) {
                self.endless.push(origin);
                let (call, name) = (&self.file.origins[origin], &rule.name);
                let error = Diagnostic::error(call.place, format!("`{name}` expands without end"))
                    .note(format!(
                        "each copy of `{name}` needs `{}`, and so a copy for a larger argument",
                        call.text
                    ))
                    .help("in a recursive use, pass the parameters on unchanged");
                self.diagnostics.push(error);
            }
        }
    }
}

/// Whether `pattern` is one name, perhaps in parentheses.
fn is_bare(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Sequence(items) => matches!(&items[..], [only] if is_bare(only)),
        kind => matches!(kind, PatternKind::Name(_)),
    }
}
