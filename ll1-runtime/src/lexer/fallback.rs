//! The way to find a token that always works, for a lexer whose tokens are the same in every place.

use alloc::boxed::Box;

use super::matcher::{Callback, Failures, Matcher, PatternSet};
use crate::tables::{Kind, LexerTables};

/// A [`Matcher`] on all patterns. Most texts never need one, so it is made at its first use.
#[derive(Default)]
pub struct Fallback(Option<Box<State>>);

struct State {
    matcher: Matcher,
    all: PatternSet,
    failures: Failures,
}

impl Fallback {
    /// The kind of the match at `start`, or `None` if it is skipped, and its end. `callbacks` are by
    /// pattern.
    ///
    /// It takes and returns itself, so that the lexer which holds it can stay in registers.
    #[cold]
    #[must_use]
    pub fn find(
        self,
        tables: &'static LexerTables,
        callbacks: &[Option<Callback>],
        source: &str,
        start: usize,
    ) -> (Self, Option<Kind>, usize) {
        let mut state = self.0.unwrap_or_else(|| {
            let all = PatternSet::new(tables, |_| true);
            Box::new(State { matcher: Matcher::new(tables), all, failures: Failures::default() })
        });
        let (kind, end) = match state.matcher.find(source, start, &state.all, |tied| tied.next()) {
            Ok(found) => match found.extended(source, start, callbacks) {
                Some(end) => (tables.patterns[found.pattern].token(), end),
                None => (Some(Kind::INVALID), state.failures.add(found, source)),
            },
            Err(end) => (Some(Kind::INVALID), end),
        };
        (Self(Some(state)), kind, end)
    }
}
