//! Gives each rule the cheapest attribute with which the macro's own analysis finds no conflict in it.
//!
//! All rules in conflict try the next attribute at once, so the analysis runs about ten times however
//! large the grammar is. None of these attributes loses an input, and all agree on the tree.

use std::collections::{BTreeSet, HashSet};

use ll1_grammar::analysis::Analysis;
use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::util::Idx;
use ll1_grammar::written::{Grammar, RuleId};
use ll1_grammar::{compile, resolve, syntax};

use crate::draft::{Attributes, Draft, Lookahead, Note, Rule, Symbol};
use crate::pattern::{Greed, Pattern, Repetition};
use crate::{names, print};

/// How often a step is repeated whose changes can bring up more of what it mends.
const ROUNDS: usize = 4;

/// Indices into the draft's rules, which are in the order of the analysed ones.
type Rules = BTreeSet<usize>;

pub fn choose(draft: &mut Draft) {
    allow_unused_rules(draft);
    let mut chooser = Chooser { draft };
    if chooser.climb().is_none() {
        // The macro will refuse the grammar, and say why.
        return;
    }
    if spell_out_lazy_loops(chooser.draft) {
        chooser.draft.rules.iter_mut().for_each(|rule| rule.attributes = Attributes::default());
        allow_unused_rules(chooser.draft);
        chooser.climb();
    }
    chooser.heed_reports();
    if let Some(difference) = draft.on_two_trees {
        for rule in
            draft.rules.iter().filter(|it| it.attributes.lookahead == Lookahead::PreferFirst)
        {
            let message = format!(
                "an input may have two trees in `{}`: the earlier arm now wins, and going on beats \
                 stopping; {difference}",
                rule.name
            );
            draft.notes.push(Note::new(rule.at, message));
        }
    }
}

/// One `#[allow(unused)]` also speaks for the rules that its rule uses.
fn allow_unused_rules(draft: &mut Draft) {
    let mut reached: HashSet<&str> = draft.reachable(draft.starts());
    let mut allowed = HashSet::new();
    for rule in draft.roots().into_iter().chain(&draft.rules) {
        if !reached.contains(rule.name.as_str()) {
            reached.extend(draft.reachable([rule]));
            allowed.insert(rule.name.clone());
        }
    }
    for rule in &mut draft.rules {
        rule.attributes.allows_unused = allowed.contains(&rule.name);
    }
}

struct Chooser<'a> {
    draft: &'a mut Draft,
}

/// What the analysis says of the draft as it stands.
struct Findings {
    left_recursive: Rules,
    in_conflict: Rules,
    /// The rules with a `#[rewrite]` that settles nothing.
    idle_rewrite: Rules,
    idle_lookahead: Rules,
}

impl Chooser<'_> {
    /// `None` if the grammar cannot be analysed.
    fn climb(&mut self) -> Option<()> {
        let recursive = self.analyse()?.left_recursive;
        self.set(&recursive, |it| it.rewrite = true);
        let mut open = self.analyse()?.in_conflict;

        self.set(&open, |it| it.rewrite = true);
        open = &open & &self.analyse()?.in_conflict;
        self.set(&(&open - &recursive), |it| it.rewrite = false);
        for tokens in 2..=4 {
            self.set(&open, |it| it.lookahead = Lookahead::Tokens(tokens));
            if !open.is_empty() {
                open = &open & &self.analyse()?.in_conflict;
            }
        }
        self.set(&open, |it| it.lookahead = Lookahead::Unbounded);

        // One rule's `#[rewrite]` may have relied on that of another, or made it needless.
        for round in 0..=ROUNDS {
            let findings = self.analyse()?;
            self.set(&findings.in_conflict, |it| it.lookahead = it.lookahead.for_conflict());
            if findings.in_conflict.is_empty() {
                if round == ROUNDS
                    || findings.idle_rewrite.len() + findings.idle_lookahead.len() == 0
                {
                    break;
                }
                self.set(&findings.idle_rewrite, |it| it.rewrite = false);
                self.set(&findings.idle_lookahead, |it| it.lookahead = Lookahead::One);
            }
        }
        Some(())
    }

    /// Allows two trees where the macro finds them, and the groupings that it warns of.
    fn heed_reports(&mut self) {
        for round in 0..=ROUNDS {
            let Ok(tokens) = print::body(self.draft).parse() else { return };
            let compilation = compile(tokens);
            let Some((_, grammar)) = &compilation.written else { return };
            let at_fault = |is_it: fn(&Diagnostic) -> bool| -> Rules {
                let found = compilation.diagnostics.iter().filter(|it| is_it(it));
                let places = found.flat_map(|it| it.labels.iter().map(|it| it.0).chain([it.place]));
                places.filter_map(|place| rule_at(grammar, place.line())).collect()
            };
            let searches =
                |&it: &usize| self.draft.rules[it].attributes.lookahead == Lookahead::Unbounded;
            let searching: Rules = (0..self.draft.rules.len()).filter(searches).collect();
            if compilation.parser.is_some() {
                let doubted = at_fault(|warning| warning.message.contains("#[allow(unused)]"));
                return self.set(&doubted, |it| it.allows_unused = true);
            }
            // Each run has a budget, so in a large grammar the last ones would find more and more.
            let ambiguous = &at_fault(Diagnostic::is_error) & &searching;
            let gives_up = ambiguous.is_empty() || round + 1 == ROUNDS;
            self.set(if gives_up { &searching } else { &ambiguous }, |it| {
                it.lookahead = Lookahead::PreferFirst
            });
            if searching.is_empty() {
                return;
            }
        }
    }

    fn analyse(&self) -> Option<Findings> {
        let mut diagnostics = Vec::new();
        let file = syntax::read(print::body(self.draft).parse().ok()?, &mut diagnostics)?;
        let (_, grammar, is_complete) = resolve::resolve(&file, &mut diagnostics);
        let analysis = is_complete.then(|| Analysis::new(&grammar))?;
        let rule = |id| analysis.plain.nonterminals[id].rule.index();
        let idle = |attribute: fn(&ll1_grammar::written::Options) -> Option<_>| -> Rules {
            let is_idle = |id: &RuleId| {
                attribute(&grammar.rules[*id].options)
                    .is_some_and(|it| !analysis.used.contains(&it))
            };
            grammar.rules.entries().map(|(id, _)| id).filter(is_idle).map(Idx::index).collect()
        };
        let cycles = analysis.left_recursions.iter();
        Some(Findings {
            left_recursive: cycles
                .filter_map(|it| it.corners.iter().map(|it| rule(it.nonterminal)).min())
                .collect(),
            in_conflict: analysis.table.conflicts.iter().map(|it| rule(it.nonterminal)).collect(),
            idle_rewrite: idle(|options| options.rewrite),
            idle_lookahead: idle(|it| it.lookahead.map(|it| it.1).or(it.search.map(|it| it.1))),
        })
    }

    fn set(&mut self, rules: &Rules, change: impl Fn(&mut Attributes)) {
        rules.iter().for_each(|&index| change(&mut self.draft.rules[index].attributes));
    }
}

impl Lookahead {
    /// What to try when this has left a conflict.
    fn for_conflict(self) -> Self {
        if self < Self::Unbounded { Self::Unbounded } else { Self::PreferFirst }
    }
}

/// The index of the last rule that starts on or before `line`.
fn rule_at(grammar: &Grammar, line: usize) -> Option<usize> {
    grammar
        .rules
        .iter()
        .take_while(|it| grammar.origins[it.origin].place.line() <= line)
        .count()
        .checked_sub(1)
}

/// Where an input may have two trees, makes each lazy loop a rule whose first arm stops. Elsewhere
/// laziness changes nothing. Says whether there was such a loop.
fn spell_out_lazy_loops(draft: &mut Draft) -> bool {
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
