//! Advises on an operand inside an arm, before a token that is also an operator.
//!
//! ```text
//! before                      after
//! e "between" e "and" e       e "between" tighter<e> "and" e
//! ```

use super::shape::{Side, attribute, first, fresh_name, sides, text};
use crate::diagnostic::enumerate;
use crate::report::reporter::Reporter;
use crate::token_set::TokenSet;
use crate::util::{CollectVec, PushAll};
use crate::written::{Fixity, OriginId, Pattern, PatternKind, RuleId};

pub struct InnerOperand {
    /// The first arm that has one.
    pub arm: OriginId,
    /// The cure. It needs no trial, since the operators that clash are then not there.
    pub words: String,
    /// Whether the operator has a right operand, so that it can be mistaken for the rest of the arm.
    pub is_before_infix: bool,
}

/// An inner operand, and an operator that it can go on with where its arm goes on too.
struct Clash<'a> {
    side: Side<'a>,
    operand: OriginId,
    rival: Side<'a>,
}

/// Keeps the operators that start with one of `tokens` out of the operands of `rule` that end there.
pub fn before(reporter: Reporter<'_>, rule: RuleId, tokens: &TokenSet) -> Option<InnerOperand> {
    let sides = sides(reporter, rule);
    let clashes = sides.iter().flat_map(|&side| clashes(reporter, rule, side, &sides, tokens));
    advise(reporter, rule, &clashes.collect_vec())
}

/// Keeps the infix operators of `rule` out of all the operands that end before one.
pub fn before_infix(reporter: Reporter<'_>, rule: RuleId) -> Option<InnerOperand> {
    let sides = sides(reporter, rule);
    let clashes = sides.iter().flat_map(|&side| infix_clashes(reporter, rule, side, &sides));
    advise(reporter, rule, &clashes.collect_vec())
}

/// The text of `side` with `tighter`, if it needs that among `sides`, and that is enough.
pub fn tightened(
    reporter: Reporter<'_>,
    rule: RuleId,
    side: Side<'_>,
    sides: &[Side<'_>],
) -> Option<String> {
    let clashes = infix_clashes(reporter, rule, side, sides);
    (!clashes.is_empty() && clashes.iter().all(Clash::is_cured_by_tighter))
        .then(|| changed_side(reporter, &clashes, &tighter(reporter, rule)))
}

/// What `tighter` changes.
pub fn meaning_of_tighter(reporter: Reporter<'_>, rule: RuleId) -> String {
    let tighter = tighter(reporter, rule);
    format!("`{tighter}` holds only the operators of higher levels; the others need brackets there")
}

fn tighter(reporter: Reporter<'_>, rule: RuleId) -> String {
    format!("tighter<{}>", reporter.grammar.origins[reporter.grammar.rules[rule].origin].text)
}

fn infix_clashes<'a>(
    reporter: Reporter<'_>,
    rule: RuleId,
    side: Side<'a>,
    sides: &[Side<'a>],
) -> Vec<Clash<'a>> {
    let mut clashes = clashes(reporter, rule, side, sides, &reporter.lookup.real_tokens);
    clashes.retain(Clash::is_with_infix);
    clashes
}

/// Those of the operands of `side` with any of `sides`, on one of `tokens`.
fn clashes<'a>(
    reporter: Reporter<'_>,
    rule: RuleId,
    side: Side<'a>,
    sides: &[Side<'a>],
    tokens: &TokenSet,
) -> Vec<Clash<'a>> {
    let mut clashes = Vec::new();
    let items = side.pattern.items();
    for (index, item) in items.iter().enumerate().skip(1) {
        let rest = &items[index + 1..];
        if !is_operand(item, rule) || rest.iter().all(|it| reporter.analysis.facts.is_nullable(it))
        {
            continue;
        }
        let mut is_tighter = false;
        item.walk(&mut |part| is_tighter |= matches!(part.kind, PatternKind::Tighter(..)));
        let after = first(reporter, rest).intersection(tokens);
        let rivals = sides.iter().filter(|rival| {
            rival.operator.fixity != Fixity::Prefix
                && (!is_tighter || rival.operator.level > side.operator.level)
                && first(reporter, &rival.pattern.items()[1..]).overlaps(&after)
        });
        clashes.push_all(rivals.map(|&rival| Clash { side, operand: item.origin, rival }));
    }
    clashes
}

fn advise(reporter: Reporter<'_>, rule: RuleId, clashes: &[Clash<'_>]) -> Option<InnerOperand> {
    let arm = clashes.first()?.side.pattern.origin;
    let mut rivals = Vec::new();
    for clash in clashes {
        if !rivals.contains(&clash.rival.pattern.origin) {
            rivals.push(clash.rival.pattern.origin);
        }
    }
    let quoted = enumerate(rivals.into_iter().map(|rival| reporter.quote(rival)), "and");
    let (inner, meaning) = if clashes.iter().all(Clash::is_cured_by_tighter) {
        (tighter(reporter, rule), meaning_of_tighter(reporter, rule))
    } else {
        let inner = fresh_name(reporter, "inner");
        let name = reporter.declaration(rule);
        let meaning = format!("where `{inner}` is a copy of {name} without {quoted}");
        (inner, meaning)
    };
    let mut words = format!("keep {quoted} out of the inner operand:");
    for own in clashes.chunk_by(|a, b| a.side.pattern.origin == b.side.pattern.origin) {
        let attribute = attribute(own[0].side.operator);
        words += &format!("\n  {attribute} {}", changed_side(reporter, own, &inner));
    }
    words += &format!("\n{meaning}");
    Some(InnerOperand { arm, words, is_before_infix: clashes.iter().any(Clash::is_with_infix) })
}

/// The text of the one side that has these `clashes`, with `inner` for their operands.
fn changed_side(reporter: Reporter<'_>, clashes: &[Clash<'_>], inner: &str) -> String {
    let write = |item: &Pattern| match clashes.iter().any(|it| it.operand == item.origin) {
        true => with_operand(item, inner),
        false => text(reporter, std::slice::from_ref(item)),
    };
    clashes[0].side.pattern.items().iter().map(write).collect_vec().join(" ")
}

impl Clash<'_> {
    fn is_cured_by_tighter(&self) -> bool {
        self.rival.operator.level <= self.side.operator.level
    }

    fn is_with_infix(&self) -> bool {
        self.rival.operator.fixity != Fixity::Postfix
    }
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
