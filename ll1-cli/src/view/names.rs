//! Names for generated nonterminals, each derived from its rule.
//!
//! | Name | Stands for |
//! |---|---|
//! | `stmt.1` | a group, option or repetition, counted in the order of the text |
//! | `expr'` | what is left after left recursion or a common prefix |
//! | `expr.operand`, `expr.op1`, `expr.ops`, `expr.tighter1` | the pieces of an operator rule |

use std::cmp::Reverse;
use std::collections::HashMap;

use ll1_grammar::plain::{NonterminalId, Plain, Role};
use ll1_grammar::sets::{Reach, Sets};
use ll1_grammar::util::IndexVec;
use ll1_grammar::written::{Grammar, Rule, RuleId};

use crate::unique::UniqueNames;

type Members = IndexVec<RuleId, Vec<NonterminalId>>;

/// More primes than this are hard to count.
const PRIMES: usize = 3;

/// The nonterminals of each rule. Its parts come last, the outer before the inner.
pub fn members(grammar: &Grammar, plain: &Plain) -> Members {
    let mut members = grammar.rules.map(|_| Vec::new());
    for (id, nonterminal) in plain.nonterminals.entries() {
        members[nonterminal.rule].push(id);
    }
    for members in members.iter_mut() {
        members.sort_by_cached_key(|&id| {
            let nonterminal = &plain.nonterminals[id];
            let place = grammar.origins[nonterminal.origin].place;
            (nonterminal.role == Role::Part).then(|| {
                (place.first.start(), Reverse(place.last.end()), nonterminal.output.is_none())
            })
        });
    }
    members
}

pub fn name(
    grammar: &Grammar,
    plain: &Plain,
    sets: &Sets,
    members: &Members,
) -> IndexVec<NonterminalId, String> {
    let mut names = plain.nonterminals.map(|_| String::new());
    let mut taken = UniqueNames::exact();
    // The uses of a parameterised rule count together, so that their parts need no arguments.
    let mut counts: HashMap<(&str, &str), usize> = HashMap::new();
    for (rule, members) in members.entries() {
        let stem = grammar.rules[rule].name.as_str();
        let mut next =
            |kind| *counts.entry((stem, kind)).and_modify(|count| *count += 1).or_insert(1);
        for &id in members {
            let suffix = match plain.nonterminals[id].role {
                Role::Rule if id == rule.into() => {
                    names[id] = taken.claim(title(&grammar.rules[rule]), "#");
                    continue;
                }
                // A part keeps its number when rewriting leaves others behind.
                Role::Part => format!(".{}", next("part")),
                _ if sets.reach[id] == Reach::Nothing => continue,
                Role::Rule => format!(".copy{}", next("copy")),
                Role::Operand => ".operand".into(),
                Role::Operator(_) => format!(".op{}", next("op")),
                Role::Operators => ".ops".into(),
                Role::Tighter => format!(".tighter{}", next("tighter")),
                Role::RecursionTail | Role::Suffix => match next("prime") {
                    primes @ ..=PRIMES => "'".repeat(primes),
                    primes => format!("'{primes}"),
                },
            };
            names[id] = taken.claim(&format!("{stem}{suffix}"), "#");
        }
    }
    names
}

/// The name of a rule with its arguments, but without `r#`.
fn title(rule: &Rule) -> &str {
    rule.title.strip_prefix("r#").unwrap_or(&rule.title)
}
