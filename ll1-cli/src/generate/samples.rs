//! Random texts for a token or a skip, from walks on the lexer's automaton.
//!
//! The automaton knows all patterns at once. So a walk can end where its own pattern wins, and
//! neither spells a keyword nor runs past the end of a lazy regex.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use ll1_grammar::lexicon::Lexicon;
use ll1_grammar::lexicon::dfa::{Dfa, StateId};
use ll1_grammar::lexicon::patterns::{PatternId, Text};
use ll1_grammar::util::IndexVec;
use ll1_grammar::written::Placement;

use super::random::Random;
use super::spelling::is_unprintable;

/// The most characters that a walk takes at random, before it heads for an end.
const WANDERING: usize = 6;
const DRAWS: usize = 12;
/// The price of a character that keeps a text from standing on a line.
pub const UNPRINTABLE: u32 = 1 << 16;
const NOT_ASCII: u32 = 16;

pub struct Samples<'a> {
    lexicon: &'a Lexicon,
    /// All of printable ASCII, and a member of each symbol that has none of it.
    letters: Vec<char>,
    /// For each state, those that lead to it, each with the price of its cheapest character.
    sources: IndexVec<StateId, Vec<(StateId, u32)>>,
    /// For each pattern and aim, the states in which a text may end.
    targets: HashMap<(PatternId, Aim), Vec<StateId>>,
    distances: HashMap<(PatternId, Aim), Distances>,
}

/// The price of the cheapest way to a target, from each state that has one.
type Distances = HashMap<StateId, u32>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Aim {
    /// No earlier pattern matches the text.
    WinEverywhere,
    /// None does but contextual ones, which most places do not try.
    Win,
    /// The pattern matches, at least before some character. The place may yet let it win.
    Match,
}

impl<'a> Samples<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        let dfa = &lexicon.dfa;
        let mut prices = dfa.alphabet.symbols.map(|symbol| price(symbol.example));
        let mut letters = Vec::from_iter(' '..='~');
        letters.iter().for_each(|&letter| prices[dfa.alphabet.symbol(letter)] = 1);
        let others = dfa.alphabet.symbols.entries().filter(|&(id, _)| prices[id] > 1);
        letters.extend(others.map(|(_, symbol)| symbol.example));

        let mut sources = dfa.states.map(|_| Vec::<(StateId, u32)>::new());
        let mut targets: HashMap<_, Vec<StateId>> = HashMap::new();
        for (id, state) in dfa.states.entries().skip(1) {
            for (&next, &price) in state.next.iter().zip(prices.iter()) {
                match sources[next].last_mut() {
                    Some((source, known)) if *source == id => *known = price.min(*known),
                    _ => sources[next].push((id, price)),
                }
            }
            let tied = dfa.matches_at_end(id);
            let plain = tied.iter().find(|&&it| !lexicon.patterns[it].is_contextual());
            let wins =
                [tied.first().map(|&it| (it, Aim::WinEverywhere)), plain.map(|&it| (it, Aim::Win))];
            let matches = state.next.iter().flat_map(|&next| &dfa.states[next].matches);
            let keys = wins.into_iter().flatten().chain(matches.map(|&it| (it, Aim::Match)));
            for key in keys {
                let states = targets.entry(key).or_default();
                states.extend((states.last() != Some(&id)).then_some(id));
            }
        }
        Self { lexicon, letters, sources, targets, distances: HashMap::new() }
    }

    /// A text of `pattern`, or `None` if there is none that meets `aim`.
    pub fn text(&mut self, pattern: PatternId, aim: Aim, random: &mut Random) -> Option<String> {
        self.price(pattern, aim)?;
        let (dfa, distances) = (&self.lexicon.dfa, &self.distances[&(pattern, aim)]);
        let mut text = String::new();
        let mut state = StateId::START;
        let mut wandering = 1 + random.below(WANDERING);
        loop {
            let here = distances[&state];
            let after = |letter: char| distances.get(&next(dfa, state, letter)).copied();
            let wanders = |&letter: &char| {
                price(letter) == 1 && after(letter).is_some_and(|it| it < here + NOT_ASCII)
            };
            let nears = |&letter: &char| after(letter).is_some_and(|it| it + price(letter) == here);
            let mut options = Vec::new();
            if wandering > 0 {
                wandering -= 1;
                // Most states take many characters, so a few draws spare a look at them all.
                let draws = (0..DRAWS).filter_map(|_| random.pick(&self.letters));
                options.extend(draws.filter(wanders).take(3));
                if options.is_empty() {
                    options.extend(self.letters.iter().copied().filter(wanders));
                }
            }
            if options.is_empty() {
                options.extend(self.letters.iter().copied().filter(nears));
            }
            // The best of three reads better than a row of signs.
            let drawn = (0..3).filter_map(|_| random.pick(&options));
            let Some(letter) = drawn.min_by_key(|it| !it.is_alphanumeric()) else {
                return Some(text);
            };
            text.push(letter);
            state = next(dfa, state, letter);
        }
    }

    /// The price of the plainest text of `pattern` that meets `aim`, if there is one.
    pub fn price(&mut self, pattern: PatternId, aim: Aim) -> Option<u32> {
        let targets = self.targets.get(&(pattern, aim))?;
        let distances = self.distances.entry((pattern, aim)).or_insert_with(|| {
            let mut distances = Distances::new();
            let mut open = BinaryHeap::from_iter(targets.iter().map(|&it| Reverse((0_u32, it))));
            while let Some(Reverse((distance, state))) = open.pop() {
                if distances.contains_key(&state) || distance > u32::MAX / 2 {
                    continue;
                }
                distances.insert(state, distance);
                let sources = self.sources[state].iter();
                open.extend(sources.map(|&(source, price)| Reverse((distance + price, source))));
            }
            distances
        });
        distances.get(&StateId::START).copied()
    }

    /// A literal in a random letter case, if the grammar ignores that.
    pub fn in_any_case(&self, pattern: PatternId, random: &mut Random) -> Option<String> {
        let Text::Literal(letters) = &self.lexicon.patterns[pattern].text else { return None };
        letters.iter().map(|cases| random.pick(cases)).collect()
    }

    /// Whether some skip matches all of `text`.
    pub fn is_skipped(&self, text: &str) -> bool {
        let Lexicon { dfa, patterns } = self.lexicon;
        let state = text.chars().fold(StateId::START, |state, letter| next(dfa, state, letter));
        dfa.matches_at_end(state).iter().any(|&id| patterns[id].placement == Placement::Skip)
    }
}

fn next(dfa: &Dfa, state: StateId, letter: char) -> StateId {
    dfa.next(state, dfa.alphabet.symbol(letter))
}

fn price(letter: char) -> u32 {
    match letter {
        ' '..='~' => 1,
        _ if is_unprintable(letter) => UNPRINTABLE,
        _ => NOT_ASCII,
    }
}
