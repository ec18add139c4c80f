//! What a mode matches before it is left, as a loop in a regex.
//!
//! A lexer takes the longest match at each step, and a regex does not work in steps. The two agree
//! only where no text can be cut into rounds in two ways.

use super::lexer::LexerRule;
use crate::pattern::{Greed, Pattern, Repetition};
use crate::regex::{self, Automaton, Chars, Regex, as_chars};

/// A loop over the `rules` of a mode that do not leave it, if one is sure to end where ANTLR does.
pub fn exact(rules: &[&LexerRule]) -> Option<Regex> {
    let (inner, exits): (Vec<&LexerRule>, Vec<&LexerRule>) =
        rules.iter().partition(|it| it.switches.is_empty());
    let rounds = Vec::from_iter(inner.iter().flat_map(|rule| rule.regex.alternatives()));
    let [exit] = exits[..] else { return None };
    match as_chars(&exit.regex) {
        _ if inner.is_empty() => Some(Pattern::EMPTY),
        // At equal length the earlier rule wins, so only the later ones lose the exit's character.
        Some(chars) => {
            let own = Automaton::new(&exit.regex);
            let mut earlier = rules.iter().take_while(|rule| rule.switches.is_empty());
            let is_hidden = earlier.any(|rule| Automaton::new(&rule.regex).overlaps(&own));
            until_character(&rounds, chars).filter(|_| !is_hidden)
        }
        None => {
            let is_longer = exit.regex.items().len() > 1
                && exit.regex.items().iter().all(|it| as_chars(it).is_some());
            let are_single = rounds.iter().all(|round| as_chars(round).is_some());
            (is_longer && are_single).then(|| lazy(Vec::new(), inner))
        }
    }
}

/// A loop over `first` and the rules of a mode that ends as early as it can.
pub fn lazy(first: Vec<Regex>, mut rules: Vec<&LexerRule>) -> Regex {
    // It tries its alternatives in order, so the longer ones go first.
    let all = rules.clone();
    rules.sort_by_cached_key(|rule| {
        let own = Automaton::new(&rule.regex);
        all.iter().filter(|other| Automaton::new(&other.regex).outruns(&own)).count()
    });
    let rounds = first.into_iter().chain(rules.iter().map(|rule| rule.regex.clone()));
    Pattern::choice(rounds).repeat(Repetition::Star, Greed::Lazy)
}

/// The loop of a string: each of the `rounds` must be a character, a run of them, or a pair such as an
/// escape. `taken` are the characters that end it.
fn until_character(rounds: &[&Regex], mut taken: Chars) -> Option<Regex> {
    let (mut singles, mut runs, mut leaders) =
        (Chars::default(), Chars::default(), Chars::default());
    let mut pairs = Vec::new();
    for &round in rounds {
        match round {
            Pattern::Repeat(item, Repetition::Plus, Greed::Greedy) => runs.add(&as_chars(item)?),
            Pattern::Sequence(items) if items.len() == 2 => {
                let leader = as_chars(&items[0])?;
                if as_chars(&items[1])? == Chars::all() {
                    taken.add(&leader);
                }
                leaders.add(&leader);
                pairs.push(round.clone());
            }
            _ => singles.add(&as_chars(round)?),
        }
    }
    let mut plain = singles.without(&taken);
    plain.add(&runs);
    leaders.add(&taken);
    (plain.without(&leaders) == plain)
        .then(|| Pattern::choice(pairs.into_iter().chain([regex::one_of(plain)])).star())
}
