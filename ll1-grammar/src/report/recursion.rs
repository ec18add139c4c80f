//! The error for left recursion.

use super::fault::Fault;
use super::fixes::Fix;
use super::reporter::Reporter;
use super::trials::Trials;
use crate::diagnostic::{Diagnostic, enumerate};
use crate::limits;
use crate::rewrite::{Corner, LeftRecursion, Obstacle};
use crate::written::RuleId;

/// A longer cycle is shown by its start.
const SHOWN: usize = 8;

pub fn errors(reporter: Reporter<'_>, trials: &mut Trials<'_>) -> Vec<Diagnostic> {
    let unproductive = &reporter.analysis.facts.unproductive;
    let recursions = reporter.analysis.left_recursions.iter();
    // An unproductive rule has its own error, and the arm that it lacks may be all that is wrong.
    let reported = recursions.filter(|recursion| {
        !unproductive.iter().any(|cycle| cycle.contains(&rule_of(reporter, &recursion.corners[0])))
    });
    reported.map(|recursion| error(reporter, recursion, trials)).collect()
}

fn rule_of(reporter: Reporter<'_>, corner: &Corner) -> RuleId {
    reporter.analysis.plain.nonterminals[corner.nonterminal].rule
}

fn error(reporter: Reporter<'_>, recursion: &LeftRecursion, trials: &mut Trials<'_>) -> Diagnostic {
    // A message names only rules, so the corners inside one rule are a single step.
    let steps: Vec<&[Corner]> =
        recursion.corners.chunk_by(|a, b| rule_of(reporter, a) == rule_of(reporter, b)).collect();
    let rules: Vec<RuleId> = steps.iter().map(|step| rule_of(reporter, &step[0])).collect();
    let origins = steps.iter().zip(&rules).map(|(step, &rule)| {
        step.iter()
            .find_map(|corner| corner.branch)
            .map_or(reporter.grammar.rules[rule].origin, |branch| branch.origin)
    });
    let origins: Vec<_> = origins.collect();

    let title = |rule: &RuleId| reporter.grammar.rules[*rule].title.as_str();
    let cycle: Vec<&str> = rules
        .iter()
        .take(SHOWN)
        .map(title)
        .chain((rules.len() > SHOWN).then_some("…"))
        .chain([title(&rules[0])])
        .collect();
    let first = reporter.rule(rules[0]);
    let message = format!("{first} can start with itself (left recursion: {})", cycle.join(" → "));
    let mut error = Diagnostic::error(reporter.place(origins[0]), message);
    for (index, step) in steps.iter().enumerate().take(SHOWN) {
        let rule = reporter.rule(rules[index]);
        let next = reporter.rule(rules[(index + 1) % rules.len()]);
        let skipped = step
            .iter()
            .flat_map(|corner| &corner.skipped)
            .map(|&id| reporter.quote(reporter.analysis.plain.nonterminals[id].origin));
        let reason = match enumerate(skipped, "and") {
            skipped if skipped.is_empty() => skipped,
            skipped => format!(", since {skipped} can be empty"),
        };
        if steps.len() > 1 || !reason.is_empty() {
            error = error.note(match reporter.cite(origins[index]) {
                cited if reporter.quote(origins[index]) == next => format!("{rule} can be {cited}"),
                cited => format!("{rule} starts with {next} in {cited}{reason}"),
            });
        }
        error = error.label(reporter.place(origins[index]), format!("starts with {next}"));
    }
    error = error
        .note(format!("the parser would enter {first} again and again without reading a token"));

    add_advice(reporter, error, recursion, &rules, trials)
}

/// Adds the first fix that works, or says why there is none.
fn add_advice(
    reporter: Reporter<'_>,
    error: Diagnostic,
    recursion: &LeftRecursion,
    rules: &[RuleId],
    trials: &mut Trials<'_>,
) -> Diagnostic {
    let fault = Fault::of_recursion(recursion);
    let precedence = Fix::precedence(reporter, rules[0]).filter(|_| rules.len() == 1);
    let rewrite = Fix::rewrite(rules[0]);
    // An arm such as `e "+" e` needs a precedence. For one such as `e "+" t`, that comes second.
    let is_precedence_first = precedence.as_ref().is_some_and(Fix::has_infix);
    let mut candidates = Vec::from_iter(precedence);
    if recursion.obstacle.is_none() {
        candidates.insert(usize::from(is_precedence_first), rewrite.clone());
        candidates.extend([
            Fix::rewrite_all(),
            Fix { lookahead: Some((rules[0], 2)), ..rewrite.clone() },
        ]);
    }
    match candidates.into_iter().find(|fix| trials.cures(fix, &fault) == Some(true)) {
        Some(fix) if fix.precedence.is_some() => error.help(fix.advice(reporter)),
        Some(fix) => {
            error.help(format!("{}; values and actions stay as written", fix.advice(reporter)))
        }
        None => match recursion.obstacle {
            Some(obstacle) => {
                let reason = describe(obstacle, &reporter.rule(rules[0]));
                error.note(format!("`#[rewrite]` cannot remove this: {reason}"))
            }
            None if trials.cures(&rewrite, &fault).is_none() => error,
            None => error.note(format!(
                "`#[rewrite]` on {} would remove the recursion, but bring a conflict to light, \
                 which then has an error of its own",
                reporter.declaration(rules[0])
            )),
        },
    }
}

fn describe(obstacle: Obstacle, rule: &str) -> String {
    match obstacle {
        Obstacle::Hidden => "the recursion must be the first item of its arm, so write out the \
            cases with and without what stands before it"
            .to_owned(),
        Obstacle::Circular => format!(
            "{rule} can be itself and nothing more, so an input would have endlessly many trees"
        ),
        Obstacle::TooLarge => {
            format!("the result would have more than {} symbols", limits::REWRITTEN_SYMBOLS)
        }
    }
}
