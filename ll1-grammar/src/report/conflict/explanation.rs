//! Finds out all that is worth saying about one conflict.

use super::advice::{Advice, Adviser};
use crate::plain::{Branch, Plain};
use crate::report::example::Example;
use crate::report::fault::{Fault, distinguishing_branches};
use crate::report::fixes::{Edit, Fix, RuleAttribute};
use crate::report::reporter::Reporter;
use crate::report::trials::Trials;
use crate::table::Conflict;
use crate::util::CollectVec;
use crate::written::OriginId;

pub struct Explanation<'a> {
    pub conflict: &'a Conflict,
    /// What each of the clashing productions stands for in the text.
    pub branches: Vec<Branch>,
    pub example: Option<Example>,
    pub advice: Advice,
}

impl<'a> Explanation<'a> {
    /// Only what clashes, without an example or fixes.
    pub fn new(plain: &Plain, conflict: &'a Conflict) -> Self {
        Self {
            conflict,
            branches: distinguishing_branches(plain, conflict.nonterminal, &conflict.rivals),
            example: None,
            advice: Advice::default(),
        }
    }

    pub fn is_ambiguous(&self) -> bool {
        self.example.as_ref().is_some_and(|example| example.ambiguity.is_some())
    }

    /// Chooses the fixes. They are right even with no example, and no budget for trials.
    pub fn investigate(&mut self, reporter: Reporter<'_>, trials: &mut Trials<'_>, fault: &Fault) {
        let Self { conflict, branches, example, .. } = &*self;
        let example = example.as_ref();
        self.advice =
            Adviser { reporter, conflict, branches, example, fault, trials, first_fix: None }
                .advise();
    }
}

/// A rule takes one attribute that looks ahead, so all its conflicts advise the strongest.
pub fn agree_on_attributes(reporter: Reporter<'_>, explanations: &mut [Explanation<'_>]) {
    let fixes: Vec<Fix> =
        explanations.iter().filter_map(|it| it.advice.first_fix.clone()).collect_vec();
    for Explanation { advice, .. } in explanations {
        let Some((rule, own)) = advice.first_fix.as_ref().and_then(attribute_on_rule) else {
            continue;
        };
        let stronger = fixes.iter().filter_map(|fix| {
            let (other_rule, attribute) = attribute_on_rule(fix)?;
            (other_rule == rule && attribute > own).then_some((attribute, fix))
        });
        if let Some((_, fix)) = stronger.max_by_key(|&(attribute, _)| attribute) {
            advice.helps[0] = format!(
                "{}: another conflict of {} needs that, and it settles this one too",
                fix.words,
                reporter.quote(rule)
            );
        }
    }
}

/// The declaration that `fix` puts an attribute on, and that attribute.
fn attribute_on_rule(fix: &Fix) -> Option<(OriginId, RuleAttribute)> {
    let [Edit::Attribute(_, attribute)] = fix.edits[..] else { return None };
    Some((fix.subject?, attribute))
}
