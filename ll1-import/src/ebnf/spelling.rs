//! Settles what the reader had to leave open, now that all rules are known.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::class::Class;
use super::lexical::{pieces, terms};
use super::reader::{Definition, Expression, Term};
use crate::draft::Draft;
use crate::names::is_kind_of_token;
use crate::pattern::Pattern;
use crate::regex::Definitions;
use crate::source::{Failure, Location};

/// Afterwards each name has one definition, no term is `Bracketed`, and `-` is only between characters.
pub fn settle(read: Vec<Definition>, draft: &mut Draft) -> Result<Vec<Definition>, Failure> {
    let mut definitions = merged(read);
    let names: HashSet<String> = definitions.iter().map(|it| it.name.clone()).collect();
    let has_class =
        |it: &Definition| terms(&it.body()).iter().any(|term| matches!(term, Term::Chars(_)));
    let speller = Speller { has_classes: definitions.iter().any(has_class), names };
    for (expression, _) in definitions.iter_mut().flat_map(|it| &mut it.alternatives) {
        *expression = speller.settled(expression)?;
    }

    quote_keywords(&mut definitions, &speller.names, draft);

    let mut regexes = Definitions::default();
    definitions.iter().for_each(|it| regexes.add(&it.name, pieces(&it.body())));
    for (expression, _) in definitions.iter_mut().flat_map(|it| &mut it.alternatives) {
        *expression = without_wide_exceptions(expression, &regexes, draft);
    }
    Ok(definitions)
}

/// A rule that is defined twice has the alternatives of both.
fn merged(read: Vec<Definition>) -> Vec<Definition> {
    let mut indices = HashMap::new();
    let mut definitions: Vec<Definition> = Vec::new();
    for mut definition in read {
        match *indices.entry(definition.name.clone()).or_insert(definitions.len()) {
            index if index < definitions.len() => {
                definitions[index].alternatives.append(&mut definition.alternatives)
            }
            _ => definitions.push(definition),
        }
    }
    definitions
}

struct Speller {
    names: HashSet<String>,
    /// Whether the grammar has a class that cannot be an option.
    has_classes: bool,
}

impl Speller {
    fn settled(&self, expression: &Expression) -> Result<Expression, Failure> {
        expression.try_map(&mut |(term, at)| {
            let term = match term {
                Term::Bracketed(text) => return self.bracketed(text, *at),
                Term::Except(sides) => {
                    Term::Except(Box::new([self.settled(&sides[0])?, self.settled(&sides[1])?]))
                }
                _ => term.clone(),
            };
            Ok(Pattern::Leaf((term, *at)))
        })
    }

    /// `[word]` is an option if a rule has that name, or if it does not look like a class.
    fn bracketed(&self, text: &str, at: Location) -> Result<Expression, Failure> {
        let word = &text[1..text.len() - 1];
        let has_only_ranges =
            word.len() > 2 && word.split('-').all(|it| it.trim_matches('_').len() <= 2);
        if self.names.contains(word)
            || !(has_only_ranges && word.contains('-') || self.has_classes && !is_word(word))
        {
            return Ok(Pattern::Leaf((Term::Name(word.to_owned()), at)).optional());
        }
        let chars = Class::read(text).map_err(|message| Failure::at(at, message))?.chars;
        Ok(Pattern::Leaf((Term::Chars(chars), at)))
    }
}

/// Where a grammar quotes no word, its keywords are the words in lower case that no rule defines. They
/// were set in bold, which plain text has lost.
fn quote_keywords(definitions: &mut [Definition], defined: &HashSet<String>, draft: &mut Draft) {
    let is_lower_case = |word: &str| word.len() > 1 && word.chars().all(char::is_lowercase);
    let quotes_word = |term: &&Term| matches!(term, Term::Literal(text) if is_lower_case(text));
    if definitions.iter().any(|it| terms(&it.body()).iter().any(quotes_word)) {
        return;
    }
    let mut keywords = BTreeSet::new();
    for (expression, _) in definitions.iter_mut().flat_map(|it| &mut it.alternatives) {
        *expression = expression.map(&mut |(term, at)| match term {
            Term::Name(name)
                if is_lower_case(name) && !defined.contains(name) && !is_kind_of_token(name) =>
            {
                keywords.insert(format!("`{name}`"));
                Pattern::Leaf((Term::Literal(name.clone()), *at))
            }
            _ => Pattern::Leaf((term.clone(), *at)),
        });
    }
    if !keywords.is_empty() {
        let keywords = Vec::from_iter(keywords).join(", ");
        draft.note(
            draft.head,
            format!("no rule defines these words, so they are taken for keywords: {keywords}"),
        );
    }
}

/// Whether `text` has a letter twice, which a class would not.
fn is_word(text: &str) -> bool {
    let mut seen = HashSet::new();
    !text.chars().filter(|&it| it != '-').all(|it| seen.insert(it))
}

/// Drops what follows each `-` that is not between two sets of characters.
fn without_wide_exceptions(
    expression: &Expression,
    regexes: &Definitions,
    draft: &mut Draft,
) -> Expression {
    expression.map(&mut |leaf @ (term, at)| {
        let whole = Pattern::Leaf(leaf.clone());
        match term {
            Term::Except(sides) if regexes.write_out(&pieces(&whole)).is_none() => {
                let message = "this `-` is not between sets of characters, so what it excludes is \
                    matched too";
                draft.note(*at, message);
                without_wide_exceptions(&sides[0], regexes, draft)
            }
            _ => whole,
        }
    })
}
