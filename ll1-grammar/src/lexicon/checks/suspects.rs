//! Finds rows of tokens on whose ordinary text another pattern beats the first of them.
//!
//! This asks only the automaton, and which tokens can be neighbours. It is cheap, and leaves few
//! rows for the search of a whole input, which is not.

use std::collections::VecDeque;

use super::samples::{Spacing, Tokens};
use super::sentences::Sentences;
use crate::budget::Budget;
use crate::lexicon::dfa::StateId;
use crate::lexicon::patterns::PatternId;
use crate::util::HashSet;
use crate::written::TerminalId;

/// The most tokens in a row.
const LONGEST: usize = 6;
/// The most rows for one token and one rival. The rules may have no input with the first.
const ROWS_PER_RIVAL: usize = 3;

pub struct Suspect {
    pub row: Vec<TerminalId>,
    pub spacing: Spacing,
    pub rival: PatternId,
}

/// The rows that start with `token`, the shortest first.
pub fn find(
    tokens: &Tokens<'_>,
    sentences: &Sentences<'_>,
    token: TerminalId,
    budget: &Budget<'_>,
) -> Vec<Suspect> {
    let dfa = tokens.dfa;
    let mut suspects: Vec<Suspect> = Vec::new();
    let (Some(own), Some(sample)) = (tokens.pattern(token), tokens.sample(token)) else {
        return suspects;
    };
    let mut suspect = |row: &[TerminalId], spacing: Spacing, rival: PatternId| {
        if rival != own && suspects.iter().filter(|it| it.rival == rival).count() < ROWS_PER_RIVAL {
            suspects.push(Suspect { row: row.to_vec(), spacing, rival });
        }
    };
    let end = sample.symbols.iter().fold(StateId::START, |state, &it| dfa.next(state, it));
    for &rival in dfa.matches_at_end(end) {
        if rival < own && !tokens.reserves(rival, own) {
            suspect(&[token], Spacing::Tight, rival);
        }
    }

    let blank = tokens.blank.map(|blank| dfa.alphabet.symbol(blank));
    let is_blank =
        |token: TerminalId| tokens.sample(token).is_some_and(|it| it.text.trim().is_empty());
    let mut open = VecDeque::from([(vec![token], end, Spacing::Tight)]);
    open.extend(blank.map(|_| (vec![token], end, Spacing::Wide)));
    let mut seen = HashSet::default();
    while let Some((row, state, spacing)) = open.pop_front() {
        let last = row[row.len() - 1];
        let successors = &sentences.successors[last];
        let has_blank_token = blank.is_none() && successors.iter().any(is_blank);
        // A match shows one symbol late, so a state that is not dead may yet lead nowhere.
        let goes_on = |symbol| {
            let next = &dfa.states[dfa.next(state, symbol)].next;
            next.as_slice() != dfa.states[StateId::DEAD].next.as_slice()
        };
        let goes_on_with_blank = blank.is_some_and(goes_on);
        if spacing == Spacing::Wide && !goes_on_with_blank {
            continue;
        }
        for next in successors.iter() {
            let Some(sample) = tokens.sample(next) else { continue };
            if !budget.spend(2) {
                return suspects;
            } else if !goes_on_with_blank && !goes_on(sample.symbols[0]) {
                continue;
            }
            let stand_apart = tokens.stand_apart(last, next, spacing);
            if stand_apart && has_blank_token {
                continue;
            }
            budget.spend(sample.symbols.len());
            let mut state = state;
            let mut rivals: &[PatternId] = &[];
            for &symbol in blank.iter().filter(|_| stand_apart).chain(&sample.symbols) {
                state = dfa.next(state, symbol);
                let matches = dfa.matches_at_end(state);
                // A contextual token wins only where it fits, so it must not hide the others.
                if matches.iter().any(|&id| !tokens.patterns[id].is_contextual()) {
                    rivals = matches;
                }
            }
            let longer = || [&row[..], &[next]].concat();
            rivals.iter().for_each(|&rival| suspect(&longer(), spacing, rival));
            if state != StateId::DEAD
                && rivals.is_empty()
                && row.len() + 1 < LONGEST
                && seen.insert((state, next, spacing))
            {
                open.push_back((longer(), state, spacing));
            }
        }
    }
    suspects
}
