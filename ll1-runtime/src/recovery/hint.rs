//! An edit in words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::edit::Edit;
use super::site::ErrorSite;
use crate::Source;
use crate::cursor::Kinds;
use crate::error::wording::{quote, with_article};
use crate::source::Locator;

impl ErrorSite<'_, '_, '_> {
    /// ``insert `;` ``, with the position if that is not the error's own.
    pub fn hint(&mut self, edit: &Edit, locator: Locator<'_>) -> String {
        let tables = self.tables();
        let new: Vec<String> = (edit.inserted.iter())
            .filter_map(|&kind| Some(with_article(tables.terminal(kind)?.terminal)))
            .collect();
        let old = (edit.from < edit.to).then(|| {
            let text = locator.source.cut(self.input.span_of(edit.from, edit.to));
            match tables.terminal(self.input.kind_at(edit.from)) {
                Some(info) if text.is_empty() => info.terminal.label().into(),
                _ => quote(text),
            }
        });
        let words = match (old, new.join(" and ")) {
            (None, new) => format!("insert {new}"),
            (Some(old), new) if new.is_empty() => format!("delete {old}"),
            (Some(old), new) => format!("replace {old} with {new}"),
        };
        if edit.from == self.position {
            return words;
        }
        format!("{words} at {}", locator.position(self.input.span(edit.from).start))
    }
}
