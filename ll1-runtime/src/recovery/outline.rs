//! Which token has opened what, which has closed it, and how their lines are indented.
//!
//! A grammar does not declare its brackets. But after each token there is a shortest way to finish
//! the input, and each token of that is a *debt*. Its opener is the token that brought it there:
//!
//! ```text
//! after   while         f        (          )        do    end
//! debts   NAME do end   do end   ) do end   do end   end
//! ```
//!
//! So `while` opens `do` and `end`, and `(` opens `)`. The debts of one opener form a *block*. The
//! outline is made only once there is an error, from the [`Trail`].

use alloc::vec::Vec;

use super::input::{EditedInput, Provenance};
use super::text::blank_width;
use super::trail::Trail;
use crate::Source;
use crate::cursor::Kinds;
use crate::source::is_line_break;
use crate::steps::count_steps;
use crate::tables::Kind;
use crate::walker::{EndingId, Endings, Walker};

pub(crate) struct Outline {
    endings: Endings,
    debts: Vec<Debt>,
    /// One for each token from the position `first` on.
    entries: Vec<Entry>,
    pub(super) first: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct DebtId(usize);

#[derive(Clone, Copy)]
pub(super) struct Debt {
    pub kind: Kind,
    /// The position of the token that has opened it.
    pub opener: usize,
    /// The position of the first token on the opener's line.
    pub line: usize,
    pub indent: usize,
    /// The debt that is due after this one.
    pub outer: Option<DebtId>,
    /// This debt and all outer ones.
    ending: EndingId,
}

/// What is known of one token.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    /// The innermost debt after it.
    pub debt: Option<DebtId>,
    /// The debt that it has paid.
    pub paid: Option<DebtId>,
    pub starts_line: bool,
    /// The position of the first token on its line.
    pub line: usize,
    /// That of its line.
    pub indent: usize,
    /// The same, but a line that ends a long header has the indentation of that header's start.
    opening_indent: usize,
    /// Whether nothing that can be seen stands on its line so far.
    is_line_empty: bool,
}

impl Outline {
    /// One that knows nothing of the tokens before `first`.
    pub fn new(first: usize) -> Self {
        Self { endings: Endings::new(), debts: Vec::new(), entries: Vec::new(), first }
    }

    /// Takes in all tokens that `trail` has passed.
    pub fn catch_up(
        &mut self,
        trail: &Trail,
        walker: &mut Walker<'_>,
        input: &mut EditedInput<'_>,
    ) {
        while self.end() < trail.position() {
            count_steps(1);
            let position = self.end();
            let ending = self.endings.of(walker, trail.at(position + 1).config);
            let mut entry = self.placed(position, input);
            let before = self.debt_before(position);
            entry.paid = before.filter(|&id| {
                let debt = self.debt(id);
                let is_kind = walker.tables.matches(debt.kind, input.kind_at(position));
                is_kind && self.is_tail_of(self.endings.get(debt.ending).rest, ending)
            });
            if let Some(paid) = entry.paid {
                entry.opening_indent = entry.opening_indent.min(self.debt(paid).indent);
            }
            let kept = entry.paid.map_or(before, |paid| self.debt(paid).outer);
            entry.debt = self.debts_for(ending, kept, position, entry);
            self.entries.push(entry);
        }
    }

    /// Forgets the tokens from `position` on.
    pub fn cut(&mut self, position: usize) {
        self.entries.truncate(position.saturating_sub(self.first));
    }

    /// The position after the last token that it has taken in.
    pub(super) fn end(&self) -> usize {
        self.first + self.entries.len()
    }

    pub(super) fn entry(&self, position: usize) -> Entry {
        self.entries[position - self.first]
    }

    pub(super) fn debt(&self, id: DebtId) -> Debt {
        self.debts[id.0]
    }

    /// The innermost debt before the token at `position`, which is at most [`end`](Self::end).
    pub(super) fn debt_before(&self, position: usize) -> Option<DebtId> {
        (position > self.first).then(|| self.entry(position - 1).debt)?
    }

    /// The debts from `innermost` outwards.
    pub(super) fn debts(&self, innermost: Option<DebtId>) -> impl Iterator<Item = Debt> + '_ {
        let debt = |id: Option<DebtId>| id.map(|id| self.debt(id));
        core::iter::successors(debt(innermost), move |inner| debt(inner.outer))
    }

    /// Where the token at `position` stands in its line. It may be the one at [`end`](Self::end).
    pub(super) fn placed(&self, position: usize, input: &mut EditedInput<'_>) -> Entry {
        let source = input.source;
        let span = input.extent(position);
        let (previous, mut entry) = match position > self.first {
            true => (input.extent(position - 1), self.entry(position - 1)),
            false => (0..0, Entry::default()),
        };
        let line_break = source.cut(previous.start..span.start).iter().rposition(is_line_break);
        let first_line = (position == self.first).then_some(0);
        if let Some(start) = line_break.map(|at| previous.start + at + 1).or(first_line) {
            let before = source.cut(start..span.start);
            // The rest of a string that spans lines is no indentation.
            if start >= previous.end || before.trim_ascii().is_empty() {
                entry.indent = blank_width(before);
                entry.opening_indent = entry.indent;
                entry.line = position;
                entry.is_line_empty = true;
            }
        }
        let is_seen = !source.cut(span).trim_ascii_start().is_empty();
        entry.starts_line = entry.is_line_empty && is_seen;
        entry.is_line_empty &= !is_seen;
        entry
    }

    /// Whether the token at `position` closes a block on a line of its own, and was not made up.
    /// Gives the position of the closer's first token, which may have several.
    pub(super) fn closer_at(&self, position: usize, input: &mut EditedInput<'_>) -> Option<usize> {
        let opener = self.debt(self.entry(position).paid?).opener;
        let pays =
            |at: &usize| self.entry(*at).paid.is_some_and(|id| self.debt(id).opener == opener);
        let start = (opener + 1..=position)
            .rev()
            .take_while(pays)
            .find(|&at| self.entry(at).starts_line)?;
        matches!(input.provenance(position), Provenance::Lexer(_)).then_some(start)
    }

    fn is_tail_of(&self, tail: EndingId, mut ending: EndingId) -> bool {
        while self.endings.get(ending).length > self.endings.get(tail).length {
            ending = self.endings.get(ending).rest;
        }
        ending == tail
    }

    /// The debts that spell `ending`. They are those from `old` outwards as far as those still
    /// fit, and the token at `position` opens the others.
    fn debts_for(
        &mut self,
        mut ending: EndingId,
        mut old: Option<DebtId>,
        position: usize,
        entry: Entry,
    ) -> Option<DebtId> {
        let mut new = Vec::new();
        loop {
            let old_ending = old.map_or(EndingId::EMPTY, |id| self.debt(id).ending);
            if old_ending == ending {
                break;
            } else if self.endings.get(old_ending).length >= self.endings.get(ending).length {
                old = old.and_then(|id| self.debt(id).outer);
            } else {
                new.push(ending);
                ending = self.endings.get(ending).rest;
            }
        }
        for ending in new.into_iter().rev() {
            self.debts.push(Debt {
                kind: self.endings.get(ending).first,
                opener: position,
                line: entry.line,
                indent: entry.opening_indent,
                outer: old,
                ending,
            });
            old = Some(DebtId(self.debts.len() - 1));
        }
        old
    }
}
