//! A bounded search for one input that two derivations share.
//!
//! ```text
//! stmt → "if" X stmt else | Y
//! else → "else" stmt | ε
//!
//! "if" X "if" X Y • "else" stmt else      the inner `if` takes the "else"
//! "if" X "if" X Y • else                  the inner `if` ends
//! ```
//!
//! The two forms advance in step: a nonterminal on top of either is expanded in every way, and
//! equal terminals on top are matched. Here the second expands to `"else" stmt`, both match that,
//! and the first takes its last `else` to be empty. Once the stacks are equal, any completion is an
//! input with two trees. Ambiguity is undecidable, so to find none proves nothing.

use super::form::Form;
use super::search::{Budget, Queue};
use crate::plain::Symbol;
use crate::report::reporter::Reporter;
use crate::util::HashSet;
use crate::written::TerminalId;

/// The most pairs of forms that one search looks at.
const PAIRS: usize = 1_500;

/// Finishes both `forms` with the same tokens, the first of which is `first` if that is given.
pub fn search(
    reporter: Reporter<'_>,
    forms: [&Form; 2],
    first: Option<TerminalId>,
    budget: &mut Budget,
) -> Option<[Form; 2]> {
    let plain = &reporter.analysis.plain;
    let sets = &reporter.analysis.sets;
    let required_next = |form: &Form| first.filter(|_| form.tokens.len() == forms[0].tokens.len());
    let mut seen = HashSet::default();
    let mut open = Queue::default();
    open.push(0, forms.map(Form::clone));
    while let Some([mut a, mut b]) = open.pop().filter(|_| seen.len() < PAIRS) {
        let is_free = required_next(&a).is_none();
        if is_free && a.stack == b.stack {
            a.finish_symbols(plain, sets, usize::MAX);
            b.finish_symbols(plain, sets, usize::MAX);
            return Some([a, b]);
        }
        for [a, b] in successors(reporter, a, b, is_free) {
            if !(budget.affords(&a) && budget.affords(&b)) {
                return None;
            }
            let common = a.first(sets).intersection(&b.first(sets));
            let required = required_next(&a);
            let can_agree = required.map_or(!common.is_empty(), |token| common.contains(token));
            if can_agree && seen.insert((a.stack.clone(), b.stack.clone(), required)) {
                open.push(a.least_length(sets).max(b.least_length(sets)), [a, b]);
            }
        }
    }
    None
}

/// The pairs that one step leads to. `is_free` says whether any token may come next.
fn successors(reporter: Reporter<'_>, mut a: Form, mut b: Form, is_free: bool) -> Vec<[Form; 2]> {
    let plain = &reporter.analysis.plain;
    let sets = &reporter.analysis.sets;
    let tops_are_equal = a.top() == b.top();
    match (a.top(), b.top()) {
        // Of two nonterminals, only the one with the higher number is expanded in this step.
        (Some(Symbol::Nonterminal(id)), other) if other <= a.top() => {
            let mut pairs: Vec<_> = a.expansions(plain, id).map(|a| [a, b.clone()]).collect();
            // What both need, they can match alike, which spares the search all that is inside it.
            if tops_are_equal && is_free {
                a.finish_symbols(plain, sets, 1);
                b.finish_symbols(plain, sets, 1);
                pairs.push([a, b]);
            }
            pairs
        }
        (_, Some(Symbol::Nonterminal(id))) => {
            b.expansions(plain, id).map(|b| [a.clone(), b]).collect()
        }
        (Some(Symbol::Terminal(token, _)), _) if tops_are_equal => {
            a.shift_as(token);
            b.shift_as(token);
            vec![[a, b]]
        }
        _ => Vec::new(),
    }
}
