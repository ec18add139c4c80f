//! Lazy loops in rules, which ll1 has no sign for.

use crate::draft::{Draft, Lookahead, Rule, Symbol};
use crate::names;
use crate::pattern::{Greed, Pattern, Repetition};

/// Where an input may have two trees, makes each lazy loop a rule whose first arm stops. Elsewhere
/// laziness changes nothing. Says whether there was such a loop.
pub fn spell_out(draft: &mut Draft) -> bool {
    let mut helpers = Vec::new();
    let mut has_changed = false;
    for rule in draft.rules.iter_mut().filter(|it| it.attributes.lookahead >= Lookahead::Unbounded)
    {
        for arm in &mut rule.arms {
            has_changed |= arm.pattern.has_lazy_part();
            arm.pattern = arm.pattern.rebuild(&mut |part| {
                let Pattern::Repeat(item, repetition, Greed::Lazy) = part else { return part };
                if repetition == Repetition::Optional {
                    return Pattern::choice([Pattern::EMPTY, *item]);
                }
                let name = names::made_up(&format!("{} items", rule.name), helpers.len());
                let more = Pattern::sequence([*item, Pattern::Leaf(Symbol::Rule(name.clone()))]);
                let body = Pattern::Choice(vec![Pattern::EMPTY, more.clone()]);
                let purpose = "A lazy loop: it stops as early as the rest of the input allows.";
                helpers.push(Rule::helper(&name, purpose.to_owned(), arm.at, &body));
                if repetition == Repetition::Plus {
                    more
                } else {
                    Pattern::Leaf(Symbol::Rule(name))
                }
            });
        }
    }
    draft.rules.append(&mut helpers);
    has_changed
}
