//! A grammar in ll1's terms, but still with the names of the original.

use std::collections::{HashMap, HashSet};

use ll1_grammar::diagnostic::nearest;
use ll1_grammar::limits;
pub use ll1_grammar::written::{Fixity, Operator, Placement};

use crate::names;
use crate::pattern::Pattern;
use crate::regex::{self, Chars, Regex};
use crate::source::{Failure, Location};

#[derive(Default)]
pub struct Draft {
    pub name: String,
    /// The comments before this place are about the whole grammar.
    pub head: Location,
    pub rules: Vec<Rule>,
    /// At equal length, an earlier one wins.
    pub tokens: Vec<Token>,
    pub ignore_case: bool,
    pub comments: Vec<Location>,
    /// The declarations that have no counterpart. Their comments go to the end of the output.
    pub asides: Vec<Location>,
    pub notes: Vec<Note>,
    /// What the original does with an input that has two trees, unless the earlier arm wins there too.
    pub on_two_trees: Option<&'static str>,
}

#[derive(Clone)]
pub struct Rule {
    pub name: String,
    pub at: Location,
    pub arms: Vec<Arm>,
    pub is_start: bool,
    pub attributes: Attributes,
    /// What it is for, if the original has no such rule.
    pub purpose: Option<String>,
}

#[derive(Clone)]
pub struct Arm {
    pub pattern: Pattern<Symbol>,
    pub at: Location,
    pub operator: Option<Operator>,
    /// The name that the original gives this arm.
    pub label: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Rule(String),
    Token(String),
    Eof,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Attributes {
    pub rewrite: bool,
    pub allows_unused: bool,
    pub lookahead: Lookahead,
}

/// How a rule makes its choices, from the cheapest way to the most general.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lookahead {
    #[default]
    One,
    Tokens(u8),
    Unbounded,
    PreferFirst,
}

pub struct Token {
    pub name: String,
    /// `None` if the original does not declare it.
    pub at: Option<Location>,
    pub kind: TokenKind,
    pub placement: Placement,
}

#[derive(PartialEq)]
pub enum TokenKind {
    Literal(String),
    Regex(Regex),
    Skip {
        regex: Regex,
        is_named: bool,
    },
    /// It has been written out where it is used, and is only kept for its comments.
    Fragment,
}

/// Something that has not been carried over, or not exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub at: Location,
    pub message: String,
    /// Whether the output should show the text at that place, since it is code to be ported.
    pub(crate) quotes: bool,
}

impl Draft {
    /// Makes `wanted` the only start rule. It may be spelled as in the original or in the output.
    pub fn start_at(&mut self, wanted: &str) -> Result<(), Failure> {
        let names = || self.rules.iter().map(|rule| rule.name.as_str());
        let index = names()
            .position(|name| name == wanted)
            .or_else(|| names().position(|name| names::rule(name) == names::rule(wanted)));
        let Some(index) = index else {
            let help = nearest(wanted, names()).map(|name| format!("did you mean `{name}`?"));
            let message = format!("the grammar has no rule `{wanted}` to start from");
            return Err(Failure { help, ..Failure::general(message) });
        };
        self.rules[index].is_start = true;
        Ok(())
    }

    /// The rules that no other rule uses.
    pub fn roots(&self) -> Vec<&Rule> {
        let uses = self.rules.iter().flat_map(|rule| rule.uses().filter(|&it| it != rule.name));
        let used: HashSet<&str> = uses.collect();
        self.rules.iter().filter(|rule| !used.contains(rule.name.as_str())).collect()
    }

    /// The names of `starts`, and of all the rules that they lead to.
    pub fn reachable<'a>(&'a self, starts: impl IntoIterator<Item = &'a Rule>) -> HashSet<&'a str> {
        let rules = self.rules_by_name();
        let mut pending: Vec<&str> = starts.into_iter().map(|rule| rule.name.as_str()).collect();
        let mut reached = HashSet::new();
        while let Some(name) = pending.pop() {
            if reached.insert(name) {
                pending.extend(rules.get(name).iter().flat_map(|rule| rule.uses()));
            }
        }
        reached
    }

    pub fn starts(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| rule.is_start)
    }

    pub fn rules_by_name(&self) -> HashMap<&str, &Rule> {
        self.rules.iter().map(|rule| (rule.name.as_str(), rule)).collect()
    }

    /// The token for a literal of the original, which is declared if it is new.
    pub fn literal(&mut self, text: &str) -> Pattern<Symbol> {
        if text.is_empty() {
            return Pattern::EMPTY;
        }
        let name = format!("'{text}'");
        if self.tokens.iter().all(|token| token.name != name) {
            self.tokens.push(Token::new(&name, None, TokenKind::Literal(text.to_owned())));
        }
        Pattern::Leaf(Symbol::Token(name))
    }

    /// Declares a token whose texts the original does not give. It matches only `spelling`.
    pub fn placeholder(&mut self, name: &str, spelling: &str, at: Location) {
        self.tokens.push(Token::new(name, Some(at), TokenKind::Regex(regex::text(spelling))));
        let message = format!(
            "the grammar does not say what `{name}` matches; for now it is the text {spelling:?}"
        );
        self.note(at, message);
    }

    /// Skips white space, which is a guess for a notation that does not say what lies between tokens.
    pub fn skip_white_space(&mut self) {
        let is_token =
            |blank: char| self.tokens.iter().any(|it| it.kind == TokenKind::Literal(blank.into()));
        let blanks = String::from_iter(" \t\r\n".chars().filter(|&blank| !is_token(blank)));
        let regex = regex::one_of(Chars::any_of(&blanks)).plus();
        let kind = if blanks.is_empty() {
            TokenKind::Fragment
        } else {
            TokenKind::Skip { regex, is_named: false }
        };
        self.tokens.push(Token::new("' '+", None, kind));
    }

    pub fn note(&mut self, at: Location, message: impl Into<String>) {
        self.notes.push(Note::new(at, message));
    }
}

/// Refuses what the macro could never take, before any time is spent on it.
pub fn check_size(definitions: usize, leaves: usize) -> Result<(), Failure> {
    let most_definitions = limits::RULES + limits::TOKENS;
    let excess = match () {
        () if definitions > most_definitions => format!("{most_definitions} rules and tokens"),
        () if leaves > limits::ITEMS => format!("{} items in its rules", limits::ITEMS),
        () => return Ok(()),
    };
    Err(Failure::general(format!("the grammar is too large: it has more than {excess}")))
}

impl Rule {
    pub fn new(name: &str, at: Location, arms: Vec<Arm>) -> Self {
        let attributes = Attributes::default();
        Self { name: name.to_owned(), at, arms, is_start: false, attributes, purpose: None }
    }

    /// A rule that the original does not have, with an arm for each alternative of `body`.
    pub fn helper(name: &str, purpose: String, at: Location, body: &Pattern<Symbol>) -> Self {
        let arms = body.alternatives().iter().map(|it| Arm::new(it.clone(), at)).collect();
        Self { purpose: Some(purpose), ..Self::new(name, at, arms) }
    }

    /// What stands for it in a pattern.
    pub fn symbol(&self) -> Symbol {
        Symbol::Rule(self.name.clone())
    }

    pub fn body(&self) -> Pattern<Symbol> {
        Pattern::choice(self.arms.iter().map(|arm| arm.pattern.clone()))
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.arms.iter().flat_map(|arm| arm.pattern.leaves())
    }

    /// The names of the rules in it.
    pub fn uses(&self) -> impl Iterator<Item = &str> {
        self.symbols().filter_map(Symbol::rule)
    }

    /// Renumbers the levels of its operators from 1, without gaps.
    pub fn close_levels(&mut self) {
        let mut levels: Vec<u32> =
            self.arms.iter().filter_map(|arm| Some(arm.operator?.level)).collect();
        levels.sort_unstable();
        levels.dedup();
        for operator in self.arms.iter_mut().filter_map(|arm| arm.operator.as_mut()) {
            operator.level = levels.partition_point(|&level| level <= operator.level) as u32;
        }
    }
}

impl Arm {
    pub fn new(pattern: Pattern<Symbol>, at: Location) -> Self {
        Self { pattern, at, operator: None, label: None }
    }

    /// The fixity that its shape suggests in the rule `own`, with `Left` for any infix operator.
    pub fn shape(&self, own: &Symbol) -> Option<Fixity> {
        let [first, .., last] = self.pattern.items() else { return None };
        Fixity::with_operands((first.leaf() == Some(own), last.leaf() == Some(own)))
    }
}

impl Symbol {
    pub fn rule(&self) -> Option<&str> {
        if let Self::Rule(name) = self { Some(name) } else { None }
    }

    pub fn token(&self) -> Option<&str> {
        if let Self::Token(name) = self { Some(name) } else { None }
    }
}

impl Token {
    pub fn new(name: &str, at: Option<Location>, kind: TokenKind) -> Self {
        Self { name: name.to_owned(), at, kind, placement: Placement::Anywhere }
    }

    /// What stands for it in a pattern.
    pub fn symbol(&self) -> Symbol {
        Symbol::Token(self.name.clone())
    }
}

impl Note {
    pub(crate) fn new(at: Location, message: impl Into<String>) -> Self {
        Self { at, message: message.into(), quotes: false }
    }

    /// For embedded code, which is `what`.
    pub(crate) fn code(at: Location, what: &str) -> Self {
        Self { quotes: true, ..Self::new(at, format!("{what} is not carried over")) }
    }
}
