//! The error for a conflict.

use super::{Explanation, follow};
use crate::diagnostic::{Diagnostic, enumerate};
use crate::plain::{Branch, BranchKind};
use crate::report::example::{Ambiguity, Example, Reading};
use crate::report::fixes::Fix;
use crate::report::words::{Words, count};
use crate::table::ConflictKind;

/// An example shows this many tokens on each side of the choice.
const SHOWN: usize = 12;
/// Longer trees would hide more than they show.
const LONGEST_TREE: usize = 300;

pub fn error(words: Words<'_>, explanation: &Explanation<'_>) -> Diagnostic {
    let Explanation { conflict, example, .. } = explanation;
    let mut error = match conflict.kind {
        ConflictKind::FirstFollow => going_on_or_ending(words, explanation),
        ConflictKind::FirstFirst | ConflictKind::Empty => between_rivals(words, explanation),
    };
    if let (Some(example), ConflictKind::FirstFollow) = (example, conflict.kind) {
        error = follow::add_chain(
            words,
            error,
            &example.route,
            conflict.nonterminal,
            conflict.witness[0],
        );
    }
    let options = words.analysis.plain.nonterminals[conflict.nonterminal].options;
    if let Some((tokens, _)) = options.lookahead.filter(|_| conflict.kind != ConflictKind::Empty) {
        let fitting = words.sequence(&conflict.witness);
        error = error.note(match !super::gave_up(&words.analysis.plain, conflict) {
            true => {
                format!("`#[lookahead({tokens})]` is not enough: each can go on with `{fitting}`")
            }
            false => format!(
                "`#[lookahead({tokens})]` would have too many token sequences to tell apart"
            ),
        });
    }
    error.notes.extend(example.as_ref().map(|example| shown(words, explanation, example)));
    error = add_outlook(error, explanation);
    for (index, fix) in explanation.fixes.iter().enumerate() {
        let or = if index > 0 { "or " } else { "" };
        error = error.help(format!("{or}{}{}", fix.advice(words), effect(explanation, fix)));
    }
    error
}

fn between_rivals(
    words: Words<'_>,
    Explanation { conflict, branches, .. }: &Explanation<'_>,
) -> Diagnostic {
    let rule = words.rule(words.analysis.plain.nonterminals[conflict.nonterminal].rule);
    let all_are = |kind| branches.iter().all(|branch| branch.kind == kind);
    let things = if all_are(BranchKind::Arm) {
        "arms"
    } else if all_are(BranchKind::Alternative) {
        "alternatives"
    } else {
        "readings"
    };
    let (rivals, both) = (
        format!("{} {things}", count(branches.len())),
        if branches.len() == 2 { "both" } else { "all" },
    );
    let productions = &words.analysis.plain.nonterminals[conflict.nonterminal].productions;
    let first = |&rival: &usize| words.analysis.sets.first_of(&productions[rival].symbols);
    let shared = conflict
        .rivals
        .iter()
        .map(first)
        .fold(conflict.tokens.clone(), |shared, first| shared.intersection(&first));
    let tokens = words.any_of(
        shared.iter().chain(conflict.witness.first().copied().filter(|_| shared.is_empty())),
    );

    // Left recursion and common prefixes put the choice in the middle of an arm.
    let starts = |(branch, &rival): (&Branch, &usize)| productions[rival].branches == [*branch];
    let is_at_start = words.analysis.plain.nonterminals[conflict.nonterminal].output.is_some()
        && branches.iter().zip(&conflict.rivals).all(starts);
    let (message, clash) = match conflict.kind {
        ConflictKind::Empty if is_at_start => (
            format!(
                "{rule} has {rivals} that can match nothing (FIRST/FIRST conflict on the empty input)"
            ),
            "be empty".to_owned(),
        ),
        ConflictKind::Empty => (
            format!(
                "{rule} has {rivals} that can end at the same place (FIRST/FIRST conflict after rewriting)"
            ),
            "end there".to_owned(),
        ),
        _ => (
            format!(
                "{rule} cannot choose between {rivals} when the next token is {tokens} (FIRST/FIRST conflict)"
            ),
            format!("{} with {tokens}", if is_at_start { "start" } else { "go on" }),
        ),
    };
    let last = branches
        .iter()
        .max_by_key(|branch| words.place(branch.origin).first.start())
        .unwrap_or(&branches[0]);
    let cited = enumerate(branches.iter().map(|&branch| cite(words, branch)), "and");
    let mut error = Diagnostic::error(words.place(last.origin), message)
        .note(format!("{cited} can {both} {clash}"));
    error
        .labels
        .extend(branches.iter().map(|branch| (words.place(branch.origin), format!("can {clash}"))));

    let all = super::distinguishing_branches(
        &words.analysis.plain,
        conflict.nonterminal,
        &conflict.productions,
    );
    let others = all
        .into_iter()
        .zip(&conflict.productions)
        .filter(|(_, production)| !conflict.rivals.contains(production));
    match enumerate(others.map(|(branch, _)| cite(words, branch)), "and") {
        others if others.is_empty() => error,
        others => error.note(format!("on other tokens, the same clash involves {others}")),
    }
}

fn going_on_or_ending(
    words: Words<'_>,
    Explanation { conflict, branches, .. }: &Explanation<'_>,
) -> Diagnostic {
    let rule = words.rule(words.analysis.plain.nonterminals[conflict.nonterminal].rule);
    let (going, ending, token) = (branches[0], branches[1], words.any_of([conflict.witness[0]]));
    let (item, is_same_item) = (words.quote(ending.origin), going.origin == ending.origin);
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
            format!("{} can go on with {token}", cite(words, going)),
        ),
        _ => (
            "whether to go on or to end".to_owned(),
            ending,
            format!(
                "{} can go on with {token}, while {} needs no more",
                cite(words, going),
                cite(words, ending)
            ),
        ),
    };
    let tokens = words.any_of(conflict.tokens.iter());
    let message = format!(
        "{rule} cannot tell {question} when the next token is {tokens} (FIRST/FOLLOW conflict)"
    );
    Diagnostic::error(words.place(place.origin), message)
        .note(note)
        .label(words.place(going.origin), format!("can take {token}"))
}

/// A branch as the subject of a sentence.
fn cite(words: Words<'_>, branch: Branch) -> String {
    let cited = words.cite(branch.origin);
    match branch.kind {
        BranchKind::Arm | BranchKind::Alternative | BranchKind::Enter => cited,
        BranchKind::Repeat => format!("another round of {cited}"),
        BranchKind::Skip | BranchKind::Stop | BranchKind::End => {
            format!("what comes after {cited}")
        }
    }
}

/// What an input does at the choice.
fn deed(words: Words<'_>, branch: Branch) -> String {
    let quoted = words.quote(branch.origin);
    match branch.kind {
        BranchKind::Arm | BranchKind::Alternative => format!("takes {quoted}"),
        BranchKind::Enter => format!("enters {quoted}"),
        BranchKind::Skip => format!("skips {quoted}"),
        BranchKind::Repeat => format!("goes on with {quoted}"),
        BranchKind::Stop | BranchKind::End => format!("ends {quoted}"),
    }
}

fn shown(words: Words<'_>, explanation: &Explanation<'_>, example: &Example) -> String {
    let deed = |rival: usize| deed(words, explanation.branches[rival]);
    let (head, rows): (String, Vec<(String, String)>) = match &example.ambiguity {
        Some(Ambiguity { input, rivals, trees }) => {
            let is_clear =
                trees[0] != trees[1] && trees.iter().all(|tree| tree.len() <= LONGEST_TREE);
            let rows = rivals.iter().zip(trees).map(|(&rival, tree)| {
                (if is_clear { tree.clone() } else { marked(words, input) }, deed(rival))
            });
            let input = match marked(words, input).as_str() {
                "•" => "the empty input".to_owned(),
                input => format!("the input `{input}` (• marks the choice)"),
            };
            (format!("the grammar is ambiguous: {input} has two trees"), rows.collect())
        }
        None => {
            let rows = example
                .readings
                .iter()
                .enumerate()
                .map(|(rival, reading)| (marked(words, reading), deed(rival)));
            ("for example, with the parser at •".to_owned(), rows.collect())
        }
    };
    let width = rows.iter().map(|row| row.0.chars().count()).max().unwrap_or(0);
    let rows = rows.iter().map(|(input, deed)| format!("\n  {input:width$}   {deed}"));
    format!("{head}:{}", rows.collect::<String>())
}

/// `ID • ":" NUM`
fn marked(words: Words<'_>, Reading { before, after }: &Reading) -> String {
    let cut = |is_cut: bool| if is_cut { "…" } else { "" }.to_owned();
    let parts = [
        cut(before.len() > SHOWN),
        words.sequence(&before[before.len().saturating_sub(SHOWN)..]),
        "•".to_owned(),
        words.sequence(&after[..after.len().min(SHOWN)]),
        cut(after.len() > SHOWN),
    ];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Says what is known when no attribute settles it without changing the language.
fn add_outlook(error: Diagnostic, explanation: &Explanation<'_>) -> Diagnostic {
    let is_exact = |fix: &Fix| fix.greedy_item.is_none() && fix.greedy_rule.is_none();
    if explanation.is_ambiguous() && explanation.fixes.is_empty() && explanation.all_were_tried {
        return error.note(
            "no attribute settles this: change the rules so that only one of the trees remains",
        );
    } else if explanation.is_ambiguous()
        || !explanation.all_were_tried
        || explanation.fixes.iter().any(is_exact)
    {
        return error;
    }
    let error = error.note("a short search found no input with two trees, but four tokens of lookahead do not decide it");
    error.note(if explanation.actions_are_in_the_way {
        "`#[rewrite]` would have to change the order of actions: the readings run different ones \
         before a part that they share;\n\
         that obstacle goes if both use the same rules up to where they differ"
    } else {
        "`#[rewrite]` does not settle it either, so the rules have to change;\n\
         often one rule can match both readings, and an action tell them apart"
    })
}

/// What `fix` does, to follow its advice.
fn effect(explanation: &Explanation<'_>, fix: &Fix) -> String {
    let is_greedy = fix.greedy_item.is_some() || fix.greedy_rule.is_some();
    match (fix.lookahead, explanation.conflict.kind) {
        _ if fix.precedence.is_some() => String::new(),
        _ if is_greedy && explanation.is_ambiguous() => ", to go on wherever both fit".to_owned(),
        _ if is_greedy => {
            ", to go on wherever both fit; inputs that need it to stop there become errors"
                .to_owned()
        }
        (Some((_, tokens)), _) => format!(": {} tokens decide it", count(tokens.into())),
        (None, ConflictKind::FirstFollow) => {
            " to put the choice off until the readings differ".to_owned()
        }
        (None, _) => " to factor out the common prefix".to_owned(),
    }
}
