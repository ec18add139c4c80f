//! Which regex wins on which text.
//!
//! The automaton here treats all characters beyond ASCII in a class as one. That keeps it exact on
//! ASCII text and a hundred times smaller than the real one.

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::primitives::StateID;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

use super::regex;
use crate::util::SortedSet;

/// The most memory, in bytes, that building the automaton may take. Some thousands of states fit.
const LARGEST: usize = 1 << 20;

pub struct Overlap {
    dfa: dense::DFA<Vec<u32>>,
    start: Option<StateID>,
    /// Whether some match depends on the text after it.
    looks_ahead: bool,
}

impl Overlap {
    /// The error is the index of the regex with which the automaton grows too large.
    pub fn new(regexes: &[Hir]) -> Result<Self, usize> {
        let reduced: Vec<Hir> = regexes.iter().map(reduce).collect();
        let Some(dfa) = build(&reduced) else {
            let counts: Vec<usize> = (1..reduced.len()).collect();
            return Err(counts.partition_point(|&count| build(&reduced[..count]).is_some()));
        };
        let start = dfa
            .start_state(&regex_automata::util::start::Config::new().anchored(Anchored::Yes))
            .ok();
        let looks_ahead = regexes.iter().any(|hir| !hir.properties().look_set().is_empty());
        Ok(Self { dfa, start, looks_ahead })
    }

    /// The first regex that matches all of `text`, if it is surely the same in every letter case.
    pub fn winner(&self, text: &str, ignore_case: bool) -> Option<usize> {
        let mut states =
            SortedSet::from_iter([self.start.filter(|_| text.is_ascii() && !self.looks_ahead)?]);
        for byte in text.bytes() {
            let cases = if ignore_case {
                [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()]
            } else {
                [byte; 2]
            };
            states = states
                .iter()
                .flat_map(|&state| cases.map(|byte| self.dfa.next_state(state, byte)))
                .collect();
        }
        let winners: SortedSet<_> = states.into_iter().map(|state| self.winner_at(state)).collect();
        winners.first().copied().filter(|_| winners.len() == 1)?
    }

    /// The regexes that surely win on no text.
    pub fn shadowed(&self, regexes: &[Hir]) -> impl Iterator<Item = usize> {
        let mut seen = SortedSet::default();
        let mut winners = SortedSet::default();
        let mut open = Vec::from_iter(self.start);
        let bytes: Vec<u8> =
            self.dfa.byte_classes().representatives(..).filter_map(|unit| unit.as_u8()).collect();
        while let Some(state) = open.pop() {
            winners.extend(self.winner_at(state));
            open.extend(
                bytes
                    .iter()
                    .map(|&byte| self.dfa.next_state(state, byte))
                    .filter(|&next| seen.insert(next)),
            );
        }
        let is_wide = |hir: &Hir| match hir.kind() {
            HirKind::Literal(literal) => !literal.0.is_ascii(),
            kind => matches!(kind, HirKind::Class(Class::Unicode(class)) if !class.is_ascii()),
        };
        (0..regexes.len()).filter(move |index| {
            !self.looks_ahead && !winners.contains(index) && !regex::any(&regexes[*index], &is_wide)
        })
    }

    fn winner_at(&self, state: StateID) -> Option<usize> {
        let end = self.dfa.next_eoi_state(state);
        let count = if self.dfa.is_match_state(end) { self.dfa.match_len(end) } else { 0 };
        (0..count).map(|index| self.dfa.match_pattern(end, index).as_usize()).min()
    }
}

fn build(regexes: &[Hir]) -> Option<dense::DFA<Vec<u32>>> {
    let config = thompson::Config::new().which_captures(thompson::WhichCaptures::None);
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(regexes).ok()?;
    let config = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .determinize_size_limit(Some(LARGEST));
    dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()
}

/// `hir` with one character, `é`, for all those beyond ASCII in each class.
fn reduce(hir: &Hir) -> Hir {
    let parts = || hir.kind().subs().iter().map(reduce).collect();
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) if !class.is_ascii() => {
            let ascii = class.iter().take_while(|range| range.start().is_ascii());
            let ranges =
                ascii.map(|range| ClassUnicodeRange::new(range.start(), range.end().min('\x7f')));
            Hir::class(Class::Unicode(ClassUnicode::new(
                ranges.chain([ClassUnicodeRange::new('é', 'é')]),
            )))
        }
        HirKind::Repetition(repetition) => {
            Hir::repetition(Repetition { sub: Box::new(reduce(&repetition.sub)), ..*repetition })
        }
        HirKind::Capture(capture) => reduce(&capture.sub),
        HirKind::Concat(_) => Hir::concat(parts()),
        HirKind::Alternation(_) => Hir::alternation(parts()),
        _ => hir.clone(),
    }
}
