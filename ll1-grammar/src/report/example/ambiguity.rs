//! A bounded search for one input that two derivations share.

use super::form::{Budget, Form, Queue};
use crate::plain::Symbol;
use crate::report::words::Words;
use crate::util::HashSet;
use crate::written::TerminalId;

/// The most pairs of derivations that one search looks at.
const PAIRS: usize = 1_500;

/// Finishes both `forms` with the same tokens, the first of which is `first` if that is given.
pub fn search(
    words: Words<'_>,
    forms: [&Form; 2],
    first: Option<TerminalId>,
    budget: &mut Budget,
) -> Option<[Form; 2]> {
    let (plain, sets, base) = (&words.analysis.plain, &words.analysis.sets, forms[0].tokens.len());
    let (mut open, mut seen) = (Queue::default(), HashSet::default());
    open.push(0, forms.map(Form::clone));
    while let Some([mut a, mut b]) = open.pop().filter(|_| seen.len() < PAIRS) {
        let wanted = first.filter(|_| a.tokens.len() == base);
        if a.stack == b.stack && wanted.is_none() {
            a.finish_symbols(plain, sets, usize::MAX);
            b.finish_symbols(plain, sets, usize::MAX);
            return Some([a, b]);
        }
        let next: Vec<[Form; 2]> = match (a.top(), b.top()) {
            (Some(Symbol::Nonterminal(id)), other) if other <= a.top() => {
                // Whatever both need alike, they can match alike.
                let mut skipped =
                    (other == a.top() && wanted.is_none()).then(|| [a.clone(), b.clone()]);
                skipped.iter_mut().flatten().for_each(|form| form.finish_symbols(plain, sets, 1));
                a.expansions(plain, id).map(|a| [a, b.clone()]).chain(skipped).collect()
            }
            (_, Some(Symbol::Nonterminal(id))) => {
                b.expansions(plain, id).map(|b| [a.clone(), b]).collect()
            }
            (Some(Symbol::Terminal(token, _)), other) if other == a.top() => {
                a.shift_as(token);
                b.shift_as(token);
                vec![[a, b]]
            }
            _ => Vec::new(),
        };
        for [a, b] in next {
            if !(budget.affords(&a) && budget.affords(&b)) {
                return None;
            }
            let (common, wanted) = (
                a.first(sets).intersection(&b.first(sets)),
                first.filter(|_| a.tokens.len() == base),
            );
            let can_agree = wanted.map_or(!common.is_empty(), |token| common.contains(token));
            if can_agree && seen.insert((a.stack.clone(), b.stack.clone(), wanted)) {
                open.push(a.least_length(sets).max(b.least_length(sets)), [a, b]);
            }
        }
    }
    None
}
