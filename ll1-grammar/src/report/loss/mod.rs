//! A bounded search for an input that the rules match and the parser refuses.
//!
//! ```text
//! param → names ID | ID        with `#[greedy] names?`, the table takes `names` on an ID
//! ```
//!
//! On a lost input, the parser agrees with the rules up to a [`Defeat`], where they need the loser.
//! So the search starts there, with one stack for the rules and one for the parser:
//!
//! ```text
//! tokens     rules          parser
//!            ID             names ID
//! ID         (empty)        names' ID
//! ID         ")"            names' ID ")"        both go on with what follows `param`
//! ID ")"     (empty)        refused
//! ```
//!
//! The rules choose the tokens, the shortest input first, and the parser follows its table. Once
//! the two stacks are equal, that defeat has done no harm. To find no input proves nothing.

mod probe;
mod search;

use super::reporter::Reporter;
use crate::sets::Reach;
use crate::table::Defeat;
use crate::token_set::TokenSet;
use crate::util::{CollectVec, PushAll, sort_by_key};
use crate::written::{RuleId, TerminalId};
use search::Search;

/// The most steps for one grammar. A sound grammar may take them all, in every build.
const STEPS: usize = 300_000;
/// The steps for one defeated production: its share of the above, within these bounds.
const LEAST_STEPS_EACH: usize = 6_000;
const MOST_STEPS_EACH: usize = 40_000;

/// An input that the rules match and the parser refuses.
#[derive(Clone)]
pub struct Loss {
    /// Where the parser goes wrong.
    pub defeat: Defeat,
    pub start: RuleId,
    pub input: Vec<TerminalId>,
}

/// Searches from the defeats that `counts`, and returns at most one loss for each rule.
pub fn find(reporter: Reporter<'_>, counts: impl Fn(&Defeat) -> bool) -> Vec<Loss> {
    let analysis = reporter.analysis;
    let is_used = |defeat: &Defeat| analysis.sets.reach[defeat.nonterminal] == Reach::StartRule;
    let defeats = analysis.table.defeats.iter();
    let mut defeats: Vec<&Defeat> = defeats.filter(|it| is_used(it) && counts(it)).collect_vec();
    if defeats.is_empty() {
        return Vec::new();
    }
    let production = |defeat: &Defeat| (defeat.nonterminal, defeat.loser);
    // Of inputs that are equally short, the one with the fewest keywords is the clearest.
    let is_soft = |token: &&TerminalId| {
        reporter.is_real(**token) && reporter.grammar.terminals[**token].soft.is_some()
    };
    let keywords = |defeat: &Defeat| defeat.tokens.iter().filter(is_soft).count();
    let mut keyed = defeats.iter().map(|&it| ((production(it), keywords(it)), it)).collect_vec();
    sort_by_key(&mut keyed, |&(key, _)| key);
    defeats = keyed.into_iter().map(|(_, defeat)| defeat).collect_vec();
    let groups: Vec<&[&Defeat]> =
        defeats.chunk_by(|a, b| production(a) == production(b)).collect_vec();

    let budget = reporter.budget.part(STEPS);
    let mut undecided = analysis.plain.nonterminals.map(|_| TokenSet::default());
    for conflict in &analysis.table.conflicts {
        undecided[conflict.nonterminal].add(&conflict.tokens);
    }
    let rule_of = |defeat: &Defeat| analysis.plain.nonterminals[defeat.nonterminal].rule;
    let mut losses: Vec<Loss> = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        if budget.left() == 0 {
            break;
        } else if losses.iter().any(|loss| rule_of(&loss.defeat) == rule_of(group[0])) {
            continue;
        }
        let share = budget.left() / (groups.len() - index);
        let budget = &budget.part(share.clamp(LEAST_STEPS_EACH, MOST_STEPS_EACH));
        losses.push_all(Search::new(Reporter { budget, ..reporter }, &undecided).run(group));
    }
    losses
}
