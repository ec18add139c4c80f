//! ANTLR's lexer rules as regexes, each with what the lexer does when it matches.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::syntax::{Alternative, Atom, Command, DEFAULT_MODE, Definition, Element, Switch};
use crate::draft::{Draft, Token, TokenKind};
use crate::pattern::Pattern;
use crate::regex::{self, Chars, Definitions, Expansion, Piece, Regex, Verdict, lazy_difference};
use crate::source::{Failure, Location};

pub struct Lexer {
    /// At equal length, an earlier one wins.
    pub rules: Vec<LexerRule>,
    /// Their names. The first is the one that the lexer starts in.
    pub modes: Vec<String>,
    /// For each literal that a parser rule may write, the type of the token that it means.
    pub aliases: HashMap<Vec<u32>, String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModeId(pub usize);

#[derive(Clone)]
pub struct LexerRule {
    /// No other has it.
    pub name: String,
    /// `None` for a literal that only parser rules mention.
    pub at: Option<Location>,
    pub regex: Regex,
    pub mode: ModeId,
    /// The name by which parser rules know its tokens.
    pub token_type: String,
    pub fate: Fate,
    pub switches: Vec<Switch<ModeId>>,
    /// The text as it is written, if that is one literal.
    pub spelling: Option<String>,
    pub part: Part,
}

/// How much a rule matches of what ANTLR gives the parser as one token.
#[derive(Clone, PartialEq, Eq)]
pub enum Part {
    Whole,
    Opener,
    /// What follows the opener with this name.
    Rest(String),
}

/// What becomes of the text that a rule has matched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Token,
    Skipped,
    /// It goes to a channel that the parser does not read.
    Hidden,
    /// It becomes the start of the next token.
    More,
}

impl ModeId {
    pub const DEFAULT: Self = Self(0);
}

impl Lexer {
    /// `definitions` are the lexer rules, each with its mode. The recursive ones share the `states`.
    pub fn new(
        definitions: &[(&Definition, &str)],
        parser_rules: &[&Definition],
        ignores_case: bool,
        states: usize,
        draft: &mut Draft,
    ) -> Result<Self, Failure> {
        let modes = vec![DEFAULT_MODE.to_owned()];
        let mut lexer = Self { rules: Vec::new(), modes, aliases: HashMap::new() };
        let mut bodies = Definitions::default();
        for &(definition, mode) in definitions {
            if !lexer.modes.iter().any(|known| known == mode) {
                lexer.modes.push(mode.to_owned());
            }
            let own = definition.settings.iter().find(|it| it.name == "caseInsensitive");
            let ignores_case = own.map_or(ignores_case, |setting| setting.value == "true");
            let body = Pattern::choice(definition.alternatives.iter().map(Alternative::pattern));
            bodies.add(&definition.name, pieces(&body, ignores_case));
            if let Some(points) = only_literal(definition) {
                lexer.aliases.entry(points.clone()).or_insert_with(|| definition.name.clone());
            }
        }
        lexer.add_implicit_tokens(parser_rules, ignores_case);
        let recursive = definitions
            .iter()
            .filter(|(it, _)| !it.is_fragment && bodies.exact(&it.name).is_none());
        let states = states / recursive.count().max(3);
        for &(definition, mode) in definitions {
            if definition.is_fragment {
                draft.tokens.push(Token::new(
                    &definition.name,
                    Some(definition.at),
                    TokenKind::Fragment,
                ));
            } else {
                let expansion = bodies.expand(&definition.name, states);
                let expansion = expansion.map_err(|message| Failure::at(definition.at, message))?;
                lexer.add(definition, mode, &expansion, draft)?;
            }
        }
        Ok(lexer)
    }

    pub fn in_mode(&self, mode: ModeId) -> impl Iterator<Item = &LexerRule> {
        self.rules.iter().filter(move |rule| rule.mode == mode)
    }

    pub fn mode_ids(&self) -> impl Iterator<Item = ModeId> + use<> {
        (0..self.modes.len()).map(ModeId)
    }

    /// A literal in a parser rule that no lexer rule spells is a token that comes before all others.
    fn add_implicit_tokens(&mut self, parser_rules: &[&Definition], ignores_case: bool) {
        let alternatives = parser_rules.iter().flat_map(|rule| &rule.alternatives);
        let mut pending: Vec<&Element> = alternatives.flat_map(|it| &it.elements).rev().collect();
        let mut seen = HashSet::new();
        while let Some(element) = pending.pop() {
            for (atom, _) in element.leaves() {
                match atom {
                    Atom::Not(inner) => pending.push(inner),
                    Atom::Literal(points) if !self.aliases.contains_key(points) => {
                        let name = format!("'{}'", text(points));
                        self.aliases.insert(points.clone(), name.clone());
                        let regex = literal(points, ignores_case);
                        if !points.is_empty()
                            && regex != Pattern::NEVER
                            && seen.insert(name.clone())
                        {
                            let spelling = Some(text(points));
                            self.rules.push(LexerRule { spelling, ..LexerRule::new(&name, regex) });
                        }
                    }
                    _ => {}
                }
            }
        }
    }

    fn add(
        &mut self,
        definition: &Definition,
        mode: &str,
        expansion: &Expansion,
        draft: &mut Draft,
    ) -> Result<(), Failure> {
        let (name, at) = (&definition.name, definition.at);
        draft.notes.extend(expansion.shortfall(name).map(|it| crate::Note::new(at, it)));
        let regex = with_lazy_loops_kept(&expansion.regex, definition, draft);
        if regex == Pattern::NEVER {
            draft.note(
                at,
                format!("`{name}` is left out, since it matches no character of any text"),
            );
            draft.tokens.push(Token::new(name, Some(at), TokenKind::Fragment));
            return Ok(());
        }

        let mut rule = LexerRule::new(name, regex);
        rule.at = Some(at);
        rule.mode = self.mode(mode, at)?;
        rule.spelling = only_literal(definition).map(|points| text(points));
        let [others @ .., last] = &definition.alternatives[..] else { return Ok(()) };
        if others.iter().any(|other| other.commands != last.commands) {
            let message = format!(
                "ANTLR wants the commands of `{name}` after all its alternatives in parentheses; \
                 those of the last one now apply to all"
            );
            draft.note(at, message);
        }
        for command in &last.commands {
            match command {
                Command::Skip => rule.fate = Fate::Skipped,
                Command::More => rule.fate = Fate::More,
                Command::Channel(name) if ["DEFAULT_TOKEN_CHANNEL", "0"].contains(&&**name) => {}
                Command::Channel(_) if rule.fate == Fate::Token => rule.fate = Fate::Hidden,
                Command::Channel(_) => {}
                Command::Type(name) => rule.token_type.clone_from(name),
                Command::Switch(switch) => rule.switches.push(match switch {
                    Switch::Push(mode) => Switch::Push(self.mode(mode, at)?),
                    Switch::Replace(mode) => Switch::Replace(self.mode(mode, at)?),
                    Switch::Pop => Switch::Pop,
                }),
            }
        }
        if rule.token_type == "EOF" {
            let message =
                format!("ANTLR stops reading at `{name}`; here that does not count as `EOF`");
            draft.note(at, message);
        }
        self.rules.push(rule);
        Ok(())
    }

    fn mode(&self, name: &str, at: Location) -> Result<ModeId, Failure> {
        let by_number = name.parse().ok().filter(|&number| number < self.modes.len());
        let index = self.modes.iter().position(|known| known == name).or(by_number);
        index.map(ModeId).ok_or_else(|| Failure::at(at, format!("there is no mode `{name}`")))
    }
}

impl LexerRule {
    fn new(name: &str, regex: Regex) -> Self {
        Self {
            name: name.to_owned(),
            at: None,
            regex,
            mode: ModeId::DEFAULT,
            token_type: name.to_owned(),
            fate: Fate::Token,
            switches: Vec::new(),
            spelling: None,
            part: Part::Whole,
        }
    }

    /// Whether it switches to `mode` by name.
    pub fn opens(&self, mode: ModeId) -> bool {
        self.switches.iter().any(|&it| it == Switch::Push(mode) || it == Switch::Replace(mode))
    }
}

/// A regex without an empty match that ends where ANTLR would end `original`, if one is found.
fn with_lazy_loops_kept(original: &Regex, definition: &Definition, draft: &mut Draft) -> Regex {
    let plain = regex::non_empty(original);
    if !plain.has_lazy_part() {
        return plain;
    }
    let example = match lazy_difference(&plain, &plain) {
        Verdict::None => return plain,
        Verdict::Found(text) => format!(", as in {text:?}"),
        Verdict::Unknown => String::new(),
    };
    // An earlier alternative that matches ends the later ones, so another order may mend it.
    let reordered = |order: fn(&mut [Regex])| {
        plain.rebuild(&mut |part| match part {
            Pattern::Choice(mut all) => {
                order(&mut all);
                Pattern::choice(all)
            }
            part => part,
        })
    };
    let orders: [fn(&mut [Regex]); 3] = [
        |all| all.sort_by_key(|it| !it.has_lazy_part()),
        |all| all.sort_by_key(|it| (!it.has_lazy_part(), Reverse(it.items().len()))),
        |all| all.reverse(),
    ];
    let is_same = |other: &Regex| lazy_difference(&plain, other) == Verdict::None;
    if let Some(same) = orders.into_iter().map(reordered).find(is_same) {
        return same;
    }
    let name = &definition.name;
    let message = format!("the lazy loop of `{name}` may stop elsewhere than in ANTLR{example}");
    draft.note(definition.at, message);
    plain
}

/// The code points of a rule that is one literal, for which parser rules may write that literal.
fn only_literal(definition: &Definition) -> Option<&Vec<u32>> {
    let [alternative] = &definition.alternatives[..] else { return None };
    match &alternative.elements[..] {
        [Pattern::Leaf((Atom::Literal(points), _))] if !definition.is_fragment => Some(points),
        _ => None,
    }
}

fn pieces(element: &Element, ignores_case: bool) -> Pattern<Piece> {
    let all = || Piece::of(&regex::one_of(Chars::all()));
    element.map(&mut |(atom, _)| match atom {
        Atom::Name(name) if name == "EOF" => Pattern::Leaf(Piece::Atom(regex::Atom::End)),
        Atom::Name(name) => Pattern::Leaf(Piece::Name(name.clone())),
        Atom::Literal(points) => Piece::of(&literal(points, ignores_case)),
        Atom::Set(set) if ignores_case => Piece::of(&regex::one_of(set.in_any_case.clone())),
        Atom::Set(set) => Piece::of(&regex::one_of(set.as_written.clone())),
        Atom::Not(inner) => {
            Pattern::Leaf(Piece::Except(Box::new([all(), pieces(inner, ignores_case)])))
        }
        Atom::Any => all(),
    })
}

fn literal(points: &[u32], ignores_case: bool) -> Regex {
    let text: Option<String> = points.iter().map(|&point| char::from_u32(point)).collect();
    text.map_or(Pattern::NEVER, |text| regex::literal(&text, ignores_case))
}

fn text(points: &[u32]) -> String {
    points.iter().map(|&it| char::from_u32(it).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
