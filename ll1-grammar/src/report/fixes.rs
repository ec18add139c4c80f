//! Attributes that might cure a fault, and the trials that show whether they do.

use std::rc::Rc;

use super::conflict::{distinguishing_branches, gave_up};
use super::words::Words;
use crate::analysis::Analysis;
use crate::diagnostic::enumerate;
use crate::rewrite::LeftRecursion;
use crate::table::Conflict;
use crate::util::{HashMap, SortedSet};
use crate::written::{
    AttributeId, Fixity, Grammar, Operator, OriginId, Pattern, PatternKind, RuleId,
};

/// Trials may analyse this many symbols in all, and are at least and at most so many.
const WORK: usize = 100_000;
const TRIALS: (usize, usize) = (6, 60);
/// Stands for an attribute that is only on trial.
const TRIED: AttributeId = AttributeId(u32::MAX);

/// Attributes to add. One on a rule goes on its declaration, and so on all copies of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fix {
    pub rewrite: Option<RuleId>,
    /// `#[rewrite]` on the struct.
    pub rewrite_all: bool,
    pub lookahead: Option<(RuleId, u8)>,
    pub greedy_rule: Option<RuleId>,
    pub greedy_item: Option<OriginId>,
    /// For each of some arms, its attribute.
    pub precedence: Option<Vec<(OriginId, Operator)>>,
    /// Not a fix to suggest, but a way to ask whether the actions are in the way.
    pub(super) without_actions: bool,
}

impl Fix {
    pub(super) fn rewrite(rule: RuleId) -> Self {
        Self { rewrite: Some(rule), ..Self::default() }
    }

    pub(super) fn rewrite_all() -> Self {
        Self { rewrite_all: true, ..Self::default() }
    }

    /// Levels for all the arms of `rule` that look like operators and have none.
    pub(super) fn precedence(Words { grammar, analysis }: Words<'_>, rule: RuleId) -> Option<Self> {
        let arms = &grammar.rules[rule].arms;
        let mut level = arms.iter().filter_map(|arm| Some(arm.operator?.level)).max().unwrap_or(0);
        let operators = arms.iter().filter(|arm| arm.operator.is_none()).filter_map(|arm| {
            let operands = arm.alternatives[0].operands(rule);
            let fixity = Fixity::with_operands(operands).filter(|_| {
                arm.alternatives.iter().all(|side| {
                    side.operands(rule) == operands && !analysis.facts.is_empty_operator(side, rule)
                })
            })?;
            // A sign binds tightly; a closure or an `if` is meant to reach as far as it can.
            if fixity == Fixity::Prefix && arm.alternatives[0].items().len() > 2 {
                return Some((arm.origin, Operator { fixity, level: 0 }));
            }
            level = level.saturating_add(1);
            Some((arm.origin, Operator { fixity, level }))
        });
        let operators: Vec<_> = operators.collect();
        let has_left_operand = grammar.rules[rule].alternatives().any(|side| side.operands(rule).0);
        (has_left_operand && !operators.is_empty())
            .then(|| Self { precedence: Some(operators), ..Self::default() })
    }

    pub(super) fn has_infix(&self) -> bool {
        self.precedence.iter().flatten().any(|(_, operator)| operator.fixity == Fixity::Left)
    }

    /// What to do, in words.
    pub(super) fn advice(&self, words: Words<'_>) -> String {
        if let Some(arms) = &self.precedence {
            let attribute = |(_, Operator { fixity, level }): &(OriginId, Operator)| {
                format!("#[{}({level})]", fixity.name())
            };
            let width = arms.iter().map(|arm| attribute(arm).len()).max().unwrap_or(0);
            let lines = arms.iter().map(|arm| {
                format!("\n  {:width$} {}", attribute(arm), words.grammar.origins[arm.0].text)
            });
            return format!(
                "give each operator a precedence; a higher number binds tighter:{}",
                lines.collect::<String>()
            );
        }
        // A fix puts all its attributes in one place.
        let attributes = [
            (self.rewrite.is_some() || self.rewrite_all).then(|| "`#[rewrite]`".to_owned()),
            self.lookahead.map(|(_, tokens)| format!("`#[lookahead({tokens})]`")),
            (self.greedy_rule.is_some() || self.greedy_item.is_some())
                .then(|| "`#[greedy]`".to_owned()),
        ];
        let place = match (
            self.greedy_item,
            self.rewrite.or(self.greedy_rule).or(self.lookahead.map(|(rule, _)| rule)),
        ) {
            (Some(item), _) => format!("before {}", words.quote(item)),
            (None, Some(rule)) => format!("to {}", words.declaration(rule)),
            (None, None) => "to the struct".to_owned(),
        };
        format!("add {} {place}", enumerate(attributes.into_iter().flatten(), "and"))
    }

    fn applied(&self, grammar: &Grammar) -> Grammar {
        let mut fixed = grammar.clone();
        for rule in fixed.rules.iter_mut() {
            let is = |other: RuleId| grammar.rules[other].origin == rule.origin;
            if self.rewrite_all || self.rewrite.is_some_and(is) {
                rule.options.rewrite = Some(TRIED);
            }
            if self.greedy_rule.is_some_and(is) {
                rule.options.greedy = Some(TRIED);
            }
            if let Some((_, tokens)) = self.lookahead.filter(|&(other, _)| is(other)) {
                rule.options.lookahead = Some((tokens, TRIED));
            }
            for arm in &mut rule.arms {
                let operator =
                    self.precedence.iter().flatten().find(|(origin, _)| *origin == arm.origin);
                arm.operator = arm.operator.or(operator.map(|&(_, operator)| operator));
                arm.action = arm.action.filter(|_| !self.without_actions);
                if let Some(item) = self.greedy_item {
                    arm.alternatives.iter_mut().for_each(|side| make_greedy(side, item));
                }
            }
        }
        fixed
    }
}

fn make_greedy(pattern: &mut Pattern, item: OriginId) {
    match &mut pattern.kind {
        PatternKind::Terminal(_) | PatternKind::Rule(_) => {}
        PatternKind::Sequence(children, _) | PatternKind::Choice(children) => {
            children.iter_mut().for_each(|child| make_greedy(child, item))
        }
        PatternKind::Spanned(inner) | PatternKind::Text(inner) => make_greedy(inner, item),
        PatternKind::Repeat(repeat) => {
            repeat.greedy = repeat.greedy.or((pattern.origin == item).then_some(TRIED));
            [&mut repeat.item]
                .into_iter()
                .chain(&mut repeat.separator)
                .for_each(|child| make_greedy(child, item));
        }
    }
}

/// A fault, by the places that it is about. Those stay the same when attributes are added.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fault {
    kind: FaultKind,
    places: SortedSet<OriginId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum FaultKind {
    Conflict,
    Recursion,
    Dead,
}

impl Fault {
    pub fn of_conflict(analysis: &Analysis, conflict: &Conflict) -> Self {
        let branches =
            distinguishing_branches(&analysis.plain, conflict.nonterminal, &conflict.productions);
        Self {
            kind: FaultKind::Conflict,
            places: branches.iter().map(|branch| branch.origin).collect(),
        }
    }

    pub fn of_recursion(recursion: &LeftRecursion) -> Self {
        Self {
            kind: FaultKind::Recursion,
            places: recursion
                .corners
                .iter()
                .filter_map(|corner| Some(corner.branch?.origin))
                .collect(),
        }
    }

    fn is_part_of(&self, whole: &Self) -> bool {
        self.kind == whole.kind && self.places.iter().all(|place| whole.places.contains(place))
    }

    fn all(analysis: &Analysis) -> SortedSet<Self> {
        let conflicts =
            analysis.table.conflicts.iter().map(|conflict| Self::of_conflict(analysis, conflict));
        let dead = analysis.dead.iter().chain(&analysis.starved).map(|branch| Self {
            kind: FaultKind::Dead,
            places: SortedSet::from_iter([branch.origin]),
        });
        conflicts
            .chain(analysis.left_recursions.iter().map(Self::of_recursion))
            .chain(dead)
            .collect()
    }
}

pub struct Trials<'a> {
    grammar: &'a Grammar,
    faults: Faults,
    /// The faults that remain with each fix. `None` if there is a new one among them.
    results: HashMap<Fix, Option<Faults>>,
    limit: usize,
}

impl<'a> Trials<'a> {
    pub fn new(Words { grammar, analysis }: Words<'a>) -> Self {
        let productions =
            analysis.plain.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        let size: usize = productions.map(|production| production.symbols.len()).sum();
        let limit = (WORK / size.max(1)).clamp(TRIALS.0, TRIALS.1);
        Self {
            grammar,
            faults: Faults::new(Fault::all(analysis)),
            results: HashMap::default(),
            limit,
        }
    }

    /// Whether `fix` removes `fault` and adds none. `None` if the trials are used up.
    pub fn cures(&mut self, fix: &Fix, fault: &Fault) -> Option<bool> {
        if self.results.len() < self.limit && !self.results.contains_key(fix) {
            let analysis = Analysis::new(&fix.applied(self.grammar));
            // Giving up takes seconds, and the next trial would most likely do the same.
            if analysis.table.conflicts.iter().any(|conflict| gave_up(&analysis.plain, conflict)) {
                self.limit = 0;
            }
            let left = Fault::all(&analysis);
            let adds_none = left.iter().all(|left| self.faults.has_whole_of(left));
            self.results.insert(fix.clone(), adds_none.then(|| Faults::new(left)));
        }
        Some(self.results.get(fix)?.as_ref().is_some_and(|left| !left.has_part_of(fault)))
    }
}

/// Faults by each of their places, and all under `None`. There may be thousands.
struct Faults(HashMap<Option<OriginId>, Vec<Rc<Fault>>>);

impl Faults {
    fn new(faults: SortedSet<Fault>) -> Self {
        let mut by_place = HashMap::<_, Vec<_>>::default();
        for fault in faults.into_iter().map(Rc::new) {
            for place in fault.places.iter().copied().map(Some).chain([None]) {
                by_place.entry(place).or_default().push(Rc::clone(&fault));
            }
        }
        Self(by_place)
    }

    fn at(&self, place: Option<&OriginId>) -> impl Iterator<Item = &Fault> + use<'_> {
        self.0.get(&place.copied()).into_iter().flatten().map(Rc::as_ref)
    }

    fn has_whole_of(&self, part: &Fault) -> bool {
        self.at(part.places.first()).any(|whole| part.is_part_of(whole))
    }

    fn has_part_of(&self, whole: &Fault) -> bool {
        // A fault with no place is a part of any of its kind. Each kind has it first.
        let all = self.0.get(&None).map_or(&[][..], Vec::as_slice);
        let placeless = all.get(all.partition_point(|fault| fault.kind < whole.kind));
        let placed = whole.places.iter().flat_map(|place| self.at(Some(place)));
        placed.chain(placeless.map(Rc::as_ref)).any(|part| part.is_part_of(whole))
    }
}
