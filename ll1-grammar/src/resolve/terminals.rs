//! Collects the terminals: from `token` items and literals, or from a block of the user's own.

use proc_macro2::{Ident, Span};
use syn::LitStr;

use super::resolver::{Meaning, Resolver};
use crate::diagnostic::{Diagnostic, visible};
use crate::limits;
use crate::rust::without_self;
use crate::syntax::{Attributes, PatternForm, RegexItem, SoftItem, spelling};
use crate::types::TypeId;
use crate::util::CollectVec;
use crate::written::{Lexer, Placement, Regex, Terminal, TerminalId};

impl<'a> Resolver<'a> {
    pub(super) fn declare_terminals(&mut self) {
        self.add_terminal(
            "$".to_owned(),
            "end of input".to_owned(),
            Span::call_site(),
            TypeId::UNIT,
        );
        match self.file.items.lexers.split_first() {
            Some((lexer, others)) => {
                self.declare_own_tokens(lexer);
                for other in others {
                    let blocks = match lexer.keyword == other.keyword {
                        true => format!("`{}`", lexer.keyword),
                        false => "`tokens` or `lexer`".to_owned(),
                    };
                    let message = format!("a grammar can have only one {blocks} block");
                    self.error(other.keyword.span(), message);
                }
            }
            None => self.declare_in_place(),
        }
        self.declare_places();
        self.file.items.softs.iter().for_each(|soft| self.declare_soft(soft));
        self.file.items.mistaken.iter().for_each(|item| self.declare_mistaken(item));
    }

    fn declare_in_place(&mut self) {
        self.text_type = self.grammar.types.text();
        let ignore_case = self.file.attributes.ignore_case.is_some();
        self.grammar.lexer = Lexer::InPlace { regexes: Vec::new(), ignore_case };
        for rule in &self.file.items.rules {
            rule.walk(|pattern| match &pattern.kind {
                PatternForm::Literal(literal) if self.literal(literal).is_none() => {
                    self.add_literal(literal, self.text_type);
                }
                _ => {}
            });
        }
        if let Some(item) = self.file.items.regexes.get(limits::TOKENS) {
            self.too_large(
                item.regex.span(),
                format!("it has more than {} tokens", limits::TOKENS),
            );
        }
        let regexes = self.file.items.regexes.iter().map(|item| self.declare_regex(item));
        self.grammar.lexer = Lexer::InPlace { regexes: regexes.collect_vec(), ignore_case };
    }

    fn declare_regex(&mut self, item: &'a RegexItem) -> Regex {
        let ty = if item.is_skip { TypeId::UNIT } else { self.text_type };
        let named = item.name.as_ref().map(|name| self.add_named(name, &item.attributes, ty));
        if let Some(id) = named {
            self.grammar.terminals[id].placement = match item.attributes.raw {
                Some(_) => Placement::Raw,
                None if item.is_skip => Placement::Skip,
                None => Placement::Anywhere,
            };
        }
        Regex {
            terminal: named.filter(|_| !item.is_skip),
            leaf: named.filter(|_| item.is_skip),
            pattern: item.regex.value(),
            span: item.regex.span(),
            not_before: item.not_before.as_ref().map(|regex| (regex.value(), regex.span())),
            extend: item.extend.clone().map(|extend| without_self(extend, &self.file.item.ident)),
            allows_lost_input: item.attributes.allows_lost_input
                || self.file.attributes.allows_lost_input,
        }
    }

    fn declare_soft(&mut self, soft: &SoftItem) {
        let name = &soft.name;
        let target = match self.meaning(name) {
            Some(Meaning::Token(target)) => target,
            _ if self.file.items.rules.iter().any(|rule| rule.name == *name) => {
                return self
                    .error(name.span(), format!("`{name}` is a rule, but `soft` needs a token"));
            }
            _ => return self.undefined(name, &[]),
        };
        for keyword in &soft.keywords {
            let text = format!("{:?}", keyword.value());
            match self.literal(keyword) {
                Some(id) if self.grammar.terminals[id].soft.replace(target).is_some() => {
                    self.error(keyword.span(), format!("`{text}` is already a soft keyword"));
                }
                Some(_) => {}
                None if matches!(self.grammar.lexer, Lexer::Own(_)) => {
                    self.missing_literal(keyword)
                }
                None => {
                    let message = format!("no rule uses the soft keyword `{text}`");
                    self.warn_unused(&soft.attributes, keyword.span(), message);
                }
            }
        }
    }

    pub(super) fn add_literal(&mut self, literal: &LitStr, ty: TypeId) -> TerminalId {
        let text = literal.value();
        if text.is_empty() {
            let error = Diagnostic::error(literal.span(), "a literal token cannot be empty");
            self.diagnostics.push(error.help("write `()` to match nothing"));
        }
        let mark = ll1_runtime::quotation_mark(&text);
        let label = format!("{mark}{}{mark}", visible(&text));
        let id = self.add_terminal(format!("{text:?}"), label, literal.span(), ty);
        self.grammar.terminals[id].literal = Some(text);
        self.literals.insert(self.literal_key(literal), id);
        id
    }

    pub(super) fn add_named(
        &mut self,
        name: &'a Ident,
        attributes: &Attributes,
        ty: TypeId,
    ) -> TerminalId {
        let label = attributes.label.clone().unwrap_or_else(|| spelling(name).to_lowercase());
        let id = self.add_terminal(spelling(name), label, name.span(), ty);
        self.declare(name, Meaning::Token(id));
        id
    }

    /// A terminal in place of something that is in error.
    pub(super) fn add_unknown(&mut self, name: String) -> TerminalId {
        let id = self.add_terminal(name.clone(), name, self.grammar.name.span(), TypeId::UNIT);
        self.unknown.push(id);
        id
    }

    pub(super) fn add_terminal(
        &mut self,
        name: String,
        label: String,
        span: Span,
        ty: TypeId,
    ) -> TerminalId {
        if self.grammar.terminals.len() > limits::TOKENS {
            self.too_large(span, format!("it has more than {} tokens", limits::TOKENS));
        }
        let terminal = Terminal {
            name,
            label,
            literal: None,
            ty,
            soft: None,
            placement: Placement::Anywhere,
            span,
            variant: None,
        };
        self.grammar.terminals.push(terminal)
    }
}
