//! Gives each rule the cheapest attribute with which the macro's own analysis finds no conflict in it.
//!
//! All rules in conflict try the next attribute at once, so the analysis runs some ten or twenty times
//! however large the grammar is. None of these attributes loses an input.

mod lazy;

use std::collections::HashSet;

use crate::draft::{Attributes, Draft, Lookahead, Note, Rule};
use crate::findings::{Reports, Rules, analyse, report};

/// How often a step is repeated whose changes can bring up more of what it mends.
const ROUNDS: usize = 4;

/// If the grammar cannot be analysed, it is left for the macro to say why.
pub fn choose(draft: &mut Draft) {
    if settle_conflicts(draft).is_some() && lazy::spell_out(draft) {
        settle_conflicts(draft);
    }
    let Some(difference) = draft.on_two_trees else { return };
    for rule in draft.rules.iter().filter(|it| it.attributes.lookahead == Lookahead::PreferFirst) {
        let message = format!(
            "an input may have two trees in `{}`: the earlier arm now wins, and going on beats \
             stopping; {difference}",
            rule.name
        );
        draft.notes.push(Note::new(rule.at, message));
    }
}

fn settle_conflicts(draft: &mut Draft) -> Option<()> {
    allow_unused_rules(draft);
    let recursive = analyse(draft)?.left_recursive;
    set(draft, &recursive, |it| it.rewrite = true);
    let in_conflict = analyse(draft)?.in_conflict;
    set(draft, &in_conflict, |it| it.rewrite = true);
    let open = &in_conflict & &analyse(draft)?.in_conflict;
    set(draft, &(&open - &recursive), |it| it.rewrite = false);
    look_ahead(draft, open)?;

    let reordered = reordered_by_rewrite(draft)?;
    if !reordered.is_empty() {
        set(draft, &(&reordered - &recursive), |it| it.rewrite = false);
        set(draft, &(&reordered & &recursive), |it| it.lookahead = Lookahead::Unbounded);
        look_ahead(draft, &reordered - &recursive)?;
    }
    Some(())
}

/// Resets all attributes. One `#[allow(unused)]` also speaks for the rules that its rule uses.
fn allow_unused_rules(draft: &mut Draft) {
    let mut reached: HashSet<&str> = draft.reachable(draft.starts());
    let mut allowed = HashSet::new();
    for rule in draft.roots().into_iter().chain(&draft.rules) {
        if !reached.contains(rule.name.as_str()) {
            reached.extend(draft.reachable([rule]));
            allowed.insert(rule.name.clone());
        }
    }
    for rule in &mut draft.rules {
        rule.attributes =
            Attributes { allows_unused: allowed.contains(&rule.name), ..Attributes::default() };
    }
}

/// Lets the `open` rules look as far ahead as they must.
fn look_ahead(draft: &mut Draft, mut open: Rules) -> Option<()> {
    for tokens in 2..=4 {
        if !open.is_empty() {
            set(draft, &open, |it| it.lookahead = Lookahead::Tokens(tokens));
            open = &open & &analyse(draft)?.in_conflict;
        }
    }
    set(draft, &open, |it| it.lookahead = Lookahead::Unbounded);

    // One rule's `#[rewrite]` may have relied on that of another, or made it needless.
    for round in 0..=ROUNDS {
        let findings = analyse(draft)?;
        if !findings.in_conflict.is_empty() {
            set(draft, &findings.in_conflict, |it| it.lookahead = it.lookahead.for_conflict());
        } else if round < ROUNDS && findings.idle_rewrite.len() + findings.idle_lookahead.len() > 0
        {
            set(draft, &findings.idle_rewrite, |it| it.rewrite = false);
            set(draft, &findings.idle_lookahead, |it| it.lookahead = Lookahead::One);
        } else {
            break;
        }
    }
    heed_reports(draft)
}

/// Allows two trees where the macro finds them, and the groupings that it warns of.
fn heed_reports(draft: &mut Draft) -> Option<()> {
    for round in 0..=ROUNDS {
        let searching = rules_where(draft, |it| it.attributes.lookahead == Lookahead::Unbounded);
        match report(draft)? {
            Reports::Accepted(doubted) => {
                set(draft, &doubted, |it| it.allows_unused = true);
                return Some(());
            }
            Reports::Refused(_) if searching.is_empty() => break,
            Reports::Refused(at_fault) => {
                // Each run has a budget, so in a large grammar one run after another finds a few more.
                let ambiguous = &at_fault & &searching;
                let gives_up = ambiguous.is_empty() || round + 1 == ROUNDS;
                set(draft, if gives_up { &searching } else { &ambiguous }, |it| {
                    it.lookahead = Lookahead::PreferFirst
                });
            }
        }
    }
    None
}

/// The rules whose `#[rewrite]` may let a later choice decide between two trees. In `d+ d d | d+ d`,
/// the shared `d+` would go on and leave only the second arm. The macro takes such factoring back in a
/// rule that searches, so a search on trial shows where it is.
fn reordered_by_rewrite(draft: &mut Draft) -> Option<Rules> {
    let ambiguous =
        draft.rules.iter().filter(|it| it.attributes.lookahead == Lookahead::PreferFirst);
    let ambiguous: HashSet<&str> = ambiguous.map(|rule| rule.name.as_str()).collect();
    let suspects = rules_where(draft, |rule| {
        let Attributes { rewrite, lookahead, .. } = rule.attributes;
        rewrite
            && lookahead < Lookahead::Unbounded
            && !draft.reachable([rule]).is_disjoint(&ambiguous)
    });
    if suspects.is_empty() {
        return Some(suspects);
    }
    let before = Vec::from_iter(draft.rules.iter().map(|rule| rule.attributes));
    set(draft, &suspects, |it| it.lookahead = Lookahead::Unbounded);
    let findings = analyse(draft);
    draft.rules.iter_mut().zip(before).for_each(|(rule, attributes)| rule.attributes = attributes);
    Some(&suspects - &findings?.idle_lookahead)
}

fn rules_where(draft: &Draft, is_it: impl Fn(&Rule) -> bool) -> Rules {
    (0..draft.rules.len()).filter(|&index| is_it(&draft.rules[index])).collect()
}

fn set(draft: &mut Draft, rules: &Rules, change: impl Fn(&mut Attributes)) {
    rules.iter().for_each(|&index| change(&mut draft.rules[index].attributes));
}

impl Lookahead {
    /// What to try when this has left a conflict.
    fn for_conflict(self) -> Self {
        if self < Self::Unbounded { Self::Unbounded } else { Self::PreferFirst }
    }
}
