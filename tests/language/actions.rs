//! When actions run, and how they fail.

use std::error::Error;
use std::io;
use std::num::ParseIntError;

use ll1::{ErrorKind, grammar};

use crate::support::Refused;

type Boxed = Box<dyn Error + Send + Sync>;

macro_rules! bail {
    ($message:expr) => {
        return Err($message.into())
    };
}

grammar! {
    struct Failing;

    skip " +";
    token NUM = "[0-9]+";

    pub rule line -> u8 { "(" value ")" }
    rule value -> u8 {
        "parse" digits:NUM => digits.parse()?,
        "option" => None.ok_or("none")?,
        "str" => return Err("str"),
        "string" digits:NUM => return Err(format!("string {digits}")),
        "own" => return Err(Refused),
        "into" => return Err("into".into()),
        "new" => return Err(Box::new(Refused)),
        "from" => return Err(Box::from("from")),
        "cast" => return Err(Box::new(Refused) as Boxed),
        "io" => return Err(io::Error::other("io")),
        "question" => Err(Refused)?,
        "macro" => bail!("macro"),
        "ll1" => Failing.parse_line("")?,
        "guard" digits:NUM => {
            let Ok(value) = digits.parse() else { return Err("large") };
            if value == 0 || value == 1 {
                return Err(String::from("small"));
            }
            match value {
                2 | 3 => return Err(Refused),
                4 => return Ok(44),
                _ => value,
            }
        }
        #[allow(clippy::needless_return)]
        "closure" => {
            fn inner() -> Result<u8, u8> {
                return Err(1);
            }
            let check = |fails: bool| -> Result<u8, u8> {
                if fails {
                    return Err(2);
                }
                Ok(0)
            };
            let sum = inner().unwrap_err() + check(true).unwrap_err();
            if sum != 3 { return Err("sum") } else { sum }
        }
        "either" digits:NUM => match digits {
            | "1" | "2" => return Err("low"),
            _ if digits.len() > 2 && digits.chars().any(|digit| digit == '0') => return Err("zero"),
            _ => 0,
        },
    }
}

fn failure(arm: &str) -> ll1::Error {
    let error = Failing.parse_line(&format!("( {arm} )")).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 2..2 + arm.len()));
    error
}

#[test]
fn any_error_ends_the_parse_at_its_arm() {
    let arms = [
        ("option", "none"),
        ("str", "str"),
        ("string 1", "string 1"),
        ("into", "into"),
        ("from", "from"),
        ("io", "io"),
        ("macro", "macro"),
        ("guard 0", "small"),
        ("guard 300", "large"),
        ("either 1", "low"),
        ("either 100", "zero"),
    ];
    for (arm, message) in arms {
        assert_eq!(failure(arm).to_string(), format!("1:3: {message}"));
    }
}

#[test]
fn the_source_is_the_error_of_the_action() {
    for arm in ["own", "new", "cast", "question", "guard 2"] {
        assert_eq!(failure(arm).source().unwrap().downcast_ref(), Some(&Refused), "{arm}");
    }
    assert!(failure("parse 300").source().unwrap().is::<ParseIntError>());
    assert!(failure("ll1").source().unwrap().is::<ll1::Error>());
}

#[test]
fn an_action_may_return_its_value_and_a_closure_returns_for_itself() {
    assert_eq!(Failing.parse_line("(guard 4)").unwrap(), 44);
    assert_eq!(Failing.parse_line("(guard 5)").unwrap(), 5);
    assert_eq!(Failing.parse_line("(closure)").unwrap(), 3);
}

#[test]
fn actions_run_once_from_left_to_right_and_children_first() {
    grammar! {
        struct Log(String);
        token LETTER = "[a-z]";
        pub rule all { item* => self.0.push('.') }
        rule item {
            letter:LETTER => self.0.push_str(letter),
            "(" opened item* ")" => self.0.push(')'),
        }
        rule opened { () => self.0.push('(') }
    }
    let (source, mut log) = ("a(b(c)d)()", Log(String::new()));
    log.parse_all(source).unwrap();
    assert_eq!(log.0, "a(b(c)d)().");
    assert!(log.recover_all(source).1.is_empty());
    assert_eq!(log.0, "a(b(c)d)().".repeat(2));
}

#[test]
fn an_action_is_compiled_once() {
    use std::sync::atomic::{AtomicU8, Ordering};
    grammar! {
        struct Counting;
        pub rule all -> Vec<u8> { ("a" next | "b" next ";" | next "c")* }
        rule next -> u8 {
            () => {
                static COUNT: AtomicU8 = AtomicU8::new(0);
                COUNT.fetch_add(1, Ordering::Relaxed)
            }
        }
    }
    assert_eq!(Counting.parse_all("ab;c").unwrap(), [0, 1, 2]);
    assert_eq!(Counting.recover_all("a").0.unwrap(), [3]);
}
