//! ANTLR's parser rules as rules of the draft, whose tokens are still the lexer's rules.

use std::collections::{HashMap, HashSet};

use super::lexer::{Fate, Lexer, LexerRule, Part};
use super::operators::operators;
use super::syntax::{Atom, Definition, Element, is_token_name};
use crate::draft::{Arm, Draft, Rule, Symbol, Token, TokenKind, check_size};
use crate::pattern::Pattern;
use crate::source::{Failure, Location};
use crate::{names, regex};

/// A `.` or `~` that stands for more tokens than this becomes a rule of its own.
const LONGEST_GROUP: usize = 12;

pub fn translate(
    definitions: &[&Definition],
    lexer: &Lexer,
    draft: &mut Draft,
) -> Result<(), Failure> {
    let mut by_type = HashMap::<&str, Vec<&LexerRule>>::new();
    for rule in &lexer.rules {
        by_type.entry(&rule.token_type).or_default().push(rule);
    }
    let names = definitions.iter().map(|rule| rule.name.as_str()).collect();
    let mut translator = Translator { lexer, by_type, names, helpers: Vec::new(), size: 0, draft };
    for definition in definitions {
        let rule = translator.rule(definition)?;
        translator.draft.rules.push(rule);
    }
    translator.draft.rules.append(&mut translator.helpers);
    Ok(())
}

struct Translator<'a> {
    lexer: &'a Lexer,
    by_type: HashMap<&'a str, Vec<&'a LexerRule>>,
    names: HashSet<&'a str>,
    helpers: Vec<Rule>,
    size: usize,
    draft: &'a mut Draft,
}

impl Translator<'_> {
    fn rule(&mut self, definition: &Definition) -> Result<Rule, Failure> {
        let alternatives = &definition.alternatives;
        let operators = operators(definition);
        let mut arms = Vec::new();
        for (alternative, operator) in alternatives.iter().zip(operators) {
            if !alternative.commands.is_empty() {
                return Err(Failure::at(alternative.at, "only a lexer rule can have a command"));
            }
            let pattern = alternative.pattern().try_map(&mut |(atom, at)| self.atom(atom, *at))?;
            arms.push(Arm {
                pattern,
                at: alternative.at,
                operator,
                label: alternative.label.clone(),
            });
        }
        let mut rule = Rule::new(&definition.name, definition.at, arms);
        rule.close_levels();
        Ok(rule)
    }

    fn atom(&mut self, atom: &Atom, at: Location) -> Result<Pattern<Symbol>, Failure> {
        self.size += 1;
        check_size(0, self.size)?;
        match atom {
            Atom::Name(name) if name == "EOF" => Ok(Pattern::Leaf(Symbol::Eof)),
            Atom::Name(name) if self.names.contains(name.as_str()) => {
                Ok(Pattern::Leaf(Symbol::Rule(name.clone())))
            }
            Atom::Name(name) if !is_token_name(name) => {
                Err(Failure::at(at, format!("there is no rule `{name}`")))
            }
            Atom::Any => self.all_but(&[], at),
            Atom::Not(inner) => self.all_but(&self.token_types(inner, at)?, at),
            _ => Ok(self.token(&self.token_type(atom, at)?, at)),
        }
    }

    fn token_type(&self, atom: &Atom, at: Location) -> Result<String, Failure> {
        match atom {
            Atom::Name(name) if is_token_name(name) => Ok(name.clone()),
            Atom::Literal(points) if points.is_empty() => {
                Err(Failure::at(at, "a literal cannot be empty"))
            }
            Atom::Literal(points) => Ok(self.lexer.aliases[points].clone()),
            Atom::Set(_) => Err(Failure::at(at, "only a lexer rule can have a set of characters")
                .help("the name of a lexer rule starts with a capital letter")),
            _ => Err(Failure::at(at, "in a parser rule, `~` applies only to tokens")),
        }
    }

    fn token_types(&self, set: &Element, at: Location) -> Result<Vec<String>, Failure> {
        let set = set.rebuild(&mut |part| part);
        let member = |member: &Element| match member.leaf() {
            Some((atom, at)) => self.token_type(atom, *at),
            None => self.token_type(&Atom::Any, at),
        };
        set.alternatives().iter().map(member).collect()
    }

    /// Any of the lexer's rules that give a token of this type.
    fn token(&mut self, token_type: &str, at: Location) -> Pattern<Symbol> {
        let Some(rules) = self.by_type.get(token_type) else {
            return self.undefined(token_type, at);
        };
        let tokens = any_of(rules.iter().copied());
        if tokens == Pattern::NEVER {
            let message = format!(
                "`{token_type}` never reaches the parser, so what cannot match without it is left out"
            );
            self.draft.note(at, message);
        }
        tokens
    }

    /// A token that only code could give. It stands for a text that no real input has.
    fn undefined(&mut self, token_type: &str, at: Location) -> Pattern<Symbol> {
        // A rule with `type(..)` may have this name, though it gives no such token.
        let name = names::made_up(token_type, self.lexer.rules.len());
        if self.draft.tokens.iter().all(|token| token.name != name) {
            let regex = regex::text(&format!("\0{token_type}\0"));
            self.draft.tokens.push(Token::new(&name, None, TokenKind::Regex(regex)));
            let message = format!(
                "no lexer rule gives the token `{token_type}`, so its regex is a placeholder"
            );
            self.draft.note(at, message);
        }
        Pattern::Leaf(Symbol::Token(name))
    }

    fn all_but(&mut self, excluded: &[String], at: Location) -> Result<Pattern<Symbol>, Failure> {
        let tokens =
            any_of(self.lexer.rules.iter().filter(|it| !excluded.contains(&it.token_type)));
        if tokens.alternatives().len() <= LONGEST_GROUP {
            return Ok(tokens);
        }
        if let Some(known) = self.helpers.iter().find(|helper| helper.body() == tokens) {
            return Ok(Pattern::Leaf(known.symbol()));
        }
        self.size += tokens.alternatives().len();
        check_size(0, self.size)?;
        let listed = excluded.join(", ");
        let (stem, purpose) = match excluded {
            [] => ("any token".to_owned(), "Any token.".to_owned()),
            [only] if is_token_name(only) => {
                (format!("not {only}"), format!("Any token but {only}."))
            }
            _ => ("other token".to_owned(), format!("Any token but {listed}.")),
        };
        let name = names::made_up(&stem, self.helpers.len());
        self.helpers.push(Rule::helper(&name, purpose, at, &tokens));
        Ok(Pattern::Leaf(Symbol::Rule(name)))
    }
}

fn any_of<'a>(rules: impl Iterator<Item = &'a LexerRule>) -> Pattern<Symbol> {
    let token = |name: &String| Pattern::Leaf(Symbol::Token(name.clone()));
    Pattern::choice(rules.filter(|rule| rule.fate == Fate::Token).map(|rule| match &rule.part {
        Part::Whole => token(&rule.name),
        Part::Opener => Pattern::NEVER,
        Part::Rest(opener) => Pattern::sequence([token(opener), token(&rule.name)]),
    }))
}
