//! Runs a parsed program.

use std::collections::HashMap;
use std::io::{self, BufRead, Write};

use ll1::Span;

use crate::grammar::tree::{Binary, Expr, Item, Name, Statement, Step, Unary};

pub struct Interpreter<'a> {
    /// The variables of each open block, the innermost last.
    scopes: Vec<HashMap<&'a str, i64>>,
    input: &'a mut dyn BufRead,
    output: &'a mut dyn Write,
}

/// Why a program ended early.
pub enum Stop {
    Error(Span, String),
    Output(io::Error),
}

impl<'a> Interpreter<'a> {
    pub fn new(input: &'a mut dyn BufRead, output: &'a mut dyn Write) -> Self {
        Self { scopes: Vec::new(), input, output }
    }

    pub fn run(&mut self, block: &[Statement<'a>]) -> Result<(), Stop> {
        self.scopes.push(HashMap::new());
        block.iter().try_for_each(|statement| self.execute(statement))?;
        self.scopes.pop();
        Ok(())
    }

    fn execute(&mut self, statement: &Statement<'a>) -> Result<(), Stop> {
        match statement {
            Statement::Declare(name, value) => self.declare(name, value.as_ref()),
            Statement::Assign(name, value) => self.assign(name, value),
            Statement::Scan(name) => self.scan(name),
            Statement::Print(items) => self.print(items),
            Statement::Block(statements) => self.run(statements),
            Statement::While(test, body) => {
                while self.evaluate(test)? != 0 {
                    self.execute(body)?;
                }
                Ok(())
            }
            Statement::If(test, then, _) if self.evaluate(test)? != 0 => self.execute(then),
            Statement::If(_, _, Some(otherwise)) => self.execute(otherwise),
            Statement::If(_, _, None) => Ok(()),
        }
    }

    fn declare(&mut self, (name, at): &Name<'a>, value: Option<&Expr<'a>>) -> Result<(), Stop> {
        let value = value.map_or(Ok(0), |value| self.evaluate(value))?;
        match self.scopes.last_mut().and_then(|scope| scope.insert(name, value)) {
            Some(_) => Err(error(at, format!("`{name}` is declared twice in this block"))),
            None => Ok(()),
        }
    }

    fn assign(&mut self, name: &Name<'a>, value: &Expr<'a>) -> Result<(), Stop> {
        *self.variable(name)? = self.evaluate(value)?;
        Ok(())
    }

    fn scan(&mut self, name: &Name<'a>) -> Result<(), Stop> {
        *self.variable(name)? = self.read_number().map_err(|message| error(&name.1, message))?;
        Ok(())
    }

    fn evaluate(&mut self, expr: &Expr<'a>) -> Result<i64, Stop> {
        // The top of the stack, and the values below it.
        let (mut top, mut below): (i64, Vec<i64>) = (0, Vec::new());
        let mut steps = expr.0.iter();
        while let Some(step) = steps.next() {
            if let Step::Number(_) | Step::Variable(_) = step {
                below.push(top);
            }
            let mut pop = || below.pop().expect("operands come before their operator");
            top = match step {
                Step::Number(number) => *number,
                Step::Variable(name) => *self.variable(name)?,
                Step::Unary(Unary::Not, _) => i64::from(top == 0),
                Step::Unary(Unary::Negate, at) => apply(0, Binary::Subtract, top, at)?,
                Step::Binary(operator, at) => apply(pop(), *operator, top, at)?,
                Step::SkipIf(truth, count) if (top != 0) == *truth => {
                    steps = steps.as_slice()[*count..].iter();
                    top
                }
                Step::SkipIf(..) => pop(),
            };
        }
        Ok(top)
    }

    fn variable(&mut self, (name, at): &Name<'a>) -> Result<&mut i64, Stop> {
        let value = self.scopes.iter_mut().rev().find_map(|scope| scope.get_mut(name));
        value.ok_or_else(|| error(at, format!("`{name}` is not declared")))
    }

    /// The next number of the input. White space separates them.
    fn read_number(&mut self) -> Result<i64, String> {
        let is_blank = |byte: &io::Result<u8>| byte.as_ref().is_ok_and(u8::is_ascii_whitespace);
        let word = io::Read::bytes(&mut self.input).skip_while(is_blank);
        let word: io::Result<Vec<u8>> = word.take_while(|byte| !is_blank(byte)).collect();
        let word = word.map_err(|cause| format!("cannot read the input: {cause}"))?;
        match String::from_utf8_lossy(&word).trim_start_matches('\u{feff}') {
            "" => Err("the input has no more numbers".to_owned()),
            word => word.parse().map_err(|_| format!("the input {word:.40?} is no 64-bit integer")),
        }
    }

    fn print(&mut self, items: &[Item<'a>]) -> Result<(), Stop> {
        let words = items.iter().map(|item| match item {
            Item::Text(text) => Ok(text.to_string()),
            Item::Value(value) => Ok(self.evaluate(value)?.to_string()),
        });
        let line = words.collect::<Result<Vec<String>, Stop>>()?.join(" ");
        writeln!(self.output, "{line}").map_err(Stop::Output)
    }
}

fn apply(a: i64, operator: Binary, b: i64, at: &Span) -> Result<i64, Stop> {
    let result = match operator {
        Binary::Less => Some(i64::from(a < b)),
        Binary::LessEqual => Some(i64::from(a <= b)),
        Binary::Greater => Some(i64::from(a > b)),
        Binary::GreaterEqual => Some(i64::from(a >= b)),
        Binary::Equal => Some(i64::from(a == b)),
        Binary::NotEqual => Some(i64::from(a != b)),
        Binary::Add => a.checked_add(b),
        Binary::Subtract => a.checked_sub(b),
        Binary::Multiply => a.checked_mul(b),
        Binary::Divide | Binary::Remainder if b == 0 => return Err(error(at, "division by zero")),
        Binary::Divide => a.checked_div(b),
        Binary::Remainder => Some(a.wrapping_rem(b)),
    };
    result.ok_or_else(|| error(at, "the result does not fit in 64 bits"))
}

fn error(at: &Span, message: impl Into<String>) -> Stop {
    Stop::Error(at.clone(), message.into())
}
