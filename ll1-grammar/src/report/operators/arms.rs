//! Advises changed arms, for the clashes between operators that no level settles.
//!
//! ```text
//! before                              after
//! e "is" e,  e "is" "not" e           e "is" #[greedy] "not"? e
//! e e,  e "-" e,  "-" e               e atom,  e "-" e,  "-" e
//! term ("-" e)*                       term ("-" term)*
//! "if" e s,  "if" e s "else" s        "if" e s ("else" s)?
//! ```

use super::shape::{attribute, fresh_name, sides, text};
use crate::diagnostic::enumerate;
use crate::plain::Branch;
use crate::report::fixes::{Edit, Fix, TRIED, change_part};
use crate::report::preference::{common_prefix, is_dangling};
use crate::report::reporter::Reporter;
use crate::types::TypeId;
use crate::util::Idx;
use crate::written::{
    Arm, Fixity, Operator, OriginId, Pattern, PatternKind, Repeat, Repetition, Rule, RuleId,
};

/// Lets only an atom stand beside an operand, if one of `branches` has two side by side.
pub fn juxtaposition(reporter: Reporter<'_>, rule: RuleId, branches: &[Branch]) -> Option<Fix> {
    let sides = sides(reporter, rule);
    let side = sides.iter().find(|side| {
        side.operator.fixity == Fixity::Left
            && matches!(side.pattern.items(), [_, right] if right.is_rule(rule))
            && branches.iter().any(|branch| branch.origin == side.pattern.origin)
    })?;
    let written = &reporter.grammar.rules[rule];
    let (mut arms, atoms): (Vec<Arm>, Vec<Arm>) =
        written.arms.iter().cloned().partition(|arm| arm.operator.is_some());
    let atom = RuleId::new(reporter.grammar.rules.len());
    let operator = Operator { fixity: Fixity::Postfix, ..side.operator };
    let arm = arms
        .iter_mut()
        .find(|arm| arm.alternatives.iter().any(|it| it.origin == side.pattern.origin))?;
    let right = &side.pattern.items()[1];
    arm.operator = Some(operator);
    arm.alternatives = vec![side.pattern.clone()];
    change_part(arm, right.origin, &|item| item.kind = PatternKind::Rule(atom));
    let origin = atoms.first()?.origin;
    arms.push(new_arm(origin, None, vec![part(origin, PatternKind::Rule(atom))]));

    let name = fresh_name(reporter, "atom");
    let mut words = format!(
        "move the arms of {} that are no operators to a new rule `{name}`, and replace {} by:\n  \
         {} {} {name},\n  {name},\nan argument that starts with a prefix operator then needs brackets",
        reporter.declaration(rule),
        reporter.quote(side.pattern.origin),
        attribute(operator),
        text(reporter, &side.pattern.items()[..1]),
    );
    let tighter = sides.iter().filter(|other| other.operator.level > operator.level);
    let tighter = enumerate(tighter.map(|other| reporter.quote(other.pattern.origin)), "and");
    if !tighter.is_empty() {
        words += &format!("\nto go on binding tighter, {tighter} must become part of `{name}` too");
    }
    let mut fix = Fix::arms(reporter, rule, arms, words);
    let new = Rule { arms: atoms, is_start: false, recover: None, ..written.clone() };
    fix.edits.push(Edit::NewRule(new.into()));
    Some(fix)
}

/// Makes one arm of two `branches` whose operators differ only in a last word.
pub fn optional_word(reporter: Reporter<'_>, rule: RuleId, branches: [Branch; 2]) -> Option<Fix> {
    let sides = sides(reporter, rule);
    let side = |branch: &Branch| sides.iter().find(|side| side.pattern.origin == branch.origin);
    let [a, b] = &branches;
    let mut pair = [side(a)?, side(b)?];
    if pair[0].pattern.items().len() > pair[1].pattern.items().len() {
        pair.reverse();
    }
    let [short, long] = pair;
    let [start @ .., word, operand] = long.pattern.items() else { return None };
    let is_alike = short.operator == long.operator
        && short.pattern.items().len() == start.len() + 1
        && common_prefix(reporter, short.pattern.items(), start) == start.len()
        && short.pattern.items()[start.len()].is_rule(rule)
        && operand.is_rule(rule);
    if !is_alike {
        return None;
    }

    let option = Repeat {
        repetition: Repetition::Optional,
        item: word.clone(),
        separator: None,
        trailing: false,
        greedy: Some(TRIED),
    };
    let option = part(word.origin, PatternKind::Repeat(option.into()));
    let mut arms = reporter.grammar.rules[rule].arms.clone();
    for arm in &mut arms {
        arm.alternatives.retain(|it| pair.iter().all(|side| side.pattern.origin != it.origin));
    }
    arms.retain(|arm| !arm.alternatives.is_empty());
    let items = [start, &[option, operand.clone()]].concat();
    arms.push(new_arm(long.pattern.origin, Some(long.operator), items));
    let words = format!(
        "make one arm of the two, whose action looks at the option:\n  {} {} #[greedy] {}? {}",
        attribute(long.operator),
        text(reporter, start),
        text(reporter, std::slice::from_ref(word)),
        text(reporter, std::slice::from_ref(operand)),
    );
    Some(Fix::arms(reporter, rule, arms, words))
}

/// Words that make one arm of two `branches`, if one is the other with a dangling rest. A search
/// would read their common start once for each. It needs no trial, as it matches the same inputs.
pub fn optional_rest(reporter: Reporter<'_>, branches: [Branch; 2]) -> Option<String> {
    let rule = branches[0].rule;
    let arms = &reporter.grammar.rules[rule].arms;
    let find = |branch: Branch| {
        arms.iter().find_map(|arm| {
            let side = arm.alternatives.iter().find(|side| side.origin == branch.origin)?;
            Some((arm.operator, side.items()))
        })
    };
    let mut pair = [find(branches[0])?, find(branches[1])?];
    if pair[0].1.len() > pair[1].1.len() {
        pair.reverse();
    }
    let [(operator, short), (other_operator, long)] = pair;
    let rest = &long[short.len()..];
    // The operand before the rest becomes a right operand, which holds no looser operator.
    let keeps_operators = operator.is_none_or(|own| {
        let mut others = arms.iter().filter_map(|arm| arm.operator);
        others.all(|it| it.fixity == Fixity::Prefix || it.level > own.level)
    });
    if operator != other_operator
        || !keeps_operators
        || !is_dangling(reporter, rule, short, long)
        || rest.iter().all(|item| reporter.analysis.facts.is_nullable(item))
    {
        return None;
    }
    Some(format!(
        "make one arm of the two, whose action looks at the option:\n  {}{} ({})?\n\
         that is faster than a search between two arms; the option then gets advice of its own",
        operator.map(|it| attribute(it) + " ").unwrap_or_default(),
        text(reporter, short),
        text(reporter, rest),
    ))
}

/// Keeps `rule` out of its own chain of operators, if the repetition at `origin` is one.
pub fn flat_chain(reporter: Reporter<'_>, rule: RuleId, origin: OriginId) -> Option<Fix> {
    let mut arms = reporter.grammar.rules[rule].arms.clone();
    let [Arm { alternatives, .. }] = &reporter.grammar.rules[rule].arms[..] else { return None };
    let [side] = &alternatives[..] else { return None };
    let [term, rounds] = side.items() else { return None };
    let PatternKind::Repeat(repeat) = &rounds.kind else { return None };
    let [sign @ .., operand] = repeat.item.items() else { return None };
    let is_chain = rounds.origin == origin
        && repeat.repetition == Repetition::Star
        && repeat.separator.is_none()
        && !sign.is_empty()
        && operand.is_rule(rule);
    if !is_chain {
        return None;
    }
    change_part(&mut arms[0], operand.origin, &|item| item.kind = term.kind.clone());
    let term = text(reporter, std::slice::from_ref(term));
    let words = format!(
        "let the repetition alone make the chain, which matches the same inputs:\n  {term} ({} {term})*",
        text(reporter, sign)
    );
    Some(Fix::arms(reporter, rule, arms, words))
}

/// An arm for a trial, which needs no values.
fn new_arm(origin: OriginId, operator: Option<Operator>, items: Vec<Pattern>) -> Arm {
    let alternatives = vec![part(origin, PatternKind::Sequence(items, Vec::new()))];
    Arm { origin, operator, alternatives, action: None }
}

fn part(origin: OriginId, kind: PatternKind) -> Pattern {
    Pattern { kind, origin, ty: TypeId::UNIT }
}
