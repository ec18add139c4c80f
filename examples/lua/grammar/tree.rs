//! The typed tree of a Lua file.

#![allow(dead_code, reason = "the example builds the tree, and leaves its use to the reader")]

use std::borrow::Cow;
use std::ops::Index;
use std::str::FromStr;

use ll1::Span;

#[derive(Debug, PartialEq)]
pub struct Chunk<'src> {
    pub block: Block<'src>,
    /// Expressions refer to each other by their place here. `a + b + c + ...` and `f()()()...` nest
    /// without limit, so a tree of boxes could overflow the stack when it is dropped.
    pub expressions: Vec<(Exp<'src>, Span)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExpId(pub(super) usize);

impl<'src> Index<ExpId> for Chunk<'src> {
    type Output = (Exp<'src>, Span);

    fn index(&self, id: ExpId) -> &Self::Output {
        &self.expressions[id.0]
    }
}

pub type Block<'src> = Vec<(Stat<'src>, Span)>;

pub type Name<'src> = (&'src str, Span);

#[derive(Debug, PartialEq)]
pub enum Stat<'src> {
    Empty,
    Assign { targets: Vec<ExpId>, values: Vec<ExpId> },
    Call(ExpId),
    Label(Name<'src>),
    Break,
    Goto(Name<'src>),
    Do(Block<'src>),
    While { test: ExpId, body: Block<'src> },
    Repeat { body: Block<'src>, test: ExpId },
    If { branches: Vec<(ExpId, Block<'src>)>, otherwise: Option<Block<'src>> },
    For { name: Name<'src>, start: ExpId, limit: ExpId, step: Option<ExpId>, body: Block<'src> },
    ForIn { names: Vec<Name<'src>>, values: Vec<ExpId>, body: Block<'src> },
    Function { path: Vec<Name<'src>>, method: Option<Name<'src>>, function: Function<'src> },
    LocalFunction { name: Name<'src>, function: Function<'src> },
    Local { names: Vec<(Name<'src>, Option<Attrib>)>, values: Vec<ExpId> },
    Return(Vec<ExpId>),
}

#[derive(Debug, PartialEq)]
pub enum Exp<'src> {
    Nil,
    Bool(bool),
    Integer(i64),
    Float(f64),
    String(Cow<'src, [u8]>),
    Varargs,
    Function(Box<Function<'src>>),
    Table(Vec<Field<'src>>),
    Name(&'src str),
    Index { table: ExpId, key: ExpId },
    Member { table: ExpId, name: Name<'src> },
    Call { callee: ExpId, method: Option<Name<'src>>, args: Vec<ExpId> },
    Parens(ExpId),
    Unary(Unary, ExpId),
    Binary(ExpId, Binary, ExpId),
}

#[derive(Debug, PartialEq)]
pub struct Function<'src> {
    pub parameters: Vec<Name<'src>>,
    pub is_variadic: bool,
    pub body: Block<'src>,
}

#[derive(Debug, PartialEq)]
pub enum Field<'src> {
    Keyed(ExpId, ExpId),
    Named(Name<'src>, ExpId),
    Positional(ExpId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Negate,
    Not,
    Length,
    BitNot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Or,
    And,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Attrib {
    Const,
    Close,
}

impl FromStr for Attrib {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "const" => Ok(Self::Const),
            "close" => Ok(Self::Close),
            _ => Err(format!("unknown attribute `{name}`: expected `const` or `close`")),
        }
    }
}
