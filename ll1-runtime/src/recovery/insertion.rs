//! The tokens that could be made up at some place, and what each would be there.

use alloc::vec::Vec;

use super::site::ErrorSite;
use super::text::is_separator;
use crate::tables::Kind;
use crate::vec::CollectVec;
use crate::walker::{Frontier, Progress};

/// Tokens that can come at some place, and the frontier after them.
#[derive(Clone)]
pub(super) struct Insertion {
    pub kinds: Vec<Kind>,
    pub roles: Vec<Role>,
    pub frontier: Frontier,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// The shortest way to finish the input goes on with it: a closer, a `then`, the `:` after a key.
    Required,
    Separator,
    /// Any other keyword or sign.
    Optional,
    /// It stands where an operator could, as the `.` or `(` after a name does.
    Postfix,
    Operator,
    /// A name or a number, or a literal such as `null` that can stand in the place of one.
    Value,
}

impl Insertion {
    pub fn empty(frontier: Frontier) -> Self {
        Self { kinds: Vec::new(), roles: Vec::new(), frontier }
    }
}

impl ErrorSite<'_, '_, '_> {
    /// `insertion` with each token that can follow it. Names come before literals, so that a made-up
    /// value is never taken for a real one.
    pub(super) fn extend(&mut self, insertion: &Insertion) -> Vec<Insertion> {
        let tables = self.tables();
        let mut options = Vec::new();
        for is_literal in [false, true] {
            for kind in tables.token_kinds() {
                // To offer a soft keyword as a name would only confuse.
                if tables.literal(kind).is_some() == is_literal
                    && let Some(expectation) = self.recogniser.expects(&insertion.frontier, kind)
                    && expectation.shown_as.is_some()
                {
                    let mut frontier = insertion.frontier.clone();
                    self.recogniser.advance(&mut frontier, kind);
                    options.push((kind, expectation.info, self.future(&frontier), frontier));
                }
            }
        }
        let mut shortest = insertion.frontier.clone();
        let is_unfinished = self.recogniser.advance(&mut shortest, Kind::ANY) == Progress::Shifted;
        let required = is_unfinished.then(|| self.future(&shortest));
        let names = options.iter().filter(|option| option.1.terminal.literal().is_none());
        let futures_of_values: Vec<u64> = names.map(|option| option.2).collect_vec();
        let has_operators = options.iter().any(|option| option.1.is_operator);

        let mut longer = Vec::new();
        for (kind, info, future, frontier) in options {
            let literal = info.terminal.literal().unwrap_or_default();
            let role = match () {
                () if is_separator(literal) && required != Some(future) => Role::Separator,
                () if !is_separator(literal) && futures_of_values.contains(&future) => Role::Value,
                () if required == Some(future) => Role::Required,
                () if info.is_operator || is_arithmetic(literal) => Role::Operator,
                () if has_operators => Role::Postfix,
                () => Role::Optional,
            };
            longer.push(Insertion {
                kinds: [&insertion.kinds[..], &[kind]].concat(),
                roles: [&insertion.roles[..], &[role]].concat(),
                frontier,
            });
        }
        longer
    }

    /// A hash that is equal for two frontiers if they owe the same tokens. Two arms of a rule end at
    /// different nodes, so it is taken one token later.
    fn future(&mut self, frontier: &Frontier) -> u64 {
        let mut frontier = frontier.clone();
        match self.recogniser.advance(&mut frontier, Kind::ANY) {
            Progress::Shifted => self.recogniser.fingerprint(&frontier),
            Progress::Accepted | Progress::Stuck => 0,
        }
    }
}

/// Not every grammar declares its operators.
fn is_arithmetic(literal: &str) -> bool {
    literal.bytes().all(|byte| b"+-*/%^&|".contains(&byte))
}
