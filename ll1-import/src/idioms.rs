//! Puts what plain BNF has to spell out into the forms that ll1 has for it.

use std::collections::{HashMap, HashSet};

use crate::draft::{Arm, Draft, Fixity, Rule, Symbol};
use crate::pattern::{Iteration, Pattern, Side};

/// Moves operators that have a rule of their own into the rule of their operands, since only there can
/// they have a precedence: `e: binary | N` with `binary: e "+" e` becomes `e: e "+" e | N`.
pub fn gather_operators(draft: &mut Draft) {
    let mut moved = HashSet::new();
    for index in 0..draft.rules.len() {
        let own = draft.rules[index].symbol();
        let rules = draft.rules_by_name();
        let part = |arm: &Arm| {
            rules.get(arm.pattern.leaf()?.rule()?).copied().filter(|it| it.symbol() != own)
        };
        let is_infix = |arm: &Arm| one_round(arm, &own).shape(&own) == Some(Fixity::Left);
        let arms = &draft.rules[index].arms;
        if !arms.iter().chain(arms.iter().filter_map(part).flat_map(|it| &it.arms)).any(is_infix) {
            continue;
        }
        let mut gathered = Vec::new();
        for arm in arms {
            match part(arm)
                .filter(|rule| holds_operators(rule, &own) && !moved.contains(&rule.name))
            {
                Some(rule) => {
                    moved.insert(rule.name.clone());
                    let label = Some(rule.name.clone());
                    gathered.extend(
                        rule.arms.iter().map(|it| Arm { label: label.clone(), ..it.clone() }),
                    );
                }
                None => gathered.push(arm.clone()),
            }
        }
        draft.rules[index].arms = gathered.iter().map(|arm| one_round(arm, &own)).collect();
    }
    let unused: HashSet<String> = draft.roots().into_iter().map(|rule| rule.name.clone()).collect();
    draft
        .rules
        .retain(|it| it.is_start || !(moved.contains(&it.name) && unused.contains(&it.name)));
}

/// Whether `part` is there for the operators of the rule `own`, and is no level of its own.
fn holds_operators(part: &Rule, own: &Symbol) -> bool {
    let shapes = || part.arms.iter().map(|arm| arm.shape(own));
    let has_left_operand = shapes().flatten().any(|fixity| fixity != Fixity::Prefix);
    (has_left_operand || shapes().all(|it| it.is_some())) && part.uses().all(|it| it != part.name)
}

/// In the rule `e`, the arm `e (op e)*` matches nothing that `e op e` does not, since that recurses too.
fn one_round(arm: &Arm, own: &Symbol) -> Arm {
    let pattern = match arm.pattern.items() {
        [operand, Pattern::Repeat(round, ..)] if operand.leaf() == Some(own) => {
            Pattern::sequence([operand.clone(), (**round).clone()])
        }
        _ => arm.pattern.clone(),
    };
    Arm { pattern, ..arm.clone() }
}

/// Joins `"if" s` and `"if" s "else" s` into `"if" s ("else" s)?`. An `else` then goes to the nearest
/// `if` whichever arm came first, and nested `if`s take linear time.
pub fn join_dangling_arms(draft: &mut Draft) {
    for index in 0..draft.rules.len() {
        let mut arms = draft.rules[index].arms.clone();
        let mut short = 0;
        while short < arms.len() {
            let prefix = arms[short].pattern.items().to_vec();
            let is_longer = |arm: &Arm| {
                arm.pattern.items().len() > prefix.len() && arm.pattern.items().starts_with(&prefix)
            };
            let dangles = prefix.len() > 1
                && arms.iter().any(is_longer)
                && can_end_with(&arms[short].pattern, &draft.rules[index], &draft.rules_by_name());
            if dangles {
                short -= arms[..short].iter().filter(|arm| is_longer(arm)).count();
                let longer = arms.extract_if(.., |arm| is_longer(arm));
                let rests = Pattern::choice(
                    longer.map(|it| Pattern::sequence(it.pattern.items()[prefix.len()..].to_vec())),
                );
                arms[short].pattern =
                    Pattern::sequence(prefix.into_iter().chain([rests.optional()]));
            }
            short += 1;
        }
        draft.rules[index].arms = arms;
    }
}

fn can_end_with(pattern: &Pattern<Symbol>, rule: &Rule, rules: &HashMap<&str, &Rule>) -> bool {
    let mut pending = pattern.outer_leaves(Side::Right);
    let mut seen = HashSet::new();
    while let Some(symbol) = pending.pop() {
        if let Some(last) = symbol.rule().filter(|&name| seen.insert(name)) {
            pending.extend(
                rules[last].arms.iter().flat_map(|it| it.pattern.outer_leaves(Side::Right)),
            );
        }
    }
    seen.contains(rule.name.as_str())
}

/// Writes a rule that is recursive only to spell a list as that list.
pub fn unroll_lists(draft: &mut Draft) {
    for rule in &mut draft.rules {
        let (own, body) = (rule.symbol(), rule.body());
        let as_list = |side: Side| list(body.iteration(&own, side)?, side, &rule.name);
        if let Some(list) = as_list(Side::Left).or_else(|| as_list(Side::Right)) {
            rule.arms = vec![Arm::new(list, rule.at.after())];
        }
    }
}

/// The list that `iteration` spells in the rule `name`, which was recursive on that `side`.
fn list(iteration: Iteration<Symbol>, side: Side, name: &str) -> Option<Pattern<Symbol>> {
    let Iteration { step, base } = &iteration;
    if *step == Pattern::NEVER || *base == Pattern::NEVER {
        return None;
    }
    if *base == Pattern::EMPTY || *base == step.clone().optional() {
        return Some(step.clone().star());
    }
    if base == step {
        return Some(iteration.into_loop(side));
    }
    let (separator, item) = match side {
        Side::Left => step.items().split_first(),
        Side::Right => step.items().split_last(),
    }?;
    // With any other token between its items, it is more likely an operator, whose tree should nest.
    let token = separator.leaf()?.token()?.to_lowercase();
    let separates = ["','", "';'"].contains(&token.as_str())
        || token.contains("comma")
        || token.contains("semi");
    let is_list = item == base.items() && (separates || name.to_lowercase().contains("list"));
    is_list.then(|| {
        let round = Pattern::sequence([separator.clone(), base.clone()]);
        Pattern::sequence([base.clone(), round.star()])
    })
}

/// Whether `comment` stands for an alternative that matches nothing, as `/* empty */` does.
pub fn says_empty(comment: &str) -> bool {
    let word = comment.trim_matches(|it: char| !it.is_alphanumeric()).to_lowercase();
    ["empty", "nothing", "epsilon", "ε", "null"].contains(&word.as_str())
}
