//! The right-hand side of a production, while it is being put together.

use crate::plain::{Slot, Symbol, Value};
use crate::util::{CollectVec, PushAll};

/// The symbols before a reduction, and the items that they leave for it.
#[derive(Clone, Default)]
pub struct Body {
    pub symbols: Vec<Symbol>,
    pub inputs: Vec<Slot>,
    /// Whether the next item has to keep its start offset: the reduction needs its own, and all the
    /// items so far can be empty.
    pub wants_start: bool,
}

impl Body {
    pub fn new(wants_start: bool) -> Self {
        Self { wants_start, ..Self::default() }
    }

    /// A body whose reduction also takes `item`, which is on the stack before it begins.
    pub fn after(item: Slot) -> Self {
        Self { inputs: vec![item], ..Self::default() }
    }

    /// Adds `symbols`, which leave one item, and returns how the reduction refers to its value.
    pub fn add(&mut self, symbols: impl IntoIterator<Item = Symbol>, item: Slot) -> Value {
        self.symbols.push_all(symbols);
        self.inputs.push(item);
        item.value.map_or(Value::Unit, |_| Value::Input(self.inputs.len() - 1))
    }

    /// Adds all of `other`. `value` refers to the inputs of `other`, and is returned as it refers
    /// to the same ones here.
    pub fn append(&mut self, other: Self, value: Value) -> Value {
        let value = shifted(value, self.inputs.len());
        self.symbols.push_all(other.symbols);
        self.inputs.push_all(other.inputs);
        value
    }
}

/// `value`, for a reduction with `count` more inputs in front.
fn shifted(value: Value, count: usize) -> Value {
    match value {
        Value::Input(index) => Value::Input(index + count),
        Value::Tuple(parts) => {
            Value::Tuple(parts.into_iter().map(|part| shifted(part, count)).collect_vec())
        }
        other => {
            debug_assert!(other == Value::Unit, "other values have reductions of their own");
            other
        }
    }
}
