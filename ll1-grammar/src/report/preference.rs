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
//!
//! A move also decides every other input that the arm shares with those that it passes. Where there
//! may be one, a soft keyword moves nothing, and gets a [`caveat`].

use super::fault::distinguishing_branches;
use super::fixes::{Fix, RuleAttribute};
use super::reporter::Reporter;
use crate::analysis::Analysis;
use crate::diagnostic::enumerate;
use crate::plain::{Branch, BranchKind, NonterminalId};
use crate::util::{CollectVec, HashMap, PushAll, SortedSet, graph};
use crate::written::{OriginId, Pattern, PatternKind, RuleId, Search, TerminalId};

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
    let words = |it: Preference| {
        format!("{} before {}", reporter.quote(it.winner.origin), reporter.quote(it.loser.origin))
    };
    let keywords = of_keywords(reporter, rule, wanted);
    let moved = keywords.iter().filter(|it| it.is_moved && Some(it.preference) != wanted);
    let for_keywords = moved.map(|it| {
        let keywords = reporter.any_of(it.keywords.iter().copied());
        format!("{} (or else {keywords} is read as a name)", words(it.preference))
    });
    let for_wanted = wanted.filter(|it| it.needs_move(reporter)).map(words);
    let moves = enumerate(for_keywords.chain(for_wanted), "and");
    if !moves.is_empty() {
        fix.words += &format!(", and move {moves}");
    }
    fix
}

/// Words for the soft keywords that a search in `rule` takes for names, even after its [`fix`].
pub fn caveat(reporter: Reporter<'_>, rule: Option<RuleId>, wanted: Option<Preference>) -> String {
    let mut lost = of_keywords(reporter, rule, wanted);
    lost.retain(|it| {
        is_way_out(it.preference.winner) || it.preference.needs_move(reporter) && !it.is_moved
    });
    if lost.is_empty() {
        return String::new();
    }
    let keywords: SortedSet<_> = lost.iter().flat_map(|it| &it.keywords).copied().collect();
    let parts: SortedSet<_> =
        lost.iter().map(|it| reporter.quote(it.preference.loser.origin)).collect();
    format!(
        "; where {} fits both as a keyword and as a name, {} then takes it as a name",
        reporter.any_of(keywords),
        enumerate(parts, "or"),
    )
}

/// A choice that goes to soft keywords and against a name.
struct KeywordChoice {
    preference: Preference,
    keywords: Vec<TerminalId>,
    /// Whether the advice moves the winner up.
    is_moved: bool,
}

/// Those in `rule`, or in all rules.
fn of_keywords(
    reporter: Reporter<'_>,
    rule: Option<RuleId>,
    wanted: Option<Preference>,
) -> Vec<KeywordChoice> {
    let Analysis { plain, table, .. } = reporter.analysis;
    let is_in_rule = |id: NonterminalId| rule.is_none_or(|it| it == plain.nonterminals[id].rule);
    let defeats = table.defeats.iter().filter(|it| is_in_rule(it.nonterminal));
    let defeats: SortedSet<_> = defeats
        .filter_map(|it| Some((it.nonterminal, [it.winner, it.loser], it.keyword?)))
        .collect();
    let mut won = Vec::new();
    for same in defeats.chunk_by(|a, b| a.0 == b.0 && a.1 == b.1) {
        let branches = distinguishing_branches(plain, same[0].0, &same[0].1);
        let preference = Preference { winner: branches[0], loser: branches[1] };
        won.push_all(same.iter().map(|&(_, _, keyword)| (preference, keyword)));
    }
    let won: SortedSet<(Preference, TerminalId)> = won.into_iter().collect();
    let by_preference = || won.chunk_by(|a, b| a.0 == b.0);

    // For each branch, those that it must not pass.
    let mut rivals = HashMap::<OriginId, Vec<Branch>>::default();
    for preference in by_preference().map(|same| same[0].0).chain(wanted) {
        rivals.entry(preference.loser.origin).or_default().push(preference.winner);
    }
    let winners: SortedSet<OriginId> = won.iter().map(|it| it.0.winner.origin).collect();
    for conflict in table.conflicts.iter().filter(|it| is_in_rule(it.nonterminal)) {
        let productions = &plain.nonterminals[conflict.nonterminal].productions;
        let branches = conflict.productions.iter().flat_map(|&it| &productions[it].branches);
        let branches: SortedSet<Branch> = branches.copied().collect();
        for winner in branches.iter().filter(|it| winners.contains(&it.origin)) {
            rivals.entry(winner.origin).or_default().push_all(branches.iter().copied());
        }
    }
    let choice = |same: &[(Preference, TerminalId)]| {
        let preference = same[0].0;
        let mut rivals = rivals.get(&preference.winner.origin).into_iter().flatten();
        let is_moved = preference.needs_move(reporter)
            && (Some(preference) == wanted || !rivals.any(|&it| preference.passes(reporter, it)));
        KeywordChoice { preference, keywords: same.iter().map(|it| it.1).collect_vec(), is_moved }
    };
    by_preference().map(choice).collect_vec()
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

    /// Whether the winner passes `other` on its way to the place before the loser.
    fn passes(self, reporter: Reporter<'_>, other: Branch) -> bool {
        Self { loser: other, ..self }.needs_move(reporter)
            && !Self { winner: self.loser, loser: other }.needs_move(reporter)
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
        is_dangling(reporter, rule, winner, loser)
            || common + 1 == loser.len()
                && loser[common].is_rule(rule)
                && winner.get(common).is_some_and(|it| matches!(it.kind, PatternKind::Terminal(_)))
    }
}

/// Whether `long` is `short` and a rest, which could also belong to a `rule` nested in `short`.
pub fn is_dangling(
    reporter: Reporter<'_>,
    rule: RuleId,
    short: &[Pattern],
    long: &[Pattern],
) -> bool {
    let [_, .., Pattern { kind: PatternKind::Rule(last), .. }] = short else { return false };
    short.len() < long.len()
        && common_prefix(reporter, short, long) == short.len()
        && graph::reachable(&reporter.grammar.uses(), [*last])[rule]
}

fn is_way_out(branch: Branch) -> bool {
    matches!(branch.kind, BranchKind::Skip | BranchKind::Stop | BranchKind::End)
}

/// How many items at the start of `a` and of `b` are written alike.
pub fn common_prefix(reporter: Reporter<'_>, a: &[Pattern], b: &[Pattern]) -> usize {
    let text = |item: &Pattern| &reporter.grammar.origins[item.origin].whole;
    a.iter().zip(b).take_while(|(a, b)| text(a) == text(b)).count()
}
