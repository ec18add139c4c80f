//! Checks the `mistaken` items. They add no token, so they cannot change what is valid.

use syn::LitStr;

use super::resolver::Resolver;
use crate::diagnostic::Diagnostic;
use crate::syntax::MistakenItem;
use crate::written::{Lexer, TerminalId};

impl Resolver<'_> {
    pub(super) fn declare_mistaken(&mut self, item: &MistakenItem) {
        let right = format!("{:?}", item.right.value());
        match self.literal(&item.right) {
            Some(id) => item.spellings.iter().for_each(|spelling| self.add_mistaken(spelling, id)),
            None if matches!(self.grammar.lexer, Lexer::Own(_)) => {
                self.missing_literal(&item.right)
            }
            // The rule that uses it may be one that could not be read.
            None if !self.file.items.unread.is_empty() => {}
            None if self.file.items.rules.iter().any(|rule| rule.is_broken) => {}
            None => {
                let error = Diagnostic::error(item.right.span(), format!("no rule uses `{right}`"));
                let help = "the wrong spellings come first, and after `for` the token that the \
                            rules use, as in `mistaken \"!=\" for \"~=\";`";
                self.diagnostics.push(error.help(help));
            }
        }
    }

    fn add_mistaken(&mut self, spelling: &LitStr, right: TerminalId) {
        let text = spelling.value();
        let earlier = self.grammar.mistaken.iter().find(|(earlier, _)| *earlier == text);
        let message = if text.is_empty() {
            "a mistaken spelling cannot be empty".to_owned()
        } else if text.trim() != text {
            "a mistaken spelling cannot start or end with a blank".to_owned()
        } else if self.literal(spelling) == Some(right) {
            format!("`{text:?}` cannot be a mistake for itself")
        } else if earlier.is_some_and(|&(_, earlier)| earlier == right) {
            format!("`{text:?}` is already listed as a mistake for this token")
        } else {
            return self.grammar.mistaken.push((text, right));
        };
        self.error(spelling.span(), message);
    }
}
