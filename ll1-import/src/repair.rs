//! Removes the shapes that the macro refuses, and keeps the inputs that the rules match.

use std::collections::{HashMap, HashSet};

use crate::draft::{Draft, Note, Rule, Symbol, check_size};
use crate::pattern::{Greed, Nullable, Pattern, Repetition};
use crate::source::Failure;

pub fn repair(draft: &mut Draft) -> Result<(), Failure> {
    check_size(draft.rules.len(), draft.rules.iter().map(|rule| rule.symbols().count()).sum())?;
    remove_impossible(draft)?;
    remove_empty_rounds(draft);
    remove_impossible(draft)
}

/// Removes the rules that match no input, and what cannot match without them.
fn remove_impossible(draft: &mut Draft) -> Result<(), Failure> {
    let possible = possible_rules(&draft.rules, true);
    for rule in draft.rules.extract_if(.., |rule| !possible[&rule.name]) {
        let message = format!("`{}` can match no input", rule.name);
        if rule.is_start {
            return Err(Failure::at(rule.at, message));
        }
        if rule.purpose.is_none() {
            draft.notes.push(Note::new(rule.at, message + ", so it is left out"));
        }
    }
    for rule in &mut draft.rules {
        for arm in &mut rule.arms {
            arm.pattern = arm.pattern.map(&mut |symbol| match symbol
                .rule()
                .is_none_or(|name| possible[name])
            {
                true => Pattern::Leaf(symbol.clone()),
                false => Pattern::NEVER,
            });
        }
        // An arm that is only its own rule adds no input, and endlessly many trees.
        let own = Pattern::Leaf(rule.symbol());
        rule.arms.retain(|arm| arm.pattern != Pattern::NEVER && arm.pattern != own);
    }
    Ok(())
}

/// For each rule, whether some input matches it: any, or only one without `EOF`.
pub fn possible_rules(rules: &[Rule], allows_eof: bool) -> HashMap<String, bool> {
    // A pattern is possible just if it is nullable once all possible leaves count as nullable.
    least_solution(rules, |known: &HashMap<String, bool>, body| {
        let leaf = |symbol: &Symbol| match symbol {
            Symbol::Rule(name) if !known[name] => Nullable::Never,
            Symbol::Eof if !allows_eof => Nullable::Never,
            _ => Nullable::Always,
        };
        body.nullable(&leaf) == Nullable::Always
    })
}

/// Makes each round of a repetition read something: `(a? b?)*` becomes `(a b? | b)*`.
fn remove_empty_rounds(draft: &mut Draft) {
    let of_rules = nullable_rules(&draft.rules);
    let nullable = |symbol: &Symbol| nullable(&of_rules, symbol);
    let mut wanted = Vec::new();
    for rule in &mut draft.rules {
        for arm in &mut rule.arms {
            arm.pattern = arm.pattern.rebuild(&mut |part| {
                let Pattern::Repeat(item, repetition, greed) = &part else { return part };
                let mut rounds = |repetition: Repetition| {
                    item.non_empty(&nullable, &mut |it| non_empty(it, &mut wanted))
                        .repeat(repetition, *greed)
                };
                match (item.nullable(&nullable), repetition) {
                    (Nullable::Always, Repetition::Optional) => match greed {
                        Greed::Greedy => (**item).clone(),
                        Greed::Lazy => Pattern::choice([Pattern::EMPTY, (**item).clone()]),
                    },
                    (Nullable::Never, _) | (_, Repetition::Optional) => part,
                    (Nullable::AtEnd, Repetition::Plus) => {
                        Pattern::choice([rounds(Repetition::Plus), Pattern::Leaf(Symbol::Eof)])
                    }
                    _ => rounds(Repetition::Star),
                }
            });
        }
    }

    let mut done = HashSet::new();
    while let Some(name) = wanted.pop() {
        let original = draft.rules.iter().position(|rule| rule.name == name);
        let Some(index) = original.filter(|_| done.insert(name.clone())) else { continue };
        let (at, body) = (draft.rules[index].at, draft.rules[index].body());
        let body = body.non_empty(&nullable, &mut |it| non_empty(it, &mut wanted));
        let purpose = "The rule above without its empty match, which a repetition cannot have.";
        draft
            .rules
            .insert(index + 1, Rule::helper(&non_empty_name(&name), purpose.to_owned(), at, &body));
    }
}

/// `symbol` without its empty match. For a rule, that is another, which is then `wanted`.
fn non_empty(symbol: &Symbol, wanted: &mut Vec<String>) -> Pattern<Symbol> {
    let Some(name) = symbol.rule() else { return Pattern::NEVER };
    wanted.push(name.to_owned());
    Pattern::Leaf(Symbol::Rule(non_empty_name(name)))
}

fn non_empty_name(name: &str) -> String {
    crate::names::made_up(&format!("non empty {name}"), 0)
}

fn nullable_rules(rules: &[Rule]) -> HashMap<String, Option<Nullable>> {
    least_solution(rules, |known, body| {
        Some(body.nullable(&|symbol| nullable(known, symbol))).filter(|&it| it != Nullable::Never)
    })
}

fn nullable(of_rules: &HashMap<String, Option<Nullable>>, symbol: &Symbol) -> Nullable {
    match symbol {
        Symbol::Rule(name) => of_rules.get(name).copied().flatten().unwrap_or(Nullable::Never),
        Symbol::Token(_) => Nullable::Never,
        Symbol::Eof => Nullable::AtEnd,
    }
}

/// Gives each rule the `value` of its body, starting from the default, until nothing changes.
fn least_solution<T: Copy + Default + PartialEq>(
    rules: &[Rule],
    value: impl Fn(&HashMap<String, T>, &Pattern<Symbol>) -> T,
) -> HashMap<String, T> {
    let mut users = HashMap::<&str, Vec<&Rule>>::new();
    for rule in rules {
        rule.uses()
            .collect::<HashSet<&str>>()
            .into_iter()
            .for_each(|it| users.entry(it).or_default().push(rule));
    }
    let mut known: HashMap<String, T> =
        rules.iter().map(|it| (it.name.clone(), T::default())).collect();
    let mut pending: Vec<&Rule> = rules.iter().collect();
    while let Some(rule) = pending.pop() {
        let new = value(&known, &rule.body());
        if known.insert(rule.name.clone(), new) != Some(new) {
            pending.extend(users.get(rule.name.as_str()).into_iter().flatten());
        }
    }
    known
}
