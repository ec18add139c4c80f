//! How unlikely it is that an edit undoes the mistake that was made.
//!
//! The numbers only rank repairs that get equally far. In short: a slip of the keys or a forgotten
//! closer or separator comes first, then deleting, and inventing last.

use alloc::vec::Vec;

use super::edit::Edit;
use super::insertion::Role;
use super::site::ErrorSite;
use super::spelling::{Likeness, likeness};
use super::text::{is_separator, is_sign_byte};
use crate::Source;
use crate::cursor::Kinds;
use crate::source::{is_line_break, is_word_byte};
use crate::tables::Kind;
use crate::vec::{CollectVec, PushAll};

/// What indentation proposes.
pub(super) const INDENTED: usize = 32;
/// Below this, there is evidence for an edit besides that it parses.
pub(super) const EVIDENT: usize = 100;
/// From this on, an edit is not worth following far beside an evident one.
pub(super) const ODD: usize = 150;
/// To delete a comment that the language does not have.
pub(super) const COMMENT: usize = 170;
/// To finish a line. It is less than to delete a token of the next one.
pub(super) const HALF_TYPED: usize = 190;
/// What is added if an edit turns the mistake into text.
pub(super) const HIDING: usize = 400;
/// For each token between an edit and the error, unless the edit is evident.
const PER_TOKEN: usize = 20;

/// An edit with its rank.
#[derive(Clone)]
pub(super) struct Candidate {
    pub edit: Edit,
    pub cost: usize,
    /// Whether it makes up or changes an operator or a value, which only the writer can know.
    pub is_guess: bool,
}

impl Candidate {
    pub fn new(edit: Edit, cost: usize) -> Self {
        Self { edit, cost, is_guess: false }
    }
}

impl ErrorSite<'_, '_, '_> {
    /// `roles` are those of the tokens that `edit` inserts.
    pub(super) fn rank(&mut self, edit: Edit, roles: &[Role]) -> Candidate {
        let distance = self.position - edit.from;
        let closes_early = self.closes_early(&edit);
        if let Some(cost) = self.evident_cost(&edit, roles).filter(|_| !closes_early) {
            return Candidate::new(edit, cost + distance);
        }
        let mut cost = distance * PER_TOKEN + if closes_early { 150 } else { 0 };
        // Before a soft keyword, many edits parse only because they turn it into a name.
        let tables = self.tables();
        let is_soft = |kind: Kind| tables.terminal(kind).is_some_and(|info| info.soft.is_some());
        if (edit.to..self.position).any(|position| is_soft(self.input.kind_at(position))) {
            cost += 250;
        }
        for position in edit.from..edit.to {
            cost += self.deletion_cost(position);
        }
        for (index, (&role, &kind)) in roles.iter().zip(&edit.inserted).enumerate() {
            cost += match role {
                Role::Required if index > 0 && roles[index - 1] == role => 15,
                Role::Required => 100,
                Role::Separator if self.tables().literal(kind) == Some(",") => 110,
                Role::Separator => 115,
                Role::Optional => 250,
                Role::Value => 350,
                Role::Postfix | Role::Operator => 400,
            };
        }
        if edit.from < edit.to && !roles.is_empty() {
            cost -= 60;
        }
        let is_guess = self.is_guess(&edit, roles);
        Candidate { edit, cost, is_guess }
    }

    /// The cost of `edit` if it only mends a spelling.
    pub(super) fn spelling_cost(&mut self, edit: &Edit) -> Option<usize> {
        if edit.from == edit.to || edit.inserted.is_empty() {
            return None;
        }
        let tables = self.tables();
        let mut meant = Vec::new();
        for &kind in &edit.inserted {
            meant.push_all(tables.literal(kind)?.bytes());
        }
        let text = self.input.source.cut(self.input.span_of(edit.from, edit.to));
        // A long text is no slip, and is not worth copying.
        if text.len() > 2 * meant.len() + 8 || text.iter().any(is_line_break) {
            return None;
        }
        let written: Vec<u8> = text.iter().copied().filter(|byte| *byte != b' ').collect_vec();
        let is_operator = |kind: &Kind| tables.terminal(*kind).is_some_and(|info| info.is_operator);
        let likeness = likeness(&written, &meant, edit.inserted.iter().any(is_operator))?;
        let is_plausible = match (edit.to - edit.from, edit.inserted.len()) {
            (1, 1) => true,
            // `**` and `&&` are no slips for `*` and `&`, but operators of other languages.
            (_, 1) if written.iter().all(u8::is_ascii_punctuation) => {
                written.len() <= meant.len() && (written == text || written == meant)
            }
            // The lexer may have cut a word up, as `nulll` into `null` and `l`.
            (_, 1) => likeness == Likeness::Same || text.iter().all(is_word_byte),
            (1, _) => {
                likeness == Likeness::Same && written == meant || {
                    meant.iter().all(is_word_byte)
                        && written.len() > 3
                        && meant.len() > written.len()
                        && written.last() == meant.last()
                }
            }
            _ => false,
        };
        is_plausible.then_some(match likeness {
            Likeness::Same | Likeness::Close if meant.iter().all(is_sign_byte) => 55,
            Likeness::Same => 20,
            Likeness::Close => 25,
            Likeness::Loose if meant.len() > 2 => 75,
            Likeness::Loose => 130,
        })
    }

    fn evident_cost(&mut self, edit: &Edit, roles: &[Role]) -> Option<usize> {
        match (edit.to - edit.from, roles) {
            (0, _) if self.cuts_word(edit) || self.ends_lone_word(edit) => None,
            (0, [role @ (Role::Required | Role::Separator)]) => {
                let cost = match role {
                    Role::Required => 40,
                    _ if self.tables().literal(edit.inserted[0]) == Some(",") => 44,
                    _ => 47,
                };
                // What ends a line is easily forgotten, and may show only some tokens later.
                (edit.from == self.position || self.starts_line(edit.from)).then_some(cost)
            }
            // In `[1, 2,]` a comma too many is likelier than an item too few.
            (1, []) => {
                let kind = self.input.kind_at(edit.from);
                let is_last = edit.to == self.position && self.input.kind_at(edit.to) != kind;
                (is_last && self.tables().literal(kind).is_some_and(is_separator)).then_some(80)
            }
            _ => self.spelling_cost(edit),
        }
    }

    fn deletion_cost(&mut self, position: usize) -> usize {
        let kind = self.input.kind_at(position);
        match self.tables().literal(kind) {
            _ if kind < Kind::END => 150,
            Some(_) if position > self.earliest && self.input.kind_at(position - 1) == kind => 120,
            Some(_) => 200,
            None => 280,
        }
    }

    fn is_guess(&mut self, edit: &Edit, roles: &[Role]) -> bool {
        let tables = self.tables();
        let is_replacement = edit.from < edit.to && !roles.is_empty();
        // A word that starts a line may be another language's keyword, as `var` for `let`.
        let is_foreign_keyword = roles == [Role::Optional]
            && (edit.from == 0 || self.starts_line(edit.from))
            && tables
                .literal(edit.inserted[0])
                .is_some_and(|it| it.starts_with(char::is_alphabetic));
        let loses_content = !is_foreign_keyword
            && (edit.from..edit.to).any(|position| {
                let kind = self.input.kind_at(position);
                let text = self.input.source.cut(self.input.span(position));
                tables.literal(kind).is_none() && text.iter().any(u8::is_ascii_alphanumeric)
                    || tables.terminal(kind).is_some_and(|info| info.is_operator)
            });
        // "Insert a name" makes nothing up, as long as it is all there is to say.
        let is_placeholder = !is_replacement
            && matches!(edit.inserted[..], [kind] if tables.literal(kind).is_none());
        roles.contains(&Role::Operator)
            || roles.contains(&Role::Value) && !is_placeholder
            || is_replacement
                && (loses_content
                    || roles.len() + edit.to - edit.from > 2
                    || roles[0] == Role::Postfix)
            || edit.from < edit.to && self.cuts_operator(edit)
            || self.cuts_word(edit)
            || self.ends_lone_word(edit)
    }

    /// Whether `edit` changes a part of what looks like one word or number, as in `größe`, `1e5`,
    /// `.5` and `!done`, where the lexer knows no such thing.
    fn cuts_word(&mut self, edit: &Edit) -> bool {
        let source = self.input.source;
        let start = self.input.span(edit.from).start;
        let end =
            if edit.from < edit.to { self.input.span_of(edit.from, edit.to).end } else { start };
        let joins = |offset: usize, may_be_sign: bool| {
            let before = offset.checked_sub(1).and_then(|offset| source.get(offset));
            before.is_some_and(|byte| is_word_byte(byte) || may_be_sign && is_sign_byte(byte))
                && source.get(offset).is_some_and(is_word_byte)
        };
        joins(start, false) || start < end && joins(end, true)
    }

    /// Whether `edit` makes a statement of a line's first word, as of a type that the language lacks.
    fn ends_lone_word(&mut self, edit: &Edit) -> bool {
        matches!(edit.inserted[..], [kind] if self.tables().literal(kind) == Some(";"))
            && edit.from > self.trail.first
            && self.starts_line(edit.from - 1)
            && self.tables().literal(self.input.kind_at(edit.from - 1)).is_none()
            && self.tables().literal(self.input.kind_at(edit.from)).is_none()
            && !self.starts_line(edit.from)
            && !self.input.is_last(edit.from)
    }

    /// Whether `edit` deletes a part of what looks like one operator, as `+` of `+=`. What is left
    /// would parse, and mean something else.
    fn cuts_operator(&mut self, edit: &Edit) -> bool {
        let source = self.input.source;
        let span = self.input.span_of(edit.from, edit.to);
        let is_sign = |offset: Option<usize>| source.get(offset?).filter(|byte| is_sign_byte(byte));
        let is_cut = |offset: usize| match (is_sign(offset.checked_sub(1)), is_sign(Some(offset))) {
            (Some(b':'), Some(b':')) => false,
            (before, after) => before.is_some() && after.is_some(),
        };
        is_cut(span.start) || is_cut(span.end)
    }
}
