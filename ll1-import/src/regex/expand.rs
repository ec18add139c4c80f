//! Writes out the names in a token's definition, so that it is one regex.
//!
//! Recursion on one side becomes a loop. Any other recursion is beyond a regex, so it is written out
//! to a fixed depth, and the caller is told.

use std::cell::Cell;
use std::collections::HashMap;

use super::{Atom, Chars, Regex, as_chars, is_small, one_of, simplified};
use crate::pattern::{Pattern, Side};

/// The deepest that a recursive definition is written out.
const NESTING: usize = 8;
/// The most characters and names in a regex while it is written out.
const LARGEST: usize = 10_000;
/// The same for a recursive one, which is cut off anyway.
const LARGEST_RECURSIVE: usize = 300;
/// The most work for all the regexes of a grammar.
const MOST_WORK: usize = 20_000_000;
/// The most patterns and definitions inside one another.
const DEEPEST: usize = 300;

/// A leaf of a definition.
#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Atom(Atom),
    Name(String),
    /// A character of the first that is none of the second.
    Except(Box<[Pattern<Piece>; 2]>),
}

#[derive(Default)]
pub struct Definitions {
    bodies: HashMap<String, Pattern<Piece>>,
    /// What all that has been written out has cost, as a count of ranges and names.
    work: Cell<usize>,
}

pub struct Expansion {
    pub regex: Regex,
    /// How deep it can nest, if its definition has no such limit.
    pub nesting: Option<usize>,
}

enum Fault {
    TooLarge,
    Other(String),
}

struct Expander<'a> {
    definitions: &'a Definitions,
    /// The names that are being written out, from the outermost.
    open: Vec<&'a str>,
    nesting: usize,
    depth: usize,
    size: usize,
    is_cut: bool,
}

impl Definitions {
    /// Adds a definition, unless `name` has one.
    pub fn add(&mut self, name: &str, body: Pattern<Piece>) {
        let own = Piece::Name(name.to_owned());
        let as_loop = |side: Side| Some(body.iteration(&own, side)?.into_loop(side));
        let body = as_loop(Side::Right).or_else(|| as_loop(Side::Left)).unwrap_or(body);
        self.bodies.entry(name.to_owned()).or_insert(body);
    }

    /// The regex of `name`, or why there is none. Recursion goes as deep as a lexer's `states` allow.
    pub fn expand(&self, name: &str, states: usize) -> Result<Expansion, String> {
        let mut deepest = None;
        for nesting in 1..=NESTING {
            let mut expander = Expander::new(self, nesting);
            let regex = match expander.name(name) {
                Ok(regex) => simplified(&regex),
                Err(Fault::TooLarge) => break,
                Err(Fault::Other(message)) => return Err(message),
            };
            let fits = || expander.size <= LARGEST_RECURSIVE && is_small(&regex, states);
            if deepest.is_some() && !fits() {
                break;
            }
            deepest = Some(Expansion { regex, nesting: expander.is_cut.then_some(nesting) });
            if !expander.is_cut {
                break;
            }
        }
        deepest.ok_or_else(|| format!("`{name}` is too large to be written out as one regex"))
    }

    /// The regex of `name`, if one matches just what it does.
    pub fn exact(&self, name: &str) -> Option<Regex> {
        self.write_out(&Pattern::Leaf(Piece::Name(name.to_owned())))
    }

    /// The same for any `pattern`.
    pub fn write_out(&self, pattern: &Pattern<Piece>) -> Option<Regex> {
        let mut expander = Expander::new(self, 1);
        let regex = expander.pattern(pattern).ok()?;
        (!expander.is_cut).then(|| simplified(&regex))
    }
}

impl Expansion {
    /// What to tell the user of the token `name`, if its regex falls short.
    pub fn shortfall(&self, name: &str) -> Option<String> {
        Some(format!(
            "`{name}` is recursive, and its regex nests only {} deep; `extend` can match any depth",
            self.nesting?
        ))
    }
}

impl<'a> Expander<'a> {
    fn new(definitions: &'a Definitions, nesting: usize) -> Self {
        Self { definitions, open: Vec::new(), nesting, depth: 0, size: 0, is_cut: false }
    }

    fn name(&mut self, name: &str) -> Result<Regex, Fault> {
        let Some((name, body)) = self.definitions.bodies.get_key_value(name) else {
            return Err(Fault::Other(format!("`{name}` is used in a token, but is not defined")));
        };
        if self.open.iter().filter(|open| *open == name).count() == self.nesting {
            self.is_cut = true;
            return Ok(Pattern::NEVER);
        }
        self.open.push(name);
        let regex = self.pattern(body);
        self.open.pop();
        regex
    }

    fn pattern(&mut self, pattern: &'a Pattern<Piece>) -> Result<Regex, Fault> {
        let depth = pattern.depth();
        self.depth += depth;
        let regex = pattern.try_map(&mut |piece| self.piece(piece));
        self.depth -= depth;
        regex
    }

    fn piece(&mut self, piece: &'a Piece) -> Result<Regex, Fault> {
        self.size += 1;
        let work = &self.definitions.work;
        let ranges = if let Piece::Atom(Atom::Chars(chars)) = piece {
            chars.class.ranges().len()
        } else {
            0
        };
        work.set(work.get() + 1 + ranges);
        if self.size > LARGEST || self.depth > DEEPEST || work.get() > MOST_WORK {
            return Err(Fault::TooLarge);
        }
        match piece {
            Piece::Atom(atom) => Ok(Pattern::Leaf(atom.clone())),
            Piece::Name(name) => self.name(name),
            Piece::Except(sides) => {
                Ok(one_of(self.chars(&sides[0])?.without(&self.chars(&sides[1])?)))
            }
        }
    }

    fn chars(&mut self, pattern: &'a Pattern<Piece>) -> Result<Chars, Fault> {
        let message = "only single characters can be left out of a set of characters";
        as_chars(&self.pattern(pattern)?).ok_or_else(|| Fault::Other(message.to_owned()))
    }
}

impl Piece {
    pub fn of(regex: &Regex) -> Pattern<Self> {
        regex.map(&mut |atom| Pattern::Leaf(Self::Atom(atom.clone())))
    }
}
