//! The language in strict LL(1): parameters are read as expressions, and checked at the `=>`.

use super::{leaf, node};

/// An expression, and what else it could turn out to be.
pub struct Covered {
    hash: u64,
    shape: Shape,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Name,
    /// Names, perhaps with defaults, and commas between them.
    Parameters,
    /// Those in parentheses.
    Head,
    Other,
}

ll1::grammar! {
    pub struct Cover;

    skip r"\s+";
    token NAME = "[a-z][a-z0-9]*";
    token NUMBER = "[0-9]+";
    token STRING = r#""[^"]*""#;

    #[rewrite]
    pub rule program -> u64 { a:program b:assignment ";" => node(b';', a, b.hash), () => 0 }

    #[rewrite]
    rule assignment -> Covered {
        "(" ")" "=>" b:assignment => node(b'f', 0, b.hash).into(),
        a:operation "=>" b:assignment => match a.shape {
            Shape::Name | Shape::Head => node(b'f', a.hash, b.hash).into(),
            _ => return Err("these are no parameters"),
        },
        a:operation "=" b:assignment => match a.shape {
            Shape::Name => Covered { hash: node(b'=', a.hash, b.hash), shape: Shape::Parameters },
            _ => return Err("only a name can be assigned to"),
        },
        operation,
    }

    rule operation -> Covered {
        #[right(1)] a:operation "?" b:assignment ":" c:operation => node(b'?', node(b':', a.hash, b.hash), c.hash).into(),
        #[left(2)] a:operation "||" b:operation => node(b'|', a.hash, b.hash).into(),
        #[left(3)] a:operation "&&" b:operation => node(b'&', a.hash, b.hash).into(),
        #[left(4)] a:operation op:("==" | "!=" | "<" | ">") b:operation => node(op.as_bytes()[0], a.hash, b.hash).into(),
        #[left(5)] a:operation op:("+" | "-") b:operation => node(op.as_bytes()[0], a.hash, b.hash).into(),
        #[left(6)] a:operation op:("*" | "/") b:operation => node(op.as_bytes()[0], a.hash, b.hash).into(),
        #[prefix(7)] "!" a:operation => node(b'!', a.hash, 0).into(),
        #[postfix(8)] a:operation "." name:NAME => node(b'.', a.hash, leaf(name)).into(),
        #[postfix(8)] a:operation "[" b:assignment "]" => node(b'[', a.hash, b.hash).into(),
        #[postfix(8)] a:operation "(" b:arguments? ")" => node(b'(', a.hash, b.map_or(0, |b| b.hash)).into(),
        text:(NUMBER | STRING) => leaf(text).into(),
        name:NAME => Covered { hash: leaf(name), shape: Shape::Name },
        "(" a:arguments ")" => Covered { shape: a.if_parameters(Shape::Head), ..a },
    }
    #[rewrite]
    rule arguments -> Covered {
        a:arguments "," b:assignment => {
            let shape = a.if_parameters(b.if_parameters(Shape::Parameters));
            Covered { hash: node(b',', a.hash, b.hash), shape }
        }
        assignment,
    }
}

impl Covered {
    fn if_parameters(&self, shape: Shape) -> Shape {
        if matches!(self.shape, Shape::Name | Shape::Parameters) { shape } else { Shape::Other }
    }
}

impl From<u64> for Covered {
    fn from(hash: u64) -> Self {
        Self { hash, shape: Shape::Other }
    }
}
