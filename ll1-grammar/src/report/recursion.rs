//! The error for left recursion.

use super::fixes::{Fault, Fix, Trials};
use super::words::Words;
use crate::diagnostic::{Diagnostic, enumerate};
use crate::limits;
use crate::rewrite::{Corner, LeftRecursion, Obstacle};
use crate::written::RuleId;

/// A longer cycle is shown by its start.
const SHOWN: usize = 8;

pub fn errors(words: Words<'_>, trials: &mut Trials<'_>) -> Vec<Diagnostic> {
    let endless = &words.analysis.facts.unproductive;
    let recursions = words.analysis.left_recursions.iter();
    // A rule with no way out has been reported, and its way out may well be what it should start with.
    let reported = recursions.filter(|recursion| {
        !endless.iter().any(|cycle| cycle.contains(&rule_of(words, &recursion.corners[0])))
    });
    reported.map(|recursion| error(words, recursion, trials)).collect()
}

fn rule_of(words: Words<'_>, corner: &Corner) -> RuleId {
    words.analysis.plain.nonterminals[corner.nonterminal].rule
}

fn error(words: Words<'_>, recursion: &LeftRecursion, trials: &mut Trials<'_>) -> Diagnostic {
    let steps: Vec<&[Corner]> =
        recursion.corners.chunk_by(|a, b| rule_of(words, a) == rule_of(words, b)).collect();
    let rules: Vec<RuleId> = steps.iter().map(|step| rule_of(words, &step[0])).collect();
    let origins = steps.iter().zip(&rules).map(|(step, &rule)| {
        step.iter()
            .find_map(|corner| corner.branch)
            .map_or(words.grammar.rules[rule].origin, |branch| branch.origin)
    });
    let origins: Vec<_> = origins.collect();

    let title = |rule: &RuleId| words.grammar.rules[*rule].title.as_str();
    let cycle: Vec<&str> = rules
        .iter()
        .take(SHOWN)
        .map(title)
        .chain((rules.len() > SHOWN).then_some("…"))
        .chain([title(&rules[0])])
        .collect();
    let first = words.rule(rules[0]);
    let message = format!("{first} can start with itself (left recursion: {})", cycle.join(" → "));
    let mut error = Diagnostic::error(words.place(origins[0]), message);
    for (index, step) in steps.iter().enumerate().take(SHOWN) {
        let (rule, next) = (words.rule(rules[index]), words.rule(rules[(index + 1) % rules.len()]));
        let skipped = step
            .iter()
            .flat_map(|corner| &corner.skipped)
            .map(|&id| words.quote(words.analysis.plain.nonterminals[id].origin));
        let reason = match enumerate(skipped, "and") {
            skipped if skipped.is_empty() => skipped,
            skipped => format!(", since {skipped} can be empty"),
        };
        if steps.len() > 1 || !reason.is_empty() {
            error = error.note(match words.cite(origins[index]) {
                cited if words.quote(origins[index]) == next => format!("{rule} can be {cited}"),
                cited => format!("{rule} starts with {next} in {cited}{reason}"),
            });
        }
        error = error.label(words.place(origins[index]), format!("starts with {next}"));
    }
    error = error
        .note(format!("the parser would enter {first} again and again without reading a token"));

    add_advice(words, error, recursion, &rules, trials)
}

/// Adds the first fix that works, or says why there is none.
fn add_advice(
    words: Words<'_>,
    error: Diagnostic,
    recursion: &LeftRecursion,
    rules: &[RuleId],
    trials: &mut Trials<'_>,
) -> Diagnostic {
    let fault = Fault::of_recursion(recursion);
    let (precedence, rewrite) =
        (Fix::precedence(words, rules[0]).filter(|_| rules.len() == 1), Fix::rewrite(rules[0]));
    let mut candidates = Vec::from_iter(precedence);
    if recursion.obstacle.is_none() {
        // An arm such as `e "+" e` needs a precedence, and one such as `e "+" t` none.
        candidates
            .insert(usize::from(candidates.first().is_some_and(Fix::has_infix)), rewrite.clone());
        candidates.extend([
            Fix::rewrite_all(),
            Fix { lookahead: Some((rules[0], 2)), ..rewrite.clone() },
        ]);
    }
    match candidates.into_iter().find(|fix| trials.cures(fix, &fault) == Some(true)) {
        Some(fix) if fix.precedence.is_some() => error.help(fix.advice(words)),
        Some(fix) => {
            error.help(format!("{}; values and actions stay as written", fix.advice(words)))
        }
        None => match recursion.obstacle {
            Some(obstacle) => {
                let reason = obstacle_in_words(obstacle, &words.rule(rules[0]));
                error.note(format!("`#[rewrite]` cannot remove this: {reason}"))
            }
            None if trials.cures(&rewrite, &fault).is_none() => error,
            None => error.note(format!(
                "`#[rewrite]` on {} would remove the recursion, but bring a conflict to light, \
                 which then has an error of its own",
                words.declaration(rules[0])
            )),
        },
    }
}

fn obstacle_in_words(obstacle: Obstacle, rule: &str) -> String {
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
