//! A grammar as plain productions, with its actions as marks among the symbols.
//!
//! Each terminal and each complete nonterminal leaves one *item* behind: a value, a start offset,
//! both or neither. A [`Symbol::Reduce`] combines the newest items into one. Rewriting only moves
//! symbols, so for any input the reductions are those of the grammar as written.

mod reduce;

pub use ll1_runtime::tables::{Completes, DeferralId, Keep, ReduceId};
pub use reduce::{Backlog, Conversion, ConversionId, Deferral, Reduce, Slot, Value};

use crate::util::graph::Graph;
use crate::util::{Idx, IndexVec, Interner, indices};
use crate::written::{AttributeId, Operator, Options, OriginId, RuleId, TerminalId};

#[derive(Clone, Default)]
pub struct Plain {
    /// The first ones are the rules, in their order.
    pub nonterminals: IndexVec<NonterminalId, Nonterminal>,
    pub reduces: Interner<ReduceId, Reduce>,
    pub deferrals: Interner<DeferralId, Deferral>,
    pub conversions: Interner<ConversionId, Conversion>,
    /// The grammar's terminals, and those that stand in for errors.
    pub terminal_count: usize,
    pub starts: Vec<NonterminalId>,
    /// Rules that no start rule leads to. They are checked, but affect no other rule.
    pub unused: Vec<NonterminalId>,
}

indices! {
    NonterminalId;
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
    pub origin: OriginId,
    pub role: Role,
    pub options: Options,
    /// The item that it leaves. `None` if it works on items that came before it.
    pub output: Option<Slot>,
    pub productions: Vec<Production>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Rule,
    /// A group, an option, a list, or the further rounds of a repetition.
    Part,
    /// The arms of an operator rule that have no left operand.
    Operand,
    /// One operator, with all after its left operand.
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
    /// The choices in the written grammar that it stands for, the outermost first.
    pub branches: Vec<Branch>,
    /// Whether it is the common prefix of several. `branches` is then that of the first.
    pub is_merged: bool,
    pub last_resort: LastResort,
    /// The labelled rule that starts here.
    pub label: Option<RuleId>,
    /// Whether predicting it is a syntax error: it would chain a non-associative operator.
    pub rejects: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(TerminalId, Keep),
    Nonterminal(NonterminalId),
    Reduce(ReduceId),
    /// Stands before a symbol of a common prefix, for reductions that not all readings make there.
    Defer(DeferralId),
    /// Makes the deferred reductions of the reading with this number.
    Replay(u16),
}

/// One way to go at a choice in the written grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Branch {
    pub origin: OriginId,
    pub kind: BranchKind,
    pub rule: RuleId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum BranchKind {
    Arm,
    /// One side of a `|` in a group.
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

/// Whether a production that would match nothing gives way to one that matches the next token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LastResort {
    #[default]
    No,
    /// To an operator that binds tighter.
    ByPrecedence,
    /// By `#[greedy]` on an item.
    GreedyItem(AttributeId),
    /// By `#[greedy]` on a rule.
    GreedyRule(AttributeId),
}

impl Plain {
    /// The nonterminals that each one mentions.
    pub fn uses(&self) -> Graph<NonterminalId> {
        self.nonterminals.map(|nonterminal| {
            nonterminal.productions.iter().flat_map(Production::nonterminals).collect()
        })
    }

    /// A terminal that occurs nowhere else, to keep one error from causing more.
    pub fn stand_in(&mut self) -> Symbol {
        self.terminal_count += 1;
        Symbol::Terminal(TerminalId::new(self.terminal_count - 1), Keep::default())
    }

    /// Whether `symbol` itself runs an action of the user's.
    pub fn is_action(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Reduce(id) if matches!(self.reduces[id].value, Value::Action(..)))
    }
}

impl Production {
    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        self.symbols.iter().filter_map(|symbol| symbol.nonterminal())
    }
}

impl Symbol {
    /// Whether it matches no input and stands for no choice.
    pub fn is_mark(self) -> bool {
        !matches!(self, Self::Terminal(..) | Self::Nonterminal(_))
    }

    pub fn nonterminal(self) -> Option<NonterminalId> {
        if let Self::Nonterminal(id) = self { Some(id) } else { None }
    }

    /// The same symbol, whatever is kept of it.
    pub fn bare(self) -> Self {
        if let Self::Terminal(id, _) = self { Self::Terminal(id, Keep::default()) } else { self }
    }
}

impl From<RuleId> for NonterminalId {
    fn from(rule: RuleId) -> Self {
        Self(rule.0)
    }
}

impl LastResort {
    pub fn attribute(self) -> Option<AttributeId> {
        if let Self::GreedyItem(id) | Self::GreedyRule(id) = self { Some(id) } else { None }
    }
}
