//! ll1 with its tokens declared in the grammar, so that the macro designs the lexer.

use super::{Job, Output};
use crate::expr::{Op, hash_all, leaf};
use crate::json::{Actions, Tree, Value};
use crate::modes::{self, Run};

pub fn run(job: Job<'_>) -> Option<Output<'_>> {
    match job {
        Job::Tree(source) => JsonTree.parse_value(source).ok().map(Output::Tree),
        Job::Count(source) => {
            JsonCount { values: 0 }.parse_document(source).ok().map(Output::Count)
        }
        Job::Hash(sources) => {
            hash_all(sources, |source| Statements { hash: 0 }.parse_program(source).ok())
                .map(Output::Hash)
        }
    }
}

/// The same three grammars, in every mode.
pub const MODES: [Run; 3] = [
    modes::run!(JsonTree, parse_value, recover_value, JsonTree::VALUE),
    modes::run!(JsonCount { values: 0 }, parse_document, recover_document, JsonCount::DOCUMENT),
    modes::run!(Statements { hash: 0 }, parse_program, recover_program, Statements::PROGRAM),
];

/// Adds the JSON tokens to a grammar.
macro_rules! json_grammar {
    ($parser:item $($rules:tt)*) => {
        ll1::grammar! {
            $parser

            skip r"[ \t\r\n]+";
            token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
            token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

            $($rules)*
        }
    };
}

json_grammar! {
    /// Strict JSON; the recovery benchmark reads it too.
    pub struct JsonTree;

    pub rule value -> Value<'src> {
        "null" => Tree.null(),
        "true" => Tree.boolean(true),
        "false" => Tree.boolean(false),
        text:NUMBER => Tree.number(text),
        text:STRING => Tree.string(text),
        "[" items:list<value, ","> "]" => Tree.array(items),
        "{" members:list<member, ","> "}" => Tree.object(members),
    }

    rule member -> (&'src str, Value<'src>) { key:STRING ":" value:value => (Tree.key(key), value) }
}

json_grammar! {
    struct JsonCount {
        values: usize,
    }

    pub rule document -> usize { value => self.values }

    rule value {
        "null" => self.values += 1,
        "true" => self.values += 1,
        "false" => self.values += 1,
        NUMBER => self.values += 1,
        STRING => self.values += 1,
        "[" list<value, ","> "]" => self.values += 1,
        "{" list<member, ","> "}" => self.values += 1,
    }

    rule member { STRING ":" value }
}

json_grammar! {
    /// Without actions, it only validates.
    pub struct JsonSyntax;

    pub rule value {
        "null" | "true" | "false" | NUMBER | STRING,
        "[" list<value, ","> "]",
        "{" list<(STRING ":" value), ","> "}",
    }
}

ll1::grammar! {
    struct Statements {
        hash: u64,
    }

    skip r"[ \t\r\n]+";
    token NUMBER = r"[0-9]+";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    pub rule program -> u64 { statement* => self.hash }

    rule statement { next:expr ";" => self.hash = Op::Then.binary(self.hash, next) }

    rule expr -> u64 {
        #[right(1)]   a:expr "=" b:expr  => Op::Assign.binary(a, b),
        #[left(2)]    a:expr "||" b:expr => Op::Or.binary(a, b),
        #[left(3)]    a:expr "&&" b:expr => Op::And.binary(a, b),
        #[left(4)]    a:expr "|" b:expr  => Op::BitOr.binary(a, b),
        #[left(5)]    a:expr "^" b:expr  => Op::BitXor.binary(a, b),
        #[left(6)]    a:expr "&" b:expr  => Op::BitAnd.binary(a, b),
        #[left(7)]    a:expr "==" b:expr => Op::Eq.binary(a, b),
        #[left(7)]    a:expr "!=" b:expr => Op::Ne.binary(a, b),
        #[left(8)]    a:expr "<" b:expr  => Op::Lt.binary(a, b),
        #[left(8)]    a:expr "<=" b:expr => Op::Le.binary(a, b),
        #[left(8)]    a:expr ">" b:expr  => Op::Gt.binary(a, b),
        #[left(8)]    a:expr ">=" b:expr => Op::Ge.binary(a, b),
        #[left(9)]    a:expr "<<" b:expr => Op::Shl.binary(a, b),
        #[left(9)]    a:expr ">>" b:expr => Op::Shr.binary(a, b),
        #[left(10)]   a:expr "+" b:expr  => Op::Add.binary(a, b),
        #[left(10)]   a:expr "-" b:expr  => Op::Sub.binary(a, b),
        #[left(11)]   a:expr "*" b:expr  => Op::Mul.binary(a, b),
        #[left(11)]   a:expr "/" b:expr  => Op::Div.binary(a, b),
        #[left(11)]   a:expr "%" b:expr  => Op::Rem.binary(a, b),
        #[prefix(12)] "-" a:expr         => Op::Neg.unary(a),
        #[prefix(12)] "!" a:expr         => Op::Not.unary(a),
        #[prefix(12)] "~" a:expr         => Op::Invert.unary(a),
        text:NUMBER => leaf(text),
        text:NAME => leaf(text),
        "(" expr ")",
    }
}
