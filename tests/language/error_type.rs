//! `#[error_type]`.

use std::num::ParseIntError;
use std::rc::Rc;

use anyhow::{bail, ensure};
use ll1::logos::Logos;
use ll1::{ErrorKind, Span, grammar};

use crate::support::compile_errors;

/// It borrows, is not `Send`, and is no `std::error::Error`.
#[derive(Debug, PartialEq)]
enum Problem<'a> {
    Syntax(ErrorKind, Span),
    Unknown(&'a str),
    Number(Rc<ParseIntError>),
}

impl From<ll1::Error> for Problem<'_> {
    fn from(error: ll1::Error) -> Self {
        Self::Syntax(error.kind(), error.span())
    }
}

impl From<ParseIntError> for Problem<'_> {
    fn from(error: ParseIntError) -> Self {
        Self::Number(Rc::new(error))
    }
}

fn too_large() -> Problem<'static> {
    "999".parse::<u8>().unwrap_err().into()
}

grammar! {
    #[error_type(Problem<'src>)]
    #[max_depth(20)]
    struct Typed;

    skip " +";
    token NAME = "[a-z]+";
    token N = "[0-9]+";

    pub rule list -> Vec<u8> { "[" list<item, ","> "]" }
    rule item -> u8 {
        n:N => n.parse()?,
        name:NAME => return Err(Problem::Unknown(name)),
        "+" n:N => return n.parse(),
        "-" n:N => return Err(n.parse::<u8>().unwrap_err().into()),
        "(" item ")",
        #[recover] _ => 0,
    }

    #[rewrite]
    pub rule factored -> u8 { a:item "!" => a, b:unknown "?" => b }
    rule unknown -> u8 { n:N => return Err(Problem::Unknown(n)) }

    #[lookahead]
    pub rule looking -> u8 { N* "!" => 1, N* "?" item:item => item }

    #[partial]
    pub rule first -> u8 { item }
}

#[test]
fn an_action_returns_it_as_it_is() {
    assert_eq!(Typed.parse_list("[1, +2]"), Ok(vec![1, 2]));
    assert_eq!(Typed.parse_list(&String::from("[1, ab]")), Err(Problem::Unknown("ab")));
    for source in ["[999]", "[+999]", "[-999]"] {
        assert_eq!(Typed.parse_list(source), Err(too_large()));
    }
    assert_eq!(Typed.parse_factored("7 ?"), Err(Problem::Unknown("7")));
    assert_eq!(Typed.parse_looking("1 2 ? x"), Err(Problem::Unknown("x")));
    assert_eq!(Typed.parse_first("x @"), Err(Problem::Unknown("x")));
    assert_eq!(Typed.parse_first("7 @"), Ok((7, 1)));
}

#[test]
fn the_errors_of_the_parser_are_converted() {
    assert_eq!(Typed.parse_list("[1 2]"), Err(Problem::Syntax(ErrorKind::UnexpectedToken, 3..4)));
    assert_eq!(Typed.parse_looking("1 2"), Err(Problem::Syntax(ErrorKind::UnexpectedEnd, 3..3)));
    let deep = format!("[{}", "(".repeat(50));
    assert!(matches!(Typed.parse_list(&deep), Err(Problem::Syntax(ErrorKind::TooDeep, _))));
    let errors: Vec<ll1::Error> = Typed::LIST.check("[x 2]");
    assert_eq!(errors.len(), 1);
}

#[test]
fn recovery_gives_both_in_order() {
    let (value, errors) = Typed.recover_list("[a, 1, 2 3, 4, 5, 999, b]");
    assert_eq!(value, Some(vec![0, 1, 2, 3, 4, 5, 0, 0]));
    let syntax = Problem::Syntax(ErrorKind::UnexpectedToken, 9..10);
    assert_eq!(errors, [Problem::Unknown("a"), syntax, too_large(), Problem::Unknown("b")]);
}

#[test]
fn recovery_stops_after_a_hundred() {
    let source = format!("[{}1]", "x,".repeat(200));
    let (value, errors) = Typed.recover_list(&source);
    assert_eq!((value, errors.len()), (None, 101));
    assert_eq!(errors[100], Problem::Syntax(ErrorKind::TooManyErrors, 201..202));
}

grammar! {
    #[error_type(anyhow::Error)]
    struct Anyhow;

    token N = "[0-9]+";

    pub rule byte -> u8 {
        n:N => { ensure!(n != "0", "zero"); n.parse()? },
        "x" => bail!("no {}", "x"),
    }
}

#[test]
fn anyhow_says_each_thing_once() {
    let message = |source| format!("{:#}", Anyhow.parse_byte(source).unwrap_err());
    assert_eq!(message("999"), "number too large to fit in target type");
    assert_eq!(message("0"), "zero");
    assert_eq!(message("x"), "no x");
    assert_eq!(message(""), "1:1: expected `x` or n, found end of input");
}

fn unsendable() -> Result<u8, Box<dyn std::error::Error>> {
    Err("unsendable".into())
}

grammar! {
    #[error_type(Box<dyn std::error::Error>)]
    struct Boxed;

    pub rule any -> u8 {
        "a" => unsendable()?,
        "b" => return Err("text".into()),
        "c" => return Err("text"),
        "d" => return Err(Box::new(std::fmt::Error)),
    }
}

#[test]
fn a_box_need_not_be_send() {
    let error = |source| Boxed.parse_any(source).unwrap_err();
    assert_eq!(["a", "b", "c"].map(|it| error(it).to_string()), ["unsendable", "text", "text"]);
    assert!(error("d").is::<std::fmt::Error>() && error("e").is::<ll1::Error>());
}

#[derive(Logos)]
#[logos(crate = ll1::logos)]
enum Token<'a> {
    #[regex("[a-z]+")]
    Name(&'a str),
}

grammar! {
    #[error_type(E)]
    struct Generic<'a, E: From<ll1::Error>>(&'a dyn Fn(&str) -> Result<u8, E>);

    lexer Token<'src> { NAME = Token::Name(&'src str) }

    pub rule name -> u8 { name:NAME => (self.0)(name)?, #[recover] _ => (self.0)("")? }
}

#[test]
fn it_may_be_a_parameter_of_the_struct() {
    let mut parser = Generic(&|name| if name == "a" { Ok(1) } else { Err(Problem::Unknown("?")) });
    let tokens = |source| Token::lexer(source).spanned();
    assert_eq!(parser.parse_name("a"), Ok(1));
    assert_eq!(parser.parse_name_tokens("b", tokens("b")), Err(Problem::Unknown("?")));
    let twice = vec![Problem::Unknown("?"), Problem::Unknown("?")];
    assert_eq!(parser.recover_name_tokens("b", tokens("b")), (None, twice));
}

#[test]
fn misuse_is_explained() {
    let errors = |head: &str| compile_errors(&format!("{head} pub rule a {{ \"a\" }}"));
    let malformed = "`#[error_type]` takes a type, as in `#[error_type(MyError)]`";
    for head in ["#[error_type]", "#[error_type()]", "#[error_type = \"E\"]", "#[error_type(A, B)]"]
    {
        assert_eq!(errors(&format!("{head} struct G;")), [malformed]);
    }
    let misplaced = "`#[error_type]` cannot stand here: it belongs on the struct";
    assert_eq!(errors("struct G; #[error_type(E)]"), [misplaced]);
}
