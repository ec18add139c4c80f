//! Strict JSON: its tokens, the two sets of actions, and the input files.

use std::cell::Cell;
use std::fs;

use anyhow::{Context, Result};
use logos::Logos;

use crate::options;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'src> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'src str),
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'src str),
}

/// A borrowed tree. Escapes in strings are checked but not decoded.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'src> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'src str),
    Array(Vec<Value<'src>>),
    Object(Vec<(&'src str, Value<'src>)>),
}

/// Lets one parser serve both JSON workloads.
///
/// Counting collects lists of `()`, which need no memory and vanish from recursive code. They
/// would still take room on an explicit stack, so LALRPOP and ll1 have a grammar per workload.
pub trait Actions<'src> {
    type Value;
    type Key;

    fn null(&self) -> Self::Value;
    fn boolean(&self, value: bool) -> Self::Value;
    fn number(&self, text: &'src str) -> Self::Value;
    fn string(&self, text: &'src str) -> Self::Value;
    fn key(&self, text: &'src str) -> Self::Key;
    fn array(&self, items: Vec<Self::Value>) -> Self::Value;
    fn object(&self, members: Vec<(Self::Key, Self::Value)>) -> Self::Value;
}

/// Builds a [`Value`].
pub struct Tree;

impl<'src> Actions<'src> for Tree {
    type Value = Value<'src>;
    type Key = &'src str;

    #[inline]
    fn null(&self) -> Value<'src> {
        Value::Null
    }
    #[inline]
    fn boolean(&self, value: bool) -> Value<'src> {
        Value::Bool(value)
    }
    #[inline]
    fn number(&self, text: &'src str) -> Value<'src> {
        Value::Number(text.parse().expect("every JSON number is a Rust float"))
    }
    #[inline]
    fn string(&self, text: &'src str) -> Value<'src> {
        Value::String(self.key(text))
    }
    #[inline]
    fn key(&self, text: &'src str) -> &'src str {
        &text[1..text.len() - 1]
    }
    #[inline]
    fn array(&self, items: Vec<Value<'src>>) -> Value<'src> {
        Value::Array(items)
    }
    #[inline]
    fn object(&self, members: Vec<(&'src str, Value<'src>)>) -> Value<'src> {
        Value::Object(members)
    }
}

/// Counts values and keeps none.
#[derive(Default)]
pub struct Counter(Cell<usize>);

impl Counter {
    /// The number of values that `parse` meets, if it succeeds.
    pub fn run(parse: impl FnOnce(&Counter) -> Option<()>) -> Option<usize> {
        let counter = Counter::default();
        parse(&counter)?;
        Some(counter.0.get())
    }

    #[inline]
    pub fn add(&self) {
        self.0.set(self.0.get() + 1);
    }
}

impl Actions<'_> for Counter {
    type Value = ();
    type Key = ();

    #[inline]
    fn null(&self) {
        self.add();
    }
    #[inline]
    fn boolean(&self, _: bool) {
        self.add();
    }
    #[inline]
    fn number(&self, _: &str) {
        self.add();
    }
    #[inline]
    fn string(&self, _: &str) {
        self.add();
    }
    #[inline]
    fn key(&self, _: &str) {}
    #[inline]
    fn array(&self, _: Vec<()>) {
        self.add();
    }
    #[inline]
    fn object(&self, _: Vec<((), ())>) {
        self.add();
    }
}

/// The documents of serde's json-benchmark.
pub const FILES: [&str; 3] = ["canada", "citm_catalog", "twitter"];

/// Reads one of [`FILES`].
pub fn read(name: &str) -> Result<String> {
    let path = options::folder("LL1_DATA")?.join(format!("json-bench/{name}.json"));
    fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
}
