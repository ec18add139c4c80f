//! The precedence that ANTLR reads off the order of a left-recursive rule's alternatives.

use super::syntax::{Alternative, Atom, Definition, Element};
use crate::draft::{Arm, Draft, Fixity, Lookahead, Operator, Symbol};
use crate::pattern::{Pattern, Side};

/// The operator that each alternative is. In a left-recursive rule, an earlier one binds tighter.
pub fn operators(definition: &Definition) -> Vec<Option<Operator>> {
    let own = Atom::Name(definition.name.clone());
    let is_own = |element: &Element| element.leaf().is_some_and(|(atom, _)| *atom == own);
    let fixity = |alternative: &Alternative| {
        let [first, .., last] = &alternative.elements[..] else { return None };
        match Fixity::with_operands((is_own(first), is_own(last)))? {
            Fixity::Left if alternative.is_right_associative => Some(Fixity::Right),
            fixity => Some(fixity),
        }
    };
    let fixities: Vec<Option<Fixity>> = definition.alternatives.iter().map(fixity).collect();
    let operands = || fixities.iter().flatten().map(|fixity| fixity.operands());
    // Without both kinds of operand, there is nothing for precedence to decide.
    let has_precedence = operands().any(|(left, _)| left) && operands().any(|(_, right)| right);

    let mut last = None;
    let mut level = fixities.len() as u32 + 1;
    let operator = |&fixity: &Option<Fixity>| {
        let fixity = fixity.filter(|_| has_precedence)?;
        let shares_level =
            last.replace(fixity) == Some(fixity) && fixity.operands() != (true, true);
        level -= u32::from(!shares_level);
        Some(Operator { fixity, level })
    };
    fixities.iter().map(operator).collect()
}

/// Where an input can go on with an infix or a postfix operator, ANTLR prefers the infix one, whichever
/// comes first in the rule. The arms have their levels by now, so they can be moved.
pub fn order_operators(draft: &mut Draft) {
    let operands = |arm: &Arm| arm.operator.map(|operator| operator.fixity.operands());
    let starts = |arm: &Arm| -> Vec<Symbol> {
        let operator = Pattern::sequence(arm.pattern.items().iter().skip(1).cloned());
        operator.outer_leaves(Side::Left).into_iter().cloned().collect()
    };
    for rule in draft.rules.iter_mut().filter(|it| it.attributes.lookahead >= Lookahead::Unbounded)
    {
        let is_infix = |arm: &Arm| operands(arm) == Some((true, true));
        let Some(last) = rule.arms.iter().rposition(is_infix) else { continue };
        let infix: Vec<Symbol> =
            rule.arms.iter().filter(|arm| is_infix(arm)).flat_map(starts).collect();
        let may_clash = |symbol: &Symbol| {
            infix.iter().any(|it| it == symbol || it.rule().or(symbol.rule()).is_some())
        };
        let is_rival =
            |arm: &Arm| operands(arm) == Some((true, false)) && starts(arm).iter().any(may_clash);
        // The postfix arms keep their order among themselves.
        if rule.arms[..last].iter().any(is_rival) {
            rule.arms[..=last].sort_by_key(|arm| operands(arm) == Some((true, false)));
        }
    }
}
