//! The tree of a template.

use ll1::Span;

pub enum Part<'src> {
    Text(&'src str),
    Print(Expr<'src>),
    Set { name: &'src str, value: Expr<'src> },
    For { name: &'src str, list: Expr<'src>, body: Vec<Part<'src>> },
    If { branches: Vec<Branch<'src>>, otherwise: Vec<Part<'src>> },
}

/// An `if` or `elif`, and what it guards.
pub struct Branch<'src> {
    pub test: Expr<'src>,
    pub body: Vec<Part<'src>>,
}

pub struct Expr<'src> {
    pub kind: ExprKind<'src>,
    pub at: Span,
}

pub enum ExprKind<'src> {
    Variable(&'src str),
    String(&'src str),
    List(Vec<Expr<'src>>),
    Not(Box<Expr<'src>>),
    Equal(Box<[Expr<'src>; 2]>),
    In(Box<[Expr<'src>; 2]>),
}

impl<'src> ExprKind<'src> {
    pub fn at(self, at: Span) -> Expr<'src> {
        Expr { kind: self, at }
    }
}
