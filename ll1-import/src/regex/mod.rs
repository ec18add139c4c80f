//! What a token matches.

mod automaton;
mod chars;
mod expand;
mod print;

pub use automaton::{Automaton, Verdict, lazy_difference};
pub use chars::Chars;
pub use expand::{Definitions, Expansion, Piece};
pub use print::print;

use crate::pattern::{Greed, Nullable, Pattern, Repetition};

pub type Regex = Pattern<Atom>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    Chars(Chars),
    /// The end of the text.
    End,
}

/// The regex for any one of `chars`.
pub fn one_of(chars: Chars) -> Regex {
    if chars.is_empty() { Pattern::NEVER } else { Pattern::Leaf(Atom::Chars(chars)) }
}

pub fn text(text: &str) -> Regex {
    literal(text, false)
}

/// The regex for what the literal `text` matches.
pub fn literal(text: &str, ignore_case: bool) -> Regex {
    let cases = |chars: Chars| if ignore_case { chars.in_any_case() } else { chars };
    Pattern::sequence(text.chars().map(|letter| one_of(cases(Chars::single(letter)))))
}

/// The characters that `regex` matches, if each of its matches is one character.
pub fn as_chars(regex: &Regex) -> Option<Chars> {
    let mut all = Chars::default();
    for alternative in regex.alternatives() {
        let Atom::Chars(chars) = alternative.leaf()? else { return None };
        all.add(chars);
    }
    Some(all)
}

/// The characters that `regex` matches as a whole text, whatever else it matches.
pub fn single_characters(regex: &Regex) -> Chars {
    let mut parts = Vec::from_iter(regex.parts());
    match regex {
        Pattern::Leaf(Atom::Chars(chars)) => return chars.clone(),
        Pattern::Sequence(_) => {
            let is_needed = |part: &&Regex| part.nullable(&nullable) != Nullable::Always;
            match Vec::from_iter(parts.iter().copied().filter(is_needed))[..] {
                [] => {}
                [only] => parts = vec![only],
                _ => parts.clear(),
            }
        }
        _ => {}
    }
    let mut all = Chars::default();
    parts.into_iter().for_each(|part| all.add(&single_characters(part)));
    all
}

/// The only text that `regex` matches, or with `ignore_case`, the only one but for its letter case.
pub fn as_literal(regex: &Regex, ignore_case: bool) -> Option<String> {
    let letter = |item: &Regex| match item.leaf()? {
        Atom::Chars(chars) => chars.as_letter(ignore_case),
        Atom::End => None,
    };
    regex.items().iter().map(letter).collect::<Option<String>>().filter(|text| !text.is_empty())
}

/// Whether a lexer can have `regex` with at most so many `states`.
pub fn is_small(regex: &Regex, states: usize) -> bool {
    // Its groups count as levels too, and the macro reads a regex of 64.
    const DEEPEST: usize = 36;
    regex.depth() <= DEEPEST && Automaton::new(regex).has_at_most(states)
}

pub fn matches_empty(regex: &Regex) -> bool {
    regex.nullable(&nullable) != Nullable::Never
}

/// `regex` without its empty match, which no token can have.
pub fn non_empty(regex: &Regex) -> Regex {
    regex.non_empty(&nullable, &mut |_| Pattern::NEVER)
}

/// `regex` with `a|b` as `[ab]`, and `xx*` as `x+`.
pub fn simplified(regex: &Regex) -> Regex {
    regex.rebuild(&mut |part| match part {
        Pattern::Choice(mut alternatives) => {
            alternatives.dedup_by(|later, earlier| match (earlier, later) {
                (Pattern::Leaf(Atom::Chars(all)), Pattern::Leaf(Atom::Chars(more))) => {
                    all.add(more);
                    true
                }
                _ => false,
            });
            Pattern::choice(alternatives)
        }
        Pattern::Sequence(mut items) => {
            items.dedup_by(|later, earlier| match later {
                Pattern::Repeat(item, Repetition::Star, Greed::Greedy) if **item == *earlier => {
                    *earlier = earlier.clone().plus();
                    true
                }
                _ => false,
            });
            Pattern::sequence(items)
        }
        part => part,
    })
}

fn nullable(atom: &Atom) -> Nullable {
    if *atom == Atom::End { Nullable::AtEnd } else { Nullable::Never }
}
