//! What can be told of the written rules before they are lowered.

use crate::util::IndexVec;
use crate::util::graph::{self, Graph};
use crate::written::{Grammar, Pattern, PatternKind, Repeat, Repetition, RuleId};

/// After this many rounds of looking for the causes of endless rules, all that remain are blamed.
const ROUNDS: usize = 20;

pub struct Facts {
    /// For each rule that can match nothing: an alternative that does, with no circular reason.
    pub empty_alternative: IndexVec<RuleId, Option<usize>>,
    /// Cycles of rules that need one another, and so match no finite input.
    pub unproductive: Vec<Vec<RuleId>>,
    /// Whether some span starts where the rule does.
    pub needs_start: IndexVec<RuleId, bool>,
    pub is_used: IndexVec<RuleId, bool>,
}

impl Facts {
    pub fn new(grammar: &Grammar) -> Self {
        let (uses, count) = (grammar.uses(), grammar.rules.len());
        let mut facts = Self {
            empty_alternative: IndexVec::filled(None, count),
            unproductive: endless(grammar, &uses),
            needs_start: IndexVec::default(),
            is_used: graph::reachable(&uses, grammar.starts()),
        };
        graph::fixpoint(&uses, |rule| {
            if facts.empty_alternative[rule].is_some() {
                return false;
            }
            facts.empty_alternative[rule] =
                grammar.rules[rule].alternatives().position(|side| facts.is_nullable(side));
            facts.empty_alternative[rule].is_some()
        });
        facts.needs_start = facts.rules_with_starts(grammar);
        facts
    }

    pub fn is_nullable(&self, pattern: &Pattern) -> bool {
        completes(
            pattern,
            &|leaf| matches!(leaf, &PatternKind::Rule(id) if self.empty_alternative[id].is_some()),
        )
    }

    /// Whether `repeat` cannot tell how often it has matched, because its item can be empty.
    pub fn repeats_empty(&self, repeat: &Repeat) -> bool {
        let is_separated = repeat.repetition == Repetition::Plus
            && !repeat.trailing
            && repeat.separator.as_ref().is_some_and(|separator| !self.is_nullable(separator));
        let trails_nothing = repeat.trailing
            && repeat.separator.as_ref().is_some_and(|separator| self.is_nullable(separator));
        trails_nothing || !is_separated && self.is_nullable(&repeat.item)
    }

    /// Whether the operator arm `side` can match nothing after its left operand.
    pub fn is_empty_operator(&self, side: &Pattern, rule: RuleId) -> bool {
        side.operands(rule).0 && side.items()[1..].iter().all(|item| self.is_nullable(item))
    }

    fn rules_with_starts(&self, grammar: &Grammar) -> IndexVec<RuleId, bool> {
        let (mut roots, mut leads) = (Vec::new(), Graph::default());
        for rule in grammar.rules.iter() {
            let mut leading = Vec::new();
            rule.alternatives().for_each(|side| self.leading(side, &mut leading));
            leads.push(leading);
            let spanned = rule
                .arms
                .iter()
                .filter(|arm| arm.action.is_some_and(|id| grammar.actions[id].needs_span()));
            spanned
                .flat_map(|arm| &arm.alternatives)
                .for_each(|side| self.leading(side, &mut roots));
            rule.walk(|pattern| {
                if matches!(pattern.kind, PatternKind::Spanned(_) | PatternKind::Text(_)) {
                    self.leading(pattern, &mut roots);
                }
            });
        }
        graph::reachable(&leads, roots)
    }

    /// Adds the rules that can hold the first token of `pattern`.
    fn leading(&self, pattern: &Pattern, rules: &mut Vec<RuleId>) {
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
fn completes(pattern: &Pattern, allows: &impl Fn(&PatternKind) -> bool) -> bool {
    match &pattern.kind {
        PatternKind::Terminal(_) | PatternKind::Rule(_) => allows(&pattern.kind),
        PatternKind::Choice(sides) => sides.iter().any(|side| completes(side, allows)),
        PatternKind::Repeat(repeat) => {
            repeat.repetition != Repetition::Plus || completes(&repeat.item, allows)
        }
        _ => pattern.children().all(|child| completes(child, allows)),
    }
}

/// The cycles to blame. A rule that merely needs one of them is not at fault.
fn endless(grammar: &Grammar, uses: &Graph<RuleId>) -> Vec<Vec<RuleId>> {
    let mut is_finite = IndexVec::filled(false, grammar.rules.len());
    let mut blamed = Vec::new();
    for round in 1.. {
        let can_end = |pattern: &Pattern, is_finite: &IndexVec<RuleId, bool>| {
            completes(pattern, &|leaf| !matches!(leaf, &PatternKind::Rule(id) if !is_finite[id]))
        };
        graph::fixpoint(uses, |rule| {
            let is_news = !is_finite[rule]
                && grammar.rules[rule].alternatives().any(|side| can_end(side, &is_finite));
            is_finite[rule] |= is_news;
            is_news
        });
        if is_finite.iter().all(|&is_finite| is_finite) {
            break;
        }
        let needs: Graph<RuleId> = grammar
            .rules
            .entries()
            .map(|(id, rule)| {
                let mut open: Vec<&Pattern> =
                    rule.alternatives().filter(|_| !is_finite[id]).collect();
                let mut needed = Vec::new();
                while let Some(pattern) = open.pop() {
                    match &pattern.kind {
                        _ if can_end(pattern, &is_finite) => {}
                        PatternKind::Rule(id) => needed.push(*id),
                        PatternKind::Repeat(repeat) => open.push(&repeat.item),
                        _ => open.extend(pattern.children()),
                    }
                }
                needed
            })
            .collect();
        for cycle in graph::cycles(&needs) {
            let is_closed = cycle
                .iter()
                .flat_map(|&rule| &needs[rule])
                .all(|rule| cycle.binary_search(rule).is_ok());
            if is_closed || round >= ROUNDS {
                cycle.iter().for_each(|&rule| is_finite[rule] = true);
                blamed.push(cycle);
            }
        }
    }
    blamed
}
