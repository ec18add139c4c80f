//! What a program is parsed to.

use ll1::Span;

pub enum Statement<'src> {
    Declare(Name<'src>, Option<Expr<'src>>),
    Assign(Name<'src>, Expr<'src>),
    Scan(Name<'src>),
    Print(Vec<Item<'src>>),
    Block(Vec<Statement<'src>>),
    While(Expr<'src>, Box<Statement<'src>>),
    If(Expr<'src>, Box<Statement<'src>>, Option<Box<Statement<'src>>>),
}

pub type Name<'src> = (&'src str, Span);

pub enum Item<'src> {
    Text(&'src str),
    Value(Expr<'src>),
}

/// An expression in postfix order. `1 + 1 + 1 + ...` needs no depth to parse, so `#[max_depth]`
/// lets it through. As a tree of boxes, evaluating or dropping it could overflow the stack.
pub struct Expr<'src>(pub Vec<Step<'src>>);

/// Works on a stack of values.
pub enum Step<'src> {
    Number(i64),
    Variable(Name<'src>),
    Unary(Unary, Span),
    Binary(Binary, Span),
    /// If the top value has this truth, keeps it and skips so many steps. Otherwise drops it.
    SkipIf(bool, usize),
}

#[derive(Clone, Copy)]
pub enum Unary {
    Negate,
    Not,
}

#[derive(Clone, Copy)]
pub enum Binary {
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Expr<'_> {
    pub fn unary(mut self, operator: Unary, at: Span) -> Self {
        self.0.push(Step::Unary(operator, at));
        self
    }

    pub fn binary(mut self, operator: Binary, right: Self, at: Span) -> Self {
        self.0.extend(right.0);
        self.0.push(Step::Binary(operator, at));
        self
    }

    /// `self` if it has this `truth`, and otherwise `right`, which is evaluated only then.
    pub fn short_circuit(mut self, truth: bool, right: Self) -> Self {
        self.0.push(Step::SkipIf(truth, right.0.len()));
        self.0.extend(right.0);
        self
    }
}
