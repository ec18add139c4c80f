//! Quotes the branches of a conflict so that they can be told apart.
//!
//! A long arm is quoted only up to some length. If its rival is the same that far, the quote leaves
//! out the middle instead: `` `Description? … Directives? "{" "}"` ``.

use crate::plain::{Branch, BranchKind};
use crate::report::reporter::Reporter;
use crate::util::CollectVec;
use crate::written::Origin;

/// About so many characters are shown from where two quotes part.
const SHOWN: usize = 40;
/// So many of the branches are compared with each.
const COMPARED: usize = 8;

#[derive(Clone, Copy)]
pub struct Quotes<'a> {
    pub reporter: Reporter<'a>,
    pub rivals: &'a [Branch],
}

impl Quotes<'_> {
    /// `branch` as the subject of a sentence.
    pub fn cite(self, branch: Branch) -> String {
        let line = self.reporter.place(branch.origin).line();
        let cited = format!("{} (line {line})", self.quote(branch));
        match branch.kind {
            BranchKind::Arm | BranchKind::Alternative | BranchKind::Enter => cited,
            BranchKind::Repeat => format!("another round of {cited}"),
            BranchKind::Skip | BranchKind::Stop | BranchKind::End => {
                format!("what comes after {cited}")
            }
        }
    }

    /// What an input does at the choice.
    pub fn what_it_does(self, branch: Branch) -> String {
        let quoted = self.quote(branch);
        match branch.kind {
            BranchKind::Arm | BranchKind::Alternative => format!("takes {quoted}"),
            BranchKind::Enter => format!("enters {quoted}"),
            BranchKind::Skip => format!("skips {quoted}"),
            BranchKind::Repeat => format!("goes on with {quoted}"),
            BranchKind::Stop | BranchKind::End => format!("ends {quoted}"),
        }
    }

    fn quote(self, branch: Branch) -> String {
        let origins = &self.reporter.grammar.origins;
        let Origin { text, whole, .. } = &origins[branch.origin];
        let words: Vec<&str> = whole.split(' ').collect_vec();
        let others = self.rivals.iter().take(COMPARED).map(|rival| &origins[rival.origin].whole);
        let in_common =
            |other: &String| other.split(' ').zip(&words).take_while(|(a, b)| a == *b).count();
        let common = others.filter(|&other| other != whole).map(in_common).max().unwrap_or(0);
        // The last word of a text that is cut short is the `…`.
        if text == whole || common < 3 || common + 1 < text.split(' ').count() {
            return format!("`{text}`");
        }
        // The last common word shows where the difference lies.
        let rest = &words[common - 1..];
        let mut length = 0;
        let fits = |word: &&&str| {
            length += word.len() + 1;
            length <= SHOWN
        };
        let count = rest.iter().take_while(fits).count().max(2).min(rest.len());
        let cut = if count < rest.len() { " …" } else { "" };
        format!("`{} … {}{cut}`", words[0], rest[..count].join(" "))
    }
}
