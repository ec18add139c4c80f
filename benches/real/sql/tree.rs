//! The typed tree of SQL.

use std::borrow::Cow;

pub type Name<'src> = Cow<'src, str>;

#[derive(Debug)]
pub enum Statement<'src> {
    Query(Box<Query<'src>>),
    Insert(Insert<'src>),
    CreateTable(CreateTable<'src>),
}

#[derive(Debug)]
pub struct Query<'src> {
    pub with: Vec<CommonTable<'src>>,
    pub body: Body<'src>,
    pub order: Vec<Order<'src>>,
    pub limit: Option<(Expr<'src>, Option<Expr<'src>>)>,
}

#[derive(Debug)]
pub struct CommonTable<'src> {
    pub name: Name<'src>,
    pub columns: Option<Vec<Name<'src>>>,
    pub is_materialized: Option<bool>,
    pub query: Box<Query<'src>>,
}

#[derive(Debug)]
pub enum Body<'src> {
    Select(Box<Select<'src>>),
    Values(Vec<Vec<Expr<'src>>>),
    Union(Box<[Body<'src>; 2]>, bool),
    Except(Box<[Body<'src>; 2]>),
    Intersect(Box<[Body<'src>; 2]>),
}

#[derive(Debug)]
pub struct Select<'src> {
    pub is_distinct: bool,
    pub results: Vec<Output<'src>>,
    pub from: Option<Table<'src>>,
    pub filter: Option<Expr<'src>>,
    pub group: Vec<Expr<'src>>,
    pub having: Option<Expr<'src>>,
    pub windows: Vec<(Name<'src>, Window<'src>)>,
}

#[derive(Debug)]
pub enum Output<'src> {
    All(Option<Name<'src>>),
    Value(Expr<'src>, Option<Name<'src>>),
}

#[derive(Debug)]
pub enum Table<'src> {
    Named(Qualified<'src>, Option<Name<'src>>),
    Function(Name<'src>, Vec<Expr<'src>>, Option<Name<'src>>),
    Query(Box<Query<'src>>, Option<Name<'src>>),
    Join(Box<[Table<'src>; 2]>, Join, Option<Condition<'src>>),
}

#[derive(Debug)]
pub enum Join {
    Inner,
    Left,
    Right,
    Full,
    Cross,
    Natural,
}

#[derive(Debug)]
pub enum Condition<'src> {
    On(Expr<'src>),
    Using(Vec<Name<'src>>),
}

#[derive(Debug)]
pub struct Order<'src> {
    pub key: Expr<'src>,
    pub is_descending: bool,
    pub nulls_first: Option<bool>,
}

#[derive(Debug)]
pub struct Window<'src> {
    pub partition: Vec<Expr<'src>>,
    pub order: Vec<Order<'src>>,
    pub frame: Option<Frame<'src>>,
}

#[derive(Debug)]
pub struct Frame<'src> {
    pub unit: &'src str,
    pub start: Bound,
    pub end: Bound,
    pub exclude: Option<&'src str>,
}

#[derive(Debug)]
pub enum Bound {
    Current,
    Preceding(Option<u64>),
    Following(Option<u64>),
}

#[derive(Debug)]
pub struct Insert<'src> {
    pub or: Option<Resolution>,
    pub table: Qualified<'src>,
    pub columns: Option<Vec<Name<'src>>>,
    pub source: Option<(Box<Query<'src>>, Option<Upsert<'src>>)>,
    pub returning: Vec<Output<'src>>,
}

#[derive(Debug)]
pub struct Upsert<'src> {
    pub target: Option<Vec<Name<'src>>>,
    pub updates: Vec<(Name<'src>, Expr<'src>)>,
    pub filter: Option<Expr<'src>>,
}

#[derive(Debug)]
pub enum Resolution {
    Abort,
    Fail,
    Ignore,
    Replace,
    Rollback,
}

#[derive(Debug)]
pub struct CreateTable<'src> {
    pub is_temporary: bool,
    pub may_exist: bool,
    pub name: Qualified<'src>,
    pub definition: Definition<'src>,
}

#[derive(Debug)]
pub enum Definition<'src> {
    Query(Box<Query<'src>>),
    Elements(Vec<Element<'src>>, Vec<&'src str>),
}

#[derive(Debug)]
pub enum Element<'src> {
    Column(Name<'src>, Type, Vec<ColumnRule<'src>>),
    Rule(Option<Name<'src>>, TableRule<'src>),
}

#[derive(Debug)]
pub enum ColumnRule<'src> {
    PrimaryKey { is_descending: bool, counts: bool },
    NotNull(Option<Resolution>),
    Unique(Option<Resolution>),
    Check(Expr<'src>),
    Default(Expr<'src>),
    Collate(Name<'src>),
    References(Reference<'src>),
    Generated(Expr<'src>, Option<&'src str>),
}

#[derive(Debug)]
pub enum TableRule<'src> {
    PrimaryKey(Vec<Name<'src>>),
    Unique(Vec<Name<'src>>),
    Check(Expr<'src>),
    ForeignKey(Vec<Name<'src>>, Reference<'src>),
}

#[derive(Debug)]
pub struct Reference<'src> {
    pub table: Name<'src>,
    pub columns: Option<Vec<Name<'src>>>,
    pub reactions: Vec<(&'src str, Reaction)>,
    pub timing: Option<&'src str>,
}

#[derive(Debug)]
pub enum Reaction {
    SetNull,
    SetDefault,
    Cascade,
    Restrict,
    Nothing,
}

#[derive(Debug)]
pub enum Type {
    Integer(u8),
    Float(u8),
    Decimal(Option<(u32, u32)>),
    Text(Option<u32>),
    Blob,
    Boolean,
    Date,
    Time,
    Timestamp { has_zone: bool },
}

#[derive(Debug)]
pub enum Expr<'src> {
    Null,
    Boolean(bool),
    Number(f64),
    String(Cow<'src, str>),
    Parameter(&'src str),
    Column(Qualified<'src>),
    Not(Box<Expr<'src>>),
    Negate(Box<Expr<'src>>),
    Binary(Binary, Box<[Expr<'src>; 2]>),
    Between(Box<[Expr<'src>; 3]>),
    In(Box<Expr<'src>>, Vec<Expr<'src>>),
    InQuery(Box<Expr<'src>>, Box<Query<'src>>),
    Collate(Box<Expr<'src>>, Name<'src>),
    Cast(Box<Expr<'src>>, Type),
    Call(Box<Call<'src>>),
    Case(Box<Case<'src>>),
    Exists(Box<Query<'src>>),
    Query(Box<Query<'src>>),
    Row(Vec<Expr<'src>>),
}

#[derive(Debug)]
pub enum Binary {
    Or,
    And,
    Is,
    Like,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

#[derive(Debug)]
pub struct Call<'src> {
    pub name: Name<'src>,
    pub arguments: Arguments<'src>,
    pub filter: Option<Expr<'src>>,
    pub over: Option<Window<'src>>,
}

#[derive(Debug)]
pub enum Arguments<'src> {
    Star,
    Distinct(Vec<Expr<'src>>),
    All(Vec<Expr<'src>>),
}

#[derive(Debug)]
pub struct Case<'src> {
    pub subject: Option<Expr<'src>>,
    pub arms: Vec<(Expr<'src>, Expr<'src>)>,
    pub otherwise: Option<Expr<'src>>,
}

#[derive(Debug)]
pub struct Qualified<'src> {
    pub owner: Option<Name<'src>>,
    pub name: Name<'src>,
}

impl<'src> Expr<'src> {
    pub fn binary(left: Expr<'src>, operator: Binary, right: Expr<'src>) -> Expr<'src> {
        Expr::Binary(operator, Box::new([left, right]))
    }

    pub fn negated_if(self, is_negated: bool) -> Expr<'src> {
        if is_negated { Expr::Not(Box::new(self)) } else { self }
    }
}

/// The text between the quotes, in which two quotes stand for one.
pub fn unquote(quoted: &str) -> Cow<'_, str> {
    let (quote, text) = (&quoted[..1], &quoted[1..quoted.len() - 1]);
    if text.contains(quote) { text.replace(&quote.repeat(2), quote).into() } else { text.into() }
}
