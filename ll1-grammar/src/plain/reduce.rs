//! What the marks in a production do with values.

use super::{Completes, Keep, ReduceId};
use crate::types::TypeId;
use crate::util::indices;
use crate::written::{ActionId, Grammar, OriginId, TerminalId};

/// Replaces the newest items by one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reduce {
    /// The items that it takes, the oldest first.
    pub inputs: Vec<Slot>,
    /// The item that it leaves, which starts where the earliest of the inputs does.
    pub output: Slot,
    /// Inputs that it does not mention are dropped.
    pub value: Value,
    pub completes: Completes,
}

/// What is kept of an item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Slot {
    /// The type of its value. A `()` is not stored, so this is never [`TypeId::UNIT`].
    pub value: Option<TypeId>,
    /// Whether its start offset is kept, for a span.
    pub start: bool,
}

/// How a reduction makes its value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Unit,
    /// The value of the input with this index.
    Input(usize),
    Tuple(Vec<Value>),
    Option(Option<Box<Value>>),
    /// A new list, perhaps with a first element.
    List(Option<Box<Value>>),
    /// The list that is the first input, with one more element.
    Push(Box<Value>),
    /// The value, together with the span of the reduction.
    Spanned(Box<Value>),
    /// The source in the span of the reduction.
    Text,
    Convert(ConversionId, Box<Value>),
    /// Runs an action, for the alternative of its arm with this index, and with these values for
    /// its bindings. It is never nested in another value.
    Action(ActionId, usize, Vec<Value>),
}

indices! {
    ConversionId;
}

/// The claim, for rustc to check, that two spellings mean one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Conversion {
    pub from: TypeId,
    pub to: TypeId,
    pub origin: OriginId,
}

/// The reductions that the merged productions have put off, up to one symbol of their common
/// prefix. `rewrite/factor/defer.rs` has an example.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Deferral {
    /// Whether nothing was deferred past the symbol before.
    pub is_first: bool,
    /// Productions that have put off the same reductions share one.
    pub backlogs: Vec<Backlog>,
    /// The symbol's item, which has to be lifted off the stack while the reductions are made.
    pub item: Slot,
}

/// The reductions that some productions have put off so far, as a linked list.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Backlog {
    /// The older ones, as the index of a backlog in the deferral before. 0 in the first deferral.
    pub previous: u16,
    /// Those that were due just before this symbol.
    pub reduces: Vec<ReduceId>,
}

impl Reduce {
    /// Whether it leaves the stacks as they are, so that only trees can tell that it was there.
    pub fn is_free(&self) -> bool {
        let starts = self.inputs.iter().filter(|slot| slot.start).count();
        starts == usize::from(self.output.start) && self.keeps_values()
    }

    /// Whether it leaves the values as they are, whatever it does to the starts.
    pub fn keeps_values(&self) -> bool {
        let values = self.inputs.iter().filter(|slot| slot.value.is_some()).count();
        matches!((&self.value, values), (Value::Unit, 0) | (Value::Input(_), 1))
    }

    /// Whether it runs an action that may return an error.
    pub fn can_fail(&self, grammar: &Grammar) -> bool {
        matches!(self.value, Value::Action(id, ..) if grammar.actions[id].is_fallible)
    }

    pub fn needs_span(&self, grammar: &Grammar) -> bool {
        match self.value {
            Value::Action(id, ..) => grammar.actions[id].needs_span(),
            Value::Spanned(_) | Value::Text => true,
            _ => false,
        }
    }
}

impl Slot {
    /// For an item of type `ty`, of which `keep` is needed.
    pub fn new(ty: TypeId, keep: Keep) -> Self {
        Self { value: Some(ty).filter(|&ty| keep.value && ty != TypeId::UNIT), start: keep.start }
    }

    pub fn of_terminal(grammar: &Grammar, terminal: TerminalId, keep: Keep) -> Self {
        Self::new(if keep.value { grammar.terminals[terminal].ty } else { TypeId::UNIT }, keep)
    }
}
