//! The typed tree of Go.

use ll1::Span;

pub type Name<'src> = (&'src str, Span);
pub type Block<'src> = Vec<(Stmt<'src>, Span)>;

#[derive(Debug)]
pub struct File<'src> {
    pub package: Name<'src>,
    pub imports: Vec<Import<'src>>,
    pub declarations: Vec<Decl<'src>>,
}

#[derive(Debug)]
pub struct Import<'src> {
    pub alias: Option<&'src str>,
    pub path: &'src str,
}

#[derive(Debug)]
pub enum Decl<'src> {
    Const(Vec<ValueSpec<'src>>),
    Var(Vec<ValueSpec<'src>>),
    Type(Vec<TypeSpec<'src>>),
    Function(Box<Function<'src>>),
}

#[derive(Debug)]
pub struct ValueSpec<'src> {
    pub names: Vec<Name<'src>>,
    pub ty: Option<Type<'src>>,
    pub values: Vec<Expr<'src>>,
}

#[derive(Debug)]
pub struct TypeSpec<'src> {
    pub name: Name<'src>,
    pub is_alias: bool,
    pub ty: Type<'src>,
}

#[derive(Debug)]
pub struct Function<'src> {
    pub receiver: Option<Parameter<'src>>,
    pub name: Name<'src>,
    pub signature: Signature<'src>,
    pub body: Option<Block<'src>>,
}

#[derive(Debug)]
pub struct Signature<'src> {
    pub parameters: Vec<Parameter<'src>>,
    pub results: Vec<Parameter<'src>>,
}

#[derive(Debug)]
pub struct Parameter<'src> {
    pub name: Option<Name<'src>>,
    pub is_variadic: bool,
    pub ty: Type<'src>,
}

#[derive(Debug)]
pub enum Type<'src> {
    Named(Option<Name<'src>>, Name<'src>),
    Pointer(Box<Type<'src>>),
    Slice(Box<Type<'src>>),
    Array(Option<Box<Expr<'src>>>, Box<Type<'src>>),
    Map(Box<[Type<'src>; 2]>),
    Channel(Direction, Box<Type<'src>>),
    Function(Signature<'src>),
    Struct(Vec<Field<'src>>),
    Interface(Vec<Method<'src>>),
}

#[derive(Debug)]
pub enum Direction {
    Both,
    Send,
    Receive,
}

#[derive(Debug)]
pub struct Field<'src> {
    pub names: Vec<Name<'src>>,
    pub ty: Type<'src>,
    pub tag: Option<&'src str>,
}

#[derive(Debug)]
pub enum Method<'src> {
    Declared(Name<'src>, Signature<'src>),
    Embedded(Type<'src>),
}

#[derive(Debug)]
pub enum Stmt<'src> {
    Declaration(Decl<'src>),
    Labeled(Name<'src>, Option<Box<Stmt<'src>>>),
    Simple(Simple<'src>),
    Go(Expr<'src>),
    Defer(Expr<'src>),
    Return(Vec<Expr<'src>>),
    Break(Option<Name<'src>>),
    Continue(Option<Name<'src>>),
    Goto(Name<'src>),
    Fallthrough,
    Block(Block<'src>),
    If(Box<If<'src>>),
    Switch(Box<Switch<'src>>),
    Select(Vec<(Option<Simple<'src>>, Block<'src>)>),
    For(Box<Loop<'src>>, Block<'src>),
}

#[derive(Debug)]
pub enum Simple<'src> {
    Expr(Expr<'src>),
    Send(Expr<'src>, Expr<'src>),
    Increment(Expr<'src>),
    Decrement(Expr<'src>),
    Update(Expr<'src>, Binary, Expr<'src>),
    Assign(Vec<Expr<'src>>, Vec<Expr<'src>>),
    Define(Vec<Expr<'src>>, Vec<Expr<'src>>),
}

#[derive(Debug)]
pub struct If<'src> {
    pub init: Option<Simple<'src>>,
    pub test: Expr<'src>,
    pub then: Block<'src>,
    pub otherwise: Option<Stmt<'src>>,
}

#[derive(Debug)]
pub struct Switch<'src> {
    pub init: Option<Simple<'src>>,
    pub subject: Option<Simple<'src>>,
    pub cases: Vec<(Vec<Expr<'src>>, Block<'src>)>,
}

#[derive(Debug)]
pub enum Loop<'src> {
    While(Option<Expr<'src>>),
    Clauses(Option<Simple<'src>>, Option<Expr<'src>>, Option<Simple<'src>>),
    Range { targets: Vec<Expr<'src>>, defines: bool, over: Expr<'src> },
}

#[derive(Debug)]
pub enum Expr<'src> {
    Name(Name<'src>),
    Integer(u64),
    Float(f64),
    Rune(&'src str),
    String(&'src str),
    Type(Type<'src>),
    Composite(Box<Expr<'src>>, Vec<Element<'src>>),
    Function(Signature<'src>, Block<'src>),
    Unary(Unary, Box<Expr<'src>>),
    Binary(Binary, Box<[Expr<'src>; 2]>),
    Suffixed(Box<(Expr<'src>, Suffix<'src>)>),
}

#[derive(Debug)]
pub enum Suffix<'src> {
    Field(Name<'src>),
    Assert(Option<Type<'src>>),
    Index(Expr<'src>),
    Slice(Option<Expr<'src>>, Option<Expr<'src>>, Option<Expr<'src>>),
    Call(Vec<(Expr<'src>, bool)>),
}

#[derive(Debug)]
pub struct Element<'src> {
    pub key: Option<Value<'src>>,
    pub value: Value<'src>,
}

#[derive(Debug)]
pub enum Value<'src> {
    Expr(Expr<'src>),
    Elements(Vec<Element<'src>>),
}

#[derive(Debug)]
pub enum Unary {
    Plus,
    Negate,
    Not,
    Complement,
    Dereference,
    Address,
    Receive,
}

#[derive(Debug)]
pub enum Binary {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Add,
    Subtract,
    BitOr,
    BitXor,
    Multiply,
    Divide,
    Modulo,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitClear,
}

impl<'src> Expr<'src> {
    pub fn binary(left: Expr<'src>, operator: Binary, right: Expr<'src>) -> Expr<'src> {
        Expr::Binary(operator, Box::new([left, right]))
    }
}
