//! Tokens → syntax tree.
//!
//! After this pass every attribute stands where it may, and patterns nest no deeper than the limit.
//! An item that cannot be read gives one error and does not affect the others.

mod arms;
mod attributes;
mod items;
mod split;

use proc_macro2::{Ident, TokenStream};
use syn::LitStr;

pub use attributes::Attributes;

use crate::diagnostic::{Diagnostic, Place};
use crate::util::IndexVec;
use crate::written::{Origin, OriginId, Repetition};

/// Reads the inside of a `grammar!` call. There is no result only if the struct cannot be read.
pub fn read(tokens: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Option<File> {
    Reader { origins: IndexVec::default(), diagnostics }.file(tokens)
}

struct Reader<'a> {
    origins: IndexVec<OriginId, Origin>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

pub struct File {
    /// The struct, without the attributes that are ll1's.
    pub item: syn::ItemStruct,
    pub attributes: Attributes,
    pub items: Items,
    pub origins: IndexVec<OriginId, Origin>,
}

#[derive(Default)]
pub struct Items {
    /// `token` and `skip` items, in their order.
    pub regexes: Vec<Regex>,
    pub lexers: Vec<Lexer>,
    pub softs: Vec<Soft>,
    pub rules: Vec<Rule>,
    /// The words in the items that could not be read. Any of them may have been meant as a name.
    pub unread: Vec<String>,
}

pub struct Regex {
    pub attributes: Attributes,
    /// `None` for `skip`.
    pub name: Option<Ident>,
    pub regex: LitStr,
    pub extend: Option<TokenStream>,
}

pub struct Lexer {
    pub attributes: Attributes,
    pub keyword: Ident,
    pub ty: TokenStream,
    pub entries: Vec<LexerEntry>,
    pub is_broken: bool,
}

pub struct LexerEntry {
    pub attributes: Attributes,
    pub key: Key,
    pub variant: TokenStream,
    pub payload: Option<TokenStream>,
}

/// How rules refer to a token.
pub enum Key {
    Literal(LitStr),
    Name(Ident),
}

pub struct Soft {
    pub attributes: Attributes,
    pub keywords: Vec<LitStr>,
    pub name: Ident,
}

pub struct Rule {
    pub attributes: Attributes,
    pub visibility: TokenStream,
    pub name: Ident,
    pub origin: OriginId,
    pub parameters: Vec<Ident>,
    pub ty: Option<TokenStream>,
    pub arms: Vec<Arm>,
    /// Whether some of its arms could not be read.
    pub is_broken: bool,
}

pub struct Arm {
    pub attributes: Attributes,
    pub origin: OriginId,
    pub span_binding: Option<TokenStream>,
    /// Each is a [`PatternKind::Sequence`]. The `#[recover]` arm has none.
    pub alternatives: Vec<Pattern>,
    pub action: Option<TokenStream>,
}

pub struct Pattern {
    pub kind: PatternKind,
    pub origin: OriginId,
    pub binding: Option<TokenStream>,
    pub greedy: Option<Place>,
}

pub enum PatternKind {
    Literal(LitStr),
    Name(Ident),
    /// `name<arguments>`.
    Apply(Ident, Vec<Pattern>),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Repetition, Box<Pattern>),
}

impl Pattern {
    pub fn children(&self) -> &[Self] {
        match &self.kind {
            PatternKind::Literal(_) | PatternKind::Name(_) => &[],
            PatternKind::Apply(_, children)
            | PatternKind::Sequence(children)
            | PatternKind::Choice(children) => children,
            PatternKind::Repeat(_, item) => std::slice::from_ref(item),
        }
    }

    /// Calls `visit` on this pattern and all inside it, in the order of the text.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }
}

impl Rule {
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Pattern)) {
        self.arms.iter().flat_map(|arm| &arm.alternatives).for_each(|side| side.walk(&mut visit));
    }

    pub fn parameter(&self, name: &Ident) -> Option<usize> {
        self.parameters.iter().position(|parameter| spelling(parameter) == spelling(name))
    }
}

/// A name without its `r#`.
pub fn spelling(name: &Ident) -> String {
    let name = name.to_string();
    name.strip_prefix("r#").map(str::to_owned).unwrap_or(name)
}
