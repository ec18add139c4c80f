//! The tree, and its pretty-printing as `Display`.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter, Write};

#[derive(Debug, PartialEq)]
pub enum Value<'src> {
    Null,
    Bool(bool),
    /// As written, so that no digit is lost.
    Number(&'src str),
    String(Cow<'src, str>),
    Array(Vec<Value<'src>>),
    /// In order, with any duplicate keys.
    Object(Vec<(Cow<'src, str>, Value<'src>)>),
}

impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_value(f, self, 0)
    }
}

fn write_value(f: &mut Formatter<'_>, value: &Value<'_>, indent: usize) -> fmt::Result {
    match value {
        Value::Null => f.write_str("null"),
        Value::Bool(boolean) => boolean.fmt(f),
        Value::Number(number) => f.write_str(number),
        Value::String(string) => write_string(f, string),
        Value::Array(items) => {
            write_children(f, ['[', ']'], items.iter().map(|item| (None, item)), indent)
        }
        Value::Object(members) => {
            let members = members.iter().map(|(key, value)| (Some(&**key), value));
            write_children(f, ['{', '}'], members, indent)
        }
    }
}

fn write_children<'a>(
    f: &mut Formatter<'_>,
    [open, close]: [char; 2],
    children: impl Iterator<Item = (Option<&'a str>, &'a Value<'a>)>,
    indent: usize,
) -> fmt::Result {
    f.write_char(open)?;
    let mut separator = "";
    for (key, value) in children {
        write!(f, "{separator}\n{}", "  ".repeat(indent + 1))?;
        if let Some(key) = key {
            write_string(f, key)?;
            f.write_str(": ")?;
        }
        write_value(f, value, indent + 1)?;
        separator = ",";
    }
    if !separator.is_empty() {
        write!(f, "\n{}", "  ".repeat(indent))?;
    }
    f.write_char(close)
}

fn write_string(f: &mut Formatter<'_>, string: &str) -> fmt::Result {
    f.write_char('"')?;
    for character in string.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", character.escape_default())?,
            _ if character.is_control() => write!(f, "\\u{:04x}", u32::from(character))?,
            _ => f.write_char(character)?,
        }
    }
    f.write_char('"')
}
