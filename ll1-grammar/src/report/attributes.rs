//! Attributes that do too much, or nothing.

use super::reporter::{Reporter, count};
use crate::diagnostic::{Diagnostic, enumerate};
use crate::plain::{Branch, BranchKind};
use crate::table::Overruled;
use crate::util::{CollectVec, PushAll, SortedSet, sort_by_key};
use crate::written::{AttributeId, OriginId, RuleId, TerminalId};

/// An error names this many of the choices that `#[greedy]` decides.
const SHOWN: usize = 3;

/// An error for each rule in which `#[greedy]` leaves something that no input can complete.
pub fn dead_arms(reporter: Reporter<'_>) -> Vec<Diagnostic> {
    let mut dead = reporter.analysis.dead.clone();
    sort_by_key(&mut dead, |branch| (branch.rule, branch.origin));
    dead.dedup_by_key(|branch| (branch.rule, branch.origin));
    dead.chunk_by(|a, b| a.rule == b.rule)
        .map(|branches| dead_error(reporter, branches))
        .collect_vec()
}

/// The error for `branches`, which are all in one rule.
fn dead_error(reporter: Reporter<'_>, branches: &[Branch]) -> Diagnostic {
    let first = branches[0];
    let are_arms = branches.iter().all(|branch| branch.kind == BranchKind::Arm);
    let what = match (branches.len(), are_arms) {
        (1, true) => "an arm".to_owned(),
        (1, false) => "a part".to_owned(),
        (several, true) => format!("{} arms", count(several)),
        (several, false) => format!("{} parts", count(several)),
    };
    let rule = reporter.rule(first.rule);
    let message = format!("with `#[greedy]`, no input can complete {what} of {rule}");
    let mut error = Diagnostic::error(reporter.place(first.origin), message);
    for branch in branches {
        error = error.label(reporter.place(branch.origin), "never completes");
    }
    let cited = enumerate(branches.iter().map(|branch| reporter.cite(branch.origin)), "and");
    let its = if branches.len() == 1 { "its" } else { "their" };
    error = error.note(format!("{cited} can never reach {its} end"));
    error.notes.push_all(greedy_choices(reporter, first.rule));
    error
        .note("greed takes the very token that is needed afterwards, so it cannot settle this conflict")
        .help("remove the `#[greedy]`; the error for the conflict then names a cure")
}

/// A token before which `#[greedy]` does not let the parser stop.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct GreedyChoice {
    /// Whether it is outside the rule with the error. Those inside come first.
    is_elsewhere: bool,
    attribute: AttributeId,
    /// What goes on.
    origin: OriginId,
    token: TerminalId,
}

/// Notes on what greed decides in `rule`; or, if nothing, in the other rules.
fn greedy_choices(reporter: Reporter<'_>, rule: RuleId) -> Vec<String> {
    let overruled = reporter.analysis.table.overruled.iter();
    let choices = overruled.filter_map(|&Overruled { nonterminal: id, production, token }| {
        let nonterminal = &reporter.analysis.plain.nonterminals[id];
        let attribute = nonterminal.productions[production].last_resort.attribute()?;
        let is_elsewhere = nonterminal.rule != rule;
        Some(GreedyChoice { is_elsewhere, attribute, origin: nonterminal.origin, token })
    });
    let choices: SortedSet<GreedyChoice> = choices.collect();
    let nearest = choices.chunk_by(|a, b| a.is_elsewhere == b.is_elsewhere).next();
    let by_place = nearest
        .unwrap_or_default()
        .chunk_by(|a, b| a.attribute == b.attribute && a.origin == b.origin);
    let note = |choices: &[GreedyChoice]| {
        let line = reporter.grammar.attributes[choices[0].attribute].place.line();
        let part = reporter.quote(choices[0].origin);
        let tokens = reporter.any_of(choices.iter().map(|choice| choice.token));
        format!("by the `#[greedy]` on line {line}, {part} never stops before {tokens}")
    };
    by_place.take(SHOWN).map(note).collect_vec()
}

/// A warning for each part of an arm that `#[greedy]` leaves no input to enter.
pub fn starved_parts(reporter: Reporter<'_>) -> impl Iterator<Item = Diagnostic> {
    let starved = reporter.analysis.starved.iter();
    starved.filter(move |branch| !reporter.grammar.rules[branch.rule].allows_unused).map(
        move |branch| {
            let part = reporter.quote(branch.origin);
            let verb = if branch.kind == BranchKind::Repeat { "repeats" } else { "enters" };
            let plain = &reporter.analysis.plain;
            let follows_operand = plain
                .continuations
                .iter()
                .any(|it| plain.nonterminals[it.part].origin == branch.origin);
            let taker = if follows_operand { "the operand" } else { "a `#[greedy]`" };
            let message = format!(
                "no input {verb} {part}: {taker} before it takes every token that it starts with"
            );
            Diagnostic::warning(reporter.place(branch.origin), message)
        },
    )
}

/// A warning for each attribute that settles nothing.
pub fn useless(reporter: Reporter<'_>) -> impl Iterator<Item = Diagnostic> {
    let attributes = reporter.grammar.attributes.entries();
    let useless = attributes.filter(move |(id, attribute)| {
        !attribute.may_be_unused && !reporter.analysis.used.contains(id)
    });
    useless.map(|(_, attribute)| {
        let reason = match attribute.name {
            "rewrite" => {
                "there is no left recursion here, and no common prefix that it can factor out"
            }
            "lookahead" | "prefer_first" => "one token decides every choice in this rule",
            _ => "going on and stopping never both fit the next token here",
        };
        Diagnostic::warning(
            attribute.place,
            format!("`#[{}]` settles nothing: {reason}", attribute.name),
        )
    })
}
