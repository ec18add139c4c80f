//! The state of the pass, and the questions and reports that all its steps share.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::LitStr;

use super::built_in::BuiltIn;
use crate::diagnostic::{Diagnostic, Place};
use crate::syntax::{Attributes, File, RuleItem, spelling};
use crate::types::{TypeId, Types};
use crate::util::{HashMap, IndexVec, SortedSet, indices};
use crate::written::{
    Attribute, AttributeId, Grammar, Lexer, Operator, OriginId, Pattern, RuleId, TerminalId,
};
use crate::{limits, rust};

pub struct Resolver<'a> {
    pub file: &'a File,
    /// The path of the `ll1` crate.
    pub ll1: TokenStream,
    pub grammar: Grammar,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    /// Rules and named tokens, each with its name where it is declared.
    pub names: HashMap<String, (Meaning, &'a Ident)>,
    pub literals: HashMap<String, TerminalId>,
    /// The type of a piece of the source.
    pub text_type: TypeId,
    /// The terminals that stand in for errors.
    pub unknown: Vec<TerminalId>,
    /// The uses of parameterised rules that would expand without end.
    pub endless: Vec<OriginId>,
    /// For each rule of the grammar: its declaration and its arguments.
    pub instances: Vec<(&'a RuleItem, Vec<Pattern>)>,
    /// The rule for each declaration and each fingerprint of its arguments.
    pub instance_ids: HashMap<(DeclarationId, String), RuleId>,
    pub attribute_ids: HashMap<(OriginId, &'static str), AttributeId>,
    /// The arms whose shapes have yet to be checked.
    pub operator_arms: Vec<OperatorArm>,
    /// Each rule and level with a `tighter<..>`.
    pub tighter_levels: SortedSet<(RuleId, u32)>,
    /// Pattern items made so far.
    pub items: usize,
    pub is_too_large: bool,
}

/// What a name stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Token(TerminalId),
    Rule(DeclarationId),
}

indices! {
    /// A `rule` item.
    DeclarationId;
}

/// The rule that is being resolved.
pub struct Scope<'a> {
    pub rule: RuleId,
    pub declaration: &'a RuleItem,
    pub arguments: Vec<Pattern>,
    /// That of the arm that is being resolved, if it is an operator.
    pub level: Option<u32>,
}

/// An arm with a precedence attribute.
#[derive(Clone, Copy)]
pub struct OperatorArm {
    pub rule: RuleId,
    /// Among the arms of the rule.
    pub index: usize,
    pub operator: Operator,
    /// That of the attribute.
    pub place: Place,
    /// Whether it, its rule or the struct has `#[allow(unused)]`.
    pub is_allowed: bool,
}

impl<'a> Resolver<'a> {
    pub fn new(file: &'a File, diagnostics: &'a mut Vec<Diagnostic>) -> Self {
        let ll1 = file.attributes.crate_path.clone().unwrap_or_else(|| quote!(::ll1));
        let grammar = Grammar {
            name: file.item.ident.clone(),
            doc: file.attributes.doc_text(),
            rules: IndexVec::default(),
            terminals: IndexVec::default(),
            lexer: Lexer::InPlace { regexes: Vec::new(), ignore_case: false },
            layout: None,
            scanner: None,
            mistaken: Vec::new(),
            actions: IndexVec::default(),
            types: Types::new(quote!(#ll1::__private)),
            attributes: IndexVec::default(),
            origins: file.origins.clone(),
            max_depth: file.attributes.max_depth.unwrap_or(limits::DEFAULT_MAX_DEPTH),
        };
        Self {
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
            operator_arms: Vec::new(),
            tighter_levels: SortedSet::default(),
            items: 0,
            is_too_large: false,
        }
    }

    pub fn meaning(&self, name: &Ident) -> Option<Meaning> {
        self.names.get(&spelling(name)).map(|entry| entry.0)
    }

    /// As [`meaning`](Self::meaning), but with `EOF`, unless the grammar has its own.
    pub fn meaning_in_pattern(&self, name: &Ident) -> Option<Meaning> {
        let end = || (spelling(name) == "EOF").then_some(Meaning::Token(TerminalId::END));
        self.meaning(name).or_else(end)
    }

    pub fn declaration(&self, id: DeclarationId) -> &'a RuleItem {
        &self.file.items.rules[id.0 as usize]
    }

    /// Gives `name` its meaning, unless it has one.
    pub fn declare(&mut self, name: &'a Ident, meaning: Meaning) {
        let (earlier, first) = *self.names.entry(spelling(name)).or_insert((meaning, name));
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
    pub fn attribute(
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
    pub fn with_lifetimes(&mut self, ty: &TokenStream) -> TokenStream {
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

    pub fn error(&mut self, place: impl Into<Place>, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(place, message));
    }

    /// Reports the first limit that the grammar passes. Any later ones would only follow from it.
    pub fn too_large(&mut self, place: impl Into<Place>, excess: String) {
        if !std::mem::replace(&mut self.is_too_large, true) {
            self.diagnostics.push(Diagnostic::too_large(place, excess));
        }
    }

    pub fn warn_unused(
        &mut self,
        attributes: &Attributes,
        place: impl Into<Place>,
        message: String,
    ) {
        if !attributes.allows_unused && !self.file.attributes.allows_unused {
            self.diagnostics.push(Diagnostic::warning(place, message));
        }
    }

    pub fn literal(&self, literal: &LitStr) -> Option<TerminalId> {
        self.literals.get(&self.literal_key(literal)).copied()
    }

    /// Two literals are the same token if this is the same for both.
    pub fn literal_key(&self, literal: &LitStr) -> String {
        match self.grammar.lexer {
            Lexer::InPlace { ignore_case: true, .. } => literal.value().to_lowercase(),
            _ => literal.value(),
        }
    }

    /// The built-in that `name<..>` means. A parameterised rule of the user's comes first.
    pub fn built_in(&self, name: &Ident) -> Option<BuiltIn> {
        match self.meaning(name) {
            Some(Meaning::Rule(id)) if !self.declaration(id).parameters.is_empty() => None,
            _ => BuiltIn::named(&spelling(name)),
        }
    }

    pub fn count_alternatives(&mut self, count: usize, origin: OriginId) {
        if count > limits::ALTERNATIVES {
            let excess = format!("a choice has more than {} alternatives", limits::ALTERNATIVES);
            self.too_large(self.file.origins[origin].place, excess);
        }
    }

    /// Counts `count` more items, and says whether there is room for them.
    pub fn count_items(&mut self, count: usize, origin: OriginId) -> bool {
        self.items += count;
        if self.items > limits::ITEMS {
            let excess = format!("its patterns have more than {} items", limits::ITEMS);
            self.too_large(self.file.origins[origin].place, excess);
        }
        !self.is_too_large
    }

    /// `ty`, if it is small enough to be written out.
    pub fn spellable(&mut self, ty: TypeId, origin: OriginId) -> TypeId {
        if self.grammar.types.size(ty) <= limits::TYPE_SIZE {
            return ty;
        }
        let excess = format!("the type of a value has more than {} parts", limits::TYPE_SIZE);
        self.too_large(self.file.origins[origin].place, excess);
        TypeId::UNIT
    }
}
