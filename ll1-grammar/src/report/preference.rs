//! Advises `#[lookahead]` and `#[prefer_first]`, along with the order of arms that they need.
//!
//! Under both, the earlier arm wins where an input has two trees. That is mostly what is meant, but
//! not here, so the advice also moves an arm:
//!
//! ```text
//! NAME,  "null"                              the soft keyword would be read as a name
//! "if" e s "else" s,  "if" e s               the outer `if` would get the `else`
//! e "is" e,  e "is" "not" e                  `a is not b` would be `a is (not b)`
//! ```

use super::fault::distinguishing_branches;
use super::fixes::{Fix, RuleAttribute};
use super::reporter::Reporter;
use crate::diagnostic::enumerate;
use crate::plain::{Branch, BranchKind};
use crate::util::{SortedSet, graph};
use crate::written::{Pattern, PatternKind, RuleId, Search};

/// Two branches that both fit some input.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Preference {
    pub winner: Branch,
    pub loser: Branch,
}

/// `search` on `rule`, or with `None` on the struct, such that soft keywords win where they do now,
/// and `wanted` holds.
pub fn fix(
    reporter: Reporter<'_>,
    rule: Option<RuleId>,
    search: Search,
    wanted: Option<Preference>,
) -> Fix {
    let mut fix = Fix::attribute(reporter, rule, RuleAttribute::Search(search));
    let mut preferences = of_keywords(reporter, rule);
    preferences.extend(wanted);
    let moves = preferences.iter().filter(|it| it.needs_move(reporter)).map(|it| {
        format!("{} before {}", reporter.quote(it.winner.origin), reporter.quote(it.loser.origin))
    });
    let moves = enumerate(moves, "and");
    if !moves.is_empty() {
        fix.words += &format!(", and move {moves}");
    }
    fix
}

/// Words for the soft keywords that a search in `rule` would take for names, as no move can prevent.
pub fn caveat(reporter: Reporter<'_>, rule: Option<RuleId>) -> String {
    let preferences = of_keywords(reporter, rule);
    let parts = preferences.iter().filter(|it| is_way_out(it.winner));
    let parts: SortedSet<String> = parts.map(|it| reporter.quote(it.loser.origin)).collect();
    match enumerate(parts, "and") {
        parts if parts.is_empty() => parts,
        parts => {
            format!("; where both readings of a soft keyword fit, {parts} then takes it as a name")
        }
    }
}

/// The choices in `rule`, or in all rules, that go to a soft keyword and against a name.
fn of_keywords(reporter: Reporter<'_>, rule: Option<RuleId>) -> SortedSet<Preference> {
    let plain = &reporter.analysis.plain;
    let defeats = reporter.analysis.table.defeats.iter().filter(|defeat| {
        defeat.keyword.is_some()
            && rule.is_none_or(|rule| rule == plain.nonterminals[defeat.nonterminal].rule)
    });
    let pairs: SortedSet<_> = defeats.map(|it| (it.nonterminal, [it.winner, it.loser])).collect();
    let branches = pairs.iter().map(|(id, pair)| distinguishing_branches(plain, *id, pair));
    branches.map(|branches| Preference { winner: branches[0], loser: branches[1] }).collect()
}

impl Preference {
    /// Which of two branches should win.
    pub fn between(reporter: Reporter<'_>, first: Branch, second: Branch) -> Self {
        let mut preference = Self { winner: first, loser: second };
        if is_way_out(first) || preference.needs_move(reporter) {
            preference = preference.reversed();
        }
        if preference.reversed().is_customary(reporter) {
            preference.reversed()
        } else {
            preference
        }
    }

    /// What then happens to an input with two trees.
    pub fn words(self, reporter: Reporter<'_>) -> String {
        let winner = reporter.quote(self.winner.origin);
        if is_way_out(self.loser) {
            format!("where both fit, the parser then goes on with {winner}")
        } else {
            format!("where both fit, the earlier one then wins, which is {winner}")
        }
    }

    fn reversed(self) -> Self {
        Self { winner: self.loser, loser: self.winner }
    }

    /// Whether both are arms, or alternatives of a group, and the winner is the later one.
    fn needs_move(self, reporter: Reporter<'_>) -> bool {
        let start = |branch: Branch| reporter.place(branch.origin).first.start();
        matches!(self.winner.kind, BranchKind::Arm | BranchKind::Alternative)
            && self.winner.kind == self.loser.kind
            && self.winner.rule == self.loser.rule
            && start(self.winner) > start(self.loser)
    }

    /// Whether the winner is an `if` without the loser's `else`, or an operator with more words.
    fn is_customary(self, reporter: Reporter<'_>) -> bool {
        let rule = self.winner.rule;
        let items = |branch: Branch| {
            let mut sides = reporter.grammar.rules[rule].alternatives();
            sides.find(|side| side.origin == branch.origin).map(Pattern::items)
        };
        let (Some(winner), Some(loser)) = (items(self.winner), items(self.loser)) else {
            return false;
        };
        let common = common_prefix(reporter, winner, loser);
        match winner.last().map(|last| &last.kind) {
            Some(&PatternKind::Rule(last)) if common == winner.len() && common < loser.len() => {
                common > 1 && graph::reachable(&reporter.grammar.uses(), [last])[rule]
            }
            _ => {
                common + 1 == loser.len()
                    && loser[common].is_rule(rule)
                    && winner
                        .get(common)
                        .is_some_and(|it| matches!(it.kind, PatternKind::Terminal(_)))
            }
        }
    }
}

fn is_way_out(branch: Branch) -> bool {
    matches!(branch.kind, BranchKind::Skip | BranchKind::Stop | BranchKind::End)
}

/// How many items at the start of `a` and of `b` are written alike.
pub fn common_prefix(reporter: Reporter<'_>, a: &[Pattern], b: &[Pattern]) -> usize {
    let text = |item: &Pattern| &reporter.grammar.origins[item.origin].whole;
    a.iter().zip(b).take_while(|(a, b)| text(a) == text(b)).count()
}
