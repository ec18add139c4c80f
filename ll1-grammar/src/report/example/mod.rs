//! Inputs that show a conflict. Each is derived from the grammar, so it is valid by construction.

mod ambiguity;
mod form;
mod route;
mod tree;

pub use route::Route;

use super::words::Words;
use crate::plain::{Position, Symbol};
use crate::table::{Conflict, ConflictKind};
use crate::written::TerminalId;
use form::{Budget, Form};

/// A whole input that reaches a choice and takes one way there.
#[derive(Clone, Debug)]
pub struct Reading {
    pub before: Vec<TerminalId>,
    pub after: Vec<TerminalId>,
}

pub struct Example {
    pub route: Route,
    /// One for each of the first rivals.
    pub readings: Vec<Reading>,
    pub ambiguity: Option<Ambiguity>,
}

/// One input with two trees.
pub struct Ambiguity {
    pub input: Reading,
    /// Which rivals of the conflict lead to them.
    pub rivals: [usize; 2],
    pub trees: [String; 2],
}

/// An example shows this many rivals.
const RIVALS: usize = 4;
/// So many of the tokens on which they clash are tried for the shortest example.
const WITNESSES: usize = 8;

impl Example {
    pub fn new(words: Words<'_>, conflict: &Conflict) -> Option<Self> {
        let (plain, sets) = (&words.analysis.plain, &words.analysis.sets);
        let follower = conflict
            .witness
            .first()
            .copied()
            .filter(|_| conflict.kind == ConflictKind::FirstFollow);
        let route = Route::new(words, conflict.nonterminal, follower)?;
        let mut start = Form::new(route.root);
        for &Position { nonterminal: id, production, index } in &route.steps {
            let before = &plain.nonterminals[id].productions[production].symbols[..index];
            start.expand(plain, production);
            start.finish_symbols(
                plain,
                sets,
                before.iter().filter(|symbol| !symbol.is_mark()).count(),
            );
        }
        let entering = |&production: &usize| {
            let mut form = start.clone();
            form.expand(plain, production);
            form
        };
        let forms: Vec<Form> = conflict.rivals.iter().take(RIVALS).map(entering).collect();
        let reading = |form: &Form| Reading {
            before: start.tokens.clone(),
            after: form.tokens[start.tokens.len()..].to_vec(),
        };

        // With `#[lookahead]`, the rivals may fit the later tokens only in different places.
        let budget = &mut Budget::default();
        let mut finished = |witness: &[TerminalId]| {
            forms
                .iter()
                .map(|form| finish(words, form, witness, budget))
                .collect::<Option<Vec<Form>>>()
        };
        let best = match (conflict.kind, &conflict.witness[..]) {
            (ConflictKind::FirstFirst, [witness]) => {
                let shared = conflict.tokens.iter().filter(|&token| {
                    words.is_real(token)
                        && forms.iter().all(|form| form.first(sets).contains(token))
                });
                let tokens: Vec<TerminalId> = shared.collect();
                // Named tokens come last, and mostly make the shortest inputs.
                let all = tokens
                    .iter()
                    .rev()
                    .take(WITNESSES)
                    .chain([witness])
                    .filter_map(|&token| finished(&[token]));
                all.min_by_key(|forms| forms.iter().map(|form| form.tokens.len()).sum::<usize>())
            }
            (_, witness) => finished(witness).or_else(|| finished(witness.get(..1)?)),
        };
        let readings = best?.iter().map(reading).collect();
        let mut pairs =
            (0..forms.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let ambiguity = pairs.find_map(|rivals| {
            let [first, second] =
                ambiguity::search(words, rivals.map(|rival| &forms[rival]), follower, budget)?;
            Some(Ambiguity {
                input: reading(&first),
                rivals,
                trees: tree::contrast(words, route.root, [&first, &second]),
            })
        });
        Some(Self { route, readings, ambiguity })
    }
}

/// The shortest way to finish `form` that starts with `witness`.
fn finish(
    words: Words<'_>,
    form: &Form,
    witness: &[TerminalId],
    budget: &mut Budget,
) -> Option<Form> {
    const STEPS: usize = 2_000;
    let (plain, sets) = (&words.analysis.plain, &words.analysis.sets);
    let (base, mut open) = (form.tokens.len(), form::Queue::default());
    open.push(0, form.clone());
    for _ in 0..STEPS {
        let mut form = open.pop().filter(|form| budget.affords(form))?;
        let Some(&wanted) = witness.get(form.tokens.len() - base) else {
            form.finish_symbols(plain, sets, usize::MAX);
            return Some(form);
        };
        match form.top() {
            None if wanted == TerminalId::END => return Some(form),
            Some(Symbol::Terminal(terminal, _)) if fits(words, terminal, wanted) => {
                form.shift_as(wanted);
                open.push(form.least_length(sets), form);
            }
            Some(Symbol::Nonterminal(id)) => {
                for next in form.expansions(plain, id) {
                    if next.first(sets).iter().any(|terminal| fits(words, terminal, wanted)) {
                        open.push(next.least_length(sets), next);
                    }
                }
            }
            _ => {}
        }
    }
    None
}

/// Whether `token` will do where `terminal` is written.
fn fits(words: Words<'_>, terminal: TerminalId, token: TerminalId) -> bool {
    terminal == token
        || words.is_real(token) && words.grammar.terminals[token].soft == Some(terminal)
}
