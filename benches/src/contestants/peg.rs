//! rust-peg on a slice of logos tokens.

use super::token_buffer::lex;
use super::{Job, Output};
use crate::expr::hash_all;
use crate::json::{Counter, Tree};

pub fn run(job: Job<'_>) -> Option<Output<'_>> {
    match job {
        Job::Tree(source) => json::value(&lex(source)?, &Tree).ok().map(Output::Tree),
        Job::Count(source) => {
            Counter::run(|counter| json::value(&lex(source)?, counter).ok()).map(Output::Count)
        }
        Job::Hash(sources) => {
            hash_all(sources, |source| expr::program(&lex(source)?).ok()).map(Output::Hash)
        }
    }
}

peg::parser! {
    grammar json<'src>() for [Token<'src>] {
        use crate::json::{Actions, Token};

        pub rule value<A: Actions<'src>>(actions: &A) -> A::Value
            = [Token::Number(text)] { actions.number(text) }
            / [Token::String(text)] { actions.string(text) }
            / [Token::OpenBracket] items:(value(actions) ** [Token::Comma]) [Token::CloseBracket]
                { actions.array(items) }
            / [Token::OpenBrace] members:(member(actions) ** [Token::Comma]) [Token::CloseBrace]
                { actions.object(members) }
            / [Token::Null] { actions.null() }
            / [Token::True] { actions.boolean(true) }
            / [Token::False] { actions.boolean(false) }

        rule member<A: Actions<'src>>(actions: &A) -> (A::Key, A::Value)
            = [Token::String(key)] [Token::Colon] value:value(actions) { (actions.key(key), value) }
    }
}

peg::parser! {
    grammar expr<'src>() for [Token<'src>] {
        use std::cell::Cell;

        use crate::expr::{Op, Token, leaf};

        // A repetition cannot fold, and collecting the statements would allocate.
        pub rule program() -> u64 = hash:({ Cell::new(0) }) statement(&hash)* { hash.get() }

        rule statement(hash: &Cell<u64>)
            = next:expr() [Token::Semicolon] { hash.set(Op::Then.binary(hash.get(), next)) }

        rule expr() -> u64 = precedence! {
            a:@ [Token::Assign] b:(@) { Op::Assign.binary(a, b) }
            --
            a:(@) [Token::Or] b:@ { Op::Or.binary(a, b) }
            --
            a:(@) [Token::And] b:@ { Op::And.binary(a, b) }
            --
            a:(@) [Token::BitOr] b:@ { Op::BitOr.binary(a, b) }
            --
            a:(@) [Token::BitXor] b:@ { Op::BitXor.binary(a, b) }
            --
            a:(@) [Token::BitAnd] b:@ { Op::BitAnd.binary(a, b) }
            --
            a:(@) [Token::Eq] b:@ { Op::Eq.binary(a, b) }
            a:(@) [Token::Ne] b:@ { Op::Ne.binary(a, b) }
            --
            a:(@) [Token::Lt] b:@ { Op::Lt.binary(a, b) }
            a:(@) [Token::Le] b:@ { Op::Le.binary(a, b) }
            a:(@) [Token::Gt] b:@ { Op::Gt.binary(a, b) }
            a:(@) [Token::Ge] b:@ { Op::Ge.binary(a, b) }
            --
            a:(@) [Token::Shl] b:@ { Op::Shl.binary(a, b) }
            a:(@) [Token::Shr] b:@ { Op::Shr.binary(a, b) }
            --
            a:(@) [Token::Plus] b:@ { Op::Add.binary(a, b) }
            a:(@) [Token::Minus] b:@ { Op::Sub.binary(a, b) }
            --
            a:(@) [Token::Star] b:@ { Op::Mul.binary(a, b) }
            a:(@) [Token::Slash] b:@ { Op::Div.binary(a, b) }
            a:(@) [Token::Percent] b:@ { Op::Rem.binary(a, b) }
            --
            [Token::Minus] a:(@) { Op::Neg.unary(a) }
            [Token::Not] a:(@) { Op::Not.unary(a) }
            [Token::Tilde] a:(@) { Op::Invert.unary(a) }
            --
            [Token::Name(text) | Token::Number(text)] { leaf(text) }
            [Token::Open] inner:expr() [Token::Close] { inner }
        }
    }
}
