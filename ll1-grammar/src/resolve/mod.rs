//! Syntax tree → the [written grammar](crate::written).
//!
//! After this pass every name means a rule or a terminal, parameterised rules have been copied for
//! their arguments, and every pattern has a type. Whatever was in error has been replaced by a
//! terminal of its own, which clashes with nothing, so the analysis can still look at the rest.

mod bindings;
mod endless;
mod header;
mod names;
mod patterns;
mod rules;
mod terminals;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub use header::{Header, Start};

use crate::diagnostic::{Diagnostic, Place};
use crate::syntax::{self, File};
use crate::types::{TypeId, Types};
use crate::util::{HashMap, IndexVec};
use crate::written::{
    Attribute, AttributeId, Grammar, Lexer, OriginId, Pattern, RuleId, TerminalId,
};
use crate::{limits, rust};

/// The last part of the result says whether the grammar is within the limits, and so complete.
pub fn resolve(file: &File, diagnostics: &mut Vec<Diagnostic>) -> (Header, Grammar, bool) {
    let ll1 = file.attributes.crate_path.clone().unwrap_or_else(|| quote!(::ll1));
    let grammar = Grammar {
        name: file.item.ident.clone(),
        doc: file.attributes.doc_text(),
        rules: IndexVec::default(),
        terminals: IndexVec::default(),
        lexer: Lexer::Own(TokenStream::new()),
        actions: IndexVec::default(),
        types: Types::new(quote!(#ll1::__private)),
        attributes: IndexVec::default(),
        origins: file.origins.clone(),
        max_depth: file.attributes.max_depth.unwrap_or(limits::DEFAULT_MAX_DEPTH),
    };
    let mut resolver = Resolver {
        file,
        ll1,
        grammar,
        diagnostics,
        names: HashMap::default(),
        literals: HashMap::default(),
        text_type: TypeId::UNIT,
        unknown: Vec::new(),
        endless: Vec::new(),
        instances: Vec::new(),
        instance_ids: HashMap::default(),
        attribute_ids: HashMap::default(),
        items: 0,
        is_too_large: false,
    };
    resolver.declare_terminals();
    resolver.declare_rules();
    resolver.check_names();
    resolver.check_bindings();
    resolver.find_endless_expansions();
    resolver.resolve_rules();
    (resolver.header(), resolver.grammar, !resolver.is_too_large)
}

struct Resolver<'a> {
    file: &'a File,
    /// The path of the `ll1` crate.
    ll1: TokenStream,
    grammar: Grammar,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// Rules and named tokens, each with its name where it is declared.
    names: HashMap<String, (Meaning, &'a Ident)>,
    literals: HashMap<String, TerminalId>,
    /// The type of a piece of the source.
    text_type: TypeId,
    /// The terminals that stand in for errors.
    unknown: Vec<TerminalId>,
    /// The uses of parameterised rules that would expand without end.
    endless: Vec<OriginId>,
    /// For each rule of the grammar: its declaration and its arguments.
    instances: Vec<(&'a syntax::Rule, Vec<Pattern>)>,
    instance_ids: HashMap<(Declaration, String), RuleId>,
    attribute_ids: HashMap<(OriginId, &'static str), AttributeId>,
    /// Pattern items made so far.
    items: usize,
    is_too_large: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Token(TerminalId),
    Rule(Declaration),
}

crate::util::indices! {
    /// A `rule` item.
    Declaration;
}

impl<'a> Resolver<'a> {
    fn meaning(&self, name: &Ident) -> Option<Meaning> {
        self.names.get(&syntax::spelling(name)).map(|entry| entry.0)
    }

    fn declaration(&self, id: Declaration) -> &'a syntax::Rule {
        &self.file.items.rules[id.0 as usize]
    }

    /// Gives `name` its meaning, unless it has one.
    fn declare(&mut self, name: &'a Ident, meaning: Meaning) {
        let (earlier, first) = *self.names.entry(syntax::spelling(name)).or_insert((meaning, name));
        if earlier != meaning {
            let what = if matches!(earlier, Meaning::Token(_)) { "token" } else { "rule" };
            let line = Place::from(first.span()).line();
            let error = Diagnostic::error(name.span(), format!("`{name}` is defined twice"))
                .label(first.span(), "first defined here")
                .note(format!("it is already the name of the {what} on line {line}"));
            self.diagnostics.push(error);
        }
    }

    /// The attribute `name` of the item at `origin`. All copies of the item share it.
    fn attribute(
        &mut self,
        origin: OriginId,
        name: &'static str,
        place: Place,
        allowed: bool,
    ) -> AttributeId {
        let may_be_unused = allowed || self.file.attributes.allows_unused;
        let attributes = &mut self.grammar.attributes;
        let new = || attributes.push(Attribute { name, place, may_be_unused });
        *self.attribute_ids.entry((origin, name)).or_insert_with(new)
    }

    /// `ty` with `'src` for each lifetime that is left out, or that is reported as undeclared.
    fn with_lifetimes(&mut self, ty: &TokenStream) -> TokenStream {
        let mut undeclared = Vec::new();
        let named = rust::name_lifetimes(ty, &self.file.item.generics, &mut undeclared);
        for lifetime in undeclared {
            let place = Place { first: lifetime.apostrophe, last: lifetime.ident.span() };
            let message = format!("the lifetime `{lifetime}` is not declared");
            let help = "the input's lifetime is `'src`; declare any other on the struct";
            self.diagnostics.push(Diagnostic::error(place, message).help(help));
        }
        named
    }

    fn error(&mut self, place: impl Into<Place>, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(place, message));
    }

    fn too_large(&mut self, place: impl Into<Place>, excess: String) {
        if !std::mem::replace(&mut self.is_too_large, true) {
            self.diagnostics.push(Diagnostic::too_large(place, excess));
        }
    }

    fn warn_unused(
        &mut self,
        attributes: &syntax::Attributes,
        place: impl Into<Place>,
        message: String,
    ) {
        if !attributes.allows_unused && !self.file.attributes.allows_unused {
            self.diagnostics.push(Diagnostic::warning(place, message));
        }
    }
}
