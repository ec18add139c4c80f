//! Decides which rules of an EBNF grammar are tokens, since the notation does not say.
//!
//! A rule is *regular* if one regex can match it: all the rules that it uses are, and it is recursive
//! on one side at most. A regular rule is *lexical* if it spells words from characters: it holds a
//! class, or a rule that is a choice of digits or letters. All the rules that a lexical one uses are
//! lexical too, and so is one that uses them and is a quotation, a number, or named in capitals.
//! Those that the other rules use become the tokens.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::reader::{Expression, Term};
use crate::pattern::{Pattern, Side};
use crate::regex::{self, Atom, Chars, Definitions, Piece};

/// A choice of fewer letters than this may as well be one of keywords.
const FEWEST_LETTERS: usize = 2;
/// How many alphabets inside one another are looked for.
const ALPHABET_DEPTH: usize = 3;

pub struct Lexical {
    pub definitions: Definitions,
    /// Those of the lexical rules, by their names.
    pub regexes: HashMap<String, regex::Regex>,
}

impl Lexical {
    /// The rule `start` stays a rule in any case.
    pub fn new(bodies: &BTreeMap<&str, Expression>, start: &str) -> Self {
        let mut definitions = Definitions::default();
        for (name, body) in bodies {
            definitions.add(name, pieces(body));
        }
        let regexes: HashMap<&str, regex::Regex> = bodies
            .keys()
            .filter(|&&name| name != start)
            .filter_map(|&name| Some((name, definitions.exact(name)?)))
            .collect();
        let described = described_alphabets(bodies);
        let is_alphabet = |name: &str| {
            let chars = regexes.get(name).and_then(regex::as_chars);
            described.contains(name) || chars.is_some_and(|it| is_alphabet(&it))
        };
        let spells_words = |&name: &&str| {
            terms(&bodies[name]).into_iter().any(|term| match term {
                Term::Name(used) => is_alphabet(used),
                Term::Literal(text) => is_alphabet(name) || text == " " && is_blank(&bodies[name]),
                _ => true,
            })
        };
        let mut pending: Vec<&str> = regexes.keys().copied().filter(spells_words).collect();
        let mut names = HashSet::new();
        let capitals_mark_tokens = !is_in_capitals(start);
        loop {
            while let Some(name) = pending.pop() {
                if names.insert(name.to_owned()) {
                    pending.extend(used_names(&bodies[name]).filter(|it| regexes.contains_key(it)));
                }
            }
            let is_number = |name: &str| names.contains(name) && is_number(&regexes[name]);
            let continues = |name: &&str| {
                let body = &bodies[name];
                let is_token = is_quoted(body)
                    || capitals_mark_tokens && is_in_capitals(name)
                    || continues_number(body, is_number);
                is_token && !names.contains(*name) && used_names(body).any(|it| names.contains(it))
            };
            pending.extend(regexes.keys().copied().filter(continues));
            if pending.is_empty() {
                let with_regex = |name: &String| (name.clone(), regexes[name.as_str()].clone());
                return Self { regexes: names.iter().map(with_regex).collect(), definitions };
            }
        }
    }
}

/// Whether a rule has a quote at both ends.
fn is_quoted(body: &Expression) -> bool {
    let is_quote = |(term, _): &&(Term, _)| match term {
        Term::Literal(text) => text.ends_with(['"', '\'', '`']),
        _ => false,
    };
    [Side::Left, Side::Right].iter().all(|&side| body.outer_leaves(side).iter().any(is_quote))
}

fn is_in_capitals(name: &str) -> bool {
    name.len() > 1 && !name.contains(char::is_lowercase)
}

/// Whether a regular rule joins numbers by a point or a single letter, as in `1.5e3`.
fn continues_number(body: &Expression, is_number: impl Fn(&str) -> bool) -> bool {
    let is_joint =
        |text: &str| text.parse().is_ok_and(|it: char| it == '.' || it.is_ascii_alphabetic());
    let terms = terms(body);
    used_names(body).next().is_some_and(is_number)
        && terms.iter().any(|term| matches!(term, Term::Literal(text) if is_joint(text)))
        && terms.iter().all(|term| !matches!(term, Term::Literal(text) if text.len() > 1))
}

fn is_blank(body: &Expression) -> bool {
    terms(body).iter().all(|term| matches!(term, Term::Literal(text) if text.trim().is_empty()))
}

fn is_number(regex: &regex::Regex) -> bool {
    let starts = regex.outer_leaves(Side::Left);
    let digits = Chars::any_of("0123456789");
    starts.iter().all(|it| matches!(it, Atom::Chars(chars) if chars.without(&digits).is_empty()))
}

/// The rules that are a choice of single characters, some of which are only described in words.
fn described_alphabets<'a>(bodies: &BTreeMap<&'a str, Expression>) -> HashSet<&'a str> {
    let mut found = HashSet::new();
    for _ in 0..ALPHABET_DEPTH {
        let is_described = |term: &Term| match term {
            Term::Prose(words) => describes_characters(words),
            Term::Name(name) => found.contains(name.as_str()),
            _ => false,
        };
        let is_alphabet = |body: &Expression| {
            body.alternatives().iter().all(|it| it.leaf().is_some())
                && terms(body).into_iter().any(is_described)
        };
        found =
            bodies.iter().filter(|(_, body)| is_alphabet(body)).map(|(&name, _)| name).collect();
    }
    found
}

/// Whether a description is of one character, and not of a whole token.
pub fn describes_characters(words: &str) -> bool {
    let words = words.to_lowercase();
    let is_singular = |noun: &&str| {
        words.contains(noun) && !words.contains("sequence") && !words.contains("string of")
    };
    ["character", "letter", "digit", "code point"].iter().any(is_singular)
}

/// Whether `chars` are what words or blanks are made of, and not a choice of operators.
fn is_alphabet(chars: &Chars) -> bool {
    let letters = ('0'..='z').filter(|&it| it.is_alphanumeric() && chars.contains(it)).count();
    letters >= FEWEST_LETTERS || chars.len() > 100 || (chars.contains(' ') && chars.len() > 1)
}

pub fn pieces(expression: &Expression) -> Pattern<Piece> {
    expression.map(&mut |(term, _)| match term {
        Term::Literal(text) => Piece::of(&regex::text(text)),
        Term::Chars(chars) => Piece::of(&regex::one_of(chars.clone())),
        Term::Except(sides) => {
            Pattern::Leaf(Piece::Except(Box::new([pieces(&sides[0]), pieces(&sides[1])])))
        }
        Term::Name(name) | Term::Bracketed(name) => Pattern::Leaf(Piece::Name(name.clone())),
        Term::Prose(words) if describes_characters(words) => {
            Piece::of(&regex::text(&format!("<{words}>")))
        }
        // No rule has such a name, so this one is not regular.
        Term::Prose(text) => Pattern::Leaf(Piece::Name(format!("?{text}?"))),
    })
}

/// The terms of `expression`, with those on both sides of each `-`.
pub fn terms(expression: &Expression) -> Vec<&Term> {
    let mut all: Vec<&Term> = expression.leaves().map(|(term, _)| term).collect();
    let mut index = 0;
    while let Some(&term) = all.get(index) {
        if let Term::Except(sides) = term {
            all.extend(sides.iter().flat_map(Pattern::leaves).map(|(term, _)| term));
        }
        index += 1;
    }
    all
}

pub fn used_names(expression: &Expression) -> impl Iterator<Item = &str> {
    terms(expression).into_iter().filter_map(|term| match term {
        Term::Name(name) => Some(name.as_str()),
        _ => None,
    })
}
