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
    match (&exits[..], exit_characters(rules)) {
        ([_], _) if inner.is_empty() => Some(Pattern::EMPTY),
        ([_, ..], Some(chars)) => until_character(&rounds, chars),
        ([exit], None) => {
            let is_longer = exit.regex.items().len() > 1
                && exit.regex.items().iter().all(|it| as_chars(it).is_some());
            let are_single = rounds.iter().all(|round| as_chars(round).is_some());
            (is_longer && are_single).then(|| lazy(Vec::new(), rules))
        }
        _ => None,
    }
}

/// A loop that ends as early as it can, over `first` and the `rules` of a mode that do not leave it.
pub fn lazy(first: Vec<Regex>, rules: &[&LexerRule]) -> Regex {
    // At equal length the earlier rule wins, so a round does not get the characters of an exit above it.
    let mut taken = Chars::default();
    let mut rounds = Vec::new();
    for rule in rules {
        if rule.switches.is_empty() {
            let narrowed = |it: &Regex| match as_chars(it) {
                Some(chars) => regex::one_of(chars.without(&taken)),
                None => it.clone(),
            };
            rounds.push(Pattern::choice(rule.regex.alternatives().iter().map(narrowed)));
        } else {
            taken.add(&regex::single_characters(&rule.regex));
        }
    }
    // It tries its alternatives in order, so the longer ones go first.
    let all = rounds.clone();
    rounds.sort_by_cached_key(|round| {
        let own = Automaton::new(round);
        all.iter().filter(|other| Automaton::new(other).outruns(&own)).count()
    });
    Pattern::choice(first.into_iter().chain(rounds)).repeat(Repetition::Star, Greed::Lazy)
}

/// The characters that leave a mode, if each exit is one character that no earlier rule takes.
fn exit_characters(rules: &[&LexerRule]) -> Option<Chars> {
    let (mut all, mut earlier) = (Chars::default(), Chars::default());
    for rule in rules {
        if !rule.switches.is_empty() {
            let chars = as_chars(&rule.regex).filter(|it| it.without(&earlier) == *it)?;
            all.add(&chars);
        }
        earlier.add(&regex::single_characters(&rule.regex));
    }
    Some(all)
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
