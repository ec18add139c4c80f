//! What can be told of the written rules before they are lowered.
//!
//! Lowering needs these facts to know which offsets to keep, and which faults to patch with a
//! stand-in terminal. The reports need them to explain those faults in the terms of the text.

use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, IndexVec, PushAll};
use crate::written::{Grammar, Options, Pattern, PatternKind, Repeat, Repetition, RuleId};

/// After this many rounds of [`unproductive_cycles`], all the cycles that remain are blamed.
const ROUNDS: usize = 20;

pub struct Facts {
    /// For each nullable rule, the index of an alternative that can be empty. It is one that shows
    /// this without relying on the rule itself, so an explanation that follows these ends.
    pub empty_alternative: IndexVec<RuleId, Option<usize>>,
    /// Cycles of rules that need one another, and so match no finite input.
    pub unproductive: Vec<Vec<RuleId>>,
    /// Whether some span can start where the rule does, so that its start offset has to be kept.
    pub needs_start: IndexVec<RuleId, bool>,
    /// Whether a start rule leads to the rule.
    pub is_used: IndexVec<RuleId, bool>,
}

impl Facts {
    pub fn new(grammar: &Grammar) -> Self {
        let uses = grammar.uses();
        let mut facts = Self {
            empty_alternative: IndexVec::filled(None, grammar.rules.len()),
            unproductive: unproductive_cycles(grammar, &uses),
            needs_start: IndexVec::default(),
            is_used: graph::reachable(&uses, grammar.starts()),
        };
        graph::fixpoint(&uses, |rule| {
            if facts.empty_alternative[rule].is_some() {
                return false;
            }
            facts.empty_alternative[rule] = grammar.rules[rule]
                .alternatives()
                .position(|alternative| facts.is_nullable(alternative));
            facts.empty_alternative[rule].is_some()
        });
        facts.needs_start = facts.find_needed_starts(grammar);
        facts
    }

    pub fn is_nullable(&self, pattern: &Pattern) -> bool {
        can_match(
            pattern,
            &|leaf| matches!(leaf, &PatternKind::Rule(id) if self.empty_alternative[id].is_some()),
        )
    }

    /// Whether the input cannot show how often `repeat` has matched, because a part can be empty.
    /// `options` are those of its rule.
    pub fn repeats_empty(&self, repeat: &Repeat, options: Options) -> bool {
        match &repeat.separator {
            // Two trees are allowed then, and only a round that matches nothing is still a fault.
            _ if options.prefers_first() => {
                repeat.repetition != Repetition::Optional
                    && repeat
                        .separator
                        .iter()
                        .chain([&repeat.item])
                        .all(|part| self.is_nullable(part))
            }
            Some(separator) if repeat.trailing => {
                self.is_nullable(separator) || self.is_nullable(&repeat.item)
            }
            // Such a list has one more item than separators, so it is enough to see either.
            Some(separator) if repeat.repetition == Repetition::Plus => {
                self.is_nullable(separator) && self.is_nullable(&repeat.item)
            }
            _ => self.is_nullable(&repeat.item),
        }
    }

    /// Whether this alternative of an operator arm can match nothing after its left operand.
    pub fn is_empty_operator(&self, alternative: &Pattern, rule: RuleId) -> bool {
        alternative.has_left_operand(rule)
            && alternative.items()[1..].iter().all(|item| self.is_nullable(item))
    }

    fn find_needed_starts(&self, grammar: &Grammar) -> IndexVec<RuleId, bool> {
        // The rules that a span starts with directly, and those that each rule starts with.
        let mut roots = Vec::new();
        let mut left_corners = Graph::default();
        for rule in grammar.rules.iter() {
            let mut corners = Vec::new();
            for arm in &rule.arms {
                let needs_span = arm.action.is_some_and(|id| grammar.actions[id].needs_span());
                for alternative in &arm.alternatives {
                    self.leading(alternative, &mut corners);
                    if needs_span {
                        self.leading(alternative, &mut roots);
                    }
                }
            }
            left_corners.push(corners);
            rule.walk(|pattern| {
                if matches!(pattern.kind, PatternKind::Spanned(_) | PatternKind::Text(_)) {
                    self.leading(pattern, &mut roots);
                }
            });
        }
        graph::reachable(&left_corners, roots)
    }

    /// Adds the rules that can hold the first token of `pattern`.
    pub fn leading(&self, pattern: &Pattern, rules: &mut Vec<RuleId>) {
        if let PatternKind::Rule(id) = pattern.kind {
            rules.push(id);
        }
        for child in pattern.children() {
            self.leading(child, rules);
            if !matches!(pattern.kind, PatternKind::Choice(_)) && !self.is_nullable(child) {
                break;
            }
        }
    }
}

/// Whether `pattern` can be matched with only the terminals and rules that `allows` accepts.
pub fn can_match(pattern: &Pattern, allows: &impl Fn(&PatternKind) -> bool) -> bool {
    match &pattern.kind {
        PatternKind::Terminal(_) | PatternKind::Rule(_) => allows(&pattern.kind),
        PatternKind::Choice(alternatives) => {
            alternatives.iter().any(|alternative| can_match(alternative, allows))
        }
        PatternKind::Repeat(repeat) => {
            repeat.repetition != Repetition::Plus || can_match(&repeat.item, allows)
        }
        _ => pattern.children().all(|child| can_match(child, allows)),
    }
}

/// The cycles to blame for the rules that match no finite input.
///
/// ```text
/// a → "(" a ")"
/// b → b "," a | a
/// ```
///
/// Both rules are unproductive, and each is a cycle, but `b` is sound once `a` is mended. So a
/// round blames only the cycles that need no rule outside themselves. The next round takes those
/// for productive, and looks at what is left.
fn unproductive_cycles(grammar: &Grammar, uses: &Graph<RuleId>) -> Vec<Vec<RuleId>> {
    let mut is_productive = IndexVec::filled(false, grammar.rules.len());
    let mut blamed = Vec::new();
    for round in 1.. {
        graph::fixpoint(uses, |rule| {
            let mut alternatives = grammar.rules[rule].alternatives();
            let has_changed = !is_productive[rule]
                && alternatives.any(|alternative| can_end(alternative, &is_productive));
            is_productive[rule] |= has_changed;
            has_changed
        });
        if is_productive.iter().all(|&is_productive| is_productive) {
            break;
        }
        let needs: Graph<RuleId> =
            grammar.rules.ids().map(|rule| needed_rules(grammar, rule, &is_productive)).collect();
        for cycle in graph::cycles(&needs) {
            let mut needed = cycle.iter().flat_map(|&rule| &needs[rule]);
            if needed.all(|rule| cycle.binary_search(rule).is_ok()) || round >= ROUNDS {
                cycle.iter().for_each(|&rule| is_productive[rule] = true);
                blamed.push(cycle);
            }
        }
    }
    blamed
}

/// Whether `pattern` matches some finite input.
fn can_end(pattern: &Pattern, is_productive: &IndexVec<RuleId, bool>) -> bool {
    can_match(pattern, &|leaf| !matches!(leaf, &PatternKind::Rule(id) if !is_productive[id]))
}

/// The unproductive rules that keep `rule` from ending.
fn needed_rules(
    grammar: &Grammar,
    rule: RuleId,
    is_productive: &IndexVec<RuleId, bool>,
) -> Vec<RuleId> {
    let mut needed = Vec::new();
    if is_productive[rule] {
        return needed;
    }
    let mut open: Vec<&Pattern> = grammar.rules[rule].alternatives().collect_vec();
    while let Some(pattern) = open.pop() {
        match &pattern.kind {
            _ if can_end(pattern, is_productive) => {}
            PatternKind::Rule(id) => needed.push(*id),
            // One round needs no separator.
            PatternKind::Repeat(repeat) => open.push(&repeat.item),
            _ => open.push_all(pattern.children()),
        }
    }
    needed
}
