//! A grammar as plain productions, with its actions as marks among the symbols.
//!
//! ```text
//! rule sum -> i64 { a:sum "+" n:N => a + n, n:N => n }
//!
//! sum → sum "+" N {add}
//!     | N {number}
//! ```
//!
//! A *mark* is a symbol that matches no input: the textbook's action symbol. Comments write a
//! [`Symbol::Reduce`] in braces.
//!
//! Marks work on a stack. Each terminal and each complete nonterminal leaves one *item* there: a
//! value, a start offset, both or neither. A reduction combines the newest items into one, so
//! `{add}` takes three. As no mark depends on the production that it stands in, rewriting can move
//! symbols about, and any input still gives the reductions of the grammar as written.

mod reduce;

use std::hash::{Hash, Hasher};

pub use ll1_runtime::tables::{Completes, DeferralId, Keep, Precedence, ReduceId};
pub use reduce::{Backlog, Conversion, ConversionId, Deferral, Reduce, Slot, Value};

use crate::util::graph::Graph;
use crate::util::{Idx, IndexVec, Interner, indices};
use crate::written::{AttributeId, Operator, Options, OriginId, RuleId, TerminalId};

#[derive(Clone, Default)]
pub struct Plain {
    /// The first ones are the rules, in their order, so a [`RuleId`] converts to an index here.
    pub nonterminals: IndexVec<NonterminalId, Nonterminal>,
    pub reduces: Interner<ReduceId, Reduce>,
    pub deferrals: Interner<DeferralId, Deferral>,
    pub conversions: Interner<ConversionId, Conversion>,
    /// Counts the grammar's terminals, and the [stand-ins](Self::stand_in) after them.
    pub terminal_count: usize,
    pub starts: Vec<NonterminalId>,
    /// Rules that no start rule leads to. They are checked, but affect no other rule.
    pub unused: Vec<NonterminalId>,
    pub continuations: Vec<Continuation>,
}

indices! {
    NonterminalId;
}

/// An optional part with which an operator arm can go on after a right operand.
#[derive(Clone, Copy, Debug)]
pub struct Continuation {
    pub part: NonterminalId,
    /// The rule with the operator.
    pub rule: RuleId,
}

/// A production with a dot in it, like an LR(0) item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub nonterminal: NonterminalId,
    pub production: usize,
    /// The index of the symbol after the dot.
    pub index: usize,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// The rule that it is part of.
    pub rule: RuleId,
    /// The text that it was made of, for messages.
    pub origin: OriginId,
    pub role: Role,
    /// Those of its rule.
    pub options: Options,
    /// The item that it leaves. `None` if it works on items that came before it, as a loop does
    /// that adds to a list.
    pub output: Option<Slot>,
    pub productions: Vec<Production>,
}

/// Why a nonterminal exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A rule that the user wrote.
    Rule,
    /// A group, an option, a list, or the further rounds of a repetition.
    Part,
    /// The arms of an operator rule that have no left operand.
    Operand,
    /// One operator arm, without its left operand.
    Operator(Operator),
    /// Any number of a rule's operators, at the rule's outermost level.
    Operators,
    /// Any number of the operators that bind tighter than the one before them.
    Tighter,
    /// What is left of a left-recursive rule once its leftmost part has been read.
    RecursionTail,
    /// What is left of some productions after their common prefix.
    Suffix,
}

#[derive(Clone, Debug, Default)]
pub struct Production {
    pub symbols: Vec<Symbol>,
    /// What it stands for in the written grammar, so that messages can speak of that. Each
    /// nonterminal that is inlined adds one, and the outermost comes first.
    pub branches: Vec<Branch>,
    /// Whether it is the common prefix of several. `branches` is then that of the first.
    pub is_merged: bool,
    pub last_resort: LastResort,
    /// The rule with a `#[label]` that starts here. Syntax errors name it in place of its tokens.
    pub label: Option<RuleId>,
    /// In a loop over the operators of a rule with a search, what the search has to know here.
    pub precedence: Option<(RuleId, Precedence)>,
    /// Whether predicting it is a syntax error: it would chain a non-associative operator.
    pub rejects: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(TerminalId, Keep),
    Nonterminal(NonterminalId),
    Reduce(ReduceId),
    /// Stands before a symbol of a common prefix, and puts off the reductions that only some of the
    /// merged productions make there. `rewrite/factor/defer.rs` has an example.
    Defer(DeferralId),
    /// Makes the reductions of the [`Backlog`] with this index in the latest deferral.
    Replay(u16),
}

/// One of the things that the parser can do at a choice in the written grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Branch {
    pub origin: OriginId,
    pub kind: BranchKind,
    pub rule: RuleId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum BranchKind {
    /// Into an arm of a rule.
    Arm,
    /// Into one alternative of a group.
    Alternative,
    /// Into an option or list.
    Enter,
    /// Past an option or list.
    Skip,
    /// Into another round of a repetition.
    Repeat,
    /// Out of a repetition.
    Stop,
    /// Out of a rule that could go on.
    End,
}

/// Whether a production that would match nothing is taken only when no other can match the next
/// token. That settles a FIRST/FOLLOW conflict, as it does for the dangling `else`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LastResort {
    #[default]
    No,
    /// An operator that binds tighter comes first.
    ByPrecedence,
    /// By `#[greedy]` on an option or a repetition.
    GreedyItem(AttributeId),
    /// By `#[greedy]` on a rule.
    GreedyRule(AttributeId),
}

impl Plain {
    /// The nonterminals that each one mentions.
    pub fn uses(&self) -> Graph<NonterminalId> {
        self.graph(&|symbols| symbols)
    }

    /// For each nonterminal, those in the `part` of each of its productions.
    pub fn graph(&self, part: &dyn Fn(&[Symbol]) -> &[Symbol]) -> Graph<NonterminalId> {
        self.nonterminals.map(|nonterminal| {
            let mut successors = Vec::new();
            for production in &nonterminal.productions {
                let mut symbols = part(&production.symbols);
                while let [symbol, rest @ ..] = symbols {
                    if let Symbol::Nonterminal(id) = *symbol {
                        successors.push(id);
                    }
                    symbols = rest;
                }
            }
            successors
        })
    }

    /// The number of its productions, and of the symbols in them.
    pub fn size(&self) -> usize {
        let productions = self.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        productions.map(|production| 1 + production.symbols.len()).sum()
    }

    /// A new terminal that occurs nowhere else. Put in the place of a fault that has been reported,
    /// it conflicts with nothing, and so keeps one error from causing more.
    pub fn stand_in(&mut self) -> Symbol {
        self.terminal_count += 1;
        Symbol::Terminal(TerminalId::new(self.terminal_count - 1), Keep::default())
    }

    /// The production that `position` is in.
    pub fn production_at(&self, position: Position) -> &Production {
        &self.nonterminals[position.nonterminal].productions[position.production]
    }

    /// Whether `symbol` itself runs an action of the user's.
    pub fn is_action(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Reduce(id) if matches!(self.reduces[id].value, Value::Action(..)))
    }
}

impl Nonterminal {
    /// A new nonterminal, as yet without productions, to go on where this one's leave off.
    pub fn helper(&self, role: Role) -> Self {
        let Self { rule, origin, options, .. } = *self;
        Self { rule, origin, role, options, output: None, productions: Vec::new() }
    }
}

impl Production {
    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        self.symbols.iter().filter_map(|symbol| symbol.nonterminal())
    }
}

impl Symbol {
    /// Whether it matches no input and stands for no choice.
    #[inline(always)]
    pub fn is_mark(self) -> bool {
        !matches!(self, Self::Terminal(..) | Self::Nonterminal(_))
    }

    pub fn nonterminal(self) -> Option<NonterminalId> {
        if let Self::Nonterminal(id) = self { Some(id) } else { None }
    }

    /// The same symbol with nothing kept of it, for comparing what symbols match.
    pub fn bare(self) -> Self {
        if let Self::Terminal(id, _) = self { Self::Terminal(id, Keep::default()) } else { self }
    }
}

/// Factoring hashes long lists of symbols, and the derived code makes several calls for each.
impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Self::hash_slice(&[*self], state);
    }

    fn hash_slice<H: Hasher>(symbols: &[Self], state: &mut H) {
        let mut index = 0;
        while index < symbols.len() {
            state.write_u64(match symbols[index] {
                Self::Terminal(id, _) => id.0 as u64,
                Self::Nonterminal(id) => 1 << 32 | id.0 as u64,
                Self::Reduce(id) => 2 << 32 | id.0 as u64,
                Self::Defer(id) => 3 << 32 | id.0 as u64,
                Self::Replay(backlog) => 4 << 32 | backlog as u64,
            });
            index += 1;
        }
    }
}

impl From<RuleId> for NonterminalId {
    fn from(rule: RuleId) -> Self {
        Self(rule.0)
    }
}

impl LastResort {
    /// The `#[greedy]` that is the reason.
    pub fn attribute(self) -> Option<AttributeId> {
        if let Self::GreedyItem(id) | Self::GreedyRule(id) = self { Some(id) } else { None }
    }
}
