//! chumsky on a slice of logos tokens, with its cheapest error type.

#![allow(clippy::unused_unit, reason = "`select!` expands to one")]

use chumsky::pratt::{infix, left, prefix, right};
use chumsky::prelude::*;

use super::token_buffer::{lex, lex_into};
use super::{Job, Output};
use crate::expr::{self, Op, hash_all, leaf};
use crate::json::{self, Actions, Counter, Tree};

pub fn run(job: Job<'_>) -> Option<Output<'_>> {
    match job {
        Job::Tree(source) => parse_json(source, &Tree).map(Output::Tree),
        Job::Count(source) => {
            Counter::run(|counter| parse_json(source, counter)).map(Output::Count)
        }
        Job::Hash(sources) => parse_programs(sources).map(Output::Hash),
    }
}

fn parse_json<'src, A: Actions<'src>>(source: &'src str, actions: &A) -> Option<A::Value> {
    let tokens = lex(source)?;
    value(actions).parse(&tokens).into_output()
}

fn value<'t, 'src: 't, A: Actions<'src>>(
    actions: &'t A,
) -> impl Parser<'t, &'t [json::Token<'src>], A::Value> {
    use json::Token;
    recursive(|value| {
        let scalar = select! {
            Token::Number(text) => actions.number(text),
            Token::String(text) => actions.string(text),
            Token::Null => actions.null(),
            Token::True => actions.boolean(true),
            Token::False => actions.boolean(false),
        };
        let array = value
            .clone()
            .separated_by(select! { Token::Comma })
            .collect()
            .delimited_by(select! { Token::OpenBracket }, select! { Token::CloseBracket })
            .map(|items| actions.array(items));
        let object = select! { Token::String(key) => actions.key(key) }
            .then_ignore(select! { Token::Colon })
            .then(value)
            .separated_by(select! { Token::Comma })
            .collect()
            .delimited_by(select! { Token::OpenBrace }, select! { Token::CloseBrace })
            .map(|members| actions.object(members));
        choice((scalar, array, object))
    })
}

fn parse_programs(sources: &[String]) -> Option<u64> {
    // A parser is tied to its input's lifetime, so it can be reused only if all are lexed first.
    let mut tokens = Vec::new();
    let mut bounds = vec![0];
    for source in sources {
        lex_into(source, &mut tokens)?;
        bounds.push(tokens.len());
    }
    let program = expression()
        .then_ignore(select! { expr::Token::Semicolon })
        .repeated()
        .fold(0, |hash, next| Op::Then.binary(hash, next));
    hash_all(bounds.windows(2), |ends| program.parse(&tokens[ends[0]..ends[1]]).into_output())
}

fn expression<'src>() -> impl Parser<'src, &'src [expr::Token<'src>], u64> {
    use expr::Token;
    // Operators are tried in turn, so each level is one `select!`.
    macro_rules! level {
        ($binding:expr, $($token:ident => $op:ident),+) => {
            infix($binding, select! { $(Token::$token => Op::$op),+ }, |a, op: Op, b, _| op.binary(a, b))
        };
    }
    recursive(|expression| {
        let operand =
            select! { Token::Name(text) => leaf(text), Token::Number(text) => leaf(text) }
                .or(expression.delimited_by(select! { Token::Open }, select! { Token::Close }));
        let sign =
            select! { Token::Minus => Op::Neg, Token::Not => Op::Not, Token::Tilde => Op::Invert };
        operand.pratt((
            prefix(12, sign, |op: Op, a, _| op.unary(a)),
            level!(left(11), Star => Mul, Slash => Div, Percent => Rem),
            level!(left(10), Plus => Add, Minus => Sub),
            level!(left(9), Shl => Shl, Shr => Shr),
            level!(left(8), Lt => Lt, Le => Le, Gt => Gt, Ge => Ge),
            level!(left(7), Eq => Eq, Ne => Ne),
            level!(left(6), BitAnd => BitAnd),
            level!(left(5), BitXor => BitXor),
            level!(left(4), BitOr => BitOr),
            level!(left(3), And => And),
            level!(left(2), Or => Or),
            level!(right(1), Assign => Assign),
        ))
    })
}
