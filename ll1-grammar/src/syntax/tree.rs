//! The syntax tree of a grammar. Its names are still only words, and its Rust is tokens.

use proc_macro2::{Ident, Span, TokenStream};
use syn::LitStr;

use super::attributes::Attributes;
use crate::diagnostic::Place;
use crate::rust::TokenPattern;
use crate::util::IndexVec;
use crate::written::{Origin, OriginId, Repetition};

/// All that stands inside one `grammar!` call.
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
    pub regexes: Vec<RegexItem>,
    pub lexers: Vec<LexerItem>,
    pub softs: Vec<SoftItem>,
    pub mistaken: Vec<MistakenItem>,
    /// The tokens of all `contextual` items.
    pub contextual: Vec<TokenName>,
    pub layouts: Vec<LayoutItem>,
    pub scanners: Vec<ScannerItem>,
    pub rules: Vec<RuleItem>,
    /// The words in the items that could not be read. Any of them may have been meant as a name.
    pub unread: Vec<String>,
}

/// `token NAME = "regex";` or `skip "regex";`.
pub struct RegexItem {
    pub attributes: Attributes,
    pub is_skip: bool,
    /// A `skip` needs none.
    pub name: Option<Ident>,
    pub regex: LitStr,
    pub not_before: Option<LitStr>,
    pub extend: Option<TokenStream>,
}

/// `layout NEWLINE INDENT DEDENT outside "(" ")";`.
pub struct LayoutItem {
    pub keyword: Ident,
    pub names: [Ident; 3],
    pub brackets: Vec<(TokenName, TokenName)>,
}

/// `scanner Type { NAME, NAME }`.
pub struct ScannerItem {
    pub keyword: Ident,
    pub ty: TokenStream,
    pub tokens: Vec<(Attributes, Ident)>,
}

/// `lexer Type { entries }` or `tokens Type { entries }`.
pub struct LexerItem {
    pub attributes: Attributes,
    pub keyword: Ident,
    pub ty: TokenStream,
    pub entries: Vec<LexerEntry>,
    /// Whether some of its entries could not be read.
    pub is_broken: bool,
}

/// `"+" = Token::Plus` or `NUMBER = Token::Number(payload)`.
pub struct LexerEntry {
    pub attributes: Attributes,
    pub key: TokenName,
    pub pattern: TokenPattern,
}

/// How rules refer to a token.
pub enum TokenName {
    Literal(LitStr),
    Name(Ident),
}

/// `soft "keyword" = NAME;`.
pub struct SoftItem {
    pub attributes: Attributes,
    pub keywords: Vec<LitStr>,
    pub name: Ident,
}

/// `mistaken "!=" "<>" for "~=";`.
pub struct MistakenItem {
    pub spellings: Vec<LitStr>,
    pub right: LitStr,
}

/// `rule name<parameters> -> Type { arms }`.
pub struct RuleItem {
    pub attributes: Attributes,
    pub visibility: TokenStream,
    pub name: Ident,
    pub origin: OriginId,
    pub parameters: Vec<Ident>,
    pub ty: Option<TokenStream>,
    pub arms: Vec<ArmSyntax>,
    /// Whether some of its arms could not be read.
    pub is_broken: bool,
}

/// `span @ alternative | alternative => action`.
pub struct ArmSyntax {
    pub attributes: Attributes,
    pub origin: OriginId,
    pub span_binding: Option<TokenStream>,
    /// Each is a [`PatternForm::Sequence`]. The `#[recover]` arm has none.
    pub alternatives: Vec<PatternSyntax>,
    pub action: Option<TokenStream>,
}

pub struct PatternSyntax {
    pub kind: PatternForm,
    pub origin: OriginId,
    pub binding: Option<TokenStream>,
    pub greedy: Option<Place>,
}

pub enum PatternForm {
    Literal(LitStr),
    Name(Ident),
    /// `name<arguments>`.
    Apply(Ident, Vec<PatternSyntax>),
    Sequence(Vec<PatternSyntax>),
    Choice(Vec<PatternSyntax>),
    Repeat(Repetition, Box<PatternSyntax>),
}

impl PatternSyntax {
    pub fn children(&self) -> &[Self] {
        match &self.kind {
            PatternForm::Literal(_) | PatternForm::Name(_) => &[],
            PatternForm::Apply(_, children)
            | PatternForm::Sequence(children)
            | PatternForm::Choice(children) => children,
            PatternForm::Repeat(_, item) => std::slice::from_ref(item),
        }
    }

    /// Calls `visit` on this pattern and all inside it, in the order of the text.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }
}

impl TokenName {
    pub fn span(&self) -> Span {
        match self {
            Self::Literal(literal) => literal.span(),
            Self::Name(name) => name.span(),
        }
    }
}

impl RuleItem {
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a PatternSyntax)) {
        self.arms.iter().flat_map(|arm| &arm.alternatives).for_each(|side| side.walk(&mut visit));
    }

    /// The position of the parameter that is called `name`.
    pub fn parameter(&self, name: &Ident) -> Option<usize> {
        self.parameters.iter().position(|parameter| spelling(parameter) == spelling(name))
    }
}

/// A name without its `r#`.
pub fn spelling(name: &Ident) -> String {
    let name = name.to_string();
    name.strip_prefix("r#").map(str::to_owned).unwrap_or(name)
}
