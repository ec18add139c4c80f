//! Writes two derivations of one input as trees of the user's rules: `sum[sum[N "+" N] "+" N]`.

use super::form::Form;
use crate::plain::{Backlog, Completes, NonterminalId, Plain, Symbol};
use crate::report::words::Words;

/// Which nodes a tree shows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Detail {
    /// Rules with several children.
    Branches,
    Rules,
    /// Also groups, options and repetitions, in parentheses.
    Parts,
}

/// Both trees, with just enough detail that they differ.
pub fn contrast(words: Words<'_>, root: NonterminalId, forms: [&Form; 2]) -> [String; 2] {
    let events = forms.map(|form| events(&words.analysis.plain, root, &form.choices));
    let write = |detail| events.each_ref().map(|events| write(words, events, detail));
    let mut attempts = [Detail::Branches, Detail::Rules, Detail::Parts].into_iter().map(write);
    attempts.find(|[a, b]| a != b).unwrap_or_else(|| write(Detail::Rules))
}

/// The terminals and reductions of a derivation, in the order of the grammar as written.
fn events(plain: &Plain, root: NonterminalId, choices: &[usize]) -> Vec<Symbol> {
    let (mut events, mut stack, mut choices) =
        (Vec::new(), vec![Symbol::Nonterminal(root)], choices.iter());
    let mut deferred = Vec::new();
    while let Some(symbol) = stack.pop() {
        match symbol {
            Symbol::Nonterminal(id) => {
                let production =
                    choices.next().map(|&choice| &plain.nonterminals[id].productions[choice]);
                stack.extend(
                    production.iter().flat_map(|production| production.symbols.iter().rev()),
                );
            }
            Symbol::Defer(id) => deferred.push((&plain.deferrals[id], events.len())),
            Symbol::Replay(mut reading) => {
                while let Some((deferral, at)) = deferred.pop() {
                    let Backlog { previous, reduces } = &deferral.backlogs[usize::from(reading)];
                    events.splice(at..at, reduces.iter().map(|&id| Symbol::Reduce(id)));
                    reading = *previous;
                    if deferral.is_first {
                        break;
                    }
                }
            }
            _ => events.push(symbol),
        }
    }
    events
}

fn write(words: Words<'_>, events: &[Symbol], detail: Detail) -> String {
    // Each item is a row of siblings.
    let mut items: Vec<Vec<String>> = Vec::new();
    for &event in events {
        let Symbol::Reduce(id) = event else {
            items.extend(if let Symbol::Terminal(token, _) = event {
                Some(vec![words.sequence(&[token])])
            } else {
                None
            });
            continue;
        };
        let reduce = &words.analysis.plain.reduces[id];
        let children = items.split_off(items.len().saturating_sub(reduce.inputs.len())).concat();
        items.push(match reduce.completes {
            Completes::Action(rule) | Completes::Arm(rule)
                if detail > Detail::Branches || children.len() > 1 =>
            {
                vec![format!("{}[{}]", words.grammar.rules[rule].name, children.join(" "))]
            }
            Completes::Part if detail == Detail::Parts => vec![format!("({})", children.join(" "))],
            Completes::Round if detail == Detail::Parts && children.len() > 1 => {
                let list = children[0].strip_suffix(')').unwrap_or(&children[0]);
                vec![format!(
                    "{list}{}{})",
                    if list == "(" { "" } else { " " },
                    children[1..].join(" ")
                )]
            }
            _ => children,
        });
    }
    items.concat().join(" ")
}
