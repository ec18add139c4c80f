//! A derivation → the actions that run, the value and the tree, as the language defines them.

use std::fmt::{self, Debug, Formatter};
use std::ops::Range;

use crate::bnf::{Bnf, Derivation, Role};
use crate::grammar::{Grammar, Type};
use crate::input::Input;

/// What a parser makes of a valid input. Values are spelled as by `Debug`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Meaning {
    /// The actions, in their order.
    pub calls: Vec<Call>,
    pub value: String,
    /// `(rule 1..4 "a" NAME (empty))`. The root and empty rules have no span.
    pub tree: String,
    /// The rule and the number of each arm that was completed.
    pub arms: Vec<(usize, usize)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    /// As [`Call::describe`] gives it.
    pub text: String,
    /// The span of its arm, if it can fail.
    pub fails_at: Option<Range<usize>>,
}

impl Call {
    /// `bindings` is their tuple.
    pub fn describe(number: usize, bindings: &dyn Debug, span: Option<Range<usize>>) -> String {
        format!("{number} {bindings:?} {span:?}")
    }

    /// The same for the `#[recover]` arm of the rule with this index.
    pub fn describe_recovery(rule: usize, span: Range<usize>) -> String {
        format!("recover {rule} {span:?}")
    }

    /// How to spell the value of the type named `ty` that the action at `position` in the order
    /// returns.
    pub fn value(ty: &str, position: usize) -> String {
        match ty {
            "Red" | "Blue" => format!("{ty}({position})"),
            _ if ty.ends_with("str") => "\"made\"".to_owned(),
            _ => "()".to_owned(),
        }
    }
}

impl Meaning {
    pub(crate) fn of(grammar: &Grammar, bnf: &Bnf, input: &Input, derivation: &Derivation) -> Self {
        let mut walk = Walk { grammar, bnf, input, position: 0, meaning: Self::default() };
        let (value, tree) = walk.visit(derivation, true);
        Self { value: format!("{value:?}"), tree: tree.trim_start().to_owned(), ..walk.meaning }
    }
}

/// A value whose `Debug` is that of the Rust value that it stands for.
#[derive(Clone)]
pub enum Value {
    Spelled(String),
    Tuple(Vec<Value>),
    List(Vec<Value>),
}

struct Walk<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    input: &'a Input,
    position: usize,
    meaning: Meaning,
}

impl Walk<'_> {
    /// The value, and the trees with a blank before each.
    fn visit(&mut self, derivation: &Derivation, is_root: bool) -> (Value, String) {
        let (grammar, input, first) = (self.grammar, self.input, self.position);
        let text = |span: Range<usize>| Value::Spelled(format!("{:?}", &input.text[span]));
        let (production, children) = match derivation {
            &Derivation::Token(token) => {
                self.position += 1;
                let is_unit = grammar.has_own_lexer && grammar.is_literal(token);
                let value =
                    if is_unit { Value::Tuple(Vec::new()) } else { text(input.span(first)) };
                return (value, format!(" {}", grammar.name(token)));
            }
            Derivation::Production(id, children) => (&self.bnf.productions[*id], children),
        };
        let (mut values, mut trees): (Vec<Value>, String) =
            children.iter().map(|child| self.visit(child, false)).unzip();
        let span = input.span_of(first..self.position);
        let value = match &production.role {
            &Role::Arm(arm) => {
                let shown =
                    if is_root || span.is_empty() { String::new() } else { format!(" {span:?}") };
                let rule = self.bnf.nonterminals[production.left].rule.unwrap();
                trees = format!(" ({}{shown}{trees})", grammar.rules[rule].name);
                self.arm(rule, arm, &values, span)
            }
            Role::Sequence(valued) => sequence(&values, valued),
            Role::Option => Value::Spelled(format!("{:?}", values.pop())),
            Role::List(element) => {
                let rest =
                    if let Some(Value::List(rest)) = values.pop() { rest } else { Vec::new() };
                Value::List(
                    element.iter().map(|&index| values[index].clone()).chain(rest).collect(),
                )
            }
            Role::Spanned => Value::Spelled(format!("{:?}", (&values[0], span))),
            Role::Text => text(span),
        };
        (value, trees)
    }

    fn arm(&mut self, rule: usize, index: usize, values: &[Value], span: Range<usize>) -> Value {
        self.meaning.arms.push((rule, index));
        let rule = &self.grammar.rules[rule];
        let (arm, ty) = (&rule.arms[index], if let Type::Named(ty) = rule.ty { ty } else { "()" });
        let Some(action) = &arm.action else {
            let valued =
                if rule.ty == Type::Unit { Vec::new() } else { self.grammar.valued(&arm.items) };
            return sequence(values, &valued);
        };
        let bindings =
            Value::Tuple(action.bound.iter().map(|&index| values[index].clone()).collect());
        let text =
            Call::describe(action.number, &bindings, action.takes_span.then(|| span.clone()));
        self.meaning.calls.push(Call { text, fails_at: action.is_fallible.then_some(span) });
        Value::Spelled(Call::value(ty, self.meaning.calls.len() - 1))
    }
}

fn sequence(values: &[Value], valued: &[usize]) -> Value {
    match *valued {
        [only] => values[only].clone(),
        _ => Value::Tuple(valued.iter().map(|&index| values[index].clone()).collect()),
    }
}

impl Debug for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Spelled(text) => f.write_str(text),
            Self::List(elements) => elements.fmt(f),
            Self::Tuple(parts) if parts.is_empty() => f.write_str("()"),
            Self::Tuple(parts) => {
                parts.iter().fold(&mut f.debug_tuple(""), |tuple, part| tuple.field(part)).finish()
            }
        }
    }
}
