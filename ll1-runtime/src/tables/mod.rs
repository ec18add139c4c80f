//! A grammar as data: a pushdown automaton whose nodes form a graph.
//!
//! `ll1-grammar` builds these values and the macro prints them. The generated machine is a compiled
//! form of the same automaton, so both agree on every choice and on the depth of the stack.

mod decision;
mod encoding;
mod keywords;
mod lexer;
mod probe;
mod shortcuts;
mod steps;

pub use decision::{Decision, Fork, Test};
pub use encoding::{Matrix, Words};
pub use keywords::Keywords;
pub use lexer::{LayoutInfo, LexerTables, PatternInfo, Placement};
pub use probe::{OnToken, Probe, Reason};
pub use shortcuts::{Shortcuts, byte_at};
pub use steps::{Hop, Instruction, Landing};

use crate::Terminal;

/// Everything that the runtime knows about one grammar.
#[derive(Debug)]
pub struct Tables {
    /// The automaton. See [`Node::encode`].
    pub nodes: Words,
    /// The alternatives of all [`Node::Choose`] nodes, one node's after the other's.
    pub targets: Words,
    /// The prediction table: a [`Decision`] for each [`RowId`] and [`Kind`].
    pub cells: Matrix,
    /// Indexed by [`ForkId`]. See [`Fork::encode`].
    pub forks: Words,
    /// The candidates of all forks, one fork's after the other's.
    pub candidates: &'static [Alternative],
    /// The terminals, from [`Kind::END`] on.
    pub terminals: &'static [TerminalInfo],
    /// Indexed by [`RuleId`].
    pub rules: &'static [RuleInfo],
    /// Indexed by [`ReduceId`]. See [`ReduceInfo::encode`].
    pub reduces: Words,
    /// The reductions whose actions look as if they can fail, sorted. This is a guess from the
    /// text of the action, so it may bear on which actions run, and never on a repair.
    pub fallible: &'static [ReduceId],
    /// Indexed by [`DeferralId`].
    pub deferrals: &'static [DeferralInfo],
    /// The node that each state of the generated machine stands for.
    pub states: Words,
    /// The number of the machine's step for each state and [`Kind`].
    pub steps: Matrix,
    /// For each step, the index of its program; and then the programs. See [`Instruction::encode`].
    pub programs: Words,
    /// See [`Hop::encode`].
    pub hops: Words,
    /// The most entries that the stack may hold.
    pub max_depth: usize,
    /// The spellings of the `mistaken` items, each with the token that it stands for.
    pub mistaken: &'static [(&'static str, Kind)],
    /// `None` if there is no lexer that any text can be given to.
    pub probe: Option<Probe>,
}

/// One instruction of the automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// Consumes a token of this kind. [`Kind::END`] is only checked, and stays the next token.
    Match(Kind, Keep, NodeId),
    /// Goes on with the alternative that the next token predicts.
    Choose(Choice),
    /// Runs the first node until it returns, then goes on with the second.
    Call(NodeId, NodeId),
    /// A call that only tree building follows: a parser that builds no tree pushes nothing.
    TailCall(NodeId, NodeId),
    /// Goes on with the node on top of the stack.
    Return,
    /// Ends the parse.
    Accept,
    /// Marks the start of a labelled rule.
    Label(RuleId, NodeId),
    /// Tells a search where it is among the operators of this rule.
    Precedence(RuleId, Precedence, NodeId),
    /// Combines the newest items into one.
    Reduce(ReduceId, NodeId),
    /// Notes that reductions are due here, and that later tokens will tell which.
    Defer(DeferralId, NodeId),
    /// Makes the deferred reductions of the arm that has won, whose backlog has this number.
    Replay(u16, NodeId),
}

/// The operands of [`Node::Choose`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    /// Its row in [`Tables::cells`].
    pub row: RowId,
    /// Where its alternatives start in [`Tables::targets`].
    pub targets: u32,
    /// The alternative that completes with the fewest tokens.
    pub shortest: Alternative,
}

/// What keeps a search from getting round precedence. The table cannot, since an operand takes an
/// operator there whenever it may. A search also tries to end the operand, and must then not give
/// the operator to an outer one.
///
/// An operator's *strength* is twice the rank of its level, plus one if it is non-associative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precedence {
    /// An infix or postfix operator of this strength starts here.
    Operator(u16),
    /// A right operand ends here, so no operator of this strength or more may come next.
    EndOfOperand(u16),
    /// A non-associative operator of this strength ends here, so its like may not come next.
    EndOfNonassoc(u16),
    /// A whole use of the rule ends here, and any operator may come next.
    EndOfRule,
}

/// What is kept of a matched token for later reductions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Keep {
    /// Its value.
    pub value: bool,
    /// Its start offset.
    pub start: bool,
}

/// A terminal, and how values and recovery treat it.
#[derive(Debug)]
pub struct TerminalInfo {
    /// Its names.
    pub terminal: Terminal,
    /// The token that a soft keyword may also be read as.
    pub soft: Option<Kind>,
    /// The stack that its value goes to.
    pub stack: Option<StackId>,
    /// Whether it starts an infix operator.
    pub is_operator: bool,
    /// Whether it stands for a fault in the text, which its label describes.
    pub is_fault: bool,
}

/// A rule as the user wrote it.
#[derive(Debug)]
pub struct RuleInfo {
    /// Its name.
    pub name: &'static str,
    /// Its name in syntax errors, with the sorted kinds that it can start with.
    pub label: Option<(&'static str, &'static [Kind])>,
    /// Whether it has a `#[recover]` arm.
    pub recovers: bool,
}

/// What a reduction does to the items that the parser has made so far.
#[derive(Clone, Copy, Debug)]
pub struct ReduceInfo {
    /// How many of the newest items it combines into one.
    pub arity: u16,
    /// What that item is.
    pub completes: Completes,
    /// The stack that the item's value goes to.
    pub stack: Option<StackId>,
    /// Of how many of the old items the machine has kept the start offset.
    pub starts: u16,
    /// Whether it keeps that of the new one.
    pub keeps_start: bool,
}

/// What a reduction completes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Completes {
    /// An arm of this rule that has an action.
    Action(RuleId),
    /// An arm of this rule that has none.
    Arm(RuleId),
    /// One more round of a repetition.
    Round,
    /// Any other part of an arm.
    Part,
}

/// The reductions that each arm would have made before one symbol of a common prefix.
#[derive(Debug)]
pub struct DeferralInfo {
    /// Whether this is the first symbol that anything was deferred past.
    pub is_first: bool,
    /// For each backlog: the number of the one before it, and its reductions.
    pub backlogs: &'static [(u16, &'static [ReduceId])],
    /// The stack that holds the value of that symbol.
    pub stack: Option<StackId>,
    /// Whether the machine keeps the symbol's start offset.
    pub has_start: bool,
}

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident($int:ty);)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub $int);
    )*};
}

indices! {
    /// The kind of a token: a terminal, or one of the constants.
    Kind(u16);
    /// An index into [`Tables::nodes`].
    NodeId(u32);
    /// A row of [`Tables::cells`].
    RowId(u16);
    /// One of the ways to go on at a [`Choice`]. It is the number of a production of its nonterminal.
    Alternative(u16);
    /// An index into [`Tables::forks`].
    ForkId(u16);
    /// An index into [`Tables::rules`].
    RuleId(u32);
    /// An index into [`Tables::reduces`].
    ReduceId(u32);
    /// An index into [`Tables::deferrals`].
    DeferralId(u32);
    /// The value stack of one type.
    StackId(u32);
}

impl Kind {
    /// The next token has not been pulled yet.
    pub const PENDING: Self = Self(0);
    /// Text that the lexer rejects.
    pub const INVALID: Self = Self(1);
    /// A variant of the user's enum that the grammar does not name.
    pub const STRAY: Self = Self(2);
    /// The end of the input, and the first terminal.
    pub const END: Self = Self(3);
    /// Made up by recovery: stands for whichever token finishes the input soonest.
    pub(crate) const ANY: Self = Self(u16::MAX);
}

impl Tables {
    /// For the stubs of a grammar that does not compile.
    pub const EMPTY: Self = Self {
        nodes: Words(&[]),
        targets: Words(&[]),
        cells: Matrix::EMPTY,
        forks: Words(&[]),
        candidates: &[],
        terminals: &[],
        rules: &[],
        reduces: Words(&[]),
        fallible: &[],
        deferrals: &[],
        states: Words(&[]),
        steps: Matrix::EMPTY,
        programs: Words(&[]),
        hops: Words(&[]),
        max_depth: 0,
        mistaken: &[],
        probe: None,
    };

    /// `max_depth` for a target whose `usize` may be narrower than that of the machine that builds.
    #[must_use]
    pub const fn depth(wanted: u64) -> usize {
        if wanted > usize::MAX as u64 { usize::MAX } else { wanted as usize }
    }

    #[inline]
    pub(crate) fn node(&self, id: NodeId) -> Node {
        Node::decode(self.nodes.get(id.0 as usize))
    }

    pub(crate) fn node_count(&self) -> usize {
        self.nodes.0.len() / size_of::<[u32; 3]>()
    }

    #[inline]
    pub(crate) fn target(&self, choice: Choice, alternative: Alternative) -> NodeId {
        let [node] = self.targets.get(choice.targets as usize + usize::from(alternative.0));
        NodeId(node)
    }

    pub(crate) fn state(&self, state: u16) -> NodeId {
        let [node] = self.states.get(usize::from(state));
        NodeId(node)
    }

    /// What a token of `kind` decides in `row`.
    #[inline]
    pub(crate) fn decision(&self, row: RowId, kind: Kind) -> Decision {
        Decision::decode(self.cells.get(row.0, kind))
    }

    #[inline]
    pub(crate) fn fork(&self, id: ForkId) -> Fork {
        Fork::decode(self.forks.get(usize::from(id.0)), self.candidates)
    }

    pub(crate) fn terminal(&self, kind: Kind) -> Option<&'static TerminalInfo> {
        self.terminals.get(usize::from(kind.0.checked_sub(Kind::END.0)?))
    }

    /// The text of a keyword or a sign.
    pub(crate) fn literal(&self, kind: Kind) -> Option<&'static str> {
        self.terminal(kind)?.terminal.literal()
    }

    /// Every terminal but the end of the input.
    pub(crate) fn token_kinds(&self) -> impl Iterator<Item = Kind> + use<> {
        (Kind::END.0..).take(self.terminals.len()).skip(1).map(Kind)
    }

    /// Whether a token of kind `found` will do where `wanted` is written.
    #[inline]
    pub(crate) fn matches(&self, wanted: Kind, found: Kind) -> bool {
        found == wanted
            || found == Kind::ANY
            || self.terminal(found).is_some_and(|info| info.soft == Some(wanted))
    }

    pub(crate) fn rule(&self, id: RuleId) -> &'static RuleInfo {
        &self.rules[id.0 as usize]
    }

    /// What the reduction `id` does.
    #[inline]
    #[must_use]
    pub fn reduce(&self, id: ReduceId) -> ReduceInfo {
        ReduceInfo::decode(self.reduces.get(id.0 as usize))
    }
}

impl Completes {
    pub(crate) fn rule(self) -> Option<RuleId> {
        match self {
            Self::Action(rule) | Self::Arm(rule) => Some(rule),
            Self::Round | Self::Part => None,
        }
    }
}
