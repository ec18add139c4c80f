//! Finds the closer that is one too many, or whose opener is missing, by its indentation.
//!
//! ```text
//! function f()
//!   g()
//!   end           closes the `function`, but is indented further
//!   h()
//! end             the error
//! ```

use alloc::vec;
use alloc::vec::Vec;

use super::cost::EVIDENT;
use super::edit::Edit;
use super::outline::Debt;
use super::site::ErrorSite;
use crate::cursor::Kinds;
use crate::vec::PushAll;

/// How many tokens of a line may be its opener.
const HEADER: usize = 8;

impl ErrorSite<'_, '_, '_> {
    /// Edits that delete a closer which its indentation shows to be one too many, the likeliest first.
    pub(super) fn extra_closers(&mut self) -> Vec<Edit> {
        let mut edits = Vec::new();
        let mut position = self.outline.end();
        let mut indent = self.outline.placed(position, self.input).indent;
        if position == self.outline.first
            || self.outline.entry(position - 1).line == self.outline.first
        {
            return edits;
        }
        // After a closer too many, each later one closes a block that is indented less than itself.
        while position > self.outline.first && self.spend(1) {
            position -= 1;
            let entry = self.outline.entry(position);
            if let Some(debt) = entry.paid.map(|id| self.outline.debt(id)) {
                match self.outline.closer_at(position, self.input) {
                    Some(start) if entry.indent > debt.indent || self.is_middle(position) => {
                        edits.push(Edit::new(start, position + 1, Vec::new()));
                        if entry.indent > debt.indent {
                            edits.push_all(self.missing_opener(start, debt));
                        }
                        (position, indent) = (start, entry.indent);
                    }
                    _ => position = debt.opener + 1,
                }
            } else if entry.starts_line && entry.indent <= indent && !self.is_middle(position) {
                let is_header = entry.line == self.outline.entry(self.outline.end() - 1).line;
                if !is_header {
                    edits.push_all(self.misspelt_openers(position));
                    break;
                }
            }
        }
        edits.reverse();
        edits
    }

    /// The edit that opens a block for the closer at `position`, if indented lines lead up to it from
    /// a line that it lines up with. It has paid `debt`, whose opener is a model.
    fn missing_opener(&mut self, position: usize, debt: Debt) -> Option<Edit> {
        let indent = self.outline.entry(position).indent;
        let mut body = position;
        while self.outline.entry(body - 1).indent > indent
            && body > debt.opener + 1
            && self.spend(1)
        {
            body = self.outline.entry(body - 1).line.max(debt.opener + 1);
        }
        let header = self.outline.entry(body - 1);
        if body == position || header.indent != indent || header.line <= debt.line {
            return None;
        }
        let model = self.outline.opener_of(position, self.tables(), self.input);
        let kind = self.input.kind_at(model.unwrap_or(debt.opener));
        Some(Edit::new(body, body, vec![kind]))
    }

    /// The edits that mend a keyword on the line that starts at `position`. A misspelt opener may
    /// parse as a name, and leave its closer over.
    fn misspelt_openers(&mut self, position: usize) -> Vec<Edit> {
        let mut edits = Vec::new();
        for at in (position..self.outline.end()).take(HEADER) {
            let is_name = self.tables().literal(self.input.kind_at(at)).is_none();
            if is_name && self.outline.entry(at).line == position {
                for kind in self.tables().token_kinds() {
                    let edit = Edit::new(at, at + 1, vec![kind]);
                    edits.push_all(
                        self.spelling_cost(&edit).filter(|&cost| cost < EVIDENT).and(Some(edit)),
                    );
                }
            }
        }
        edits
    }
}
