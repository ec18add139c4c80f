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
//!
//! A loop `L` leaves no item of its own. The list lies on the stack before it, and each `{push}`
//! takes the list along with the items of one round, and puts it back. So `list1<x, ",">` on
//! `a, b` gives `a {one} , b {push}`, and the stack does not grow with the length of the list.

use super::body::Body;
use super::{Lowering, Purpose};
use crate::plain::{
    BranchKind, Completes, LastResort, NonterminalId, Production, Role, Slot, Symbol, Value,
};
use crate::written::{OriginId, Repeat, Repetition};

/// What is repeated. It is lowered once and then copied, for the first round and for the others.
/// To lower it twice would double the grammar with each level of nested repetitions.
struct Element {
    body: Body,
    value: Value,
}

impl Lowering<'_> {
    /// Symbols that match `repeat` and leave one item in `slot`.
    pub(super) fn repeat(&mut self, repeat: &Repeat, origin: OriginId, slot: Slot) -> Vec<Symbol> {
        let mut body = self.padded_body(repeat, slot.start);
        let value = self.pattern(&repeat.item, slot.value.is_some(), &mut body);
        let element = Element { body, value };

        let is_option = repeat.repetition == Repetition::Optional;
        let wrap = |content: Option<Box<Value>>| {
            if_kept(slot, if is_option { Value::Option(content) } else { Value::List(content) })
        };
        let one = wrap(Some(element.value.clone().into()));
        let mut present = self.reduce(element.body.clone(), one, slot, Completes::Part);
        let mut absent = self.reduce(Body::default(), wrap(None), slot, Completes::Part);
        if !is_option {
            let rounds = Symbol::Nonterminal(self.rounds(repeat, origin, slot, element));
            present.push(rounds);
            if repeat.repetition == Repetition::Plus {
                return present;
            }
            // Without a separator, the first round is like any other.
            if repeat.separator.is_none() {
                absent.push(rounds);
                return absent;
            }
        }
        let productions = vec![
            self.production(present, origin, BranchKind::Enter),
            self.way_out(repeat, absent, origin, BranchKind::Skip),
        ];
        vec![self.part(origin, slot, productions)]
    }

    /// The loop `L`, which adds to the item `list`.
    fn rounds(
        &mut self,
        repeat: &Repeat,
        origin: OriginId,
        list: Slot,
        element: Element,
    ) -> NonterminalId {
        let rounds = self.declare(origin, Role::Part, None);
        if repeat.separator.iter().chain([&repeat.item]).any(|it| self.has_right_operand(it)) {
            self.add_continuation(rounds);
        }
        let mut round = Body::after(list);
        if let Some(separator) = &repeat.separator {
            let mut body = self.padded_body(repeat, element.body.wants_start);
            self.pattern(separator, false, &mut body);
            round.append(body, Value::Unit);
        }

        // If the list may end after a separator, the element has a nonterminal of its own, `T`.
        let mut element_owner = rounds;
        if repeat.trailing {
            element_owner = self.declare(origin, Role::Part, None);
            let symbols =
                self.reduce(round, if_kept(list, Value::Input(0)), list, Completes::Round);
            self.define_loop(rounds, repeat, symbols, element_owner);
            round = Body::after(list);
        }

        let value = round.append(element.body, element.value);
        let pushed = if_kept(list, Value::Push(value.into()));
        let symbols = self.reduce(round, pushed, list, Completes::Round);
        self.define_loop(element_owner, repeat, symbols, rounds);
        rounds
    }

    /// Defines `id → symbols next | ε`.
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

    /// The production that skips or leaves `repeat`. A `#[greedy]` there makes it the last resort.
    fn way_out(
        &self,
        repeat: &Repeat,
        symbols: Vec<Symbol>,
        origin: OriginId,
        kind: BranchKind,
    ) -> Production {
        let mut production = self.production(symbols, origin, kind);
        if let Some(attribute) = repeat.greedy {
            production.last_resort = LastResort::GreedyItem(attribute);
        }
        production
    }

    /// A new body for a part of `repeat`. If that repeats something empty, which is reported, the
    /// body starts with a stand-in terminal, so that the loop is not also left-recursive.
    fn padded_body(&mut self, repeat: &Repeat, wants_start: bool) -> Body {
        let mut body = Body::new(wants_start);
        if self.purpose == Purpose::Parsing
            && self.facts.repeats_empty(repeat, self.grammar.rules[self.rule].options)
        {
            body.add([self.plain.stand_in()], Slot::default());
        }
        body
    }
}

/// `value`, or `()` if `slot` keeps none. A list that no action uses is never built.
fn if_kept(slot: Slot, value: Value) -> Value {
    if slot.value.is_some() { value } else { Value::Unit }
}
