//! The error for a conflict.

use super::explanation::Explanation;
use super::{advice, follow};
use crate::diagnostic::{Diagnostic, enumerate};
use crate::plain::{Branch, BranchKind};
use crate::report::example::{Ambiguity, Example, Sentence};
use crate::report::fault::distinguishing_branches;
use crate::report::reporter::{Reporter, count};
use crate::report::trials::gave_up;
use crate::table::ConflictKind;

/// An example shows this many tokens on each side of the choice.
const SHOWN: usize = 12;
/// Longer trees would hide more than they show.
const LONGEST_TREE: usize = 300;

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
    if let Some((tokens, _)) = options.lookahead.filter(|_| conflict.kind != ConflictKind::Empty) {
        let fitting = reporter.sequence(&conflict.witness);
        error = error.note(if gave_up(&reporter.analysis.plain, conflict) {
            format!("`#[lookahead({tokens})]` would have too many token sequences to tell apart")
        } else {
            format!("`#[lookahead({tokens})]` is not enough: each can go on with `{fitting}`")
        });
    }
    error
        .notes
        .extend(example.as_ref().map(|example| example_note(reporter, explanation, example)));
    advice::add(reporter, error, explanation)
}

fn between_branches(
    reporter: Reporter<'_>,
    Explanation { conflict, branches, .. }: &Explanation<'_>,
) -> Diagnostic {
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
            format!(
                "{rule} cannot choose between {several} when the next token is {tokens} (FIRST/FIRST conflict)"
            ),
            format!("{} with {tokens}", if is_at_start { "start" } else { "go on" }),
        ),
    };
    let last = branches
        .iter()
        .max_by_key(|branch| reporter.place(branch.origin).first.start())
        .unwrap_or(&branches[0]);
    let cited = enumerate(branches.iter().map(|&branch| cite(reporter, branch)), "and");
    let mut error = Diagnostic::error(reporter.place(last.origin), message)
        .note(format!("{cited} can {both} {clash}"));
    error.labels.extend(
        branches.iter().map(|branch| (reporter.place(branch.origin), format!("can {clash}"))),
    );

    let all = distinguishing_branches(
        &reporter.analysis.plain,
        conflict.nonterminal,
        &conflict.productions,
    );
    let others = all
        .into_iter()
        .zip(&conflict.productions)
        .filter(|(_, production)| !conflict.rivals.contains(production));
    match enumerate(others.map(|(branch, _)| cite(reporter, branch)), "and") {
        others if others.is_empty() => error,
        others => error.note(format!("on other tokens, the same clash involves {others}")),
    }
}

fn going_on_or_ending(
    reporter: Reporter<'_>,
    Explanation { conflict, branches, .. }: &Explanation<'_>,
) -> Diagnostic {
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
            format!("{} can go on with {token}", cite(reporter, going)),
        ),
        _ => (
            "whether to go on or to end".to_owned(),
            ending,
            format!(
                "{} can go on with {token}, while {} needs no more",
                cite(reporter, going),
                cite(reporter, ending)
            ),
        ),
    };
    let tokens = reporter.any_of(conflict.tokens.iter());
    let message = format!(
        "{rule} cannot tell {question} when the next token is {tokens} (FIRST/FOLLOW conflict)"
    );
    Diagnostic::error(reporter.place(place.origin), message)
        .note(note)
        .label(reporter.place(going.origin), format!("can take {token}"))
}

/// A branch as the subject of a sentence.
fn cite(reporter: Reporter<'_>, branch: Branch) -> String {
    let cited = reporter.cite(branch.origin);
    match branch.kind {
        BranchKind::Arm | BranchKind::Alternative | BranchKind::Enter => cited,
        BranchKind::Repeat => format!("another round of {cited}"),
        BranchKind::Skip | BranchKind::Stop | BranchKind::End => {
            format!("what comes after {cited}")
        }
    }
}

/// What an input does at the choice.
fn what_it_does(reporter: Reporter<'_>, branch: Branch) -> String {
    let quoted = reporter.quote(branch.origin);
    match branch.kind {
        BranchKind::Arm | BranchKind::Alternative => format!("takes {quoted}"),
        BranchKind::Enter => format!("enters {quoted}"),
        BranchKind::Skip => format!("skips {quoted}"),
        BranchKind::Repeat => format!("goes on with {quoted}"),
        BranchKind::Stop | BranchKind::End => format!("ends {quoted}"),
    }
}

/// The note with the example, as a table of inputs or trees and what each does at the choice.
fn example_note(
    reporter: Reporter<'_>,
    explanation: &Explanation<'_>,
    example: &Example,
) -> String {
    let what_it_does = |rival: usize| what_it_does(reporter, explanation.branches[rival]);
    let (head, rows): (String, Vec<(String, String)>) = match &example.ambiguity {
        Some(Ambiguity { input, rivals, trees }) => {
            let is_clear =
                trees[0] != trees[1] && trees.iter().all(|tree| tree.len() <= LONGEST_TREE);
            let rows = rivals.iter().zip(trees).map(|(&rival, tree)| {
                (if is_clear { tree.clone() } else { marked(reporter, input) }, what_it_does(rival))
            });
            let input = match marked(reporter, input).as_str() {
                "•" => "the empty input".to_owned(),
                input => format!("the input `{input}` (• marks the choice)"),
            };
            (format!("the grammar is ambiguous: {input} has two trees"), rows.collect())
        }
        None => {
            let rows = example
                .sentences
                .iter()
                .enumerate()
                .map(|(rival, sentence)| (marked(reporter, sentence), what_it_does(rival)));
            ("for example, with the parser at •".to_owned(), rows.collect())
        }
    };
    let width = rows.iter().map(|row| row.0.chars().count()).max().unwrap_or(0);
    let rows =
        rows.iter().map(|(input, what_it_does)| format!("\n  {input:width$}   {what_it_does}"));
    format!("{head}:{}", rows.collect::<String>())
}

/// `ID • ":" NUM`
fn marked(reporter: Reporter<'_>, Sentence { before, after }: &Sentence) -> String {
    let cut = |is_cut: bool| if is_cut { "…" } else { "" }.to_owned();
    let parts = [
        cut(before.len() > SHOWN),
        reporter.sequence(&before[before.len().saturating_sub(SHOWN)..]),
        "•".to_owned(),
        reporter.sequence(&after[..after.len().min(SHOWN)]),
        cut(after.len() > SHOWN),
    ];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}
