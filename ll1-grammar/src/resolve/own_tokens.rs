//! Collects the terminals of a `lexer` or `tokens` block.

use quote::{ToTokens, quote};
use syn::Path;

use super::resolver::Resolver;
use crate::diagnostic::{Diagnostic, Place};
use crate::rust::tokens::mentions;
use crate::rust::{Shape, TokenPattern};
use crate::syntax::{LexerEntry, LexerItem, PatternForm, PatternSyntax, TokenName};
use crate::types::TypeId;
use crate::written::{Lexer, OwnTokens, TerminalId};

impl<'a> Resolver<'a> {
    pub(super) fn declare_own_tokens(&mut self, block: &'a LexerItem) {
        let ll1 = self.ll1.clone();
        let ty = self.with_lifetimes(&block.ty);
        let is_logos = block.keyword == "lexer";
        let source = quote!(&'src <#ty as #ll1::__private::logos::Logos<'src>>::Source);
        let types = &mut self.grammar.types;
        self.text_type = if is_logos { types.written(source) } else { types.text() };
        self.grammar.lexer = Lexer::Own(OwnTokens { ty, is_logos });
        block.entries.iter().for_each(|entry| self.declare_entry(entry, block));
        self.refuse_items_in_place(block);
    }

    fn declare_entry(&mut self, entry: &'a LexerEntry, block: &LexerItem) {
        let mut pattern = entry.pattern.clone();
        pattern.settle(&|path| self.is_payload_type(path, entry, block));
        if pattern.shape.has_uncertain_value() {
            let error =
                Diagnostic::error(entry.key.span(), "a token with a `|` cannot have a value")
                    .help("write `_` for each type, or make a token of each side");
            self.diagnostics.push(error);
        }
        let mut values = Vec::new();
        for ty in pattern.shape.values() {
            let ty = self.with_lifetimes(ty);
            values.push(self.grammar.types.written(ty));
        }
        let ty = self.grammar.types.sequence(values);
        let id = match &entry.key {
            TokenName::Name(name) => {
                self.declare_words_of(name, &pattern, block);
                self.add_named(name, &entry.attributes, ty)
            }
            TokenName::Literal(literal) if self.literal(literal).is_some() => {
                let message = format!("`{:?}` is defined twice", literal.value());
                return self.error(literal.span(), message);
            }
            TokenName::Literal(literal) => self.add_literal(literal, ty),
        };
        self.check_not_hidden(id, &pattern, entry, block);
        let terminal = &mut self.grammar.terminals[id];
        terminal.label = entry.attributes.label.clone().unwrap_or(terminal.label.clone());
        terminal.variant = Some(pattern);
    }

    /// Whether the grammar shows that a path such as `Ast::Op`, in `entry`, is a type and no variant.
    fn is_payload_type(&self, path: &Path, entry: &LexerEntry, block: &LexerItem) -> bool {
        let generics = &self.file.item.generics;
        let owner = &path.segments[0].ident;
        if owner == "Self" || generics.type_params().any(|parameter| parameter.ident == *owner) {
            return true;
        }
        // A module may have a capital letter too. Then the token is all of its variant, and the
        // rules have a use for its value.
        let Shape::Variant(own) = &entry.pattern.shape else { return false };
        let is_use = |pattern: &PatternSyntax| match (&pattern.kind, &entry.key) {
            (PatternForm::Name(used), TokenName::Name(name)) => used == name,
            (PatternForm::Literal(used), TokenName::Literal(key)) => used.value() == key.value(),
            _ => false,
        };
        let is_same_variant = |other: &&LexerEntry| matches!(&other.pattern.shape, Shape::Variant(it) if it.path.text == own.path.text);
        let is_sole_field = matches!(own.fields[..], [(_, Shape::Value(_))]);
        if !is_sole_field || block.entries.iter().filter(is_same_variant).count() > 1 {
            return false;
        }
        let words = |tokens: &dyn ToTokens| tokens.to_token_stream().to_string().replace(' ', "");
        let mut is_wanted = false;
        for rule in &self.file.items.rules {
            let has_type =
                |ty| mentions(ty, &owner.to_string()) && words(ty).contains(&words(path));
            is_wanted |= rule.ty.as_ref().is_some_and(has_type);
            rule.walk(|pattern| {
                is_wanted |= pattern.binding.is_some() && is_use(pattern);
            });
        }
        is_wanted
    }

    /// Gives each soft keyword of `name` that the block lacks the tokens of `name` with its text.
    /// They come before `name`, which would hide them.
    fn declare_words_of(&mut self, name: &syn::Ident, pattern: &TokenPattern, block: &LexerItem) {
        let softs = self.file.items.softs.iter().filter(|soft| soft.name == *name);
        for keyword in softs.flat_map(|soft| &soft.keywords) {
            let text = keyword.value();
            let is_entry =
                |it: &LexerEntry| matches!(&it.key, TokenName::Literal(key) if key.value() == text);
            if self.literal(keyword).is_none()
                && !block.entries.iter().any(is_entry)
                && let Some(pattern) = pattern.with_text(keyword)
            {
                let id = self.add_literal(keyword, TypeId::UNIT);
                self.grammar.terminals[id].variant = Some(pattern);
            }
        }
    }

    /// Reports `entry`, which declares `id`, if an earlier one takes all that `pattern` matches.
    fn check_not_hidden(
        &mut self,
        id: TerminalId,
        pattern: &TokenPattern,
        entry: &LexerEntry,
        block: &LexerItem,
    ) {
        let terminals = &self.grammar.terminals;
        let mut earlier = terminals.iter().filter(|_| !self.is_too_large);
        let Some((hider, cover)) = earlier.find_map(|terminal| {
            Some((terminal, terminal.variant.as_ref().filter(|it| it.covers(pattern))?))
        }) else {
            return;
        };
        if let (Some(variant), Some(_)) = (pattern.whole_variant(), cover.whole_variant()) {
            let message = format!("`{}` already stands for `{}`", variant.text, hider.name);
            self.error(Place::of(&variant.tokens), message);
        } else if !block.attributes.allows_unused {
            let name = &terminals[id].name;
            let cure = match pattern.covers(cover) {
                true => "remove one of them".to_owned(),
                false => format!("put `{name}` first"),
            };
            let message = format!(
                "`{name}` never matches, since `{}` comes before it and takes the same tokens: {cure}",
                hider.name
            );
            self.warn_unused(&entry.attributes, entry.key.span(), message);
        }
    }

    fn refuse_items_in_place(&mut self, block: &LexerItem) {
        let block = &block.keyword;
        let (advice, case_help) = match block == "lexer" {
            true => (
                "with a `lexer` block, your logos enum defines the tokens and what is skipped",
                "write `ignore(case)` in the `#[token]`s of your enum",
            ),
            false => (
                "with a `tokens` block, your own lexer defines the tokens and what is skipped",
                "let your own lexer ignore the case",
            ),
        };
        for item in &self.file.items.regexes {
            let keyword = if item.is_skip { "skip" } else { "token" };
            let message = format!("`{keyword}` cannot be used together with a `{block}` block");
            self.diagnostics.push(Diagnostic::error(item.regex.span(), message).note(advice));
            if let Some(name) = &item.name {
                let id = self.add_named(name, &item.attributes, TypeId::UNIT);
                self.unknown.push(id);
            }
        }
        if let Some(place) = self.file.attributes.ignore_case {
            let message =
                format!("`#[ignore_case]` cannot be used together with a `{block}` block");
            self.diagnostics.push(Diagnostic::error(place, message).help(case_help));
        }
    }
}
