//! Divides the work between logos and the runtime's table.
//!
//! logos compiles its automaton to code, which is faster, so it gets all that it can do well. The
//! table gets the tokens whose first byte could start a match that logos would get wrong, refuse, or
//! take quadratic time for; and all tokens, if that code would be too much for rustc.

use super::alphabet::SymbolId;
use super::dfa::{Dfa, StateId};
use super::patterns::{ParsedRegex, PatternId, Patterns};
use super::regex::leading_looks;
use crate::util::graph::{self, Graph};
use crate::util::{HashSet, Idx, IndexVec};
use crate::written::Regex;

/// The most work for logos, in runs of characters that its states test. It takes some seconds.
const LARGEST: usize = 5_000;
/// What a state counts for by itself.
const STATE: usize = 4;
/// The most steps in the search for scans that overlap.
const STEPS: usize = 200_000;

pub struct Division {
    /// For each byte, whether the table finds the token that starts with it.
    pub table_starts: [bool; 256],
    /// For each pattern, whether logos needs it.
    pub is_for_logos: IndexVec<PatternId, bool>,
}

impl Division {
    /// `literal_bytes` is the length of all the literals that are no keywords.
    pub fn new(dfa: &Dfa, patterns: &Patterns, regexes: &[Regex], literal_bytes: usize) -> Self {
        if size_for_logos(dfa) + STATE * literal_bytes > LARGEST {
            return Self::all_by_table(patterns);
        }
        let suits = |regex: &ParsedRegex| {
            // logos takes `(?&` for the use of a subpattern, also where it is none.
            regex.is_plain()
                && leading_looks(&regex.hir).is_empty()
                && !regexes[regex.index].pattern.contains("(?&")
        };
        let is_for_logos = patterns.map(|pattern| pattern.regex().is_none_or(suits));
        let graph = dfa.graph();
        let endless = endless_misses(dfa, &graph);
        let mut table_starts = [false; 256];
        if endless.is_empty() && is_for_logos.iter().all(|&it| it) {
            return Self { table_starts, is_for_logos };
        }
        let unsuited = |&id: &StateId| dfa.states[id].matches.iter().any(|&it| !is_for_logos[it]);
        let mut troubles: Vec<StateId> = dfa.states.ids().filter(unsuited).collect();
        let backwards = graph::reversed(&graph);
        troubles.extend(overlapping_scans(dfa, &backwards, &endless));
        let leads_to_trouble = graph::reachable(&backwards, troubles);
        for (id, symbol) in dfa.alphabet.symbols.entries() {
            if leads_to_trouble[dfa.next(StateId::START, id)] {
                let is_member = |byte: u8| match byte.is_ascii() {
                    true => dfa.alphabet.symbol(byte.into()) == id,
                    false => !symbol.code.is_ascii(),
                };
                (0..=255).for_each(|byte| table_starts[usize::from(byte)] |= is_member(byte));
            }
        }
        Self { table_starts, is_for_logos }
    }

    pub fn all_by_table(patterns: &Patterns) -> Self {
        Self { table_starts: [true; 256], is_for_logos: patterns.map(|_| false) }
    }

    pub fn needs_table(&self) -> bool {
        self.table_starts.contains(&true)
    }
}

/// logos works on bytes, so a state that tells characters beyond ASCII apart becomes many.
fn size_for_logos(dfa: &Dfa) -> usize {
    let symbols = &dfa.alphabet.symbols;
    let wide: Vec<_> = symbols.entries().filter(|(_, symbol)| !symbol.code.is_ascii()).collect();
    let size = |state: StateId| {
        let targets = || wide.iter().map(|&(id, symbol)| (dfa.next(state, id), symbol.runs));
        // The commonest target needs no test of its own.
        let runs_to = |target| targets().filter(|it| it.0 == target).map(|it| it.1).sum::<usize>();
        let commonest = targets().max_by_key(|it| it.1).map_or(0, |it| runs_to(it.0));
        STATE + targets().map(|it| it.1).sum::<usize>() - commonest
    };
    dfa.states.ids().take(dfa.first_of_literals.index()).skip(2).map(size).sum()
}

/// The states in which a scan can go on for ever without a match, as inside a comment.
fn endless_misses(dfa: &Dfa, graph: &Graph<StateId>) -> Vec<StateId> {
    let misses = |&id: &StateId| dfa.states[id].matches.is_empty();
    let graph: Graph<StateId> = graph.map(|next| next.iter().copied().filter(misses).collect());
    graph::cycles(&graph).concat()
}

/// The states after the first symbol of a scan that can match, and then miss endlessly, all while
/// an earlier scan is still missing. With `"/"` beside `/\*.*\*/`, each `/` in `/*a /*a` is such.
fn overlapping_scans(dfa: &Dfa, backwards: &Graph<StateId>, endless: &[StateId]) -> Vec<StateId> {
    let matches = |id: StateId| !dfa.states[id].matches.is_empty();
    let may_miss = graph::reachable(backwards, endless.iter().copied());
    let falls_back = dfa.states.ids().filter(|&id| matches(id) && may_miss[id]);
    let may_fall_back = graph::reachable(backwards, falls_back);
    let is_endless: HashSet<StateId> = endless.iter().copied().collect();
    let mut steps = 0;
    let mut overlaps = |first: &SymbolId| {
        let new = dfa.next(StateId::START, *first);
        if !may_fall_back[new] {
            return false;
        }
        let mut open: Vec<_> =
            endless.iter().map(|&old| (dfa.next(old, *first), new, false)).collect();
        let mut seen = HashSet::default();
        while let Some((old, new, has_matched)) = open.pop() {
            steps += 1;
            let is_over = old == StateId::DEAD || matches(old) || !may_miss[new];
            if steps > STEPS || !is_over && has_matched && is_endless.contains(&new) {
                return true;
            } else if !is_over && seen.insert((old, new, has_matched)) {
                let rows = dfa.states[old].next.iter().zip(&dfa.states[new].next);
                open.extend(rows.map(|(&old, &next)| (old, next, has_matched || matches(new))));
            }
        }
        false
    };
    let firsts = dfa.alphabet.symbols.ids().filter(&mut overlaps);
    firsts.map(|first| dfa.next(StateId::START, first)).collect()
}
