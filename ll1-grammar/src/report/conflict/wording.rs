//! The error for a conflict.

use super::explanation::Explanation;
use super::follow;
use super::inputs::{self, WIDTH, width};
use super::quotes::Quotes;
use crate::diagnostic::{Diagnostic, enumerate};
use crate::plain::{Branch, BranchKind, Position};
use crate::report::example::Example;
use crate::report::fault::distinguishing_branches;
use crate::report::reporter::{Reporter, count};
use crate::report::trials::gave_up;
use crate::table::ConflictKind;
use crate::util::PushAll;
use crate::written::OriginId;

pub fn error(reporter: Reporter<'_>, explanation: &Explanation<'_>) -> Diagnostic {
    let Explanation { conflict, example, .. } = explanation;
    let mut error = match conflict.kind {
        ConflictKind::FirstFollow => going_on_or_ending(reporter, explanation),
        ConflictKind::FirstFirst | ConflictKind::Empty => between_branches(reporter, explanation),
    };
    if let (Some(example), ConflictKind::FirstFollow) = (example, conflict.kind) {
        error = follow::add_chain(
            reporter,
            error,
            &example.route,
            conflict.nonterminal,
            conflict.witness[0],
        );
    }
    let options = reporter.analysis.plain.nonterminals[conflict.nonterminal].options;
    if let Some((tokens, _)) = options.lookahead.filter(|_| conflict.kind != ConflictKind::Empty)
        && !is_searched(reporter, explanation)
    {
        let fitting = reporter.sequence(&conflict.witness);
        error = error.note(if gave_up(&reporter.analysis.plain, conflict) {
            format!("`#[lookahead({tokens})]` would have too many token sequences to tell apart")
        } else {
            format!("`#[lookahead({tokens})]` is not enough: each can go on with `{fitting}`")
        });
    }
    let quotes = Quotes { reporter, rivals: &explanation.branches };
    error.notes.push_all(example.as_ref().map(|example| inputs::note(quotes, conflict, example)));
    error.notes.extend_from_slice(&explanation.advice.notes);
    error.helps.extend_from_slice(&explanation.advice.helps);
    error
}

fn between_branches(reporter: Reporter<'_>, explanation: &Explanation<'_>) -> Diagnostic {
    let Explanation { conflict, branches, .. } = explanation;
    let quotes = Quotes { reporter, rivals: branches };
    let rule = reporter.rule(reporter.analysis.plain.nonterminals[conflict.nonterminal].rule);
    let all_are = |kind| branches.iter().all(|branch| branch.kind == kind);
    let things = if all_are(BranchKind::Arm) {
        "arms"
    } else if all_are(BranchKind::Alternative) {
        "alternatives"
    } else {
        "readings"
    };
    let several = format!("{} {things}", count(branches.len()));
    let both = if branches.len() == 2 { "both" } else { "all" };
    let productions = &reporter.analysis.plain.nonterminals[conflict.nonterminal].productions;
    let first = |&rival: &usize| reporter.analysis.sets.first_of(&productions[rival].symbols);
    let shared = conflict
        .rivals
        .iter()
        .map(first)
        .fold(conflict.tokens.clone(), |shared, first| shared.intersection(&first));
    let tokens = reporter.any_of(
        shared.iter().chain(conflict.witness.first().copied().filter(|_| shared.is_empty())),
    );

    // Left recursion and common prefixes put the choice in the middle of an arm.
    let starts = |(branch, &rival): (&Branch, &usize)| productions[rival].branches == [*branch];
    let is_at_start = reporter.analysis.plain.nonterminals[conflict.nonterminal].output.is_some()
        && branches.iter().zip(&conflict.rivals).all(starts);
    let (message, clash) = match conflict.kind {
        ConflictKind::Empty if is_at_start => (
            format!(
                "{rule} has {several} that can match nothing (FIRST/FIRST conflict on the empty input)"
            ),
            "be empty".to_owned(),
        ),
        ConflictKind::Empty => (
            format!(
                "{rule} has {several} that can end at the same place (FIRST/FIRST conflict after rewriting)"
            ),
            "end there".to_owned(),
        ),
        _ => (
            if is_searched(reporter, explanation) {
                format!(
                    "`#[lookahead]` cannot choose between {several} of {rule}: an input fits both"
                )
            } else {
                format!(
                    "{rule} cannot choose between {several} when the next token is {tokens} (FIRST/FIRST conflict)"
                )
            },
            format!("{} with {tokens}", if is_at_start { "start" } else { "go on" }),
        ),
    };
    let last = branches
        .iter()
        .max_by_key(|branch| reporter.place(branch.origin).first.start())
        .unwrap_or(&branches[0]);
    let cited = enumerate(branches.iter().map(|&branch| quotes.cite(branch)), "and");
    let mut error = Diagnostic::error(reporter.place(last.origin), message)
        .note(broken(format!("{cited} can {both} {clash}")));
    error.labels.push_all(
        branches.iter().map(|branch| (reporter.place(branch.origin), format!("can {clash}"))),
    );

    let all = distinguishing_branches(
        &reporter.analysis.plain,
        conflict.nonterminal,
        &conflict.productions,
    );
    let quotes = Quotes { reporter, rivals: &all };
    let others = all
        .iter()
        .copied()
        .zip(&conflict.productions)
        .filter(|(_, production)| !conflict.rivals.contains(production));
    match enumerate(others.map(|(branch, _)| quotes.cite(branch)), "and") {
        others if others.is_empty() => error,
        others => error.note(broken(format!("on other tokens, the same clash involves {others}"))),
    }
}

fn going_on_or_ending(reporter: Reporter<'_>, explanation: &Explanation<'_>) -> Diagnostic {
    let Explanation { conflict, branches, .. } = explanation;
    let quotes = Quotes { reporter, rivals: branches };
    let rule = reporter.rule(reporter.analysis.plain.nonterminals[conflict.nonterminal].rule);
    let going = branches[0];
    let ending = branches[1];
    let token = reporter.any_of([conflict.witness[0]]);
    let item = reporter.quote(ending.origin);
    let is_same_item = going.origin == ending.origin;
    let (question, place, note) = match ending.kind {
        BranchKind::Skip if is_same_item => {
            (format!("whether {item} is there"), ending, format!("it can start with {token}"))
        }
        BranchKind::Stop if is_same_item => (
            format!("whether {item} goes on"),
            ending,
            format!("another round can start with {token}"),
        ),
        BranchKind::End => (
            "whether to go on or to end".to_owned(),
            going,
            format!("{} can go on with {token}", quotes.cite(going)),
        ),
        _ => (
            "whether to go on or to end".to_owned(),
            ending,
            format!(
                "{} can go on with {token}, while {} needs no more",
                quotes.cite(going),
                quotes.cite(ending)
            ),
        ),
    };
    let tokens = reporter.any_of(conflict.tokens.iter());
    let message = if is_searched(reporter, explanation) {
        format!("`#[lookahead]` cannot choose {question} in {rule}: an input fits both ways")
    } else {
        format!(
            "{rule} cannot tell {question} when the next token is {tokens} (FIRST/FOLLOW conflict)"
        )
    };
    let example = explanation.example.as_ref().filter(|_| ending.kind == BranchKind::End);
    let operand = example.and_then(|example| open_operand(reporter, example, ending));
    Diagnostic::error(reporter.place(operand.unwrap_or(place.origin)), message)
        .note(broken(note))
        .label(reporter.place(going.origin), format!("can take {token}"))
}

/// Where `ending` is that of a whole rule: the use of the rule in one of its own arms, after which
/// the token follows. That use is to blame, and not the operator that the example happens to have.
fn open_operand(reporter: Reporter<'_>, example: &Example, ending: Branch) -> Option<OriginId> {
    let plain = &reporter.analysis.plain;
    let steps = &example.route.steps[example.route.follower?.step..];
    // An arm's reduction comes after its operands, while nothing comes after a loop over operators.
    let is_use = |step: &&Position| step.index + 1 < plain.production_at(**step).symbols.len();
    let &step = steps.iter().rev().find(is_use)?;
    (plain.nonterminals[step.nonterminal].rule == ending.rule)
        .then(|| follow::origin(reporter, step))
}

/// Whether the conflict is one that `#[lookahead]` would settle if no input had two trees.
fn is_searched(reporter: Reporter<'_>, explanation: &Explanation<'_>) -> bool {
    let options = reporter.analysis.plain.nonterminals[explanation.conflict.nonterminal].options;
    options.search.is_some() && explanation.is_ambiguous()
}

/// A sentence that cites several branches, with a line for each if it is too long for one.
fn broken(sentence: String) -> String {
    if width(&sentence) <= WIDTH {
        return sentence;
    }
    let mut lines = String::new();
    let mut parts = sentence.split("` (line ");
    lines.extend(parts.next());
    for part in parts {
        let goes_on = part.contains('`');
        let part = if goes_on { part.replacen(' ', "\n", 1) } else { part.to_owned() };
        lines += &format!("` (line {part}");
    }
    lines
}
