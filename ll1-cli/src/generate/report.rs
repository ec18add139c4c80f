//! Says what the texts cover, and names what they do not.

use std::collections::BTreeMap;
use std::path::Path;

use ll1_grammar::diagnostic::enumerate;
use ll1_grammar::plain::{Branch, BranchKind};
use ll1_grammar::written::Grammar;

use super::productions::Productions;
use super::search::Corpus;
use crate::escape;
use crate::layout::{CAUTION, count, paint};
use crate::runner::Runner;

pub struct Report<'a> {
    path: &'a Path,
    runner: &'a Runner<'a>,
    productions: &'a Productions,
    corpus: &'a Corpus,
    /// Each branch as it is written, in the order of the text.
    branches: Vec<(Branch, Fate)>,
}

/// The uses of a parameterised rule share their branches, which get the best fate of any.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    /// The start rule does not lead to its rule.
    Elsewhere,
    NotFound,
    /// It is in a text for which `--count` had no room.
    LeftOut,
    Taken,
}

impl<'a> Report<'a> {
    pub fn new(
        path: &'a Path,
        runner: &'a Runner<'a>,
        productions: &'a Productions,
        corpus: &'a Corpus,
    ) -> Self {
        let reachable = productions.reachable(runner.start);
        let mut branches = BTreeMap::new();
        for (id, production) in productions.all.entries() {
            let fate = match (corpus.taken[id], corpus.found[id], reachable[id]) {
                (true, _, _) => Fate::Taken,
                (_, true, _) => Fate::LeftOut,
                (_, _, true) => Fate::NotFound,
                _ => Fate::Elsewhere,
            };
            let branch = production.branch;
            let start = runner.grammar.origins[branch.origin].place.first.start();
            let entry =
                branches.entry((start, branch.kind, branch.origin)).or_insert((branch, fate));
            entry.1 = fate.max(entry.1);
        }
        Self { path, runner, productions, corpus, branches: branches.into_values().collect() }
    }

    /// Warnings that name all that no text takes.
    pub fn omissions(&self) -> String {
        let not_found = match self.corpus.was_cut_short {
            true => "the search ran out of steps before it found a text that takes these",
            false => "no text was found on which the parser takes these",
        };
        let left_out = format!(
            "`--count {}` has no room for these; `--count {}` has",
            self.corpus.texts.len(),
            self.corpus.needed
        );
        self.warning(not_found, Fate::NotFound)
            + &self.warning(&left_out, Fate::LeftOut)
            + &self.other_rules()
    }

    pub fn summary(&self) -> String {
        let share = |is_arm: bool, noun: &str| {
            let own = self.branches.iter().filter(|(branch, fate)| {
                *fate != Fate::Elsewhere && (branch.kind == BranchKind::Arm) == is_arm
            });
            let taken = own.clone().filter(|(_, fate)| *fate == Fate::Taken).count();
            (own.clone().count() > 0).then(|| format!("{taken} of {}", count(own.count(), noun)))
        };
        let shares = [share(true, "arm"), share(false, "inner choice")].into_iter().flatten();
        format!("{}: {}\n", count(self.corpus.texts.len(), "text"), enumerate(shares, "and"))
    }

    fn warning(&self, heading: &str, fate: Fate) -> String {
        let grammar = self.runner.grammar;
        let line = |branch: Branch| {
            let start = grammar.origins[branch.origin].place.first.start();
            let words = escape::line(&describe(grammar, branch));
            format!("  {}:{}:{}: {words}\n", self.path.display(), start.line, start.column + 1)
        };
        let lines: String = self.with(fate).map(line).collect();
        match lines.is_empty() {
            true => lines,
            false => format!("{}: {heading}:\n{lines}", paint(CAUTION, "warning")),
        }
    }

    /// Names the rules that the start rule does not lead to, and the `pub rule`s that do.
    fn other_rules(&self) -> String {
        let Runner { grammar, start, .. } = *self.runner;
        let arms = self.with(Fate::Elsewhere).filter(|branch| branch.kind == BranchKind::Arm);
        let mut rules = Vec::from_iter(arms.map(|it| format!("`{}`", grammar.rules[it.rule].name)));
        rules.dedup();
        if rules.is_empty() {
            return String::new();
        }
        let reachable = self.productions.reachable(start);
        let others = grammar.starts().filter(|&id| !reachable[self.productions.of[id.into()][0]]);
        let options =
            Vec::from_iter(others.map(|id| format!("`--start {}`", grammar.rules[id].name)));
        let advice = match options.is_empty() {
            true => String::new(),
            false => format!("; try {}", enumerate(options, "or")),
        };
        format!(
            "{}: no text takes the arms of {}, which `{}` does not use{advice}\n",
            paint(CAUTION, "warning"),
            enumerate(rules, "or"),
            grammar.rules[start].name
        )
    }

    fn with(&self, fate: Fate) -> impl Iterator<Item = Branch> {
        self.branches.iter().filter(move |entry| entry.1 == fate).map(|entry| entry.0)
    }
}

fn describe(grammar: &Grammar, branch: Branch) -> String {
    let (text, rule) = (&grammar.origins[branch.origin].text, &grammar.rules[branch.rule].name);
    match branch.kind {
        BranchKind::Arm => format!("the arm `{text}` of `{rule}`"),
        BranchKind::Alternative => format!("the side `{text}` of a group in `{rule}`"),
        BranchKind::Enter => format!("entering `{text}` in `{rule}`"),
        BranchKind::Skip => format!("skipping `{text}` in `{rule}`"),
        BranchKind::Repeat => format!("another round of `{text}` in `{rule}`"),
        BranchKind::Stop | BranchKind::End => format!("leaving `{text}` in `{rule}`"),
    }
}
