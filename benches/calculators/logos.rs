#[path = "token.rs"]
mod token;

use token::Token::{self, *};

pub fn evaluate(source: &str) -> Result<f64, String> {
    let mut tokens = token::lex(source)?;
    tokens.reverse();
    let value = expression(&mut tokens, 0).filter(|_| tokens.is_empty());
    Ok(value.ok_or("syntax error")?)
}

fn expression(tokens: &mut Vec<Token>, lowest: u8) -> Option<f64> {
    let mut left = match tokens.pop()? {
        Number(value) => value,
        Minus => -expression(tokens, 2)?,
        Open => expression(tokens, 0).filter(|_| tokens.pop() == Some(Close))?,
        _ => return None,
    };
    loop {
        let (level, apply): (u8, fn(f64, f64) -> f64) = match tokens.last() {
            Some(Plus) if lowest < 1 => (1, |a, b| a + b),
            Some(Minus) if lowest < 1 => (1, |a, b| a - b),
            Some(Star) if lowest < 2 => (2, |a, b| a * b),
            Some(Slash) if lowest < 2 => (2, |a, b| a / b),
            _ => return Some(left),
        };
        tokens.pop();
        left = apply(left, expression(tokens, level)?);
    }
}
