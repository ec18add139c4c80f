//! Turns the tree of a template into text.

use std::collections::HashMap;

use ll1::Span;

use crate::grammar::tree::{Expr, ExprKind, Part};

pub fn render(parts: &[Part<'_>]) -> Result<String, Fault> {
    let mut renderer = Renderer::default();
    renderer.parts(parts)?;
    Ok(renderer.output)
}

/// An expression that has no value, or one of the wrong type.
pub struct Fault {
    pub at: Span,
    pub message: String,
}

#[derive(Clone, PartialEq)]
enum Value<'src> {
    Boolean(bool),
    String(&'src str),
    List(Vec<&'src str>),
}

#[derive(Default)]
struct Renderer<'src> {
    variables: HashMap<&'src str, Value<'src>>,
    output: String,
}

impl<'src> Renderer<'src> {
    fn parts(&mut self, parts: &[Part<'src>]) -> Result<(), Fault> {
        parts.iter().try_for_each(|part| self.part(part))
    }

    fn part(&mut self, part: &Part<'src>) -> Result<(), Fault> {
        match part {
            Part::Text(text) => self.output += text,
            Part::Print(value) => match self.value(value)? {
                Value::Boolean(boolean) => self.output += &boolean.to_string(),
                Value::String(string) => self.output += string,
                Value::List(items) => self.output += &items.join(", "),
            },
            Part::Set { name, value } => {
                self.variables.insert(name, self.value(value)?);
            }
            Part::For { name, list, body } => {
                // The loop's variable hides an outer one only until the loop ends.
                let outer = self.variables.get(name).cloned();
                for item in self.list(list)? {
                    self.variables.insert(name, Value::String(item));
                    self.parts(body)?;
                }
                self.variables.remove(name);
                self.variables.extend(outer.map(|value| (*name, value)));
            }
            Part::If { branches, otherwise } => {
                for branch in branches {
                    if self.is_true(&branch.test)? {
                        return self.parts(&branch.body);
                    }
                }
                self.parts(otherwise)?;
            }
        }
        Ok(())
    }

    fn value(&self, expr: &Expr<'src>) -> Result<Value<'src>, Fault> {
        Ok(match &expr.kind {
            ExprKind::Variable(name) => match self.variables.get(name) {
                Some(value) => value.clone(),
                None => return Err(fault(expr, &format!("`{name}` is not set"))),
            },
            ExprKind::String(string) => Value::String(string),
            ExprKind::List(items) => {
                Value::List(items.iter().map(|item| self.string(item)).collect::<Result<_, _>>()?)
            }
            ExprKind::Not(operand) => Value::Boolean(!self.is_true(operand)?),
            ExprKind::Equal(operands) => {
                let [left, right] = &**operands;
                Value::Boolean(self.value(left)? == self.value(right)?)
            }
            ExprKind::In(operands) => {
                let [item, list] = &**operands;
                let item = self.string(item)?;
                Value::Boolean(self.list(list)?.contains(&item))
            }
        })
    }

    /// An empty string or list counts as false.
    fn is_true(&self, expr: &Expr<'src>) -> Result<bool, Fault> {
        Ok(match self.value(expr)? {
            Value::Boolean(boolean) => boolean,
            Value::String(string) => !string.is_empty(),
            Value::List(items) => !items.is_empty(),
        })
    }

    fn string(&self, expr: &Expr<'src>) -> Result<&'src str, Fault> {
        match self.value(expr)? {
            Value::String(string) => Ok(string),
            _ => Err(fault(expr, "this must be a string")),
        }
    }

    fn list(&self, expr: &Expr<'src>) -> Result<Vec<&'src str>, Fault> {
        match self.value(expr)? {
            Value::List(items) => Ok(items),
            _ => Err(fault(expr, "this must be a list")),
        }
    }
}

fn fault(expr: &Expr<'_>, message: &str) -> Fault {
    Fault { at: expr.at.clone(), message: message.to_owned() }
}
