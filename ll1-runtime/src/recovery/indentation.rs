//! Finds the closer that is missing, however far before the error, as rustc does.
//!
//! ```text
//! function f()
//!   if a then
//!     g()
//!   h()         2. the first line in the `if` that is not indented further: `end` goes before it
//! end           1. closes the `if`, but lines up with `function`: look inside the `if`
//! …
//!               the error: `function` is open at the end of the input
//! ```
//!
//! Indentation only proposes. Each edit must still parse up to the error and past it.

use alloc::vec;
use alloc::vec::Vec;

use super::edit::Edit;
use super::input::Provenance;
use super::outline::{Debt, DebtId};
use super::site::ErrorSite;
use crate::cursor::Kinds;
use crate::steps::count_steps;
use crate::tables::Kind;
use crate::vec::{CollectVec, PushAll};

/// How many of the blocks that are open at the error are searched, from the innermost.
const OPEN_BLOCKS: usize = 4;
/// How many lines of one block are proposed.
const LINES: usize = 3;
/// How far back a block is searched that lies on one line.
const LONG_LINE: usize = 256;
/// The most debts that one look outwards passes, and so the most tokens in one proposal.
const DEBT_LIMIT: usize = 12;

/// What a scan of one block has found. Its inner blocks count as single tokens.
#[derive(Default)]
struct Findings {
    /// The lines that are not indented further than its opener, the last first.
    outdented: Vec<usize>,
    /// The inner blocks whose closers line up with an outer one, and where those start.
    overrun: Vec<(DebtId, usize)>,
    /// The last two tokens that together spell another, where the second opens an inner block.
    split: Option<Edit>,
}

impl ErrorSite<'_, '_, '_> {
    /// Edits that close a block where its indentation ends, the likeliest first.
    pub(super) fn missing_closers(&mut self) -> Vec<Edit> {
        let mut edits = Vec::new();
        let mut end = self.outline.end();
        let mut open = self.outline.debt_before(end);
        let mut blocks_with_lines = 0;
        for _ in 0..OPEN_BLOCKS {
            let Some(block) = open.filter(|_| blocks_with_lines < 2) else { break };
            edits.push_all(self.closers_inside(block, end));
            let debt = self.outline.debt(block);
            blocks_with_lines += usize::from(self.outline.entry(end - 1).line > debt.line);
            end = debt.opener;
            while let Some(id) = open.filter(|&id| self.outline.debt(id).opener == debt.opener) {
                open = self.outline.debt(id).outer;
            }
        }
        edits
    }

    /// Whether `edit` inserts the closer of a block although the text is still indented as a part of it.
    pub(super) fn closes_early(&mut self, edit: &Edit) -> bool {
        if edit.from < edit.to || edit.from > self.outline.end() {
            return false;
        }
        let next = self.outline.placed(edit.from, self.input);
        let debts = self.outline.debts(self.outline.debt_before(edit.from));
        let paid = debts.zip(&edit.inserted).take_while(|(debt, kind)| debt.kind == **kind);
        let goes_on = |debt: Debt| next.line > debt.line && next.indent > debt.indent;
        paid.enumerate().any(|(index, (debt, _))| {
            let is_last = self.outer_debts(debt).next().is_none_or(|it| it.opener != debt.opener);
            // A lone `)` does end a continuation line, or come before an indented body.
            let is_in_line =
                !next.starts_line || self.outline.entry(edit.from - 1).line == debt.line;
            is_last && !(index == 0 && is_in_line) && goes_on(debt)
        })
    }

    /// The edits for `block`, whose tokens end before `end`, and for the blocks inside it. The
    /// deepest come first, since they put the most closers right.
    fn closers_inside(&mut self, block: DebtId, end: usize) -> Vec<Edit> {
        let mut queue = vec![(block, end)];
        let mut proposals = Vec::new();
        while let Some(&(block, end)) = queue.get(proposals.len()) {
            let findings = self.scan(block, end);
            let mut edits = Vec::from_iter(findings.split);
            for &position in findings.outdented.iter().rev().take(LINES) {
                edits.push_all(self.closers_before(position, self.outline.debt(block)));
            }
            proposals.push(edits);
            queue.push_all(findings.overrun);
        }
        proposals.into_iter().rev().flatten().collect_vec()
    }

    /// Goes back over the tokens of `block`, from the one at `end`, which is no part of it.
    fn scan(&mut self, block: DebtId, end: usize) -> Findings {
        let block = self.outline.debt(block);
        let mut findings = Findings::default();
        let mut first_line = None;
        let mut position = end;
        // Within one line there is no indentation to go by, and only a split keyword to find.
        let is_one_line = self.outline.entry(end - 1).line == block.line;
        let first = block.opener.max(if is_one_line { end.saturating_sub(LONG_LINE) } else { 0 });
        while position > first && self.spend(1) {
            let entry = self.outline.placed(position, self.input);
            let paid = (position < end).then(|| self.outline.entry(position).paid).flatten();
            if let Some(id) = paid.filter(|&id| self.outline.debt(id).opener > block.opener) {
                let inner = self.outline.debt(id);
                if let Some(start) = self.outline.closer_at(position, self.input)
                    && entry.indent < inner.indent
                    && self.outer_debts(inner).any(|outer| outer.indent == entry.indent)
                {
                    findings.overrun.push((id, start));
                }
                findings.split = findings.split.or_else(|| self.joined(inner.opener));
                position = inner.opener;
                continue;
            }
            if entry.starts_line && paid.is_none() {
                first_line = Some((position, entry.indent));
                let is_level = entry.indent == block.indent && !self.is_middle(position);
                if entry.indent < block.indent || is_level {
                    findings.outdented.push(position);
                }
            }
            position -= 1;
        }
        // Where a block's body is not indented at all, only a line further left says anything.
        if let Some((first, indent)) = first_line
            && indent == block.indent
            && self.ends_header(first - 1, block)
        {
            let mut outdented = core::mem::take(&mut findings.outdented);
            outdented.retain(|&at| self.outline.placed(at, self.input).indent < block.indent);
            findings.outdented = outdented;
        }
        findings
    }

    /// The ways to close `block` before the line that starts at `position`. The closer's line may
    /// have ended in a separator, or the separator may now end the line before.
    fn closers_before(&mut self, position: usize, block: Debt) -> Vec<Edit> {
        let separators = self.separators();
        let previous = self.input.kind_at(position - 1);
        let insertion = |at: usize, kinds: Vec<Kind>| Edit::new(at, at, kinds);
        let mut edits = Vec::new();
        for closers in self.closers_due_at(position, block) {
            let with = |&kind: &Kind| insertion(position, [&closers[..], &[kind]].concat());
            // Who ends one item with a comma ends them all so.
            if self.tables().literal(previous) == Some(",") {
                edits.push(with(&previous));
            }
            edits.push(insertion(position, closers.clone()));
            edits.push_all(separators.iter().map(with));
        }
        if separators.contains(&previous) {
            let before = self.closers_due_at(position - 1, block).into_iter();
            edits.push_all(before.map(|closers| insertion(position - 1, closers)));
        }
        edits
    }

    /// The tokens that close `block` at `position`, if it is the innermost there. A line such as
    /// `end)` closes several blocks, so there is one more list for each from the same line.
    fn closers_due_at(&self, position: usize, block: Debt) -> Vec<Vec<Kind>> {
        let debts = self.outline.debts(self.outline.debt_before(position)).take(DEBT_LIMIT);
        let is_due = |debt: &Debt| debt.line == block.line && debt.opener <= block.opener;
        let debts: Vec<Debt> = debts.take_while(is_due).collect_vec();
        let ends_block = |&count: &usize| {
            debts.get(count).is_none_or(|next| next.opener != debts[count - 1].opener)
        };
        let kinds = |count: usize| debts[..count].iter().map(|debt| debt.kind).collect_vec();
        (1..=debts.len()).filter(ends_block).map(kinds).collect_vec()
    }

    /// The edit that makes one token of the two that end at `position`, as `elseif` of `else if`.
    fn joined(&mut self, position: usize) -> Option<Edit> {
        let tables = self.tables();
        let second = tables.literal(self.input.kind_at(position))?;
        let first = tables.literal(self.input.kind_at(position - 1))?;
        let is_word = |text: &str| text.chars().all(char::is_alphabetic);
        let is_written = matches!(self.input.provenance(position - 1), Provenance::Lexer(_));
        let is_apart = self.outline.entry(position).starts_line;
        if !is_word(first) || !is_word(second) || !is_written || is_apart {
            return None;
        }
        count_steps(tables.terminals.len());
        let spells = |&kind: &Kind| {
            tables.literal(kind).and_then(|text| text.strip_prefix(first)) == Some(second)
        };
        Some(Edit::new(position - 1, position + 1, vec![tables.token_kinds().find(spells)?]))
    }

    /// Whether the rest of the line from `position` opens nothing, and yet the next line is indented
    /// further. So it is at an `else`, and at a closer that has cut its block in two.
    pub(super) fn is_middle(&mut self, position: usize) -> bool {
        let end = self.outline.end();
        if position == end {
            return false;
        }
        let mut next = position + 1;
        while next < end && !self.outline.entry(next).starts_line && self.spend(1) {
            next += 1;
        }
        let next_line = self.outline.placed(next, self.input);
        let innermost = self.outline.debt_before(next).map(|id| self.outline.debt(id));
        next_line.starts_line
            && next_line.indent > self.outline.entry(position).indent
            && innermost.is_none_or(|debt| debt.opener < position)
    }

    /// Whether the token at `position` is the last before the body of `block`, as `{` or `then` is.
    fn ends_header(&self, position: usize, block: Debt) -> bool {
        let paid = self.outline.entry(position).paid;
        position == block.opener
            || paid.is_some_and(|id| self.outline.debt(id).opener == block.opener)
    }

    fn outer_debts(&self, debt: Debt) -> impl Iterator<Item = Debt> + '_ {
        self.outline.debts(debt.outer).take(DEBT_LIMIT)
    }
}
