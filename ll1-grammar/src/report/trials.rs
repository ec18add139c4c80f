//! Finds out whether a fix cures a fault, by running the analysis again with it.

use super::fault::{Fault, Faults};
use super::fixes::Fix;
use super::reporter::Reporter;
use crate::analysis::Analysis;
use crate::plain::Plain;
use crate::table::Conflict;
use crate::util::HashMap;
use crate::written::{Grammar, TerminalId};

/// The trials of a grammar may analyse this many symbols in all, so a large one gets fewer.
const WORK: usize = 100_000;
const MIN_TRIALS: usize = 6;
const MAX_TRIALS: usize = 60;

pub struct Trials<'a> {
    grammar: &'a Grammar,
    /// Those of the grammar as it is.
    faults: Faults,
    /// The faults that remain with each fix. `None` if there is a new one among them.
    results: HashMap<Fix, Option<Faults>>,
    /// How many fixes may be tried.
    limit: usize,
}

impl<'a> Trials<'a> {
    pub fn new(Reporter { grammar, analysis, .. }: Reporter<'a>) -> Self {
        let productions =
            analysis.plain.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        let size: usize = productions.map(|production| production.symbols.len()).sum();
        let limit = (WORK / size.max(1)).clamp(MIN_TRIALS, MAX_TRIALS);
        Self {
            grammar,
            faults: Faults::new(Fault::all(analysis)),
            results: HashMap::default(),
            limit,
        }
    }

    /// Whether `fix` removes `fault` and adds none. `None` if the trials are used up.
    pub fn cures(&mut self, fix: &Fix, fault: &Fault) -> Option<bool> {
        if self.results.len() < self.limit && !self.results.contains_key(fix) {
            let analysis = Analysis::new(&fix.applied(self.grammar));
            // Giving up takes seconds, and the next trial would most likely do the same.
            if analysis.table.conflicts.iter().any(|conflict| gave_up(&analysis.plain, conflict)) {
                self.limit = 0;
            }
            let left = Fault::all(&analysis);
            let adds_none = left.iter().all(|left| self.faults.has_whole_of(left));
            self.results.insert(fix.clone(), adds_none.then(|| Faults::new(left)));
        }
        Some(self.results.get(fix)?.as_ref().is_some_and(|left| !left.has_part_of(fault)))
    }
}

/// Whether `#[lookahead]` ran out of work before it had seen all the tokens that it may.
pub fn gave_up(plain: &Plain, conflict: &Conflict) -> bool {
    let lookahead = plain.nonterminals[conflict.nonterminal].options.lookahead;
    lookahead.is_some_and(|(tokens, _)| conflict.witness.len() < usize::from(tokens))
        && conflict.witness.last().is_some_and(|&token| token != TerminalId::END)
}
