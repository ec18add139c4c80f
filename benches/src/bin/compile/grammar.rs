//! LL(1) grammars of any size, shaped like a declaration language with a typed tree.
//!
//! Five rules are common. Each further five are one kind of declaration, with three keywords and
//! three types of its own, so 500 rules have about 300 tokens and 300 types.

/// A program whose grammar has `rules` rules, a multiple of five.
pub fn program(rules: usize) -> String {
    let each = |template: &str| -> String {
        (1..rules / 5).map(|kind| template.replace('$', &kind.to_string())).collect()
    };
    COMMON
        .replace("/* variants */", &each("Decl$(Decl$<'src>),\n"))
        .replace("/* types */", &each(TYPES))
        .replace("/* arms */", &each("decl:decl$ => Item::Decl$(decl),\n"))
        .replace("/* rules */", &each(RULES))
}

const COMMON: &str = r#"
#![allow(dead_code)]

fn main() {
    let source = std::env::args().nth(1).unwrap_or_default();
    match Language.parse_file(&source) {
        Ok(items) => println!("{} items", items.len()),
        Err(error) => println!("{error}"),
    }
}

pub enum Item<'src> { /* variants */ }
pub enum Type<'src> { Named(&'src str, Vec<Type<'src>>), List(Box<Type<'src>>) }
pub enum Expr<'src> {
    Number(u64),
    Name(&'src str),
    Negate(Box<Expr<'src>>),
    Binary(char, Box<[Expr<'src>; 2]>),
    Call(Box<Expr<'src>>, Vec<Expr<'src>>),
}
/* types */

ll1::grammar! {
    pub struct Language;

    skip r"\s+";
    token NUMBER = r"[0-9]+";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    pub rule file -> Vec<Item<'src>> { item* }
    rule item -> Item<'src> { /* arms */ }
    rule block -> Vec<Item<'src>> { "{" items:item* "}" => items }
    rule ty -> Type<'src> {
        name:NAME args:("<" list1<ty, ","> ">")? => Type::Named(name, args.unwrap_or_default()),
        "[" element:ty "]" => Type::List(Box::new(element)),
    }
    rule expr -> Expr<'src> {
        #[nonassoc(1)] a:expr "<" b:expr => Expr::Binary('<', Box::new([a, b])),
        #[left(2)] a:expr "+" b:expr => Expr::Binary('+', Box::new([a, b])),
        #[left(2)] a:expr "-" b:expr => Expr::Binary('-', Box::new([a, b])),
        #[left(3)] a:expr "*" b:expr => Expr::Binary('*', Box::new([a, b])),
        #[prefix(4)] "-" a:expr => Expr::Negate(Box::new(a)),
        #[postfix(5)] f:expr "(" args:list<expr, ","> ")" => Expr::Call(Box::new(f), args),
        digits:NUMBER => Expr::Number(digits.parse()?),
        name:NAME => Expr::Name(name),
        "(" expr ")",
    }
    /* rules */
}
"#;

const TYPES: &str = r"
pub struct Decl$<'src> {
    at: ll1::Span,
    name: &'src str,
    params: Option<Vec<Param$<'src>>>,
    clauses: Vec<Clause$<'src>>,
}
pub struct Param$<'src> { name: &'src str, ty: Type<'src>, default: Option<Expr<'src>> }
pub enum Clause$<'src> {
    When(Expr<'src>, Vec<Item<'src>>, Vec<Item<'src>>),
    Set(&'src str, Expr<'src>),
}
";

const RULES: &str = r#"
    rule decl$ -> Decl$<'src> {
        at @ "define$" name:NAME params:params$? "{" clauses:clause$* "}"
            => Decl$ { at, name, params, clauses },
    }
    rule params$ -> Vec<Param$<'src>> { "(" list_trailing<param$, ","> ")" }
    rule param$ -> Param$<'src> {
        name:NAME ":" ty:ty default:("=" expr)? => Param$ { name, ty, default },
    }
    rule clause$ -> Clause$<'src> {
        "when$" test:expr body:block other:otherwise$ => Clause$::When(test, body, other),
        "set$" name:NAME "=" value:expr ";" => Clause$::Set(name, value),
    }
    rule otherwise$ -> Vec<Item<'src>> { "else" block, () => Vec::new() }
"#;
