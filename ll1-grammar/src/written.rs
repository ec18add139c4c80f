//! The grammar as the user wrote it, with every name resolved and every argument filled in.

use proc_macro2::{Ident, Span, TokenStream};

pub use ll1_runtime::tables::{Placement, RuleId};

use crate::diagnostic::Place;
use crate::rust::TokenPattern;
use crate::types::{TypeId, Types};
use crate::util::graph::Graph;
use crate::util::{CollectVec, Idx, IndexVec, indices};

#[derive(Clone)]
pub struct Grammar {
    /// The name of the struct.
    pub name: Ident,
    pub doc: String,
    /// The plain rules in their order, then one for each use of a parameterised rule.
    pub rules: IndexVec<RuleId, Rule>,
    pub terminals: IndexVec<TerminalId, Terminal>,
    pub lexer: Lexer,
    pub layout: Option<Layout>,
    pub scanner: Option<Scanner>,
    /// The spellings of the `mistaken` items, each with the literal that it stands for.
    pub mistaken: Vec<(String, TerminalId)>,
    pub actions: IndexVec<ActionId, Action>,
    pub types: Types,
    pub attributes: IndexVec<AttributeId, Attribute>,
    pub origins: IndexVec<OriginId, Origin>,
    pub max_depth: usize,
}

indices! {
    TerminalId;
    ActionId;
    /// An attribute that settles conflicts.
    AttributeId;
    /// A piece of the grammar's text. The uses of a parameterised rule share theirs.
    OriginId;
}

#[derive(Clone)]
pub struct Rule {
    /// Without `r#`, and without arguments.
    pub name: String,
    /// For messages: as written, with arguments.
    pub title: String,
    pub origin: OriginId,
    pub doc: String,
    pub is_start: bool,
    /// Whether it is a copy of a parameterised rule.
    pub has_arguments: bool,
    /// Whether it or the struct has `#[allow(unused)]`.
    pub allows_unused: bool,
    /// Whether it or the struct has `#[allow(lost_input)]`.
    pub allows_lost_input: bool,
    pub ty: TypeId,
    pub arms: Vec<Arm>,
    pub recover: Option<ActionId>,
    pub label: Option<String>,
    pub options: Options,
}

/// The attributes that apply to a whole rule.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub rewrite: Option<AttributeId>,
    pub greedy: Option<AttributeId>,
    /// `#[lookahead(k)]`.
    pub lookahead: Option<(u8, AttributeId)>,
    pub search: Option<(Search, AttributeId)>,
}

/// The attributes under which a choice looks as far as it needs. The greater allows more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Search {
    /// `#[lookahead]`: an input with two trees is an error, if the macro finds one.
    Lookahead,
    /// `#[prefer_first]`: the earlier arm wins.
    PreferFirst,
}

#[derive(Clone)]
pub struct Arm {
    pub origin: OriginId,
    pub operator: Option<Operator>,
    /// The sides of its `|`s. Each is a [`PatternKind::Sequence`].
    pub alternatives: Vec<Pattern>,
    pub action: Option<ActionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operator {
    pub fixity: Fixity,
    pub level: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub origin: OriginId,
    pub ty: TypeId,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Terminal(TerminalId),
    Rule(RuleId),
    /// Items, and the positions of those that make up its value or that its action takes.
    Sequence(Vec<Pattern>, Vec<usize>),
    Choice(Vec<Pattern>),
    Repeat(Box<Repeat>),
    Spanned(Box<Pattern>),
    Text(Box<Pattern>),
    /// `tighter<..>` round a [`Self::Rule`], which then holds only the operators above this level.
    Tighter(Box<Pattern>, u32),
}

/// `?`, `*`, `+` or a list.
#[derive(Clone, Debug)]
pub struct Repeat {
    pub repetition: Repetition,
    pub item: Pattern,
    pub separator: Option<Pattern>,
    /// Whether a separator may come last.
    pub trailing: bool,
    pub greedy: Option<AttributeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    Optional,
    Star,
    Plus,
}

#[derive(Clone)]
pub struct Terminal {
    /// As `ll1::Terminal::name` spells it.
    pub name: String,
    /// Its name in syntax errors.
    pub label: String,
    pub literal: Option<String>,
    pub ty: TypeId,
    /// The token that a soft keyword may also be read as.
    pub soft: Option<TerminalId>,
    /// Where the lexer tries it.
    pub placement: Placement,
    /// Its declaration, or a literal's first use.
    pub span: Span,
    /// The values of the user's enum that it stands for, unless an earlier terminal does.
    pub variant: Option<TokenPattern>,
}

#[derive(Clone)]
pub enum Lexer {
    InPlace { regexes: Vec<Regex>, ignore_case: bool },
    Own(OwnTokens),
}

/// The user's enum.
#[derive(Clone)]
pub struct OwnTokens {
    pub ty: TokenStream,
    /// Whether it can lex a source, as in a `lexer` block and not in a `tokens` block.
    pub is_logos: bool,
}

/// A `token` or `skip` item.
#[derive(Clone)]
pub struct Regex {
    /// `None` for `skip`.
    pub terminal: Option<TerminalId>,
    /// The name that a `skip` has in trees. No rule uses this terminal.
    pub leaf: Option<TerminalId>,
    pub pattern: String,
    pub span: Span,
    pub not_before: Option<(String, Span)>,
    pub extend: Option<TokenStream>,
    /// Whether it or the struct has `#[allow(lost_input)]`.
    pub allows_lost_input: bool,
}

/// A `layout` item.
#[derive(Clone)]
pub struct Layout {
    pub newline: TerminalId,
    pub indent: TerminalId,
    pub dedent: TerminalId,
    /// Stands for a faulty indent. No rule uses it, and its label says what is wrong.
    pub misfit: TerminalId,
    pub brackets: Vec<(TerminalId, TerminalId)>,
}

/// A `scanner` item.
#[derive(Clone)]
pub struct Scanner {
    pub ty: TokenStream,
    pub tokens: Vec<TerminalId>,
    /// Stands for one empty token too many. No rule uses it, and its label says what is wrong.
    pub endless: TerminalId,
}

#[derive(Clone)]
pub struct Action {
    pub rule: RuleId,
    pub body: TokenStream,
    /// Whether it may return early with an error.
    pub is_fallible: bool,
    /// How many variables of [`error_type_name`](crate::rust::error_type_name) its body uses.
    pub error_types: usize,
    pub span_binding: Option<TokenStream>,
    /// For each side of the arm: its bindings, with their types.
    pub bindings: Vec<Vec<(TokenStream, TypeId)>>,
    /// Lint attributes of its rule and its arm.
    pub lints: Vec<TokenStream>,
}

#[derive(Clone)]
pub struct Attribute {
    pub name: &'static str,
    pub place: Place,
    /// Whether to keep quiet if it settles nothing.
    pub may_be_unused: bool,
}

#[derive(Clone)]
pub struct Origin {
    pub place: Place,
    /// For quoting: without bindings, and cut short.
    pub text: String,
    /// The same, cut only if it is very long.
    pub whole: String,
}

impl TerminalId {
    /// The end of the input. In a pattern it is written `EOF`, and is matched without being read.
    pub const END: Self = Self(0);
}

impl Grammar {
    /// Terminals past the grammar's own stand in for whatever an earlier error was about.
    pub fn terminal_name(&self, terminal: TerminalId) -> &str {
        self.terminals.get(terminal.index()).map_or("…", |terminal| &terminal.name)
    }

    /// Whether `terminal` is a token that rules can take, and not the end, a skip or a fault.
    pub fn is_for_rules(&self, terminal: TerminalId) -> bool {
        terminal != TerminalId::END
            && self.terminals[terminal].placement != Placement::Skip
            && !self.is_fault(terminal)
    }

    /// Whether `terminal` stands for a fault in the text.
    pub fn is_fault(&self, terminal: TerminalId) -> bool {
        self.layout.as_ref().is_some_and(|layout| layout.misfit == terminal)
            || self.scanner.as_ref().is_some_and(|scanner| scanner.endless == terminal)
    }

    /// The name of `terminal` where it stands in a pattern, rather than in an input or a set.
    pub fn name_in_pattern(&self, terminal: TerminalId) -> &str {
        if terminal == TerminalId::END { "EOF" } else { self.terminal_name(terminal) }
    }

    /// Whether any pattern is `EOF`.
    pub fn has_eof(&self) -> bool {
        let mut has_eof = false;
        self.rules.iter().for_each(|rule| rule.walk(|pattern| has_eof |= pattern.is_eof()));
        has_eof
    }

    pub fn starts(&self) -> impl Iterator<Item = RuleId> {
        self.rules.entries().filter(|(_, rule)| rule.is_start).map(|(id, _)| id)
    }

    /// Each soft keyword, with the token that it may also be.
    pub fn soft_keywords(&self) -> Vec<(TerminalId, TerminalId)> {
        self.terminals
            .entries()
            .filter_map(|(id, terminal)| Some((id, terminal.soft?)))
            .collect_vec()
    }

    /// The rules that each rule mentions.
    pub fn uses(&self) -> Graph<RuleId> {
        self.rules.map(|rule| {
            let mut used = Vec::new();
            rule.walk(|pattern| {
                if let PatternKind::Rule(id) = pattern.kind {
                    used.push(id);
                }
            });
            used
        })
    }
}

impl Rule {
    /// The alternatives of all its arms.
    pub fn alternatives(&self) -> impl Iterator<Item = &Pattern> {
        self.arms.iter().flat_map(|arm| &arm.alternatives)
    }

    /// Calls `visit` on every pattern in the rule, in the order of the text.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Pattern)) {
        self.alternatives().for_each(|alternative| alternative.walk(&mut visit));
    }
}

impl Pattern {
    pub fn children(&self) -> impl Iterator<Item = &Self> {
        let (children, separator): (&[Self], _) = match &self.kind {
            PatternKind::Terminal(_) | PatternKind::Rule(_) => (&[], None),
            PatternKind::Sequence(children, _) | PatternKind::Choice(children) => (children, None),
            PatternKind::Repeat(repeat) => {
                (std::slice::from_ref(&repeat.item), repeat.separator.as_ref())
            }
            PatternKind::Spanned(inner)
            | PatternKind::Text(inner)
            | PatternKind::Tighter(inner, _) => (std::slice::from_ref(inner), None),
        };
        children.iter().chain(separator)
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().for_each(|child| child.walk(visit));
    }

    /// The items of a sequence; any other pattern is its own only item.
    pub fn items(&self) -> &[Self] {
        match &self.kind {
            PatternKind::Sequence(items, _) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// What is inside any parentheses round it.
    pub fn unwrapped(&self) -> &Self {
        match &self.kind {
            PatternKind::Sequence(items, _) if items.len() == 1 => items[0].unwrapped(),
            _ => self,
        }
    }

    /// Whether it is `EOF` and nothing else.
    pub fn is_eof(&self) -> bool {
        matches!(self.unwrapped().kind, PatternKind::Terminal(TerminalId::END))
    }

    /// Whether it is `rule` and nothing else.
    pub fn is_rule(&self, rule: RuleId) -> bool {
        match &self.kind {
            PatternKind::Rule(id) => *id == rule,
            PatternKind::Sequence(items, _) => matches!(&items[..], [only] if only.is_rule(rule)),
            _ => false,
        }
    }

    /// Whether `rule` is its first item, and more follows.
    pub fn has_left_operand(&self, rule: RuleId) -> bool {
        matches!(self.items(), [first, _, ..] if first.is_rule(rule))
    }
}

impl Fixity {
    const NAMES: [(Self, &'static str); 5] = [
        (Self::Left, "left"),
        (Self::Right, "right"),
        (Self::Nonassoc, "nonassoc"),
        (Self::Prefix, "prefix"),
        (Self::Postfix, "postfix"),
    ];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    /// Whether it has a left operand, and whether a right one.
    pub fn operands(self) -> (bool, bool) {
        (self != Self::Prefix, self != Self::Postfix)
    }

    /// The usual fixity of an arm with these [operands](Pattern::operands).
    pub fn with_operands(operands: (bool, bool)) -> Option<Self> {
        Self::NAMES.iter().map(|entry| entry.0).find(|fixity| fixity.operands() == operands)
    }
}

impl Action {
    /// A failure is reported at the arm's span, so an action that can fail needs it too.
    pub fn needs_span(&self) -> bool {
        self.is_fallible || self.span_binding.is_some()
    }
}

impl Options {
    pub fn prefers_first(self) -> bool {
        matches!(self.search, Some((Search::PreferFirst, _)))
    }
}

impl Search {
    pub fn name(self) -> &'static str {
        match self {
            Self::Lookahead => "lookahead",
            Self::PreferFirst => "prefer_first",
        }
    }
}
