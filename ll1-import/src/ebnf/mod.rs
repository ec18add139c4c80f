//! The EBNF that language references print.
//!
//! It has no lexer and no precedence, so both are guessed from the shape of the rules, with a note.

mod brackets;
mod class;
mod lexical;
mod long_names;
mod reader;
mod spelling;
mod tokens;

use std::collections::{BTreeMap, HashSet};

use crate::draft::{Arm, Draft, Fixity, Operator, Rule, Symbol, Token, TokenKind, check_size};
use crate::pattern::Pattern;
use crate::regex::{self, Regex};
use crate::source::{Failure, Location, Sources};
use crate::{idioms, names};
use lexical::Lexical;
use reader::{Definition, Expression, File, Term};

pub fn read(sources: &Sources, start: Option<&str>) -> Result<Draft, Failure> {
    let on_two_trees = Some("the grammar does not say which is meant");
    let mut draft = Draft { on_two_trees, ..Draft::default() };
    let mut defined = HashSet::new();
    for (id, source) in sources.iter() {
        defined.extend(reader::defined_names(id, &source.text)?);
    }
    let mut definitions = Vec::new();
    for (id, source) in sources.iter() {
        let File { definitions: mut more, comments, notes } =
            reader::read(id, &source.text, &defined)?;
        if definitions.is_empty() {
            draft.name = source.stem();
            // What stands right above the first rule is about that rule.
            let before = &source.text[..more[0].at.start];
            let end = before.rfind("\n\n").unwrap_or(0);
            draft.head = id.at(end..end);
        }
        definitions.append(&mut more);
        draft.comments.extend(comments);
        draft.notes.extend(notes);
    }
    let leaves = definitions.iter().flat_map(|it| &it.alternatives).map(|it| it.0.leaves().count());
    check_size(definitions.len(), leaves.sum())?;
    let definitions = spelling::settle(definitions, &mut draft)?;

    draft.rules = definitions.iter().map(|it| Rule::new(&it.name, it.at, Vec::new())).collect();
    let bodies: BTreeMap<&str, Expression> =
        definitions.iter().map(|it| (it.name.as_str(), it.body())).collect();
    draft.start_at(start.unwrap_or_else(|| widest_root(&definitions, &bodies)))?;
    let start = draft.starts().map(|rule| rule.name.clone()).next().unwrap_or_default();
    let mut translator =
        Translator { lexical: Lexical::new(&bodies, &start), bodies: &bodies, draft };
    translator.rules(&definitions);

    let mut draft = translator.draft;
    idioms::gather_operators(&mut draft);
    give_one_level(&mut draft);
    idioms::join_dangling_arms(&mut draft);
    idioms::unroll_lists(&mut draft);
    tokens::arrange(&mut draft);
    Ok(draft)
}

/// The first of the rules that lead to the most others. Many references start with their tokens.
fn widest_root<'a>(definitions: &'a [Definition], bodies: &BTreeMap<&str, Expression>) -> &'a str {
    let mut widest = ("", 0);
    let mut covered = HashSet::new();
    for Definition { name, .. } in definitions {
        let mut pending = Vec::from_iter(Some(name.as_str()).filter(|it| !covered.contains(it)));
        let mut reached = HashSet::new();
        while let Some(name) = pending.pop() {
            if let Some(body) = bodies.get(name).filter(|_| reached.insert(name)) {
                pending.extend(lexical::used_names(body));
            }
        }
        if reached.len() > widest.1 {
            widest = (name, reached.len());
        }
        covered.extend(reached);
    }
    widest.0
}

struct Translator<'a> {
    lexical: Lexical,
    bodies: &'a BTreeMap<&'a str, Expression>,
    draft: Draft,
}

impl Translator<'_> {
    /// `definitions` are in the order of the draft's rules, which have no arms yet.
    fn rules(&mut self, definitions: &[Definition]) {
        for (index, definition) in definitions.iter().enumerate() {
            if !self.lexical.regexes.contains_key(&definition.name) {
                let arm = |(expression, at): &(Expression, Location)| {
                    Arm::new(self.pattern(expression, definition), *at)
                };
                self.draft.rules[index].arms = definition.alternatives.iter().map(arm).collect();
            } else {
                self.note_descriptions(definition);
            }
        }
        for rule in
            self.draft.rules.extract_if(.., |rule| self.lexical.regexes.contains_key(&rule.name))
        {
            match self.draft.tokens.iter_mut().find(|token| token.name == rule.name) {
                Some(token) => token.at = Some(rule.at),
                None => self.draft.tokens.push(Token::new(
                    &rule.name,
                    Some(rule.at),
                    TokenKind::Fragment,
                )),
            }
        }
    }

    fn note_descriptions(&mut self, token: &Definition) {
        for term in lexical::terms(&token.body()) {
            let Term::Prose(words) = term else { continue };
            let message = format!(
                "`{}` is described in words, so the regexes that use it match the text `<{words}>` \
                 for now; write a class such as `[a-z]` in its place, and import again",
                token.name
            );
            self.draft.note(token.at, message);
        }
    }

    fn pattern(&mut self, expression: &Expression, rule: &Definition) -> Pattern<Symbol> {
        expression.map(&mut |(term, at)| match term {
            Term::Literal(text) => self.draft.literal(text),
            Term::Name(name) if self.lexical.regexes.contains_key(name) => {
                self.token(name, &self.lexical.regexes[name].clone(), false)
            }
            Term::Name(name) if self.bodies.contains_key(name.as_str()) => {
                Pattern::Leaf(Symbol::Rule(name.clone()))
            }
            Term::Name(name) if name == "EOF" => Pattern::Leaf(Symbol::Eof),
            Term::Name(name) | Term::Bracketed(name) | Term::Prose(name) => {
                if self.draft.tokens.iter().all(|token| token.name != *name) {
                    self.draft.placeholder(name, if name.is_empty() { "?" } else { name }, *at);
                }
                Pattern::Leaf(Symbol::Token(name.clone()))
            }
            Term::Chars(_) | Term::Except(_) => {
                let name = names::made_up(&format!("{} char", rule.name), self.draft.tokens.len());
                let pieces = lexical::pieces(&Pattern::Leaf((term.clone(), *at)));
                let regex = self.lexical.definitions.write_out(&pieces).unwrap_or(Pattern::NEVER);
                self.token(&name, &regex, true)
            }
        })
    }

    /// The token for `regex`, which is declared if it is new. A class in a rule can share a token.
    fn token(&mut self, name: &str, regex: &Regex, can_share: bool) -> Pattern<Symbol> {
        let solid = regex::non_empty(regex);
        if solid == Pattern::NEVER {
            return if regex::matches_empty(regex) { Pattern::EMPTY } else { Pattern::NEVER };
        }
        let kind = TokenKind::Regex(solid);
        let tokens = &mut self.draft.tokens;
        let known = tokens.iter().position(|it| it.name == name || (can_share && it.kind == kind));
        let index = known.unwrap_or_else(|| {
            tokens.push(Token::new(name, None, kind));
            tokens.len() - 1
        });
        let token = Pattern::Leaf(tokens[index].symbol());
        if regex::matches_empty(regex) { token.optional() } else { token }
    }
}

/// References give precedence in prose, so all infix operators of a rule get one level for a start.
fn give_one_level(draft: &mut Draft) {
    for rule in &mut draft.rules {
        let own = rule.symbol();
        if !rule.arms.iter().any(|arm| arm.shape(&own) == Some(Fixity::Left)) {
            continue;
        }
        for arm in &mut rule.arms {
            arm.operator = arm.shape(&own).map(|fixity| match fixity {
                Fixity::Prefix => Operator { fixity, level: 2 },
                Fixity::Postfix => Operator { fixity, level: 3 },
                _ => Operator { fixity, level: 1 },
            });
        }
        rule.close_levels();
        let message = format!(
            "the grammar does not say how the operators of `{}` group: for now all infix ones have one \
             level, and group to the left",
            rule.name
        );
        draft.notes.push(crate::Note::new(rule.at, message));
    }
}

impl Definition {
    fn body(&self) -> Expression {
        Pattern::choice(self.alternatives.iter().map(|(expression, _)| expression.clone()))
    }
}
