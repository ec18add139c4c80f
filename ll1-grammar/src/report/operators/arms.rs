//! Advises changed arms, for the clashes between operators that no level settles.
//!
//! ```text
//! before                              after
//! e "between" e "and" e               e "between" tighter<e> "and" e
//! e "is" e,  e "is" "not" e           e "is" #[greedy] "not"? e
//! e e,  e "-" e,  "-" e               e atom,  e "-" e,  "-" e
//! term ("-" e)*                       term ("-" term)*
//! ```

use super::shape::{attribute, first, text};
use crate::diagnostic::enumerate;
use crate::plain::Branch;
use crate::report::fixes::{Edit, Fix, TRIED, change_part};
use crate::report::preference::common_prefix;
use crate::report::reporter::Reporter;
use crate::token_set::TokenSet;
use crate::types::TypeId;
use crate::util::Idx;
use crate::written::{
    Arm, Fixity, Operator, OriginId, Pattern, PatternKind, Repeat, Repetition, Rule, RuleId,
};

/// One alternative of an operator arm.
#[derive(Clone, Copy)]
struct Side<'a> {
    /// The index of the arm.
    arm: usize,
    operator: Operator,
    pattern: &'a Pattern,
}

/// An operand inside an arm, before a token that is also an operator.
pub struct InnerOperand {
    /// The cure. It needs no trial, since the operators that clash are then not there.
    pub words: String,
    /// Whether the operator has a right operand, so that it can be mistaken for the rest of the arm.
    pub is_before_infix: bool,
}

fn sides<'a>(reporter: Reporter<'a>, rule: RuleId) -> Vec<Side<'a>> {
    let mut sides = Vec::new();
    for (index, arm) in reporter.grammar.rules[rule].arms.iter().enumerate() {
        let Some(operator) = arm.operator else { continue };
        sides.extend(arm.alternatives.iter().map(|pattern| Side { arm: index, operator, pattern }));
    }
    sides
}

/// Keeps the operators that start with one of `tokens` out of the operands of `rule` that end there.
pub fn inner_operand(
    reporter: Reporter<'_>,
    rule: RuleId,
    tokens: &TokenSet,
) -> Option<InnerOperand> {
    let sides = sides(reporter, rule);
    let mut lines = String::new();
    let mut operators: Vec<Side<'_>> = Vec::new();
    let mut is_tight_enough = true;
    let mut changes = Vec::new();
    for side in &sides {
        let items = side.pattern.items();
        let mut operands = Vec::new();
        for (index, item) in items.iter().enumerate().skip(1) {
            let rest = &items[index + 1..];
            if !is_operand(item, rule)
                || rest.iter().all(|it| reporter.analysis.facts.is_nullable(it))
            {
                continue;
            }
            let after = first(reporter, rest).intersection(tokens);
            let clashing = sides.iter().filter(|other| {
                other.operator.fixity != Fixity::Prefix
                    && first(reporter, &other.pattern.items()[1..]).overlaps(&after)
            });
            for other in clashing {
                is_tight_enough &= other.operator.level <= side.operator.level;
                operands.push(item.origin);
                if operators.iter().all(|known| known.pattern.origin != other.pattern.origin) {
                    operators.push(*other);
                }
            }
        }
        operands.dedup();
        changes.extend((!operands.is_empty()).then_some((side, operands)));
    }
    if changes.is_empty() {
        return None;
    }

    let name = &reporter.grammar.origins[reporter.grammar.rules[rule].origin].text;
    let inner =
        if is_tight_enough { format!("tighter<{name}>") } else { fresh_name(reporter, "inner") };
    for (side, operands) in changes {
        let items = side.pattern.items().iter().map(|item| match operands.contains(&item.origin) {
            true => with_operand(item, &inner),
            false => text(reporter, std::slice::from_ref(item)),
        });
        lines +=
            &format!("\n  {} {}", attribute(side.operator), items.collect::<Vec<_>>().join(" "));
    }
    let quoted = enumerate(operators.iter().map(|it| reporter.quote(it.pattern.origin)), "and");
    let rest = if is_tight_enough {
        format!(
            "`{inner}` holds only the operators of higher levels; the others need brackets there"
        )
    } else {
        format!("where `{inner}` is a copy of `{name}` without {quoted}")
    };
    let words = format!("keep {quoted} out of the inner operand:{lines}\n{rest}");
    let is_before_infix = operators.iter().any(|it| it.operator.fixity != Fixity::Postfix);
    Some(InnerOperand { words, is_before_infix })
}

/// Whether `item` is `rule`, perhaps inside `tighter`, `spanned` or `text`.
fn is_operand(item: &Pattern, rule: RuleId) -> bool {
    match &item.kind {
        PatternKind::Tighter(inner, _) | PatternKind::Spanned(inner) | PatternKind::Text(inner) => {
            is_operand(inner, rule)
        }
        PatternKind::Sequence(items, _) => matches!(&items[..], [only] if is_operand(only, rule)),
        _ => item.is_rule(rule),
    }
}

/// The text of such an `item`, with `operand` in the place of the rule.
fn with_operand(item: &Pattern, operand: &str) -> String {
    match &item.kind {
        PatternKind::Spanned(inner) => format!("spanned<{}>", with_operand(inner, operand)),
        PatternKind::Text(inner) => format!("text<{}>", with_operand(inner, operand)),
        PatternKind::Sequence(items, _) => with_operand(&items[0], operand),
        _ => operand.to_owned(),
    }
}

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
    let arm = arms.iter_mut().find(|arm| arm.origin == written.arms[side.arm].origin)?;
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

/// `name`, with a number if a rule has it already.
fn fresh_name(reporter: Reporter<'_>, name: &str) -> String {
    let is_free = |name: &String| reporter.grammar.rules.iter().all(|rule| rule.name != *name);
    let numbered = (2..).map(|number: usize| format!("{name}{number}"));
    [name.to_owned()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
}
