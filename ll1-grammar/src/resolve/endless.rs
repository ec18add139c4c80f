//! Finds parameterised rules that would expand without end.
//!
//! A parameter *flows* into another when it occurs in the argument for it. Expansion ends unless
//! a parameter flows back into itself with something added on the way:
//!
//! ```text
//! rule tree<X> { X, "(" tree<X> ")" }         X flows into X unchanged: one instance is enough
//! rule deep<X> { X, "(" deep<(X X)> ")" }     deep<A> needs deep<(A A)>, and so on without end
//! ```

use super::resolver::{Meaning, Resolver};
use crate::diagnostic::Diagnostic;
use crate::syntax::{PatternForm, PatternSyntax};
use crate::util::graph::{self, Graph};
use crate::util::{Idx, IndexVec, indices};

indices! {
    /// A parameter, counted through all rules.
    ParameterId;
}

impl Resolver<'_> {
    pub(super) fn find_endless_expansions(&mut self) {
        let rules = &self.file.items.rules;
        // The parameters of the rule at `index` have the numbers from `firsts[index]` on.
        let mut firsts = vec![0];
        rules.iter().for_each(|rule| firsts.push(firsts[firsts.len() - 1] + rule.parameters.len()));
        let mut flows = Graph::<ParameterId>::filled(Vec::new(), firsts[rules.len()]);
        // The flows on which the argument is more than the bare parameter.
        let mut growing = Vec::new();
        for (rule, first) in
            rules.iter().zip(&firsts).filter(|(rule, _)| !rule.parameters.is_empty())
        {
            rule.walk(|call| {
                let PatternForm::Apply(name, arguments) = &call.kind else { return };
                let Some(Meaning::Rule(callee)) = self.meaning(name) else { return };
                for (to, argument) in
                    (firsts[callee.index()]..firsts[callee.index() + 1]).zip(arguments)
                {
                    argument.walk(&mut |pattern| {
                        let PatternForm::Name(name) = &pattern.kind else { return };
                        let Some(index) = rule.parameter(name) else { return };
                        let from = ParameterId::new(first + index);
                        let to = ParameterId::new(to);
                        flows[from].push(to);
                        if !is_bare(argument) {
                            growing.push((from, to, call.origin, rule));
                        }
                    });
                }
            });
        }

        // A flow lies on a cycle if both its ends are in one strongly connected component.
        let mut component_of = IndexVec::filled(0, flows.len());
        for (index, component) in graph::components(&flows).into_iter().enumerate() {
            component.into_iter().for_each(|parameter| component_of[parameter] = index);
        }
        for (from, to, origin, rule) in growing {
            if component_of[from] == component_of[to] && self.endless.last() != Some(&origin) {
                self.endless.push(origin);
                let call = &self.file.origins[origin];
                let name = &rule.name;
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
fn is_bare(pattern: &PatternSyntax) -> bool {
    match &pattern.kind {
        PatternForm::Sequence(items) => matches!(&items[..], [only] if is_bare(only)),
        kind => matches!(kind, PatternForm::Name(_)),
    }
}
