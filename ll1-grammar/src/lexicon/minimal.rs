//! The smallest automaton that tells which token wins, from which the shortcuts and the code are made.
//!
//! Unlike in the [`Dfa`], a state accepts the text that led to it. Where that is not the whole truth,
//! as for a token with `not_before`, the state accepts nothing, and leaves the text to the `Matcher`.

use ll1_runtime::tables::{Kind, Placement};

use super::dfa::{Dfa, State, StateId};
use super::patterns::{PatternId, Patterns};
use crate::util::{CollectVec, HashMap, Idx, IndexVec};
use crate::written::Regex;

/// The most transitions that are looked at to find the states that are alike.
const STEPS: usize = 2_000_000;
/// The column of all characters beyond ASCII.
pub const WIDE: u8 = 128;

pub struct Minimal {
    pub start: StateId,
    /// [`StateId::DEAD`] is the first.
    pub states: IndexVec<StateId, MinimalState>,
    /// The symbol of each character within ASCII.
    ascii: [usize; 128],
    /// The symbols from this one on are beyond ASCII.
    first_wide: usize,
}

pub struct MinimalState {
    pub accept: Accept,
    /// By symbol.
    pub next: Vec<StateId>,
}

/// What the text so far is, if no longer match follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Accept {
    Nothing,
    /// It depends on the text after it, or on a callback.
    Unsure,
    Skip,
    Token(Kind),
}

impl Minimal {
    pub fn new(dfa: &Dfa, patterns: &Patterns, regexes: &[Regex]) -> Self {
        let width = dfa.alphabet.symbols.len();
        let accept_of = |id: PatternId| {
            let pattern = &patterns[id];
            let has_condition = pattern
                .regex()
                .is_some_and(|it| it.not_before.is_some() || regexes[it.index].extend.is_some());
            match pattern.terminal {
                _ if has_condition => Accept::Unsure,
                Some(id) if pattern.placement != Placement::Skip => Accept::Token(id.kind()),
                _ => Accept::Skip,
            }
        };
        let shown =
            dfa.states.map(|it| it.matches.first().map_or(Accept::Nothing, |&id| accept_of(id)));
        let accepts = dfa.states.map(|State { next, .. }| {
            let at_end = shown[next[width]];
            if next.iter().all(|&it| shown[it] == at_end) { at_end } else { Accept::Unsure }
        });
        let classes = classes(dfa, &accepts);
        let mut states = IndexVec::<StateId, _>::default();
        for (id, state) in dfa.states.entries() {
            if classes[id].index() == states.len() {
                let next = state.next[..width].iter().map(|&it| classes[it]).collect_vec();
                states.push(MinimalState { accept: accepts[id], next });
            }
        }
        let ascii = std::array::from_fn(|byte| dfa.alphabet.symbol(char::from(byte as u8)).index());
        let first_wide = dfa.alphabet.symbols.iter().filter(|it| it.code.is_ascii()).count();
        Self { start: classes[StateId::START], states, ascii, first_wide }
    }

    /// The state after a character within ASCII, or after any other for [`WIDE`]. `None` if those
    /// others lead to different states.
    pub fn next(&self, state: StateId, column: u8) -> Option<StateId> {
        let next = &self.states[state].next;
        if column < WIDE {
            return Some(next[self.ascii[usize::from(column)]]);
        }
        let wide = &next[self.first_wide..];
        wide.first().copied().filter(|first| wide.iter().all(|it| it == first))
    }

    /// The token that `state` accepts, if no text can make it longer.
    pub fn final_token(&self, state: StateId) -> Option<Kind> {
        let MinimalState { accept: Accept::Token(kind), next } = &self.states[state] else {
            return None;
        };
        next.iter().all(|&it| it == StateId::DEAD).then_some(*kind)
    }
}

/// Gives the same number to states that no text tells apart, by Moore's algorithm.
fn classes(dfa: &Dfa, accepts: &IndexVec<StateId, Accept>) -> IndexVec<StateId, StateId> {
    let width = dfa.alphabet.symbols.len();
    let mut classes = numbered(accepts.iter());
    for _ in 0..STEPS / (dfa.states.len() * width) {
        let rows = dfa.states.entries().map(|(id, state)| {
            let row: Vec<StateId> = state.next[..width].iter().map(|&it| classes[it]).collect_vec();
            (classes[id], row)
        });
        let finer = numbered(rows);
        if finer.iter().eq(classes.iter()) {
            return classes;
        }
        classes = finer;
    }
    // That takes too long, so only the states that lead nowhere become one.
    let lives = |state: &State| state.next.iter().any(|&it| it != StateId::DEAD);
    numbered(dfa.states.entries().map(|(id, state)| lives(state).then_some(id)))
}

/// Numbers the distinct keys in the order in which they first come.
fn numbered<K: std::hash::Hash + Eq>(keys: impl Iterator<Item = K>) -> IndexVec<StateId, StateId> {
    let mut numbers = HashMap::default();
    let number = |key| {
        let new = StateId(numbers.len() as u32);
        *numbers.entry(key).or_insert(new)
    };
    keys.map(number).collect()
}
