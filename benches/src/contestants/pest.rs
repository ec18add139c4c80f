//! pest, with atomic tokens and silent wrappers so that it records as few pairs as it can.

use pest::Parser;
use pest::iterators::Pair;
use pest::pratt_parser::{self, Assoc, PrattParser};

use super::{Job, Output};
use crate::expr::{Op, hash_all, leaf};
use crate::json::{Actions, Counter, Tree};

pub fn run(job: Job<'_>) -> Option<Output<'_>> {
    match job {
        Job::Tree(source) => json(source, &Tree).map(Output::Tree),
        Job::Count(source) => Counter::run(|counter| json(source, counter)).map(Output::Count),
        Job::Hash(sources) => {
            let levels = levels();
            hash_all(sources, |source| program(source, &levels)).map(Output::Hash)
        }
    }
}

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/both.pest"]
struct Grammar;

fn json<'src, A: Actions<'src>>(source: &'src str, actions: &A) -> Option<A::Value> {
    Some(value(Grammar::parse(Rule::json, source).ok()?.next()?, actions))
}

fn value<'src, A: Actions<'src>>(pair: Pair<'src, Rule>, actions: &A) -> A::Value {
    match pair.as_rule() {
        Rule::null => actions.null(),
        Rule::boolean => actions.boolean(pair.as_str() == "true"),
        Rule::number => actions.number(pair.as_str()),
        Rule::string => actions.string(pair.as_str()),
        Rule::array => actions.array(pair.into_inner().map(|item| value(item, actions)).collect()),
        Rule::object => {
            let mut parts = pair.into_inner();
            let mut members = Vec::with_capacity(parts.len() / 2);
            while let (Some(key), Some(item)) = (parts.next(), parts.next()) {
                members.push((actions.key(key.as_str()), value(item, actions)));
            }
            actions.object(members)
        }
        rule => unreachable!("{rule:?} is not a value"),
    }
}

fn program(source: &str, levels: &PrattParser<Rule>) -> Option<u64> {
    let pairs = Grammar::parse(Rule::program, source).ok()?;
    let statements = pairs.filter(|pair| pair.as_rule() == Rule::expr);
    Some(statements.fold(0, |hash, pair| Op::Then.binary(hash, expression(pair, levels))))
}

fn expression(pair: Pair<'_, Rule>, levels: &PrattParser<Rule>) -> u64 {
    levels
        .map_primary(|operand| match operand.as_rule() {
            Rule::leaf => leaf(operand.as_str()),
            _ => expression(operand, levels),
        })
        .map_prefix(|pair, a| operator(pair.as_rule()).unary(a))
        .map_infix(|a, pair, b| operator(pair.as_rule()).binary(a, b))
        .parse(pair.into_inner())
}

fn levels() -> PrattParser<Rule> {
    let left = |rule| pratt_parser::Op::infix(rule, Assoc::Left);
    let prefix = pratt_parser::Op::prefix;
    PrattParser::new()
        .op(pratt_parser::Op::infix(Rule::assign, Assoc::Right))
        .op(left(Rule::or))
        .op(left(Rule::and))
        .op(left(Rule::bit_or))
        .op(left(Rule::bit_xor))
        .op(left(Rule::bit_and))
        .op(left(Rule::eq) | left(Rule::ne))
        .op(left(Rule::lt) | left(Rule::le) | left(Rule::gt) | left(Rule::ge))
        .op(left(Rule::shl) | left(Rule::shr))
        .op(left(Rule::add) | left(Rule::sub))
        .op(left(Rule::mul) | left(Rule::div) | left(Rule::rem))
        .op(prefix(Rule::neg) | prefix(Rule::not) | prefix(Rule::invert))
}

fn operator(rule: Rule) -> Op {
    match rule {
        Rule::assign => Op::Assign,
        Rule::or => Op::Or,
        Rule::and => Op::And,
        Rule::bit_or => Op::BitOr,
        Rule::bit_xor => Op::BitXor,
        Rule::bit_and => Op::BitAnd,
        Rule::eq => Op::Eq,
        Rule::ne => Op::Ne,
        Rule::lt => Op::Lt,
        Rule::le => Op::Le,
        Rule::gt => Op::Gt,
        Rule::ge => Op::Ge,
        Rule::shl => Op::Shl,
        Rule::shr => Op::Shr,
        Rule::add => Op::Add,
        Rule::sub => Op::Sub,
        Rule::mul => Op::Mul,
        Rule::div => Op::Div,
        Rule::rem => Op::Rem,
        Rule::neg => Op::Neg,
        Rule::not => Op::Not,
        Rule::invert => Op::Invert,
        rule => unreachable!("{rule:?} is not an operator"),
    }
}
