//! Runs a check on many grammars, and shows the smallest that fails it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ll1_oracle::{Grammar, Oracle, Rng};

use crate::compiled::Compiled;

/// Inputs for each start rule of each grammar.
const INPUTS: usize = 16;
/// A survey stops after so many grammars have failed.
const FAILURES: usize = 20;

/// `count` seeds, times `LL1_SEEDS`.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("LL1_SEEDS")
        .map_or(1, |factor| factor.parse().expect("LL1_SEEDS is a number"));
    0..count * factor
}

/// Calls `check` on each grammar. If it panics on any, panics again on the smallest of those.
pub fn survey(grammars: impl IntoIterator<Item = Grammar>, mut check: impl FnMut(&Grammar)) {
    let fails = |grammar: &Grammar| catch_unwind(AssertUnwindSafe(|| check(grammar))).is_err();
    let failures: Vec<Grammar> = grammars.into_iter().filter(fails).take(FAILURES).collect();
    if let Some(smallest) = failures.iter().min_by_key(|grammar| grammar.to_string().len()) {
        eprintln!("\n{} grammars fail. The smallest is:\n{smallest}", failures.len());
        check(smallest);
    }
}

/// What a test has covered, so that it can insist on enough of each.
#[derive(Debug, Default)]
pub struct Coverage {
    pub accepted: usize,
    pub refused: usize,
    /// Accepted grammars that put reductions off.
    pub deferring: usize,
    /// Accepted grammars that look at a second token.
    pub forking: usize,
    pub valid_inputs: usize,
    pub invalid_inputs: usize,
}

impl Coverage {
    /// Judges the parsers of all the grammars that ll1 accepts.
    pub fn of(grammars: impl IntoIterator<Item = Grammar>) -> Self {
        let mut coverage = Self::default();
        survey(grammars, |grammar| match Compiled::if_accepted(grammar) {
            Some(compiled) => coverage.judge(grammar, &compiled, INPUTS),
            None => coverage.refused += 1,
        });
        eprintln!("{coverage:?}");
        coverage
    }

    pub fn judge(&mut self, grammar: &Grammar, compiled: &Compiled, inputs: usize) {
        let (oracle, mut rng) =
            (Oracle::new(grammar), Rng::with_seed(grammar.to_string().len() as u64));
        assert!(oracle.is_well_formed(), "accepted, though something in it matches too little");
        self.accepted += 1;
        self.deferring += usize::from(compiled.defers());
        self.forking += usize::from(compiled.forks());
        for (index, start) in grammar.starts().enumerate() {
            for _ in 0..inputs {
                let input = oracle.input(start, &mut rng);
                match oracle.judge(&compiled.start(index), start, &input, &mut rng) {
                    true => self.valid_inputs += 1,
                    false => self.invalid_inputs += 1,
                }
            }
        }
    }
}
