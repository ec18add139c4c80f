#[path = "token.rs"]
mod token;

use chumsky::pratt::{infix, left, prefix};
use chumsky::prelude::*;
use token::Token::{self, *};

pub fn evaluate(source: &str) -> Result<f64, String> {
    let tokens = token::lex(source)?;
    expression().parse(&tokens).into_result().map_err(|errors| format!("{errors:?}"))
}

fn expression<'t>() -> impl Parser<'t, &'t [Token], f64, extra::Err<Rich<'t, Token>>> {
    recursive(|expression| {
        let number = select! { Number(value) => value };
        number.or(expression.delimited_by(just(Open), just(Close))).pratt((
            infix(left(1), just(Plus), |a, _, b, _| a + b),
            infix(left(1), just(Minus), |a, _, b, _| a - b),
            infix(left(2), just(Star), |a, _, b, _| a * b),
            infix(left(2), just(Slash), |a, _, b, _| a / b),
            prefix(3, just(Minus), |_, a: f64, _| -a),
        ))
    })
}
