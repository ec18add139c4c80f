//! The warning that `#[greedy]` or a soft keyword makes the parser refuse a valid input.

use super::fault::distinguishing_branches;
use super::fixes::{Fix, RuleAttribute};
use super::loss::{self, Loss};
use super::operators::{inner, levels};
use super::preference::{self, Preference};
use super::reporter::Reporter;
use super::trials::Trials;
use crate::diagnostic::Diagnostic;
use crate::plain::{Branch, Role};
use crate::table::Defeat;
use crate::token_set::TokenSet;
use crate::util::{CollectVec, PushAll};
use crate::written::{AttributeId, RuleId, Search};

/// The most steps for the trials of all cures. They run in every build until the warnings are gone.
const STEPS_FOR_CURES: usize = 400_000;

/// A macro can show only the message of a warning, so that has the example and the cure.
pub fn warnings(reporter: Reporter<'_>) -> Vec<Diagnostic> {
    let plain = &reporter.analysis.plain;
    let is_allowed = |rule: RuleId| reporter.grammar.rules[rule].allows_lost_input;
    let losses = loss::find(reporter, |defeat| {
        let nonterminal = &plain.nonterminals[defeat.nonterminal];
        let branches = &nonterminal.productions[defeat.loser].branches;
        (defeat.keyword.is_some() || greed(reporter, defeat).is_some())
            && !is_allowed(nonterminal.rule)
            && !branches.iter().any(|branch| is_allowed(branch.rule))
    });
    if losses.is_empty() {
        return Vec::new();
    }
    let reporter = Reporter { budget: &reporter.budget.part(STEPS_FOR_CURES), ..reporter };
    let trials = &mut Trials::new(reporter);
    losses.iter().map(|loss| warning(reporter, loss, trials)).collect_vec()
}

/// The `#[greedy]` to blame for `defeat`.
fn greed(reporter: Reporter<'_>, defeat: &Defeat) -> Option<AttributeId> {
    let nonterminal = &reporter.analysis.plain.nonterminals[defeat.nonterminal];
    nonterminal.productions[defeat.loser].last_resort.attribute()
}

fn warning(reporter: Reporter<'_>, loss: &Loss, trials: &mut Trials<'_>) -> Diagnostic {
    let defeat = &loss.defeat;
    let plain = &reporter.analysis.plain;
    let rule = plain.nonterminals[defeat.nonterminal].rule;
    let branches =
        distinguishing_branches(plain, defeat.nonterminal, &[defeat.winner, defeat.loser]);
    let (place, reason) = match (defeat.keyword, greed(reporter, defeat)) {
        (None, Some(attribute)) => (
            reporter.grammar.attributes[attribute].place,
            format!(
                "`#[greedy]` makes it go on with {} at {}",
                reporter.quote(branches[0].origin),
                reporter.any_of([defeat.tokens[0]])
            ),
        ),
        (keyword, _) => (
            reporter.place(branches[1].origin),
            format!(
                "it takes {} for the keyword, where {} needs a name",
                reporter.any_of(keyword),
                reporter.rule(branches[1].rule)
            ),
        ),
    };
    let message = format!(
        "the rules match `{}`, but the parser refuses it: {reason}\nhelp: to keep such inputs, {}\n\
         help: to give them up, add `#[allow(lost_input)]` to {}",
        reporter.sequence(&loss.input),
        cure(reporter, loss, &branches, trials),
        reporter.declaration(rule),
    );
    Diagnostic::warning(place, message)
}

fn cure(
    reporter: Reporter<'_>,
    loss: &Loss,
    branches: &[Branch],
    trials: &mut Trials<'_>,
) -> String {
    let defeat = &loss.defeat;
    let nonterminal = &reporter.analysis.plain.nonterminals[defeat.nonterminal];
    let rule = nonterminal.rule;
    let mut candidates = Vec::new();
    if defeat.keyword.is_none() {
        let tokens = TokenSet::from_iter([defeat.tokens[0]]);
        let inner = inner::before(reporter, rule, &tokens)
            .filter(|inner| inner.is_before_infix && nonterminal.role == Role::Operators);
        let precedence =
            levels::fix(reporter, rule).filter(|_| levels::has_loose_operand(reporter, rule));
        if let Some(words) = precedence.map(|fix| fix.words).or(inner.map(|inner| inner.words)) {
            return format!("remove the `#[greedy]`, and {words}");
        }
    } else if let tokens @ ..=3 = nonterminal.options.lookahead.map_or(2, |(tokens, _)| tokens + 1)
    {
        candidates.push(Fix::attribute(reporter, Some(rule), RuleAttribute::Lookahead(tokens)));
    }
    let searches = [
        (Some(rule), Search::Lookahead),
        (Some(rule), Search::PreferFirst),
        (None, Search::PreferFirst),
    ];
    let tables = candidates.len();
    // Greed goes on breaking ties under a search, unless rewriting has made the choice.
    let wanted = Some(Preference::between(reporter, branches[0], branches[1]))
        .filter(|_| defeat.keyword.is_none() && nonterminal.role == Role::Suffix);
    candidates
        .push_all(searches.map(|(rule, search)| preference::fix(reporter, rule, search, wanted)));

    // `#[prefer_first]` on the rule is known to lose nothing there, so it needs no trial.
    let index = candidates.iter().position(|fix| trials.recovers(fix, loss) == Some(true));
    let index = index.unwrap_or(tables + 1);
    let caveat = match index.checked_sub(tables) {
        Some(1..) => preference::caveat(reporter, searches[index - tables].0, wanted),
        _ => String::new(),
    };
    format!("{}{caveat}", candidates[index].words)
}
