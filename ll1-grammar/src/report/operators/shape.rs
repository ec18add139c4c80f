//! Reads the shape of operator arms, and writes them out.

use crate::report::reporter::Reporter;
use crate::token_set::TokenSet;
use crate::util::{CollectVec, PushAll};
use crate::written::{Operator, Pattern, PatternKind, RuleId};

/// One alternative of an operator arm.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub operator: Operator,
    pub pattern: &'a Pattern,
}

/// Those of the arms of `rule` that have a precedence.
pub fn sides<'a>(reporter: Reporter<'a>, rule: RuleId) -> Vec<Side<'a>> {
    let mut sides = Vec::new();
    for arm in &reporter.grammar.rules[rule].arms {
        let Some(operator) = arm.operator else { continue };
        sides.push_all(arm.alternatives.iter().map(|pattern| Side { operator, pattern }));
    }
    sides
}

/// The tokens that `items` can start with.
pub fn first(reporter: Reporter<'_>, items: &[Pattern]) -> TokenSet {
    let mut tokens = TokenSet::default();
    for item in items {
        match &item.kind {
            PatternKind::Terminal(id) => tokens.insert(*id),
            PatternKind::Rule(id) => drop(tokens.add(&reporter.analysis.sets.first[(*id).into()])),
            PatternKind::Sequence(items, _) => drop(tokens.add(&first(reporter, items))),
            PatternKind::Repeat(repeat) => {
                tokens.add(&first(reporter, std::slice::from_ref(&repeat.item)));
            }
            _ => {
                for child in item.children() {
                    tokens.add(&first(reporter, std::slice::from_ref(child)));
                }
            }
        }
        if !reporter.analysis.facts.is_nullable(item) {
            break;
        }
    }
    tokens
}

/// Whether `pattern` is a choice among tokens, or a rule that is.
pub fn is_one_token(reporter: Reporter<'_>, pattern: &Pattern) -> bool {
    match pattern.kind {
        PatternKind::Rule(id) => reporter.grammar.rules[id].alternatives().all(is_choice_of_tokens),
        _ => is_choice_of_tokens(pattern),
    }
}

fn is_choice_of_tokens(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Terminal(_) => true,
        PatternKind::Sequence(items, _) => {
            matches!(&items[..], [only] if is_choice_of_tokens(only))
        }
        PatternKind::Choice(sides) => sides.iter().all(is_choice_of_tokens),
        _ => false,
    }
}

/// `#[left(1)]`
pub fn attribute(Operator { fixity, level }: Operator) -> String {
    format!("#[{}({level})]", fixity.name())
}

/// `e "+" e`
pub fn text(reporter: Reporter<'_>, items: &[Pattern]) -> String {
    let texts = items.iter().map(|item| reporter.grammar.origins[item.origin].whole.as_str());
    texts.collect_vec().join(" ")
}

/// `name`, with a number if a rule has it already.
pub fn fresh_name(reporter: Reporter<'_>, name: &str) -> String {
    let is_free = |name: &String| reporter.grammar.rules.iter().all(|rule| rule.name != *name);
    let numbered = (2..).map(|number: usize| format!("{name}{number}"));
    [name.to_owned()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
}
