//! Finds the rule that `--start` names.

use ll1_grammar::diagnostic::enumerate;
use ll1_grammar::written::{Grammar, RuleId};

use crate::layout::suggestion;
use crate::output::{Outcome, Output};

/// The `pub rule` called `wanted`, or without a name the first.
pub fn find_start(grammar: &Grammar, wanted: Option<&str>) -> Outcome<RuleId> {
    let name = |id: RuleId| grammar.rules[id].name.as_str();
    if let Some(id) = grammar.starts().find(|&id| wanted.is_none_or(|it| it == name(id))) {
        return Ok(id);
    }
    let wanted = wanted.unwrap_or_default();
    let is_alike = |id: &RuleId| folded(name(*id)) == folded(wanted);
    let rules = || grammar.rules.entries().map(|(id, _)| id);
    let alike: Vec<RuleId> = grammar.starts().filter(is_alike).collect();
    // A private rule of exactly this name is more likely meant than a public one that is like it.
    let exact = rules().find(|&id| name(id) == wanted);
    let advice = match (exact, &alike[..]) {
        (None, &[only]) => return Ok(only),
        (None, [_, _, ..]) => {
            let names = alike.iter().map(|&id| format!("`{}`", name(id)));
            format!("did you mean {}?", enumerate(names, "or"))
        }
        _ => {
            let suggestion = suggestion(wanted, &Vec::from_iter(grammar.starts().map(name)));
            match exact.or_else(|| rules().find(is_alike)) {
                Some(id) => {
                    format!("{suggestion} (the rule `{}` exists, but is not `pub`)", name(id))
                }
                None => suggestion,
            }
        }
    };
    Err(Output::trouble(format!("`{}` has no `pub rule {wanted}`; {advice}", grammar.name)))
}

/// What `compilationUnit` and `compilation_unit` have in common.
fn folded(name: &str) -> String {
    name.trim_start_matches("r#").replace('_', "").to_lowercase()
}
