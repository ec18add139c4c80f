//! The value stacks of a generated parser, one for each type, with reductions interpreted.

use std::collections::BTreeMap;

use ll1_grammar::plain::{DeferralId, ReduceId, Slot, Value as Recipe};
use ll1_grammar::types::TypeId;
use ll1_grammar::written::{Action, RuleId, TerminalId};
use ll1_oracle::{Call, Input, Value};
use ll1_runtime::machine::{Deferred, NO_START, action_failed, span};
use ll1_runtime::{Error, Span};

use crate::compiled::Compiled;

const UNIT: Value = Value::Tuple(Vec::new());

pub struct Values<'a> {
    compiled: &'a Compiled,
    source: &'a str,
    fails_from: usize,
    pub calls: Vec<String>,
    stacks: BTreeMap<TypeId, Vec<Value>>,
    starts: Vec<usize>,
    /// Where the last token ended.
    end: usize,
    deferred: Deferred<usize>,
}

impl<'a> Values<'a> {
    pub fn new(compiled: &'a Compiled, input: &'a Input, fails_from: usize) -> Self {
        let (calls, stacks, starts, deferred) = Default::default();
        Self { compiled, source: &input.text, fails_from, calls, stacks, starts, end: 0, deferred }
    }

    pub fn consume(&mut self, terminal: Option<TerminalId>, keeps_start: bool, span: Span) {
        self.end = span.end;
        self.starts.extend(keeps_start.then_some(span.start));
        if let Some(terminal) = terminal {
            self.push(self.compiled.written.terminals[terminal].ty, self.text(span));
        }
    }

    /// Recovery keeps no starts, and gives the span.
    pub fn reduce(&mut self, id: ReduceId, given: Option<Span>) -> Result<(), Error> {
        let reduce = &self.compiled.analysis.plain.reduces[id];
        let mut inputs: Vec<Value> = reduce
            .inputs
            .iter()
            .rev()
            .map(|slot| slot.value.map_or(UNIT, |ty| self.pop(ty)))
            .collect();
        inputs.reverse();
        let span = given.unwrap_or_else(|| {
            let starts = reduce.inputs.iter().filter(|slot| slot.start);
            let start =
                starts.map(|_| self.starts.pop().expect("a start")).min().unwrap_or(NO_START);
            self.starts.extend(reduce.output.start.then_some(start));
            span(start, self.end)
        });
        let value = self.evaluate(&reduce.value, &inputs, &span)?;
        self.push(reduce.output.value.unwrap_or(TypeId::UNIT), value);
        Ok(())
    }

    pub fn defer(&mut self, id: DeferralId) {
        self.deferred.defer(id.0, self.end);
    }

    pub fn replay(&mut self, reading: u16) -> Result<(), Error> {
        let (mut owed, end) = (Vec::new(), self.end);
        self.deferred.settle(reading);
        while let Some((id, reduces, end)) = self.deferred.rewind(self.compiled.tables) {
            let item = self.compiled.analysis.plain.deferrals[id].item;
            let value = item.value.map(|ty| (ty, self.pop(ty)));
            owed.push((
                reduces,
                end,
                value,
                item.start.then(|| self.starts.pop().expect("a start")),
            ));
        }
        for (reduces, end, value, start) in owed.into_iter().rev() {
            self.end = end;
            reduces.iter().try_for_each(|&id| self.reduce(id, None))?;
            value.into_iter().for_each(|(ty, value)| self.push(ty, value));
            self.starts.extend(start);
        }
        self.end = end;
        Ok(())
    }

    pub fn recover(&mut self, rule: RuleId, span: Span) {
        let value = self.call(rule, Call::describe_recovery(rule.0 as usize, span));
        self.push(self.compiled.written.rules[rule].ty, value);
    }

    /// The value of the start rule, whose item is all that may be left.
    pub fn finish(&mut self, output: Slot) -> String {
        let value = output.value.map_or(UNIT, |ty| self.pop(ty));
        assert!(self.stacks.values().all(Vec::is_empty), "left over: {:?}", self.stacks);
        assert_eq!(self.starts.len(), usize::from(output.start), "starts left over");
        format!("{value:?}")
    }

    pub fn pop(&mut self, ty: TypeId) -> Value {
        self.stacks.entry(ty).or_default().pop().expect("a value")
    }

    fn push(&mut self, ty: TypeId, value: Value) {
        if ty != TypeId::UNIT {
            self.stacks.entry(ty).or_default().push(value);
        }
    }

    fn evaluate(&mut self, recipe: &Recipe, inputs: &[Value], span: &Span) -> Result<Value, Error> {
        let mut all = |parts: &[Recipe]| -> Result<Vec<Value>, Error> {
            parts.iter().map(|part| self.evaluate(part, inputs, span)).collect()
        };
        let one = std::slice::from_ref;
        Ok(match recipe {
            Recipe::Unit => UNIT,
            Recipe::Input(index) => inputs[*index].clone(),
            Recipe::Tuple(parts) => Value::Tuple(all(parts)?),
            Recipe::Option(inner) => {
                Value::Spelled(format!("{:?}", all(inner.as_deref().map_or(&[], one))?.pop()))
            }
            Recipe::List(first) => Value::List(all(first.as_deref().map_or(&[], one))?),
            Recipe::Push(element) => {
                let Value::List(list) = &inputs[0] else { panic!("{:?} is no list", inputs[0]) };
                Value::List([list.clone(), all(one(element))?].concat())
            }
            Recipe::Spanned(inner) => Value::Spelled(format!("{:?}", (&all(one(inner))?[0], span))),
            Recipe::Text => self.text(span.clone()),
            Recipe::Convert(_, inner) => all(one(inner))?.remove(0),
            Recipe::Action(id, _, bindings) => {
                let bindings = Value::Tuple(all(bindings)?);
                self.act(&self.compiled.written.actions[*id], &bindings, span)?
            }
        })
    }

    fn act(&mut self, action: &Action, bindings: &Value, span: &Span) -> Result<Value, Error> {
        let body = action.body.to_string();
        let number = body.split(['(', ',']).find_map(|word| word.trim().parse().ok()).unwrap();
        let fails = action.is_fallible && self.calls.len() >= self.fails_from;
        let at = action.span_binding.as_ref().map(|_| span.clone());
        let value = self.call(action.rule, Call::describe(number, bindings, at));
        if fails {
            Err(action_failed(self.source.as_bytes(), span.clone(), "failed".into()))
        } else {
            Ok(value)
        }
    }

    fn call(&mut self, rule: RuleId, text: String) -> Value {
        let written = &self.compiled.written;
        let ty = written.types.tokens(written.rules[rule].ty).to_string();
        self.calls.push(text);
        Value::Spelled(Call::value(&ty, self.calls.len() - 1))
    }

    fn text(&self, span: Span) -> Value {
        Value::Spelled(format!("{:?}", &self.source[span]))
    }
}
