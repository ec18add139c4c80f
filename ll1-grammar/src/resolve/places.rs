//! Resolves the items for tokens that depend on the place: `contextual`, `layout` and `scanner`.

use ll1_runtime::tables::Placement;
use proc_macro2::Span;

use super::resolver::{Meaning, Resolver};
use crate::diagnostic::Diagnostic;
use crate::rust::without_self;
use crate::syntax::{Attributes, LayoutItem, ScannerItem, TokenName};
use crate::types::TypeId;
use crate::util::CollectVec;
use crate::written::{Layout, Lexer, Scanner, TerminalId};

impl<'a> Resolver<'a> {
    pub(super) fn declare_places(&mut self) {
        let items = &self.file.items;
        self.grammar.scanner = items.scanners.first().map(|item| self.declare_scanner(item));
        self.grammar.layout = items.layouts.first().map(|item| self.declare_layout(item));
        let scanners = items.scanners.iter().map(|item| &item.keyword).enumerate();
        for (index, keyword) in
            scanners.chain(items.layouts.iter().map(|it| &it.keyword).enumerate())
        {
            if index > 0 {
                self.error(keyword.span(), format!("a grammar can have only one `{keyword}` item"));
            }
            self.is_in_place(keyword.span(), &keyword.to_string());
        }
        for token in &items.contextual {
            if !self.is_in_place(token.span(), "contextual") {
                break;
            }
            let Some(id) = self.lexed_token(token, "be contextual") else { continue };
            let placement = &mut self.grammar.terminals[id].placement;
            if *placement == Placement::Anywhere {
                *placement = Placement::Contextual;
            }
        }
    }

    fn declare_scanner(&mut self, item: &'a ScannerItem) -> Scanner {
        let declare = |(attributes, name): &'a _| self.add_named(name, attributes, self.text_type);
        let tokens = item.tokens.iter().map(declare).collect_vec();
        let fault =
            "the scanner finds one empty token after another here, and the rules take them all";
        let span = item.keyword.span();
        let endless =
            self.add_terminal("endless scan".to_owned(), fault.to_owned(), span, TypeId::UNIT);
        Scanner { ty: without_self(item.ty.clone(), &self.file.item.ident), tokens, endless }
    }

    fn declare_layout(&mut self, item: &'a LayoutItem) -> Layout {
        let labels = ["end of line", "an indented line", "end of the indented block"];
        let [newline, indent, dedent] = [0, 1, 2].map(|index| {
            let label = Some(labels[index].to_owned());
            let attributes = Attributes { label, ..Attributes::default() };
            self.add_named(&item.names[index], &attributes, TypeId::UNIT)
        });
        let fault = "this indent neither extends nor equals that of an enclosing block".to_owned();
        let misfit =
            self.add_terminal("misfit indent".to_owned(), fault, item.keyword.span(), TypeId::UNIT);
        self.grammar.layout =
            Some(Layout { newline, indent, dedent, misfit, brackets: Vec::new() });
        let mut brackets = Vec::new();
        let mut seen = Vec::new();
        for (opener, closer) in &item.brackets {
            let pair =
                [opener, closer].map(|token| (token, self.lexed_token(token, "be a bracket")));
            let [(_, Some(opener)), (token, Some(closer))] = pair else { continue };
            seen.push((opener, closer));
            if seen.iter().any(|&(first, last)| first == closer || last == opener) {
                self.error(token.span(), "a token cannot both open and close brackets");
            }
            brackets.push((opener, closer));
        }
        Layout { newline, indent, dedent, misfit, brackets }
    }

    /// The terminal of a literal or a `token` item. Anything else is reported as unable to do `what`.
    fn lexed_token(&mut self, token: &TokenName, what: &str) -> Option<TerminalId> {
        let name = match token {
            TokenName::Name(name) => name,
            TokenName::Literal(literal) => {
                let id = self.literal(literal);
                if id.is_none() && self.file.items.rules.iter().all(|rule| !rule.is_broken) {
                    let message = format!("no rule uses the literal `{:?}`", literal.value());
                    self.warn_unused(&Attributes::default(), literal.span(), message);
                }
                return id;
            }
        };
        let is_lexed = |id: TerminalId| match &self.grammar.lexer {
            Lexer::InPlace { regexes, .. } => regexes.iter().any(|it| it.terminal == Some(id)),
            _ => true,
        };
        match self.meaning(name) {
            Some(Meaning::Token(id)) if is_lexed(id) => return Some(id),
            None if self.file.items.rules.iter().all(|rule| rule.name != *name) => {
                self.undefined(name, &[]);
            }
            _ => self.error(
                name.span(),
                format!("`{name}` cannot {what}: only a literal or a `token` can"),
            ),
        }
        None
    }

    /// Reports the item `keyword` unless the tokens are declared in place.
    fn is_in_place(&mut self, span: Span, keyword: &str) -> bool {
        let is_in_place = matches!(self.grammar.lexer, Lexer::InPlace { .. });
        if !is_in_place {
            let message = format!("`{keyword}` cannot be used with tokens from your own enum");
            let help = "declare the tokens in the grammar, as in `token NUMBER = r\"[0-9]+\";`";
            self.diagnostics.push(Diagnostic::error(span, message).help(help));
        }
        is_in_place
    }
}
