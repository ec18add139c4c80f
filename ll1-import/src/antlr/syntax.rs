//! What a `.g4` file says.

use ll1::Span;

use super::escapes::Set;
use crate::draft::Note;
use crate::pattern::Pattern;
use crate::source::Location;

pub struct File {
    pub kind: Kind,
    pub name: String,
    pub at: Location,
    pub items: Vec<Item>,
    pub comments: Vec<Location>,
    /// For its embedded code.
    pub notes: Vec<Note>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Combined,
    Lexer,
    Parser,
}

pub enum Item {
    Options(Vec<Setting>),
    Imports(Vec<(String, Span)>),
    /// The lexer rules from here on belong to this mode.
    Mode(String),
    Definition(Definition),
}

#[derive(Clone)]
pub struct Setting {
    pub name: String,
    pub value: String,
    pub at: Location,
}

/// A parser rule or a lexer rule.
pub struct Definition {
    pub name: String,
    pub at: Location,
    pub is_fragment: bool,
    pub settings: Vec<Setting>,
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub elements: Vec<Element>,
    pub is_right_associative: bool,
    pub commands: Vec<Command>,
    pub label: Option<String>,
    pub at: Location,
}

/// It is not simplified, because parentheses round an operand change its meaning.
pub type Element = Pattern<(Atom, Location)>;

#[derive(Clone, Debug, PartialEq)]
pub enum Atom {
    Name(String),
    /// Its code points, among which may be surrogates.
    Literal(Vec<u32>),
    Set(Set),
    Not(Box<Element>),
    Any,
}

#[derive(Clone, PartialEq)]
pub enum Command {
    Skip,
    More,
    Channel(String),
    Type(String),
    Switch(Switch<String>),
}

/// A change of the lexer's mode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Switch<M> {
    Push(M),
    Replace(M),
    Pop,
}

impl File {
    pub fn setting(&self, name: &str) -> Option<&Setting> {
        self.items.iter().find_map(|item| match item {
            Item::Options(settings) => settings.iter().find(|setting| setting.name == name),
            _ => None,
        })
    }

    pub fn imports(&self) -> impl Iterator<Item = (&str, Location)> {
        let lists = self.items.iter().filter_map(|item| match item {
            Item::Imports(names) => Some(names),
            _ => None,
        });
        lists.flatten().map(|(name, span)| (name.as_str(), self.at.source.at(span.clone())))
    }

    /// Its rules, each with the mode that it stands in.
    pub fn definitions(&self) -> impl Iterator<Item = (&Definition, &str)> {
        let mut mode = DEFAULT_MODE;
        self.items.iter().filter_map(move |item| match item {
            Item::Definition(definition) => Some((definition, mode)),
            Item::Mode(name) => {
                mode = name;
                None
            }
            _ => None,
        })
    }
}

pub const DEFAULT_MODE: &str = "DEFAULT_MODE";

pub fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl Alternative {
    /// The alternatives in parentheses.
    pub fn group(alternatives: Vec<Self>) -> Result<Element, &'static str> {
        if alternatives.iter().any(|alternative| !alternative.commands.is_empty()) {
            return Err("a lexer command must stand at the end of its rule, outside parentheses");
        }
        Ok(Pattern::Choice(alternatives.iter().map(Self::pattern).collect()))
    }

    pub fn pattern(&self) -> Element {
        Pattern::Sequence(self.elements.clone())
    }
}

impl Command {
    pub fn new(name: &str, argument: Option<&str>) -> Result<Self, String> {
        Ok(match (name, argument.map(String::from)) {
            ("skip", None) => Self::Skip,
            ("more", None) => Self::More,
            ("popMode", None) => Self::Switch(Switch::Pop),
            ("channel", Some(channel)) => Self::Channel(channel),
            ("type", Some(token)) => Self::Type(token),
            ("pushMode", Some(mode)) => Self::Switch(Switch::Push(mode)),
            ("mode", Some(mode)) => Self::Switch(Switch::Replace(mode)),
            _ => {
                return Err(format!(
                    "`{name}` is not one of the lexer commands `skip`, `more`, `popMode`, \
                     `channel(..)`, `type(..)`, `pushMode(..)` and `mode(..)`"
                ));
            }
        })
    }
}
