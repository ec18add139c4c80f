//! Completes sentential forms to the shortest inputs that go on with given tokens.

use super::form::Form;
use super::queue::Queue;
use crate::budget::Budget;
use crate::plain::Symbol;
use crate::report::reporter::Reporter;
use crate::table::{Conflict, ConflictKind};
use crate::util::CollectVec;
use crate::written::TerminalId;

/// So many of the tokens of a conflict are tried for the shortest example.
const WITNESSES: usize = 8;
/// The most forms that the search for one completion looks at.
const STEPS: usize = 2_000;

/// Completes all `forms` so that they go on with the same tokens, on which `conflict` shows.
pub fn of_all(
    reporter: Reporter<'_>,
    conflict: &Conflict,
    forms: &[Form],
    budget: &Budget<'_>,
) -> Option<Vec<Form>> {
    let complete_all = |witness: &[TerminalId]| -> Option<Vec<Form>> {
        forms.iter().map(|form| complete(reporter, form, witness, budget)).collect()
    };
    match (conflict.kind, &conflict.witness[..]) {
        (ConflictKind::FirstFirst, [witness]) => {
            let starts_all = |&token: &TerminalId| {
                reporter.is_real(token)
                    && forms.iter().all(|form| form.first(&reporter.analysis.sets).contains(token))
            };
            let shared: Vec<TerminalId> = conflict.tokens.iter().filter(starts_all).collect_vec();
            // Named tokens have the highest numbers, and mostly make the shortest inputs.
            let tried = shared.iter().rev().take(WITNESSES).chain([witness]);
            tried
                .filter_map(|&token| complete_all(&[token]))
                .min_by_key(|forms| forms.iter().map(|form| form.tokens.len()).sum::<usize>())
        }
        // With `#[lookahead]`, each production may fit the later tokens only in another context.
        (_, witness) => complete_all(witness).or_else(|| complete_all(witness.get(..1)?)),
    }
}

/// The shortest completion of `form` that goes on with `witness`, by a best-first search.
fn complete(
    reporter: Reporter<'_>,
    form: &Form,
    witness: &[TerminalId],
    budget: &Budget<'_>,
) -> Option<Form> {
    let plain = &reporter.analysis.plain;
    let sets = &reporter.analysis.sets;
    let tokens_before = form.tokens.len();
    let mut open = Queue::default();
    open.push(0, form.clone());
    for _ in 0..STEPS {
        let mut form = open.pop().filter(|form| budget.spend(form.steps()))?;
        let Some(&wanted) = witness.get(form.tokens.len() - tokens_before) else {
            form.finish_symbols(plain, sets, usize::MAX);
            budget.spend(form.choices.len());
            return Some(form);
        };
        match form.top() {
            None if wanted == TerminalId::END => return Some(form),
            Some(Symbol::Terminal(terminal, _)) if reporter.fits(terminal, wanted) => {
                form.shift_as(wanted);
                open.push(form.least_length(sets), form);
            }
            Some(Symbol::Nonterminal(id)) => {
                let productions = &reporter.lookup.outline(id).productions;
                budget.spend(productions.len() / 4);
                for (production, outline) in productions.iter().enumerate() {
                    let starts = outline.first.contains(wanted);
                    if outline.rejects || !(starts || outline.is_nullable) {
                        continue;
                    }
                    budget.spend(form.steps());
                    let mut next = form.clone();
                    next.expand(plain, production);
                    if starts || next.first(sets).iter().any(|it| reporter.fits(it, wanted)) {
                        open.push(next.least_length(sets), next);
                    }
                }
            }
            _ => {}
        }
    }
    None
}
