//! Advises a precedence for each arm of a rule that looks like an operator and has none.
//!
//! ```text
//! before                     after
//! #[left(1)] e "+" e         #[left(1)] e "+" e
//! #[right(2)] e "^" e        #[right(3)] e "^" e
//! e "-" e                    #[left(1)] e "-" e
//! e "*" e                    #[left(2)] e "*" e
//! ```
//!
//! The declared levels keep their order. The new operators go among them as is [customary](Rank),
//! and a declared level gets a higher number only to make room.

use super::custom::Rank;
use super::inner;
use super::shape::{self, Side};
use crate::diagnostic::enumerate;
use crate::report::fixes::Fix;
use crate::report::reporter::Reporter;
use crate::util::{CollectVec, PushAll, SortedSet, sort_by_key};
use crate::written::{Arm, Fixity, Operator, OriginId, Pattern, PatternKind, RuleId, TerminalId};

/// Operators are looked for in the arms of so many rules.
const INCLUDED: usize = 100;

/// One alternative of an arm that is an operator, or looks like one.
struct Candidate<'a> {
    side: &'a Pattern,
    declared: Option<Operator>,
    /// The usual one for its operands.
    shape: Fixity,
    /// Of the tokens that it can start with, as far as they are known.
    ranks: SortedSet<Rank>,
    /// How it is to be written, if it stands for only some of the signs of its side, or needs
    /// `tighter`.
    narrowed: Option<String>,
}

/// The candidates that share a level.
struct Level {
    declared: Option<u32>,
    rank: Option<Rank>,
    /// That of its infix operators.
    fixity: Option<Fixity>,
    members: Vec<usize>,
}

/// Whether `rule` has a right operand that no precedence applies to, and an operator that could
/// go on with it. Some input then has two trees, as a rule.
pub fn has_loose_operand(reporter: Reporter<'_>, rule: RuleId) -> bool {
    loose_operand(reporter, rule).is_some()
}

/// The first arm of `rule` with such an operand.
pub fn loose_operand(reporter: Reporter<'_>, rule: RuleId) -> Option<OriginId> {
    let mut candidates = candidates(reporter, rule).into_iter();
    candidates
        .find(|it| it.shape != Fixity::Postfix && it.needs_attribute())
        .map(|it| it.side.origin)
}

/// `None` if no arm of `rule` lacks a precedence.
pub fn fix(reporter: Reporter<'_>, rule: RuleId) -> Option<Fix> {
    let mut candidates = candidates(reporter, rule);
    if !candidates.iter().any(Candidate::needs_attribute) {
        return None;
    }
    rank(reporter, &mut candidates);
    let operators = assign(&candidates);
    let tighter = tighten(reporter, rule, &mut candidates, &operators);
    let mut arms = Vec::new();
    let mut rows = Vec::new();
    let mut is_split = false;
    for arm in &reporter.grammar.rules[rule].arms {
        let mut lines: Vec<(Option<Operator>, String)> = Vec::new();
        for side in &arm.alternatives {
            let own =
                candidates.iter().zip(&operators).filter(|it| it.0.side.origin == side.origin);
            let mut own =
                own.map(|(it, &operator)| (Some(operator), it.text(reporter))).collect_vec();
            if own.is_empty() {
                own.push((None, String::new()));
            }
            arms.push(Arm { operator: own[0].0, alternatives: vec![side.clone()], ..arm.clone() });
            lines.append(&mut own);
        }
        is_split |= lines.iter().any(|line| line.0 != lines[0].0);
        for lines in lines.chunk_by(|a, b| a.0 == b.0) {
            if let Some(operator) = lines[0].0.filter(|&it| Some(it) != arm.operator) {
                let texts: Vec<&str> = lines.iter().map(|line| line.1.as_str()).collect_vec();
                rows.push((shape::attribute(operator), texts.join(" | ")));
            }
        }
    }

    let name = reporter.declaration(rule);
    let mut words =
        format!("give each operator of {name} a precedence; a higher number binds tighter:");
    words += &table(&rows);
    words += &tighter;
    if is_split {
        words += "\nan arm with operators of several levels is split for that";
    }
    for mixed in candidates.iter().filter(|it| it.declared.is_none() && it.ranks.len() > 1) {
        let arm = reporter.quote(mixed.side.origin);
        words += &format!(
            "\nall operators in {arm} get one level, so give those that differ arms of their own"
        );
    }
    if candidates.iter().any(|it| it.declared.is_none()) {
        words += "\nthe levels are a guess from what is usual, so check them";
    }
    Some(Fix::arms(reporter, rule, arms, words))
}

/// Advice for operators of `rule` that stand in other rules, as in `e { sum, N } sum { e "+" e }`.
/// Precedence does not reach them there.
pub fn gather(reporter: Reporter<'_>, rule: RuleId) -> Option<String> {
    let Reporter { grammar, analysis, .. } = reporter;
    // `rule`, and the rules that one of these can be as a whole.
    let mut included = vec![rule];
    let mut next = 0;
    while let Some(&id) = included.get(next).filter(|_| next < INCLUDED) {
        for side in grammar.rules[id].alternatives() {
            if let [Pattern { kind: PatternKind::Rule(inner), .. }] = side.items()
                && !included.contains(inner)
            {
                included.push(*inner);
            }
        }
        next += 1;
    }
    let mut owners = Vec::new();
    let mut candidates = Vec::new();
    for id in included {
        for arm in &grammar.rules[id].arms {
            for side in &arm.alternatives {
                let operands = side.operands(rule, grammar, &analysis.facts);
                let shape = Fixity::with_operands(operands).filter(|_| side.items().len() > 1);
                let Some(shape) = shape else { continue };
                let declared = arm.operator.filter(|_| id == rule);
                candidates.push(Candidate {
                    side,
                    declared,
                    shape,
                    ranks: SortedSet::default(),
                    narrowed: None,
                });
                owners.push_all((id != rule).then_some(id));
            }
        }
    }
    let is_ambiguous = candidates.iter().any(|it| it.shape != Fixity::Prefix)
        && candidates.iter().any(|it| it.shape != Fixity::Postfix && it.declared.is_none());
    if owners.is_empty() || !is_ambiguous {
        return None;
    }
    owners.dedup();
    rank(reporter, &mut candidates);
    let operators = assign(&candidates);
    let tighter = tighten(reporter, rule, &mut candidates, &operators);
    let rows = candidates
        .iter()
        .zip(operators)
        .map(|(candidate, operator)| (shape::attribute(operator), candidate.text(reporter)));
    Some(format!(
        "move the operators in {} into {}, and give each a precedence; a higher number binds \
         tighter:{}{tighter}\nthe levels are a guess from what is usual, so check them",
        enumerate(owners.into_iter().map(|owner| reporter.declaration(owner)), "and"),
        reporter.declaration(rule),
        table(&rows.collect_vec()),
    ))
}

/// Puts `tighter` into the new operators that need it. Returns a line that explains it, if any do.
fn tighten(
    reporter: Reporter<'_>,
    rule: RuleId,
    candidates: &mut [Candidate<'_>],
    operators: &[Operator],
) -> String {
    let sides = candidates.iter().zip(operators);
    let sides: Vec<Side<'_>> =
        sides.map(|(it, &operator)| Side { operator, pattern: it.side }).collect_vec();
    let mut line = String::new();
    for (candidate, &side) in candidates.iter_mut().zip(&sides) {
        if candidate.declared != Some(side.operator)
            && let Some(text) = inner::tightened(reporter, rule, side, &sides)
        {
            candidate.narrowed = Some(text);
            line = format!("\n{}", inner::meaning_of_tighter(reporter, rule));
        }
    }
    line
}

/// A line for each attribute and its arm.
fn table(rows: &[(String, String)]) -> String {
    let width = rows.iter().map(|row| row.0.len()).max().unwrap_or(0);
    rows.iter().map(|(attribute, arm)| format!("\n  {attribute:width$} {arm}")).collect()
}

/// There are none unless one has a left operand.
fn candidates<'a>(reporter: Reporter<'a>, rule: RuleId) -> Vec<Candidate<'a>> {
    let Reporter { grammar, analysis, .. } = reporter;
    let mut candidates = Vec::new();
    if !grammar.rules[rule].alternatives().any(|side| side.has_left_operand(rule)) {
        return candidates;
    }
    for arm in &grammar.rules[rule].arms {
        for side in &arm.alternatives {
            let shape = Fixity::with_operands(side.operands(rule, grammar, &analysis.facts));
            let is_sound = side.items().len() > 1 && !analysis.facts.is_empty_operator(side, rule);
            if let Some(shape) = shape.filter(|_| is_sound).or(arm.operator.map(|it| it.fixity)) {
                let ranks = SortedSet::default();
                candidates.push(Candidate {
                    side,
                    declared: arm.operator,
                    shape,
                    ranks,
                    narrowed: None,
                });
            }
        }
    }
    candidates
}

/// Finds the ranks, and makes one candidate for each rank of `e op e`, where `op` is one of some signs.
fn rank(reporter: Reporter<'_>, candidates: &mut Vec<Candidate<'_>>) {
    let sign =
        |token: TerminalId| reporter.grammar.terminal_name(token).trim_matches('"').to_lowercase();
    let tokens = |candidate: &Candidate<'_>| {
        let items = &candidate.side.items()[usize::from(candidate.shape != Fixity::Prefix)..];
        shape::first(reporter, items).intersection(&reporter.lookup.real_tokens)
    };
    let mut infixes = Vec::new();
    for candidate in candidates.iter().filter(|it| it.shape == Fixity::Left) {
        infixes.push_all(tokens(candidate).iter().map(sign));
    }
    let of_infix =
        |token| Rank::of_infix(&sign(token), &|sign| infixes.iter().any(|it| it == sign));
    let text = |item: &Pattern| &reporter.grammar.origins[item.origin].text;

    for candidate in std::mem::take(candidates) {
        let tokens = tokens(&candidate);
        let known = tokens.iter().filter_map(of_infix);
        let ranks: SortedSet<Rank> = match (candidate.shape, candidate.side.items()) {
            (Fixity::Prefix, items) => {
                tokens.iter().map(|it| Rank::of_prefix(&sign(it), items.len() == 2)).collect()
            }
            // To its author, `e "-" term` is an infix operator, and `e "->" NAME` is not.
            (Fixity::Postfix, items) => {
                let infix = known.min().filter(|&rank| items.len() > 2 && rank != Rank::Arrow);
                SortedSet::from_iter([infix.unwrap_or(Rank::Postfix)])
            }
            (_, [left, right]) if text(left) == text(right) => {
                SortedSet::from_iter([Rank::Application])
            }
            _ => known.collect(),
        };
        match candidate.side.items() {
            [left, operator, right]
                if ranks.len() > 1
                    && candidate.declared.is_none()
                    && shape::is_one_token(reporter, operator) =>
            {
                let rank_of = |token| of_infix(token).unwrap_or(Rank::Other);
                for rank in tokens.iter().map(rank_of).collect::<SortedSet<Rank>>() {
                    let own = tokens.iter().filter(|&token| rank_of(token) == rank);
                    let own: Vec<&str> =
                        own.map(|it| reporter.grammar.terminal_name(it)).collect_vec();
                    let signs =
                        if own.len() > 1 { format!("({})", own.join(" | ")) } else { own.concat() };
                    let narrowed = Some(format!("{} {signs} {}", text(left), text(right)));
                    candidates.push(Candidate {
                        ranks: SortedSet::from_iter([rank]),
                        narrowed,
                        ..candidate
                    });
                }
            }
            _ => candidates.push(Candidate { ranks, ..candidate }),
        }
    }
}

/// The attribute for each of `candidates`.
fn assign(candidates: &[Candidate<'_>]) -> Vec<Operator> {
    let mut order = Vec::from_iter(0..candidates.len());
    sort_by_key(&mut order, |&it| candidates[it].declared.map_or(u64::MAX, |it| it.level.into()));
    let mut levels: Vec<Level> = Vec::new();
    for index in order {
        let candidate = &candidates[index];
        let declared = candidate.declared.map(|operator| operator.level);
        let rank = candidate.ranks.first().copied().or(declared.is_none().then_some(Rank::Other));
        let same = levels.iter().position(|level| match declared {
            Some(_) => level.declared == declared,
            // A new operator on a level that does not chain would lose inputs.
            None => level.rank == rank && level.fixity != Some(Fixity::Nonassoc),
        });
        let place = same.unwrap_or_else(|| {
            let looser = levels
                .iter()
                .rposition(|it| declared.is_some() || it.rank.is_some_and(|it| Some(it) <= rank));
            let place = looser.map_or(0, |looser| looser + 1);
            levels.insert(place, Level { declared, rank, fixity: None, members: Vec::new() });
            place
        });
        let level = &mut levels[place];
        level.rank = level.rank.or(rank);
        level.fixity = level.fixity.or(candidate.declared_infix());
        level.members.push(index);
    }

    let mut operators = vec![Operator { fixity: Fixity::Left, level: 0 }; candidates.len()];
    let is_new = levels.iter().all(|level| level.declared.is_none());
    let mut next =
        u32::from(is_new && levels.first().is_some_and(|it| it.rank != Some(Rank::Open)));
    for level in levels {
        let number = level.declared.unwrap_or(0).max(next);
        next = number.saturating_add(1);
        let is_right = level.rank.is_some_and(Rank::groups_to_the_right);
        let infix = level.fixity.unwrap_or(if is_right { Fixity::Right } else { Fixity::Left });
        for index in level.members {
            let candidate = &candidates[index];
            let fixity = match candidate.declared {
                Some(declared) if !candidate.needs_attribute() => declared.fixity,
                _ if candidate.shape == Fixity::Left && infix != Fixity::Nonassoc => infix,
                _ => candidate.shape,
            };
            operators[index] = Operator { fixity, level: number };
        }
    }
    operators
}

impl Candidate<'_> {
    fn text(&self, reporter: Reporter<'_>) -> String {
        self.narrowed.as_ref().unwrap_or(&reporter.grammar.origins[self.side.origin].whole).clone()
    }

    /// A `#[postfix]` arm that can end with its rule needs another, since that is no operand to it.
    fn needs_attribute(&self) -> bool {
        self.declared.is_none_or(|it| it.fixity == Fixity::Postfix && self.shape == Fixity::Left)
    }

    fn declared_infix(&self) -> Option<Fixity> {
        self.declared.map(|it| it.fixity).filter(|fixity| fixity.operands() == (true, true))
    }
}
