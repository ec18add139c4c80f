//! What the actions of random grammars write down, and the values that they make.

use std::cell::Cell;
use std::fmt::{self, Debug, Formatter};

thread_local! {
    /// Values that have been made and not dropped.
    static ALIVE: Cell<isize> = const { Cell::new(0) };
}

pub struct Log {
    pub calls: Vec<String>,
    pub fails_from: usize,
}

/// The type of a rule.
pub trait Made {
    fn made(position: usize) -> Self;
}

#[derive(Debug)]
pub struct Red(#[allow(dead_code, reason = "read by `Debug`")] Counted<usize>);

#[derive(Debug)]
pub struct Blue(#[allow(dead_code, reason = "read by `Debug`")] Counted<usize>);

/// The payload of a named token.
pub type Word = Counted<String>;

/// A value that is not `Clone`, and counts as alive until it is dropped.
pub struct Counted<T>(T);

pub fn assert_all_dropped(text: &str) {
    assert_eq!(ALIVE.get(), 0, "values alive after {text:?}");
}

impl Log {
    pub fn new(fails_from: usize) -> Self {
        Self { calls: Vec::new(), fails_from }
    }

    pub fn record<T: Made>(&mut self, call: String) -> T {
        self.calls.push(call);
        T::made(self.calls.len() - 1)
    }
}

impl Made for () {
    fn made(_: usize) {}
}

impl Made for &str {
    fn made(_: usize) -> Self {
        "made"
    }
}

impl Made for Red {
    fn made(position: usize) -> Self {
        Self(Counted::new(position))
    }
}

impl Made for Blue {
    fn made(position: usize) -> Self {
        Self(Counted::new(position))
    }
}

impl<T> Counted<T> {
    fn new(content: T) -> Self {
        ALIVE.set(ALIVE.get() + 1);
        Self(content)
    }
}

impl From<&str> for Word {
    fn from(text: &str) -> Self {
        Self::new(text.to_owned())
    }
}

impl<T> Drop for Counted<T> {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

impl<T: Debug> Debug for Counted<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
