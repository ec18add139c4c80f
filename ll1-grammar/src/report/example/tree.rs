//! Writes two derivations of one input as trees of the user's rules: `sum[sum[N "+" N] "+" N]`.

use super::form::Form;
use crate::plain::{Backlog, Completes, NonterminalId, Plain, Symbol};
use crate::report::reporter::Reporter;

/// Which nodes a tree shows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Detail {
    /// Only the rules with several children.
    Compound,
    /// All rules.
    Rules,
    /// Also groups, options and repetitions, in parentheses.
    Parts,
}

/// Both trees, with just enough detail that they differ.
pub fn contrast(reporter: Reporter<'_>, root: NonterminalId, forms: [&Form; 2]) -> [String; 2] {
    let events = forms.map(|form| events(&reporter.analysis.plain, root, &form.choices));
    let write = |detail| events.each_ref().map(|events| write(reporter, events, detail));
    let mut attempts = [Detail::Compound, Detail::Rules, Detail::Parts].into_iter().map(write);
    attempts.find(|[a, b]| a != b).unwrap_or_else(|| write(Detail::Rules))
}

/// The terminals and reductions of a derivation, in the order of the grammar as written.
fn events(plain: &Plain, root: NonterminalId, choices: &[usize]) -> Vec<Symbol> {
    let mut events = Vec::new();
    let mut stack = vec![Symbol::Nonterminal(root)];
    let mut choices = choices.iter();
    // Each deferral that has not been replayed, with its place among the events.
    let mut deferred = Vec::new();
    while let Some(symbol) = stack.pop() {
        match symbol {
            Symbol::Nonterminal(id) => {
                if let Some(&choice) = choices.next() {
                    stack.extend(plain.nonterminals[id].productions[choice].symbols.iter().rev());
                }
            }
            Symbol::Defer(id) => deferred.push((&plain.deferrals[id], events.len())),
            // The reductions go back to where they were due. As the latest go first, the places of
            // the earlier ones stay valid.
            Symbol::Replay(mut backlog) => {
                while let Some((deferral, place)) = deferred.pop() {
                    let Backlog { previous, reduces } = &deferral.backlogs[usize::from(backlog)];
                    events.splice(place..place, reduces.iter().map(|&id| Symbol::Reduce(id)));
                    backlog = *previous;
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

fn write(reporter: Reporter<'_>, events: &[Symbol], detail: Detail) -> String {
    // The parser's stack. A node that is not shown leaves its children, so an item is a list.
    let mut items: Vec<Vec<String>> = Vec::new();
    for &event in events {
        if let Symbol::Terminal(token, _) = event {
            items.push(vec![reporter.sequence(&[token])]);
        }
        let Symbol::Reduce(id) = event else { continue };
        let reduce = &reporter.analysis.plain.reduces[id];
        let children = items.split_off(items.len().saturating_sub(reduce.inputs.len())).concat();
        items.push(match reduce.completes {
            Completes::Action(rule) | Completes::Arm(rule)
                if detail > Detail::Compound || children.len() > 1 =>
            {
                vec![format!("{}[{}]", reporter.grammar.rules[rule].name, children.join(" "))]
            }
            Completes::Part if detail == Detail::Parts => vec![format!("({})", children.join(" "))],
            Completes::Round if detail == Detail::Parts && children.len() > 1 => {
                // A round goes inside the parentheses of the list so far.
                let list = children[0].strip_suffix(')').unwrap_or(&children[0]);
                let space = if list == "(" { "" } else { " " };
                vec![format!("{list}{space}{})", children[1..].join(" "))]
            }
            _ => children,
        });
    }
    items.concat().join(" ")
}
