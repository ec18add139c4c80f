//! Finds out what a fix does, by running the analysis again with it.

use super::example::Ambiguity;
use super::fault::{Fault, Faults};
use super::fixes::{Fix, TRIED};
use super::lookup::Lookup;
use super::loss::{self, Loss};
use super::reporter::Reporter;
use crate::analysis::Analysis;
use crate::plain::{Branch, Plain};
use crate::table::{Conflict, Defeat};
use crate::textbook::{Move, Textbook};
use crate::util::{CollectVec, HashMap, HashSet};
use crate::written::{OriginId, Search, TerminalId};

/// A trial is begun only if the budget would pay for so many, since its cost is only an estimate.
const MARGIN: usize = 3;
/// The most steps for the searches in the grammar of one trial.
const STEPS_FOR_SEARCHES: usize = 80_000;

pub struct Trials<'a> {
    reporter: Reporter<'a>,
    /// Those of the grammar as it is.
    faults: Faults,
    /// `None` for a fix that brings a new fault.
    results: HashMap<(String, Option<OriginId>), Option<Remains>>,
    has_given_up: bool,
}

/// What is still wrong after a fix.
struct Remains {
    faults: Faults,
    /// An input that the fix has made the parser refuse.
    lost_input: Option<Vec<TerminalId>>,
}

#[derive(PartialEq, Eq)]
pub enum Outcome {
    /// The fault is gone, there is no new one, and a search found no input that is lost.
    Cures,
    /// The fault is gone, but the parser refuses this input, which the rules match.
    Loses(Vec<TerminalId>),
    Fails,
    /// The budget does not pay for the trial.
    Untried,
}

impl<'a> Trials<'a> {
    pub fn new(reporter: Reporter<'a>) -> Self {
        let faults = Faults::new(Fault::all(reporter.analysis));
        Self { reporter, faults, results: HashMap::default(), has_given_up: false }
    }

    /// What `fix` does to `fault`.
    pub fn outcome(&mut self, fix: &Fix, fault: &Fault) -> Outcome {
        let key = (fix.words.clone(), fix.subject);
        if !self.results.contains_key(&key) {
            let Some(remains) = self.run(fix, Self::remains) else { return Outcome::Untried };
            self.results.insert(key.clone(), remains);
        }
        match self.results[&key].as_ref().filter(|remains| !remains.faults.has_part_of(fault)) {
            None => Outcome::Fails,
            Some(Remains { lost_input: Some(input), .. }) => Outcome::Loses(input.clone()),
            Some(_) => Outcome::Cures,
        }
    }

    /// Whether the parser takes the input of `loss` after `fix`, and loses no other in that rule.
    /// `None` if the budget does not pay for the trial.
    pub fn recovers(&mut self, fix: &Fix, loss: &Loss) -> Option<bool> {
        let rule = self.reporter.analysis.plain.nonterminals[loss.defeat.nonterminal].rule;
        self.run(fix, |trials, fixed| {
            let Analysis { plain, table, .. } = fixed.analysis;
            let parser = Textbook::new(fixed.grammar, plain, table, loss.start.into(), &loss.input);
            parser.work_left.set(STEPS_FOR_SEARCHES);
            let in_rule = |defeat: &Defeat| plain.nonterminals[defeat.nonterminal].rule == rule;
            parser.last() == Some(Move::Accept)
                && trials.remains(fixed).is_some_and(|remains| remains.lost_input.is_none())
                && loss::find(fixed, in_rule).is_empty()
                && !has_new_ambiguity(fixed)
        })
    }

    /// What `judge` makes of the grammar with `fix`. `None` if the budget does not pay for that.
    fn run<T>(&mut self, fix: &Fix, judge: impl FnOnce(&Self, Reporter<'_>) -> T) -> Option<T> {
        let budget = self.reporter.budget;
        if self.has_given_up
            || budget.left() < MARGIN * self.reporter.analysis.steps + STEPS_FOR_SEARCHES
        {
            return None;
        }
        let grammar = &fix.applied(self.reporter.grammar);
        let analysis = &Analysis::new(grammar);
        budget.spend(analysis.steps);
        // Giving up takes long, and the next trial would most likely do the same.
        self.has_given_up = analysis.table.conflicts.iter().any(|it| gave_up(&analysis.plain, it));
        let lookup = &Lookup::new(grammar, analysis);
        let budget = &budget.part(STEPS_FOR_SEARCHES);
        Some(judge(self, Reporter { grammar, analysis, lookup, budget }))
    }

    /// `None` if the `fixed` grammar has a new fault.
    fn remains(&self, fixed: Reporter<'_>) -> Option<Remains> {
        let faults = Fault::all(fixed.analysis);
        // A part that greed keeps all inputs out of is shown best by one of those inputs.
        if !faults.iter().all(|fault| fault.is_dead_part() || self.faults.has_whole_of(fault)) {
            return None;
        }
        let before = self.reporter.analysis;
        let known: HashSet<_> = before.table.defeats.iter().map(|it| in_text(before, it)).collect();
        let losses = loss::find(fixed, |defeat| !known.contains(&in_text(fixed.analysis, defeat)));
        let lost_input = losses.into_iter().next().map(|loss| loss.input);
        let adds_none = faults.iter().all(|fault| self.faults.has_whole_of(fault));
        (adds_none || lost_input.is_some())
            .then(|| Remains { faults: Faults::new(faults), lost_input })
    }
}

/// What `defeat` is about in the text, by which it is known again after a fix.
fn in_text<'a>(
    analysis: &'a Analysis,
    defeat: &'a Defeat,
) -> ([&'a [Branch]; 2], &'a [TerminalId]) {
    let productions = &analysis.plain.nonterminals[defeat.nonterminal].productions;
    ([defeat.winner, defeat.loser].map(|index| &productions[index].branches[..]), &defeat.tokens)
}

/// Whether a `#[lookahead]` that is on trial would be an error, for an input with two trees.
fn has_new_ambiguity(fixed: Reporter<'_>) -> bool {
    let on_trial = fixed.analysis.table.searched.iter().filter(|conflict| {
        let options = fixed.analysis.plain.nonterminals[conflict.nonterminal].options;
        options.search == Some((Search::Lookahead, TRIED))
    });
    let on_trial: Vec<&Conflict> = on_trial.collect_vec();
    // Without the steps to look for one, it cannot be ruled out.
    !on_trial.is_empty() && fixed.budget.left() == 0
        || Ambiguity::find_all(fixed, &on_trial, fixed.budget).iter().any(Option::is_some)
}

/// Whether `#[lookahead]` ran out of work before it had seen all the tokens that it may.
pub fn gave_up(plain: &Plain, conflict: &Conflict) -> bool {
    let lookahead = plain.nonterminals[conflict.nonterminal].options.lookahead;
    lookahead.is_some_and(|(tokens, _)| conflict.witness.len() < usize::from(tokens))
        && conflict.witness.last().is_some_and(|&token| token != TerminalId::END)
}
