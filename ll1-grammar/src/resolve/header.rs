//! What the expansion needs besides the grammar: the struct, and the names of its methods.

use proc_macro2::{Ident, Span, TokenStream};

use super::resolver::Resolver;
use crate::diagnostic::Diagnostic;
use crate::syntax::{PatternForm, RuleItem, spelling};
use crate::types::TypeId;
use crate::util::{CollectVec, HashMap, PushAll, SortedMap};
use crate::written::{Lexer, RuleId};

pub struct Header {
    pub item: syn::ItemStruct,
    /// The struct's lint attributes, which cover the actions too.
    pub lints: Vec<TokenStream>,
    /// The path of the `ll1` crate.
    pub ll1: TokenStream,
    /// That of `#[error_type]`.
    pub error_type: Option<TypeId>,
    pub starts: Vec<Start>,
    /// Each rule and named token: its name where it is declared, and wherever it is used.
    pub references: Vec<(Ident, Vec<Ident>)>,
}

/// A `pub rule`.
pub struct Start {
    pub rule: RuleId,
    pub is_partial: bool,
    pub visibility: TokenStream,
    pub docs: Vec<TokenStream>,
    name: String,
    span: Span,
}

impl Start {
    /// The name of a method, such as `parse_expr_tokens`.
    pub fn method(&self, verb: &str, suffix: &str) -> Ident {
        Ident::new(&format!("{verb}_{}{suffix}", self.name), self.span)
    }

    /// The name of the constant, such as `EXPR`.
    pub fn constant(&self) -> Ident {
        // Some letters have a capital that no Rust name may hold.
        let mut name = syn::parse_str::<Ident>(&self.name.to_uppercase());
        name.iter_mut().for_each(|name| name.set_span(self.span));
        name.unwrap_or_else(|_| Ident::new(&self.name.to_ascii_uppercase(), self.span))
    }
}

impl Resolver<'_> {
    pub(super) fn header(&mut self) -> Header {
        let error_type = self.file.attributes.error_type.as_ref().map(|ty| self.with_lifetimes(ty));
        Header {
            item: self.file.item.clone(),
            lints: self.file.attributes.lints.clone(),
            ll1: self.ll1.clone(),
            error_type: error_type.map(|ty| self.grammar.types.written(ty)),
            starts: self.starts(),
            references: self.references(),
        }
    }

    fn starts(&mut self) -> Vec<Start> {
        let items = &self.file.items;
        let public: Vec<&RuleItem> =
            items.rules.iter().filter(|rule| !rule.visibility.is_empty()).collect_vec();
        if public.is_empty() && !items.unread.iter().any(|word| word == "pub") {
            let help = match items.rules.iter().find(|rule| rule.parameters.is_empty()) {
                Some(rule) => format!(
                    "write `pub rule {}` to get the method `parse_{}`",
                    rule.name,
                    spelling(&rule.name)
                ),
                None => "add one, such as `pub rule greeting { \"hello\" }`".to_owned(),
            };
            let error =
                Diagnostic::error(self.grammar.name.span(), "the grammar has no start rule");
            self.diagnostics.push(error.help(help));
        }
        for rule in public.iter().filter(|rule| !rule.parameters.is_empty()) {
            let error = Diagnostic::error(rule.name.span(), "a start rule cannot have parameters");
            self.diagnostics
                .push(error.help(format!("add a `pub rule` that uses `{}<..>`", rule.name)));
        }
        for rule in items.rules.iter().filter(|rule| rule.visibility.is_empty()) {
            let Some(place) = rule.attributes.partial else { continue };
            let error = Diagnostic::error(place, "`#[partial]` belongs on a `pub rule`");
            self.diagnostics.push(error.help(format!(
                "it lets `parse_*` stop before the end of the input. Write `pub rule {}`, or remove \
                 it: a rule inside another always leaves the rest to that one",
                rule.name
            )));
        }

        let mut starts = Vec::new();
        let mut taken = HashMap::default();
        for rule in self.grammar.starts().collect_vec() {
            let declaration = self.instances[rule.0 as usize].0;
            let name = spelling(&declaration.name);
            let span = declaration.name.span();
            let visibility = declaration.visibility.clone();
            let docs = declaration.attributes.docs.clone();
            let is_partial = declaration.attributes.partial.is_some();
            let start = Start { rule, is_partial, visibility, docs, name, span };
            let mut names = vec![start.method("parse", ""), start.constant()];
            names.push_all(
                matches!(self.grammar.lexer, Lexer::Own(_))
                    .then(|| start.method("parse", "_tokens")),
            );
            match names
                .iter()
                .find_map(|name| Some((name, taken.insert(name.to_string(), &declaration.name)?)))
            {
                Some((name, other)) => {
                    let message = format!(
                        "the start rules `{other}` and `{}` would both define `{name}`",
                        declaration.name
                    );
                    self.diagnostics
                        .push(Diagnostic::error(span, message).help("rename one of them"));
                }
                None => starts.push(start),
            }
        }
        starts
    }

    fn references(&self) -> Vec<(Ident, Vec<Ident>)> {
        let mut references = SortedMap::default();
        for rule in &self.file.items.rules {
            rule.walk(|pattern| {
                let name = match &pattern.kind {
                    PatternForm::Name(name) if rule.parameter(name).is_none() => name,
                    PatternForm::Apply(name, _) if self.built_in(name).is_none() => name,
                    _ => return,
                };
                if let Some(&(_, declared)) = self.names.get(&spelling(name)) {
                    references
                        .get_or(spelling(name), || (declared.clone(), Vec::new()))
                        .1
                        .push(name.clone());
                }
            });
        }
        references.into_entries().into_iter().map(|(_, reference)| reference).collect_vec()
    }
}
