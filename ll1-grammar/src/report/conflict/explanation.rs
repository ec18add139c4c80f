//! Finds out all that is worth saying about one conflict.

use super::advice::{Advice, Adviser};
use crate::plain::{Branch, Plain};
use crate::report::example::Example;
use crate::report::fault::{Fault, distinguishing_branches};
use crate::report::reporter::Reporter;
use crate::report::trials::Trials;
use crate::table::Conflict;

pub struct Explanation<'a> {
    pub conflict: &'a Conflict,
    /// What each of the clashing productions stands for in the text.
    pub branches: Vec<Branch>,
    pub example: Option<Example>,
    pub advice: Advice,
}

impl<'a> Explanation<'a> {
    /// Only what clashes, without an example or fixes.
    pub fn new(plain: &Plain, conflict: &'a Conflict) -> Self {
        Self {
            conflict,
            branches: distinguishing_branches(plain, conflict.nonterminal, &conflict.rivals),
            example: None,
            advice: Advice::default(),
        }
    }

    pub fn is_ambiguous(&self) -> bool {
        self.example.as_ref().is_some_and(|example| example.ambiguity.is_some())
    }

    /// Chooses the fixes. They are right even with no example, and no budget for trials.
    pub fn investigate(&mut self, reporter: Reporter<'_>, trials: &mut Trials<'_>, fault: &Fault) {
        let Self { conflict, branches, example, .. } = &*self;
        let example = example.as_ref();
        self.advice = Adviser { reporter, conflict, branches, example, fault, trials }.advise();
    }
}
