//! The warning that `#[prefer_first]` decides where an operand ends, in a rule that declares levels.

use super::{inner, levels};
use crate::diagnostic::Diagnostic;
use crate::report::reporter::Reporter;
use crate::util::{CollectVec, SortedSet};
use crate::written::{OriginId, RuleId};

pub fn warnings(reporter: Reporter<'_>) -> Vec<Diagnostic> {
    // The copies of a parameterised rule share one warning.
    let mut seen = SortedSet::default();
    let rules = reporter.grammar.rules.entries().filter(|(_, rule)| {
        rule.options.prefers_first()
            && !rule.allows_unused
            && rule.arms.iter().any(|arm| arm.operator.is_some())
            && seen.insert(rule.origin)
    });
    rules.filter_map(|(id, _)| warning(reporter, id)).collect_vec()
}

/// A macro can show only the message of a warning, so that has the cure.
fn warning(reporter: Reporter<'_>, rule: RuleId) -> Option<Diagnostic> {
    let warn = |arm: OriginId, operand: &str, cure: String| {
        let message = format!(
            "`#[prefer_first]`, and not precedence, decides where {operand} of {} ends: it takes \
             every operator that it can\nhelp: {cure}\n\
             help: if that is meant, add `#[allow(unused)]` to {}",
            reporter.quote(arm),
            reporter.declaration(rule),
        );
        Diagnostic::warning(reporter.place(arm), message)
    };
    match levels::loose_operand(reporter, rule) {
        Some(arm) => Some(warn(arm, "the last operand", levels::fix(reporter, rule)?.words)),
        None => inner::before_infix(reporter, rule)
            .map(|inner| warn(inner.arm, "the inner operand", inner.words)),
    }
}
