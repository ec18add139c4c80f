//! The error for left recursion.

use super::fault::Fault;
use super::fixes::{Fix, RuleAttribute};
use super::operators::levels;
use super::preference;
use super::reporter::Reporter;
use super::trials::{Outcome, Trials};
use crate::diagnostic::{Diagnostic, enumerate};
use crate::limits;
use crate::rewrite::{Corner, LeftRecursion, Obstacle};
use crate::util::CollectVec;
use crate::written::{RuleId, Search};

/// A longer cycle is shown by its start.
const SHOWN: usize = 8;

pub fn errors(reporter: Reporter<'_>, trials: &mut Trials<'_>) -> Vec<Diagnostic> {
    let unproductive = &reporter.analysis.facts.unproductive;
    let recursions = reporter.analysis.left_recursions.iter();
    // An unproductive rule has its own error, and the arm that it lacks may be all that is wrong.
    let reported = recursions.filter(|recursion| {
        !unproductive.iter().any(|cycle| cycle.contains(&rule_of(reporter, &recursion.corners[0])))
    });
    reported.map(|recursion| error(reporter, recursion, trials)).collect_vec()
}

fn rule_of(reporter: Reporter<'_>, corner: &Corner) -> RuleId {
    reporter.analysis.plain.nonterminals[corner.nonterminal].rule
}

fn error(reporter: Reporter<'_>, recursion: &LeftRecursion, trials: &mut Trials<'_>) -> Diagnostic {
    // A message names only rules, so the corners inside one rule are a single step.
    let steps: Vec<&[Corner]> = recursion
        .corners
        .chunk_by(|a, b| rule_of(reporter, a) == rule_of(reporter, b))
        .collect_vec();
    let rules: Vec<RuleId> = steps.iter().map(|step| rule_of(reporter, &step[0])).collect_vec();
    let origins = steps.iter().zip(&rules).map(|(step, &rule)| {
        step.iter()
            .find_map(|corner| corner.branch)
            .map_or(reporter.grammar.rules[rule].origin, |branch| branch.origin)
    });
    let origins = origins.collect_vec();

    let title = |rule: &RuleId| reporter.grammar.rules[*rule].title.as_str();
    let cycle: Vec<&str> = rules
        .iter()
        .take(SHOWN)
        .map(title)
        .chain((rules.len() > SHOWN).then_some("…"))
        .chain([title(&rules[0])])
        .collect_vec();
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

/// Adds the fix that keeps the meaning, or says why there is none.
fn add_advice(
    reporter: Reporter<'_>,
    error: Diagnostic,
    recursion: &LeftRecursion,
    rules: &[RuleId],
    trials: &mut Trials<'_>,
) -> Diagnostic {
    // An arm such as `e "+" e` needs a precedence. Under greed or a search, `#[rewrite]` would make
    // it compile too, but group to the right.
    for &rule in rules {
        let loose =
            || levels::fix(reporter, rule).filter(|_| levels::has_loose_operand(reporter, rule));
        if let Some(words) = levels::gather(reporter, rule).or_else(|| Some(loose()?.words)) {
            return error.help(words);
        }
    }
    if let Some(obstacle) = recursion.obstacle {
        let reason = describe(obstacle, &reporter.rule(rules[0]));
        return error.note(format!("`#[rewrite]` cannot remove this: {reason}"));
    }

    let fault = Fault::of_recursion(recursion);
    let rewrite = Fix::attribute(reporter, Some(rules[0]), RuleAttribute::Rewrite);
    let help = |fix: &Fix| format!("{}; values and actions stay as written", fix.words);
    let outcome = trials.outcome(&rewrite, &fault);
    if matches!(outcome, Outcome::Cures | Outcome::Untried) {
        return error.help(help(&rewrite));
    }
    if let Outcome::Loses(_) = outcome {
        // A search keeps greed and soft keywords from losing anything, wherever it applies.
        let with_search =
            |rule| rewrite.clone().and(preference::fix(reporter, rule, Search::Lookahead, None));
        let on_rule = with_search(Some(rules[0]));
        let is_enough = trials.outcome(&on_rule, &fault) == Outcome::Cures;
        return error.help(help(&if is_enough { on_rule } else { with_search(None) }));
    }
    let options = reporter.grammar.rules[rules[0]].options;
    if options.lookahead.is_none() && options.search.is_none() {
        let lookahead = Fix::attribute(reporter, Some(rules[0]), RuleAttribute::Lookahead(2));
        let both = rewrite.clone().and(lookahead);
        if trials.outcome(&both, &fault) == Outcome::Cures {
            return error.help(help(&both));
        }
    }
    error
        .note("without the recursion a conflict comes to light, which then has an error of its own")
        .help(help(&rewrite))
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
