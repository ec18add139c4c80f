//! Inputs that show a conflict. Each is derived from the grammar, so it is valid by construction.
//!
//! ```text
//! block → "{" stmt "}"
//! stmt  → NAME "=" N | NAME "(" ")"
//! ```
//!
//! The shortest [`route`] from the start rule to `stmt` gives the sentential [`form`]
//! `"{" • stmt "}"`. A copy of it takes each of the clashing productions, and the shortest
//! [`completion`] of each that goes on with the token of the conflict is the example:
//! `"{" • NAME "=" N "}"` and `"{" • NAME "(" ")" "}"`. An [`ambiguity`] is the better example,
//! where the search over [`pairs`] of derivations finds one: a single input, with a [`tree`] for
//! each of two productions.

mod ambiguity;
mod completion;
mod derivation;
mod form;
mod pairs;
mod queue;
mod route;
mod stacks;
mod tree;

pub use ambiguity::Ambiguity;
pub use form::Sentence;
pub use queue::Queue;
pub use route::{Follower, Route};

use super::reporter::Reporter;
use crate::budget::Budget;
use crate::plain::{Branch, Plain};
use crate::table::{Conflict, ConflictKind};
use crate::util::CollectVec;
use derivation::Derivation;
use form::Form;

/// An example shows this many of the clashing productions.
const PRODUCTIONS: usize = 4;
/// The most steps for the inputs of one example.
const STEPS: usize = 100_000;

pub struct Example {
    pub route: Route,
    /// One for each of the first productions that clash. None if there is an ambiguity to show.
    pub sentences: Vec<Sentence>,
    pub ambiguity: Option<Ambiguity>,
    /// The productions that its inputs take at the choice, and what each stands for there.
    taken: Vec<(usize, Vec<Branch>)>,
}

impl Example {
    /// An input for each rival of `conflict`. `None` if the `budget` is not enough to find them.
    pub fn new(reporter: Reporter<'_>, conflict: &Conflict, budget: &Budget<'_>) -> Option<Self> {
        let plain = &reporter.analysis.plain;
        let budget = Some(budget.part(STEPS)).filter(|budget| budget.left() > 0)?;
        // The token that has to be able to follow the nonterminal.
        let following = match conflict.kind {
            ConflictKind::FirstFollow => conflict.witness.first().copied(),
            _ => None,
        };
        let route =
            Route::new(Reporter { budget: &budget, ..reporter }, conflict.nonterminal, following)?;
        let start = Form::at_end_of(plain, &reporter.analysis.sets, &route);
        budget.spend(start.choices.len());
        let take = |&production: &usize| {
            let mut form = start.clone();
            form.expand(plain, production);
            form
        };
        let forms: Vec<Form> = conflict.rivals.iter().take(PRODUCTIONS).map(take).collect_vec();
        let completed = completion::of_all(reporter, conflict, &forms, &budget)?;
        let sentences = completed.iter().map(|form| form.sentence(&start)).collect_vec();
        let taken = conflict.rivals.iter().zip(&completed).map(|(&production, form)| {
            let derivation = Derivation::new(reporter, route.root, form);
            (production, derivation.branches(start.choices.len()).to_vec())
        });
        Some(Self { taken: taken.collect_vec(), route, sentences, ambiguity: None })
    }

    /// Corrects `branches`, which are those of the rivals of `conflict`. A rival that is the common
    /// prefix of several arms goes by the first of them, but the example may take another.
    pub fn correct(&self, plain: &Plain, conflict: &Conflict, branches: &mut [Branch]) {
        let productions = &plain.nonterminals[conflict.nonterminal].productions;
        for (rival, branch) in conflict.rivals.iter().zip(branches) {
            let depth = productions[*rival].branches.iter().position(|other| other == branch);
            let taken = self.taken.iter().find(|(production, _)| production == rival);
            if let (Some(depth), Some((_, taken))) = (depth, taken) {
                *branch = taken.get(depth).copied().unwrap_or(*branch);
            }
        }
    }
}

impl From<Ambiguity> for Example {
    fn from(ambiguity: Ambiguity) -> Self {
        let taken = ambiguity.productions.into_iter().zip(ambiguity.branches.clone()).collect_vec();
        Self {
            route: ambiguity.route.clone(),
            sentences: Vec::new(),
            ambiguity: Some(ambiguity),
            taken,
        }
    }
}
