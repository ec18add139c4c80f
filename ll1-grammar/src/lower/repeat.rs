//! Options, repetitions and lists.
//!
//! ```text
//! x?                  O → x {some} | {none}
//! x*                  {new} L              L → x {push} L | ε
//! x+                  x {one} L
//! list1<x, s>         x {one} L            L → s x {push} L | ε
//! list1_trailing      x {one} L            L → s {} T | ε       T → x {push} L | ε
//! list, list_trailing O → the above | {new}
//! ```

use super::{Body, Lowering, Purpose};
use crate::plain::{
    BranchKind, Completes, LastResort, NonterminalId, Production, Role, Slot, Symbol, Value,
};
use crate::written::{OriginId, Repeat, Repetition};

impl Lowering<'_> {
    /// Symbols that match `repeat` and leave one item in `slot`.
    pub(super) fn repeat(&mut self, repeat: &Repeat, origin: OriginId, slot: Slot) -> Vec<Symbol> {
        let built = |value: Value| if slot.value.is_some() { value } else { Value::Unit };
        let mut item = self.padded_body(repeat, slot.start);
        let value = Box::new(self.pattern(&repeat.item, slot.value.is_some(), &mut item));
        let (first, empty) = match repeat.repetition {
            Repetition::Optional => (Value::Option(Some(value.clone())), Value::Option(None)),
            _ => (Value::List(Some(value.clone())), Value::List(None)),
        };
        let mut some = self.reduce(item.clone(), built(first), slot, Completes::Part);
        let mut none = self.reduce(Body::default(), built(empty), slot, Completes::Part);
        if repeat.repetition != Repetition::Optional {
            let rounds = Symbol::Nonterminal(self.rounds(repeat, origin, slot, (item, *value)));
            some.push(rounds);
            if repeat.repetition == Repetition::Plus {
                return some;
            } else if repeat.separator.is_none() {
                none.push(rounds);
                return none;
            }
        }
        let productions = vec![
            self.production(some, origin, BranchKind::Enter),
            self.way_out(repeat, none, origin, BranchKind::Skip),
        ];
        vec![self.part(origin, slot, productions)]
    }

    /// The loop that adds to the list in `slot`. The item is lowered only once, so that nested
    /// repetitions do not double the grammar at each level.
    fn rounds(
        &mut self,
        repeat: &Repeat,
        origin: OriginId,
        slot: Slot,
        (item, value): (Body, Value),
    ) -> NonterminalId {
        let kept = slot.value.map_or(Value::Unit, |_| Value::Input(0));
        let rounds = self.declare(origin, Role::Part, None);
        let (mut round, mut items) = (Body::default(), rounds);
        if let Some(separator) = &repeat.separator {
            round = self.padded_body(repeat, item.wants_start);
            self.pattern(separator, false, &mut round);
        }
        round.inputs.insert(0, slot);
        if repeat.trailing {
            items = self.declare(origin, Role::Part, None);
            let separator =
                std::mem::replace(&mut round, Body { inputs: vec![slot], ..Body::default() });
            let symbols = self.reduce(separator, kept, slot, Completes::Round);
            self.define_loop(rounds, repeat, symbols, items);
        }
        let pushed = slot
            .value
            .map_or(Value::Unit, |_| Value::Push(shifted(value, round.inputs.len()).into()));
        round.symbols.extend(item.symbols);
        round.inputs.extend(item.inputs);
        let symbols = self.reduce(round, pushed, slot, Completes::Round);
        self.define_loop(items, repeat, symbols, rounds);
        rounds
    }

    fn define_loop(
        &mut self,
        id: NonterminalId,
        repeat: &Repeat,
        mut symbols: Vec<Symbol>,
        next: NonterminalId,
    ) {
        let origin = self.plain.nonterminals[id].origin;
        symbols.push(Symbol::Nonterminal(next));
        self.plain.nonterminals[id].productions = vec![
            self.production(symbols, origin, BranchKind::Repeat),
            self.way_out(repeat, Vec::new(), origin, BranchKind::Stop),
        ];
    }

    fn way_out(
        &self,
        repeat: &Repeat,
        symbols: Vec<Symbol>,
        origin: OriginId,
        kind: BranchKind,
    ) -> Production {
        let production = self.production(symbols, origin, kind);
        Production {
            last_resort: repeat.greedy.map_or(production.last_resort, LastResort::GreedyItem),
            ..production
        }
    }

    /// An empty body; or, where `repeat` has been reported, one that cannot match nothing.
    fn padded_body(&mut self, repeat: &Repeat, wants_start: bool) -> Body {
        let mut body = Body::new(wants_start);
        if self.purpose == Purpose::Parsing && self.facts.repeats_empty(repeat) {
            body.add([self.plain.stand_in()], Slot::default());
        }
        body
    }
}

/// `value`, for a reduction with `count` more inputs in front.
fn shifted(value: Value, count: usize) -> Value {
    match value {
        Value::Input(index) => Value::Input(index + count),
        Value::Tuple(parts) => {
            Value::Tuple(parts.into_iter().map(|part| shifted(part, count)).collect())
        }
        // A pattern's other values are made by reductions of their own.
        other => other,
    }
}
