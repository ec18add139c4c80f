//! The language as its reference would put it.

use super::{leaf, node};

ll1::grammar! {
    pub struct Looking;

    skip r"\s+";
    token NAME = "[a-z][a-z0-9]*";
    token NUMBER = "[0-9]+";
    token STRING = r#""[^"]*""#;

    #[rewrite]
    pub rule program -> u64 { a:program b:assignment ";" => node(b';', a, b), () => 0 }

    #[lookahead]
    rule assignment -> u64 {
        a:head "=>" b:assignment => node(b'f', a, b),
        name:NAME "=" b:assignment => node(b'=', leaf(name), b),
        operation,
    }
    rule head -> u64 { name:NAME => leaf(name), "(" all:parameters? ")" => all.unwrap_or(0) }
    #[rewrite]
    rule parameters -> u64 { a:parameters "," b:parameter => node(b',', a, b), parameter }
    rule parameter -> u64 {
        name:NAME b:("=" assignment)? => b.map_or(leaf(name), |b| node(b'=', leaf(name), b)),
    }

    rule operation -> u64 {
        #[right(1)] a:operation "?" b:assignment ":" c:operation => node(b'?', node(b':', a, b), c),
        #[left(2)] a:operation "||" b:operation => node(b'|', a, b),
        #[left(3)] a:operation "&&" b:operation => node(b'&', a, b),
        #[left(4)] a:operation op:("==" | "!=" | "<" | ">") b:operation => node(op.as_bytes()[0], a, b),
        #[left(5)] a:operation op:("+" | "-") b:operation => node(op.as_bytes()[0], a, b),
        #[left(6)] a:operation op:("*" | "/") b:operation => node(op.as_bytes()[0], a, b),
        #[prefix(7)] "!" a:operation => node(b'!', a, 0),
        #[postfix(8)] a:operation "." name:NAME => node(b'.', a, leaf(name)),
        #[postfix(8)] a:operation "[" b:assignment "]" => node(b'[', a, b),
        #[postfix(8)] a:operation "(" b:arguments? ")" => node(b'(', a, b.unwrap_or(0)),
        text:(NUMBER | STRING) => leaf(text),
        name:NAME => leaf(name),
        "(" arguments ")",
    }
    #[rewrite]
    rule arguments -> u64 { a:arguments "," b:assignment => node(b',', a, b), assignment }
}
