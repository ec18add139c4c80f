//! The help lines of a conflict's error.

use super::explanation::Explanation;
use crate::diagnostic::Diagnostic;
use crate::report::fixes::Fix;
use crate::report::reporter::{Reporter, count};
use crate::table::ConflictKind;

pub fn add(
    reporter: Reporter<'_>,
    mut error: Diagnostic,
    explanation: &Explanation<'_>,
) -> Diagnostic {
    error = add_why_no_fix(error, explanation);
    for (index, fix) in explanation.fixes.iter().enumerate() {
        let or = if index > 0 { "or " } else { "" };
        error = error.help(format!("{or}{}{}", fix.advice(reporter), effect(explanation, fix)));
    }
    error
}

/// Says what is known when no attribute settles it without changing the language.
fn add_why_no_fix(error: Diagnostic, explanation: &Explanation<'_>) -> Diagnostic {
    let is_exact = |fix: &Fix| fix.greedy_item.is_none() && fix.greedy_rule.is_none();
    if explanation.is_ambiguous() && explanation.fixes.is_empty() && explanation.all_were_tried {
        return error.note(
            "no attribute settles this: change the rules so that only one of the trees remains",
        );
    } else if explanation.is_ambiguous()
        || !explanation.all_were_tried
        || explanation.fixes.iter().any(is_exact)
    {
        return error;
    }
    let error = error.note("a short search found no input with two trees, but four tokens of lookahead do not decide it");
    error.note(if explanation.actions_are_in_the_way {
        "`#[rewrite]` would have to change the order of actions: the readings run different ones \
         before a part that they share;\n\
         that obstacle goes if both use the same rules up to where they differ"
    } else {
        "`#[rewrite]` does not settle it either, so the rules have to change;\n\
         often one rule can match both readings, and an action tell them apart"
    })
}

/// What `fix` does, to follow its advice.
fn effect(explanation: &Explanation<'_>, fix: &Fix) -> String {
    let is_greedy = fix.greedy_item.is_some() || fix.greedy_rule.is_some();
    match (fix.lookahead, explanation.conflict.kind) {
        _ if fix.precedence.is_some() => String::new(),
        _ if is_greedy && explanation.is_ambiguous() => ", to go on wherever both fit".to_owned(),
        _ if is_greedy => {
            ", to go on wherever both fit; inputs that need it to stop there become errors"
                .to_owned()
        }
        (Some((_, tokens)), _) => format!(": {} tokens decide it", count(tokens.into())),
        (None, ConflictKind::FirstFollow) => {
            " to put the choice off until the readings differ".to_owned()
        }
        (None, _) => " to factor out the common prefix".to_owned(),
    }
}
