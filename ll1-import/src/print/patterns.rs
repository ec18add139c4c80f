//! Writes the pattern of an arm, with the built-in lists where they fit.

use std::collections::HashMap;

use crate::draft::Symbol;
use crate::pattern::{Greed, Nullable, Pattern, Repetition, suffix};

type Spellings = HashMap<Symbol, String>;

/// The pieces of `pattern`, between which a line may break.
pub fn words(pattern: &Pattern<Symbol>, is_operator: bool, spellings: &Spellings) -> Vec<String> {
    let writer = Writer { spellings };
    match pattern.items() {
        [] => vec!["()".to_owned()],
        // The left operand must stay the arm's first item.
        [operand, rest @ ..] if is_operator => {
            [writer.item(operand), writer.sequence(rest)].concat()
        }
        _ => writer.choice(pattern),
    }
}

struct Writer<'a> {
    spellings: &'a Spellings,
}

/// `item (separator item)*`, perhaps with `separator?` after it.
struct List<'a> {
    item: &'a [Pattern<Symbol>],
    separator: &'a Pattern<Symbol>,
    is_trailing: bool,
}

impl Writer<'_> {
    fn choice(&self, pattern: &Pattern<Symbol>) -> Vec<String> {
        let mut words = Vec::new();
        for (index, alternative) in pattern.alternatives().iter().enumerate() {
            let bar = if index > 0 { "| " } else { "" };
            words.extend(surrounded(bar, self.sequence(alternative.items()), ""));
        }
        words
    }

    fn sequence(&self, mut items: &[Pattern<Symbol>]) -> Vec<String> {
        let mut words = Vec::new();
        while let [first, rest @ ..] = items {
            let (written, rest) = match self.list_at_start(items) {
                Some((list, rest)) => (self.list("list1", &list), rest),
                None => (self.item(first), rest),
            };
            words.extend(written);
            items = rest;
        }
        words
    }

    fn item(&self, pattern: &Pattern<Symbol>) -> Vec<String> {
        match pattern {
            Pattern::Leaf(symbol) => vec![self.spellings[symbol].clone()],
            Pattern::Repeat(item, repetition, _) => match self.list_at_start(item.items()) {
                Some((list, []))
                    if *repetition == Repetition::Optional && list.has_solid_item() =>
                {
                    self.list("list", &list)
                }
                _ if item.leaf().is_some() => {
                    surrounded("", self.item(item), &suffix(*repetition).to_string())
                }
                _ => surrounded("(", self.choice(item), &format!("){}", suffix(*repetition))),
            },
            _ => surrounded("(", self.choice(pattern), ")"),
        }
    }

    /// `"if" c s ("elseif" c s)*` has the shape of a list too, but nobody would call it one.
    fn list_at_start<'a>(
        &self,
        items: &'a [Pattern<Symbol>],
    ) -> Option<(List<'a>, &'a [Pattern<Symbol>])> {
        List::at_start(items).filter(|(list, _)| {
            list.item.len() == 1
                || [r#"",""#, r#"";""#].contains(&&*self.item(list.separator).concat())
        })
    }

    fn list(&self, name: &str, list: &List<'_>) -> Vec<String> {
        let trailing = if list.is_trailing { "_trailing" } else { "" };
        let item = self.choice(&Pattern::sequence(list.item.iter().cloned()));
        let separator = self.item(list.separator).join(" ");
        surrounded(&format!("{name}{trailing}<"), item, &format!(", {separator}>"))
    }
}

impl<'a> List<'a> {
    /// The longest item that is looked for.
    const LONGEST: usize = 8;

    /// The list that `items` start with, and what follows it.
    fn at_start(items: &'a [Pattern<Symbol>]) -> Option<(Self, &'a [Pattern<Symbol>])> {
        (1..items.len().min(Self::LONGEST)).find_map(|length| {
            let (item, [rounds, rest @ ..]) = items.split_at(length) else { return None };
            let Pattern::Repeat(round, Repetition::Star, Greed::Greedy) = rounds else {
                return None;
            };
            let (separator, again) = round.items().split_first()?;
            separator.leaf()?.token().filter(|_| again == item)?;
            let list = Self { item, separator, is_trailing: false };
            match rest {
                [last, rest @ ..]
                    if *last == separator.clone().optional() && list.has_solid_item() =>
                {
                    Some((Self { is_trailing: true, ..list }, rest))
                }
                _ => Some((list, rest)),
            }
        })
    }

    /// Whether its item cannot be empty, so that the separators are not needed to count the items.
    fn has_solid_item(&self) -> bool {
        self.item.iter().any(|part| part.nullable(&|_| Nullable::Never) == Nullable::Never)
    }
}

fn surrounded(before: &str, mut words: Vec<String>, after: &str) -> Vec<String> {
    if words.is_empty() {
        words.push("()".to_owned());
    }
    words[0].insert_str(0, before);
    words.last_mut().into_iter().for_each(|last| last.push_str(after));
    words
}
