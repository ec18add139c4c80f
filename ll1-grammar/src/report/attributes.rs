//! Attributes that do too much, or nothing.

use super::words::{Words, count};
use crate::diagnostic::{Diagnostic, enumerate};
use crate::plain::{Branch, BranchKind};
use crate::util::{SortedSet, sort_by_key};

/// An error for each rule in which `#[greedy]` leaves something that no input can complete.
pub fn dead_arms(words: Words<'_>) -> Vec<Diagnostic> {
    let analysis = words.analysis;
    let mut dead = analysis.dead.clone();
    sort_by_key(&mut dead, |branch| (branch.rule, branch.origin));
    dead.dedup_by_key(|branch| (branch.rule, branch.origin));
    let error = |branches: &[Branch]| {
        let (rule, are_arms) =
            (branches[0].rule, branches.iter().all(|branch| branch.kind == BranchKind::Arm));
        let what = match (branches.len(), are_arms) {
            (1, true) => "an arm".to_owned(),
            (1, false) => "a part".to_owned(),
            (several, _) => {
                format!("{} {}", count(several), if are_arms { "arms" } else { "parts" })
            }
        };
        let message =
            format!("with `#[greedy]`, no input can complete {what} of {}", words.rule(rule));
        let mut error = Diagnostic::error(words.place(branches[0].origin), message);
        error.labels.extend(
            branches
                .iter()
                .map(|branch| (words.place(branch.origin), "never completes".to_owned())),
        );
        let cited = enumerate(branches.iter().map(|branch| words.cite(branch.origin)), "and");
        error = error.note(format!(
            "{cited} can never reach {} end",
            if branches.len() == 1 { "its" } else { "their" }
        ));
        error.notes.extend(greedy_choices(words, branches[0]));
        error.note("greed takes the very token that is needed afterwards, so it cannot settle this conflict")
    };
    dead.chunk_by(|a, b| a.rule == b.rule).map(error).collect()
}

pub fn starved_parts(words: Words<'_>) -> impl Iterator<Item = Diagnostic> {
    let starved = words.analysis.starved.iter();
    starved.filter(move |branch| !words.grammar.rules[branch.rule].allows_unused).map(move |branch| {
        let (part, deed) =
            (words.quote(branch.origin), if branch.kind == BranchKind::Repeat { "repeats" } else { "enters" });
        let message = format!(
            "no input {deed} {part}: a `#[greedy]` before it takes every token that it starts with"
        );
        Diagnostic::warning(words.place(branch.origin), message)
    })
}

/// What greed decides in the rule of `dead`; or, if nothing, in the others.
fn greedy_choices(words: Words<'_>, dead: Branch) -> Vec<String> {
    const SHOWN: usize = 3;
    let (plain, overruled) = (&words.analysis.plain, &words.analysis.table.overruled);
    let choices = overruled.iter().filter_map(|&(id, production, token)| {
        let nonterminal = &plain.nonterminals[id];
        let attribute = nonterminal.productions[production].last_resort.attribute()?;
        Some((nonterminal.rule != dead.rule, attribute, nonterminal.origin, token))
    });
    let choices: Vec<_> = choices.collect::<SortedSet<_>>().into_iter().collect();
    let nearest = choices.chunk_by(|a, b| a.0 == b.0).next().unwrap_or_default();
    let notes = nearest.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2)).take(SHOWN).map(|choice| {
        let (_, attribute, origin, _) = choice[0];
        let (line, tokens) = (
            words.grammar.attributes[attribute].place.line(),
            words.any_of(choice.iter().map(|choice| choice.3)),
        );
        format!(
            "by the `#[greedy]` on line {line}, {} never stops before {tokens}",
            words.quote(origin)
        )
    });
    notes.collect()
}

pub fn useless(words: Words<'_>) -> impl Iterator<Item = Diagnostic> {
    let attributes = words.grammar.attributes.entries();
    let useless = attributes.filter(move |(id, attribute)| {
        !attribute.may_be_unused && !words.analysis.used.contains(id)
    });
    useless.map(|(_, attribute)| {
        let reason = match attribute.name {
            "rewrite" => {
                "there is no left recursion here, and no common prefix that it can factor out"
            }
            "lookahead" => "one token decides every choice in this rule",
            _ => "going on and stopping never both fit the next token here",
        };
        Diagnostic::warning(
            attribute.place,
            format!("`#[{}]` settles nothing: {reason}", attribute.name),
        )
    })
}
