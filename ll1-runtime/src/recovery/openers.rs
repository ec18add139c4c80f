//! Points errors back at the bracket or keyword that was left open.

use alloc::vec::Vec;

use super::input::{EditedInput, Provenance};
use super::outline::{Debt, Outline};
use crate::Span;
use crate::cursor::Kinds;
use crate::tables::{Kind, Tables};

const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];
/// How far after the start of its block a bracket is looked for, as in `fn f(a, b) {`.
const HEADER_LIMIT: usize = 256;

impl Outline {
    /// The openers of the closers that repairs have made up, the innermost first. Each comes after
    /// the index of its error.
    pub fn unclosed(&self, tables: &Tables, input: &mut EditedInput<'_>) -> Vec<(usize, Span)> {
        let mut found: Vec<(usize, Span)> = Vec::new();
        for position in self.first..self.end() {
            if let Provenance::Repair(error) = input.provenance(position)
                && found.last().is_none_or(|last| last.0 != error)
                && let Some(opener) = self.opener_of(position, tables, input)
                && let Provenance::Lexer(_) = input.provenance(opener)
            {
                found.push((error, input.span(opener)));
            }
        }
        found
    }

    /// The token that the one at `position` closes: a bracket, or the start of a block that ends
    /// in a keyword, as in `"while" ... "end"` and `"{%" "if" ... "{%" "endif" "%}"`.
    pub(super) fn opener_of(
        &self,
        position: usize,
        tables: &Tables,
        input: &mut EditedInput<'_>,
    ) -> Option<usize> {
        let paid = self.entry(position).paid?;
        let debt = self.debt(paid);
        let closer = tables.literal(debt.kind)?;
        if let Some(&(opening, _)) = BRACKETS.iter().find(|(_, closing)| closer.contains(*closing))
        {
            return (debt.opener..position).take(HEADER_LIMIT).find(|&at| {
                let is_inside = self.debts(self.entry(at).debt).take(4).any(|open| {
                    (open.opener, open.outer, open.kind) == (debt.opener, debt.outer, debt.kind)
                });
                let is_bracket =
                    tables.literal(input.kind_at(at)).is_some_and(|text| text.contains(opening));
                is_bracket && is_inside && (at == debt.opener || self.entry(at).paid.is_some())
            });
        }
        // A missing `then` leaves nothing unclosed, since the block still has its `end`.
        let rest = |outer: &Debt| outer.opener == debt.opener;
        let rest = self.debts(debt.outer).take_while(rest).count();
        let is_all_made_up = (position..=position + rest)
            .all(|at| at >= self.end() || matches!(input.provenance(at), Provenance::Repair(_)));
        let ends_in_word = closer.chars().any(char::is_alphabetic)
            && (rest == 0 || self.entry(position - 1).paid.is_some());
        // Panic mode makes up values too, as a `null` right after its `:`.
        let has_body = position > debt.opener + 1 || input.kind_at(position) != Kind::ANY;
        let starts_with_literal = tables.literal(input.kind_at(debt.opener)).is_some();
        (is_all_made_up && ends_in_word && has_body && starts_with_literal).then_some(debt.opener)
    }
}
