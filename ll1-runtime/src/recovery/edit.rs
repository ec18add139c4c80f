//! A change to the token sequence: making it, and saying it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Piece, Recovery, kind_at};
use crate::error::wording::{quote, with_article};
use crate::tables::Kind;
use crate::{Source, Span};

/// Replaces the pieces `from..to` by made-up ones.
#[derive(Clone, Debug)]
pub(super) struct Edit {
    pub from: usize,
    pub to: usize,
    pub inserted: Vec<Kind>,
}

impl Edit {
    /// The kind at `index` of `pieces` as they would be after this edit.
    pub fn kind_at(&self, pieces: &[Piece], index: usize) -> Kind {
        match index.checked_sub(self.from) {
            None => kind_at(pieces, index),
            Some(offset) => match offset.checked_sub(self.inserted.len()) {
                None => self.inserted[offset],
                Some(past) => kind_at(pieces, self.to + past),
            },
        }
    }

    /// Where piece `index`, at or after `to`, stands after this edit.
    pub fn moved(&self, index: usize) -> usize {
        index - self.to + self.from + self.inserted.len()
    }
}

impl Recovery<'_> {
    /// Makes `edit` on behalf of the newest error, and takes the parse back to before it.
    pub(super) fn apply(&mut self, edit: &Edit) {
        let token = self.token_of(edit.to);
        let repairs = u16::try_from(self.result.errors.len() - 1).ok();
        let made_up = edit.inserted.iter().map(|&kind| Piece { kind, token, repairs });
        self.result.pieces.splice(edit.from..edit.to, made_up);
        self.floor = edit.moved(edit.to);
        self.configs.truncate(self.anchor(edit.from) + 1);
    }

    /// The index of the lexeme at piece `index`, or of the last one past the pieces' end.
    pub(super) fn token_of(&self, index: usize) -> usize {
        self.result.pieces.get(index).map_or(self.result.tokens.len() - 1, |piece| piece.token)
    }

    /// ``insert `;` ``, with the position if that is not the error's own.
    pub(super) fn hint(&self, edit: &Edit) -> String {
        let tokens = &self.result.tokens;
        let (first, next) = (self.token_of(edit.from), self.token_of(edit.to));
        let old: Option<Span> =
            (first < next).then(|| tokens[first].span.start..tokens[next - 1].span.end);
        let new: Vec<String> = (edit.inserted.iter())
            .filter_map(|&kind| Some(with_article(self.walker.tables.terminal(kind)?.terminal)))
            .collect();
        let name_old = |span: Span| match (
            self.locator.source.cut(span),
            self.walker.tables.terminal(tokens[first].kind),
        ) {
            ([], Some(info)) => info.terminal.label().into(),
            (text, _) => quote(text),
        };
        let words = match (old.map(name_old), new.join(" and ")) {
            (None, new) => format!("insert {new}"),
            (Some(old), new) if new.is_empty() => format!("delete {old}"),
            (Some(old), new) => format!("replace {old} with {new}"),
        };
        if edit.from == self.position() {
            return words;
        }
        format!("{words} at {}", self.locator.position(tokens[first].span.start))
    }
}
