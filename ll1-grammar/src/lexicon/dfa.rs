//! One deterministic automaton for all patterns, which tells on any text which of them match.
//!
//! It is the product of several. The greedy regexes share one that shows every match. A lazy regex
//! has its own, which stops where the `regex` crate would. The literals are a trie on top of these.
//! As in the runtime's tables, a match shows one symbol late.

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

use super::alphabet::{Alphabet, SymbolId};
use super::patterns::{Pattern, PatternId, Text};
use super::regex::is_lazy;
use crate::util::graph::Graph;
use crate::util::{CollectVec, HashMap, Idx, IndexVec, PushAll, indices, sort_by_key};

/// The most memory, in bytes, that building one part may take. Some ten thousand states fit.
const LARGEST: usize = 2 << 20;
const MOST_STATES: usize = 60_000;
const MOST_CELLS: usize = 4_000_000;

indices! {
    StateId;
}

pub struct Dfa {
    pub alphabet: Alphabet,
    pub states: IndexVec<StateId, State>,
    /// The states before this one, but for the start, are those of the regexes alone.
    first_of_literals: StateId,
    /// For each pattern with `not_before`, the state from which any match refuses it.
    pub not_before: IndexVec<PatternId, Option<StateId>>,
}

#[derive(Clone)]
pub struct State {
    /// By symbol, and then for the end of the text.
    pub next: Vec<StateId>,
    /// The patterns that match the text up to the symbol that led here, in ascending order.
    pub matches: Vec<PatternId>,
}

/// An automaton of `regex-automata`, with the meaning of its patterns.
struct Part {
    dfa: dense::DFA<Vec<u32>>,
    patterns: Vec<PatternId>,
}

/// A node of the trie of literals.
#[derive(Default)]
struct Prefix {
    next: Vec<(SymbolId, usize)>,
    literal: Option<PatternId>,
}

impl StateId {
    pub const DEAD: Self = Self(0);
    pub const START: Self = Self(1);
    /// The start of the regexes alone.
    const REGEXES: Self = Self(2);
}

impl Dfa {
    /// `None` if it is too large.
    pub fn new(patterns: &[Pattern]) -> Option<Self> {
        let regexes = || {
            let numbered = (0..).map(PatternId).zip(patterns);
            numbered.filter_map(|(id, pattern)| Some((id, pattern.regex()?)))
        };
        let mut letters = Vec::new();
        for pattern in patterns {
            if let Text::Literal(cases) = &pattern.text {
                letters.push_all(cases.iter().flatten().copied());
            }
        }
        let all = regexes().flat_map(|(_, it)| [&it.hir].into_iter().chain(&it.not_before));
        let alphabet = Alphabet::new(all, &letters)?;
        let part = |regexes: &[(PatternId, &Hir)], kind| Part::new(&alphabet, regexes, kind);
        let (lazy, greedy): (Vec<_>, Vec<_>) =
            regexes().map(|(id, regex)| (id, &regex.hir)).partition(|(_, hir)| is_lazy(hir));
        let mut parts = vec![part(&greedy, MatchKind::All)?];
        for regex in lazy {
            parts.push(part(&[regex], MatchKind::LeftmostFirst)?);
        }
        let mut conditions = Vec::new();
        for (id, regex) in regexes() {
            let Some(hir) = &regex.not_before else { continue };
            conditions.push((id, part(&[(PatternId(0), hir)], MatchKind::LeftmostFirst)?));
        }

        let next = vec![StateId::DEAD; alphabet.symbols.len() + 1];
        let states = IndexVec::filled(State { next, matches: Vec::new() }, 2);
        let not_before = IndexVec::filled(None, patterns.len());
        let mut dfa = Self { alphabet, states, first_of_literals: StateId::DEAD, not_before };
        let start = dfa.add_product(&parts)?;
        debug_assert!(start == StateId::REGEXES);
        for (id, part) in conditions {
            dfa.not_before[id] = Some(dfa.add_product(&[part])?);
        }
        dfa.first_of_literals = StateId(dfa.states.len() as u32);
        dfa.add_literals(patterns, |_| true)?;
        Some(dfa)
    }

    /// The automaton with only those literals that `keep` accepts.
    pub fn with_literals(&self, patterns: &[Pattern], keep: impl Fn(PatternId) -> bool) -> Self {
        let mut dfa = Self {
            alphabet: self.alphabet.clone(),
            states: self.states.iter().take(self.first_of_literals.index()).cloned().collect(),
            first_of_literals: self.first_of_literals,
            not_before: self.not_before.clone(),
        };
        let fits = dfa.add_literals(patterns, keep);
        debug_assert!(fits.is_some(), "fewer literals need no more states");
        dfa
    }

    pub fn next(&self, state: StateId, symbol: SymbolId) -> StateId {
        self.states[state].next[symbol.index()]
    }

    /// The patterns that match the text that led to `state`, if nothing follows it.
    pub fn matches_at_end(&self, state: StateId) -> &[PatternId] {
        &self.states[self.states[state].next[self.alphabet.symbols.len()]].matches
    }

    /// The distinct successors of each state, but for the dead one.
    pub fn graph(&self) -> Graph<StateId> {
        let mut last_seen_from = IndexVec::filled(StateId::DEAD, self.states.len());
        let mut graph = Graph::default();
        for (id, state) in self.states.entries() {
            let mut successors = Vec::new();
            for &next in &state.next {
                if next != StateId::DEAD && std::mem::replace(&mut last_seen_from[next], id) != id {
                    successors.push(next);
                }
            }
            graph.push(successors);
        }
        graph
    }

    /// Adds the states of `parts` as they run side by side, and gives the first.
    fn add_product(&mut self, parts: &[Part]) -> Option<StateId> {
        let config = start::Config::new().anchored(Anchored::Yes);
        let start = parts.iter().map(|part| part.dfa.start_state(&config).ok());
        let start: Vec<StateID> = start.collect::<Option<_>>()?;
        let codes: Vec<String> =
            self.alphabet.symbols.iter().map(|it| it.code.into()).collect_vec();
        let first = self.add_state(Vec::new())?;
        let mut ids = HashMap::default();
        let mut open = vec![(first, start)];
        while let Some((id, states)) = open.pop() {
            // Neighbouring symbols mostly lead to the same state.
            let mut last = (vec![StateID::ZERO; parts.len()], Vec::new());
            let mut last_id = StateId::DEAD;
            let mut key = last.clone();
            for column in 0..=codes.len() {
                key.1.clear();
                for (index, part) in parts.iter().enumerate() {
                    key.0[index] = part.step(states[index], codes.get(column), &mut key.1);
                }
                if key != last {
                    last.clone_from(&key);
                    let is_dead = key.1.is_empty() && key.0.iter().all(|&it| it == StateID::ZERO);
                    last_id = match ids.get(&key) {
                        _ if is_dead => StateId::DEAD,
                        Some(&known) => known,
                        None => {
                            let mut matches = key.1.clone();
                            sort_by_key(&mut matches, Clone::clone);
                            let new = self.add_state(matches)?;
                            ids.insert(key.clone(), new);
                            open.push((new, key.0.clone()));
                            new
                        }
                    };
                }
                self.states[id].next[column] = last_id;
            }
            // Many parts make each state dear.
            if ids.len() * parts.len() * codes.len() > MOST_CELLS {
                return None;
            }
        }
        Some(first)
    }

    /// Makes [`StateId::START`] the start of both the regexes and the literals that `keep` accepts.
    fn add_literals(
        &mut self,
        patterns: &[Pattern],
        keep: impl Fn(PatternId) -> bool,
    ) -> Option<()> {
        let trie = self.trie(patterns, keep);
        let mut ids = HashMap::default();
        let mut open = vec![(StateId::START, StateId::REGEXES, Some(0))];
        while let Some((id, base, node)) = open.pop() {
            let mut row = self.states[base].next.clone();
            let prefix: Option<&Prefix> = node.map(|node: usize| &trie[node]);
            let ended = prefix.and_then(|prefix| prefix.literal);
            let mut children = vec![None; row.len()];
            for &(symbol, child) in prefix.iter().flat_map(|prefix| &prefix.next) {
                children[symbol.index()] = Some(child);
            }
            let mut last = None;
            for (next, child) in row.iter_mut().zip(children) {
                if child.is_none() && ended.is_none() {
                    continue;
                }
                let key = (*next, child, ended);
                let known = last.filter(|&(last, _)| last == key).map(|(_, id)| id);
                *next = match known.or_else(|| ids.get(&key).copied()) {
                    Some(known) => known,
                    None => {
                        let matches = ended.iter().chain(&self.states[*next].matches);
                        let new = self.add_state(matches.copied().collect_vec())?;
                        ids.insert(key, new);
                        open.push((new, *next, child));
                        new
                    }
                };
                last = Some((key, *next));
            }
            self.states[id].next = row;
        }
        Some(())
    }

    fn trie(&self, patterns: &[Pattern], keep: impl Fn(PatternId) -> bool) -> Vec<Prefix> {
        let mut trie = vec![Prefix::default()];
        for (id, pattern) in (0..).map(PatternId).zip(patterns).filter(|&(id, _)| keep(id)) {
            let Text::Literal(letters) = &pattern.text else { continue };
            let mut node = 0;
            for cases in letters {
                let symbol = self.alphabet.symbol(cases[0]);
                let known = trie[node].next.iter().find(|edge| edge.0 == symbol).map(|edge| edge.1);
                node = known.unwrap_or_else(|| {
                    let child = trie.len();
                    trie[node]
                        .next
                        .push_all(cases.iter().map(|&it| (self.alphabet.symbol(it), child)));
                    trie.push(Prefix::default());
                    child
                });
            }
            trie[node].literal.get_or_insert(id);
        }
        trie
    }

    fn add_state(&mut self, matches: Vec<PatternId>) -> Option<StateId> {
        let next = self.states[StateId::DEAD].next.clone();
        let fits = self.states.len() < MOST_STATES.min(MOST_CELLS / next.len());
        fits.then(|| self.states.push(State { next, matches }))
    }
}

impl Part {
    fn new(alphabet: &Alphabet, regexes: &[(PatternId, &Hir)], kind: MatchKind) -> Option<Self> {
        let reduced: Vec<Hir> = regexes.iter().map(|(_, hir)| alphabet.reduce(hir)).collect_vec();
        let config = thompson::Config::new().which_captures(thompson::WhichCaptures::None);
        let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(&reduced).ok()?;
        let config = dense::Config::new()
            .match_kind(kind)
            .start_kind(StartKind::Anchored)
            .accelerate(false)
            .determinize_size_limit(Some(LARGEST));
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;
        Some(Self { dfa, patterns: regexes.iter().map(|&(id, _)| id).collect_vec() })
    }

    /// The state after `code`, or after the end of the text. Adds the patterns that end before it.
    fn step(&self, state: StateID, code: Option<&String>, matches: &mut Vec<PatternId>) -> StateID {
        if state == StateID::ZERO {
            return state;
        }
        let bytes = code.map_or(&[][..], String::as_bytes);
        let shown = match bytes.first() {
            Some(&byte) => self.dfa.next_state(state, byte),
            None => self.dfa.next_eoi_state(state),
        };
        if self.dfa.is_match_state(shown) {
            let found = (0..self.dfa.match_len(shown)).map(|it| self.dfa.match_pattern(shown, it));
            matches.push_all(found.map(|pattern| self.patterns[pattern.as_usize()]));
        }
        match bytes {
            [] => StateID::ZERO,
            [_] => shown,
            [_, rest @ ..] => {
                rest.iter().fold(shown, |state, &byte| self.dfa.next_state(state, byte))
            }
        }
    }
}
