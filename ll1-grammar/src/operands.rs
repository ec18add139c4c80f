//! Finds the operands of an operator arm.
//!
//! ```text
//! e "?" e ":" e               left, inner, right
//! e "LIKE" e ("ESCAPE" e)?    left, right, right
//! e "/" located<e>            left, and right if `located` can end with its argument
//! ```
//!
//! The *left operand* is the arm's first item. A *right operand* is any later use of the rule that
//! can end the arm. A parameterised rule counts as if it were written out in the arm.

use crate::facts::{Facts, can_match};
use crate::util::{CollectVec, HashMap, HashSet, PushAll};
use crate::written::{Grammar, Pattern, PatternKind, RuleId};

/// How one alternative of an arm can end.
#[derive(Clone, Default)]
pub struct Ending<'a> {
    /// The right operands, and the uses of parameterised rules that can end with one. They go by
    /// their addresses, because the copies of an argument share their origin.
    uses: HashSet<*const Pattern>,
    /// The parameterised rules that it can end with.
    pub instances: Vec<RuleId>,
    /// A `tighter<..>` that can end it, which is a fault.
    pub tighter: Option<&'a Pattern>,
}

impl<'a> Ending<'a> {
    pub fn new(
        alternative: &'a Pattern,
        rule: RuleId,
        grammar: &'a Grammar,
        facts: &Facts,
    ) -> Self {
        let mut ending = Self::default();
        let items = &alternative.items()[usize::from(alternative.has_left_operand(rule))..];
        let mut search = LastItems { rule, facts, found: Vec::new() };
        search.sequence(items);
        // For each rule, its uses at an end, each with the parameterised rule that it stands in.
        let mut uses: HashMap<RuleId, Vec<(&Pattern, Option<RuleId>)>> = HashMap::default();
        let mut owner = None;
        for next in 0.. {
            for pattern in search.found.drain(..) {
                match pattern.kind {
                    PatternKind::Rule(id) if id == rule || is_written_out(grammar, id) => {
                        if id != rule && !uses.contains_key(&id) {
                            ending.instances.push(id);
                        }
                        uses.entry(id).or_default().push((pattern, owner));
                    }
                    PatternKind::Tighter(..) => ending.tighter = Some(pattern),
                    _ => {}
                }
            }
            owner = ending.instances.get(next).copied();
            let Some(instance) = owner else { break };
            grammar.rules[instance].alternatives().for_each(|side| search.pattern(side));
        }
        let mut open = vec![rule];
        while let Some(id) = open.pop() {
            for (pattern, owner) in std::mem::take(uses.entry(id).or_default()) {
                ending.uses.insert(pattern);
                open.push_all(owner);
            }
        }
        ending
    }

    pub fn has_operand(&self) -> bool {
        !self.uses.is_empty()
    }

    /// Whether `pattern` is a right operand, or a parameterised rule that can end with one.
    pub fn is_operand(&self, pattern: &Pattern) -> bool {
        self.uses.contains(&std::ptr::from_ref(pattern))
    }

    /// Whether that is true of some part of `pattern`.
    pub fn has_operand_in(&self, pattern: &Pattern) -> bool {
        self.is_operand(pattern) || pattern.children().any(|child| self.has_operand_in(child))
    }
}

impl Pattern {
    /// Whether this alternative of `rule` has a left operand, and whether a right one. It has
    /// neither if it can start with `rule` in another way, since no precedence attribute fits it.
    pub fn operands(&self, rule: RuleId, grammar: &Grammar, facts: &Facts) -> (bool, bool) {
        let has_left = self.has_left_operand(rule);
        if !has_left && self.can_start_with(rule, grammar, facts) {
            return (false, false);
        }
        (has_left, Ending::new(self, rule, grammar, facts).has_operand())
    }

    /// Whether `rule` can hold its first token, also by way of parameterised rules.
    pub fn can_start_with(&self, rule: RuleId, grammar: &Grammar, facts: &Facts) -> bool {
        let mut open = Vec::new();
        facts.leading(self, &mut open);
        let mut seen = HashSet::default();
        while let Some(id) = open.pop() {
            let inner = &grammar.rules[id];
            if seen.insert(id) && inner.has_arguments {
                inner.alternatives().for_each(|side| facts.leading(side, &mut open));
            }
        }
        seen.contains(&rule)
    }

    /// The rules that can end this alternative, after any left operand `rule`.
    pub fn last_rules(&self, rule: RuleId, facts: &Facts) -> Vec<RuleId> {
        let mut search = LastItems { rule, facts, found: Vec::new() };
        search.sequence(&self.items()[usize::from(self.has_left_operand(rule))..]);
        let rules = search.found.iter().filter_map(|pattern| match pattern.kind {
            PatternKind::Rule(id) => Some(id),
            _ => None,
        });
        rules.collect_vec()
    }

    /// The outermost part that it starts with, as written, and that `is_wanted`.
    pub fn first_item(&self, is_wanted: &impl Fn(&Self) -> bool) -> Option<&Self> {
        let count = if matches!(self.kind, PatternKind::Choice(_)) { usize::MAX } else { 1 };
        let inner = || self.children().take(count).find_map(|child| child.first_item(is_wanted));
        is_wanted(self).then_some(self).or_else(inner)
    }
}

/// Whether the rule `id` counts as a part of the arm that uses it. One with operators of its own
/// does not, since its operands have their own levels.
fn is_written_out(grammar: &Grammar, id: RuleId) -> bool {
    let rule = &grammar.rules[id];
    rule.has_arguments && rule.arms.iter().all(|arm| arm.operator.is_none())
}

/// Collects the uses of rules that can end a pattern.
struct LastItems<'a, 'f> {
    rule: RuleId,
    facts: &'f Facts,
    found: Vec<&'a Pattern>,
}

impl<'a> LastItems<'a, '_> {
    fn pattern(&mut self, pattern: &'a Pattern) {
        match &pattern.kind {
            PatternKind::Rule(_) | PatternKind::Tighter(..) => self.found.push(pattern),
            PatternKind::Sequence(items, _) => self.sequence(items),
            PatternKind::Repeat(repeat) => {
                self.pattern(&repeat.item);
                if repeat.trailing || self.can_be_absent(&repeat.item) {
                    repeat.separator.iter().for_each(|separator| self.pattern(separator));
                }
            }
            _ => pattern.children().for_each(|child| self.pattern(child)),
        }
    }

    fn sequence(&mut self, items: &'a [Pattern]) {
        let required = items.iter().rposition(|item| !self.can_be_absent(item));
        items[required.unwrap_or(0)..].iter().for_each(|item| self.pattern(item));
    }

    /// An operand counts as present even if it can be empty, so `e "X" e e` has one on the right.
    fn can_be_absent(&self, pattern: &Pattern) -> bool {
        can_match(pattern, &|leaf| {
            matches!(*leaf, PatternKind::Rule(id)
                if id != self.rule && self.facts.empty_alternative[id].is_some())
        })
    }
}
