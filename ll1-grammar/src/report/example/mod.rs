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
//! `"{" • NAME "=" N "}"` and `"{" • NAME "(" ")" "}"`. If a search for an [`ambiguity`] can finish
//! two of the forms with the same tokens, the example also has a [`tree`] for each.

mod ambiguity;
mod completion;
mod form;
mod route;
mod search;
mod tree;

pub use route::{Follower, Route};

use super::reporter::Reporter;
use crate::table::{Conflict, ConflictKind};
use crate::written::TerminalId;
use form::Form;
use search::Budget;

/// An example shows this many of the clashing productions.
const PRODUCTIONS: usize = 4;

pub struct Example {
    pub route: Route,
    /// One for each of the first productions that clash.
    pub sentences: Vec<Sentence>,
    pub ambiguity: Option<Ambiguity>,
}

/// A whole input, split where the parser reaches the choice.
#[derive(Clone, Debug)]
pub struct Sentence {
    pub before: Vec<TerminalId>,
    pub after: Vec<TerminalId>,
}

/// One input with two trees.
pub struct Ambiguity {
    pub input: Sentence,
    /// The productions that lead to them, as indices into [`Conflict::rivals`].
    pub rivals: [usize; 2],
    pub trees: [String; 2],
}

impl Example {
    /// `None` if the searches find none within their bounds.
    pub fn new(reporter: Reporter<'_>, conflict: &Conflict) -> Option<Self> {
        // The token that has to be able to follow the nonterminal.
        let following = match conflict.kind {
            ConflictKind::FirstFollow => conflict.witness.first().copied(),
            _ => None,
        };
        let route = Route::new(reporter, conflict.nonterminal, following)?;
        let start = form_at_end(reporter, &route);
        let take = |&production: &usize| {
            let mut form = start.clone();
            form.expand(&reporter.analysis.plain, production);
            form
        };
        let forms: Vec<Form> = conflict.rivals.iter().take(PRODUCTIONS).map(take).collect();
        let sentence = |form: &Form| Sentence {
            before: start.tokens.clone(),
            after: form.tokens[start.tokens.len()..].to_vec(),
        };

        let budget = &mut Budget::default();
        let completed = completion::of_all(reporter, conflict, &forms, budget)?;
        let sentences = completed.iter().map(sentence).collect();
        let mut pairs =
            (0..forms.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let ambiguity = pairs.find_map(|rivals| {
            let pair = rivals.map(|rival| &forms[rival]);
            let [first, second] = ambiguity::search(reporter, pair, following, budget)?;
            let trees = tree::contrast(reporter, route.root, [&first, &second]);
            Some(Ambiguity { input: sentence(&first), rivals, trees })
        });
        Some(Self { route, sentences, ambiguity })
    }
}

/// The form that follows `route` with the shortest input, and so has the route's goal on top.
fn form_at_end(reporter: Reporter<'_>, route: &Route) -> Form {
    let plain = &reporter.analysis.plain;
    let mut form = Form::new(route.root);
    for &step in &route.steps {
        form.expand(plain, step.production);
        let before = &plain.production_at(step).symbols[..step.index];
        let count = before.iter().filter(|symbol| !symbol.is_mark()).count();
        form.finish_symbols(plain, &reporter.analysis.sets, count);
    }
    form
}
