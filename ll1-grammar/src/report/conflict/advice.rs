//! Chooses the fixes for a conflict, and words them.
//!
//! The first help line can be followed blindly. The order is: precedence, for an operator's operand;
//! `#[rewrite]` and `#[lookahead(k)]`, which leave the choice to the table; then a search. Greed
//! comes last, and only if a search finds no input that it loses.

use crate::plain::{Branch, BranchKind, Nonterminal, Role};
use crate::report::example::Example;
use crate::report::fault::Fault;
use crate::report::fixes::{Fix, RuleAttribute};
use crate::report::operators::{arms, inner, levels};
use crate::report::preference::{self, Preference};
use crate::report::reporter::{Reporter, count};
use crate::report::trials::{Outcome, Trials};
use crate::table::{Conflict, ConflictKind};
use crate::util::PushAll;
use crate::written::{RuleId, Search};

/// Lines for the error of a conflict.
#[derive(Default)]
pub struct Advice {
    pub notes: Vec<String>,
    pub helps: Vec<String>,
    /// That of the first help, if it is an attribute that looks ahead.
    pub first_fix: Option<Fix>,
}

pub struct Adviser<'a, 't> {
    pub reporter: Reporter<'a>,
    pub conflict: &'a Conflict,
    /// What each of its rivals stands for in the text.
    pub branches: &'a [Branch],
    pub example: Option<&'a Example>,
    pub fault: &'a Fault,
    pub trials: &'a mut Trials<'t>,
    /// Becomes that of the [`Advice`].
    pub first_fix: Option<Fix>,
}

impl<'a> Adviser<'a, '_> {
    pub fn advise(mut self) -> Advice {
        let mut advice = Advice::default();
        advice.helps.push_all(self.precedence());
        if advice.helps.is_empty() && !self.is_ambiguous() {
            advice.helps = self.by_table();
        }
        if advice.helps.is_empty() {
            advice.helps.push_all(self.changed_arms());
        }
        if advice.helps.is_empty() {
            advice.helps = self.by_search();
            self.add_greed(&mut advice);
            if let Some(words) = self.optional_rest() {
                advice.helps.insert(0, words);
                self.first_fix = None;
            }
        }
        advice.first_fix = self.first_fix;
        advice.helps.iter_mut().skip(1).for_each(|help| help.insert_str(0, "or "));
        advice
    }

    fn nonterminal(&self) -> &'a Nonterminal {
        &self.reporter.analysis.plain.nonterminals[self.conflict.nonterminal]
    }

    /// Two empty productions always make two trees, even if no example shows them.
    fn is_ambiguous(&self) -> bool {
        self.conflict.kind == ConflictKind::Empty
            || self.example.is_some_and(|example| example.ambiguity.is_some())
    }

    /// Those at which two trees part, if such were found.
    fn two_branches(&self) -> [Branch; 2] {
        let ambiguity = self.example.and_then(|example| example.ambiguity.as_ref());
        let rival = |side: usize| {
            let production = ambiguity?.productions[side];
            self.conflict.rivals.iter().position(|&rival| rival == production)
        };
        match (rival(0), rival(1)) {
            (Some(first), Some(second)) => [self.branches[first], self.branches[second]],
            _ => [self.branches[0], self.branches[1]],
        }
    }

    fn outcome(&mut self, fix: &Fix) -> Outcome {
        self.trials.outcome(fix, self.fault)
    }

    /// The rule with the conflict, and then those that rewriting has brought into it.
    fn rules(&self) -> Vec<RuleId> {
        let nonterminal = self.nonterminal();
        let mut rules = vec![nonterminal.rule];
        for &rival in &self.conflict.rivals {
            for branch in &nonterminal.productions[rival].branches {
                if !rules.contains(&branch.rule) {
                    rules.push(branch.rule);
                }
            }
        }
        rules
    }

    /// Levels, for a rule that lacks them. No trial is needed to know that it does.
    fn precedence(&mut self) -> Option<String> {
        let reporter = self.reporter;
        let analysis = reporter.analysis;
        for rule in self.rules() {
            // The error for left recursion has given this advice already.
            let mut corners = analysis.left_recursions.iter().flat_map(|it| &it.corners);
            if corners.any(|corner| analysis.plain.nonterminals[corner.nonterminal].rule == rule) {
                continue;
            } else if let Some(words) = levels::gather(reporter, rule) {
                return Some(words);
            } else if levels::has_loose_operand(reporter, rule) {
                let fix = levels::fix(reporter, rule)?;
                let is_about_operand = self.conflict.kind == ConflictKind::FirstFollow
                    && self.branches.iter().any(|branch| branch.rule == rule)
                    && self.nonterminal().role != Role::Part;
                if is_about_operand || self.outcome(&fix) == Outcome::Cures {
                    return Some(fix.words);
                }
                // Any other fix might settle the operands too, and group them wrongly.
                let is_declared = reporter.grammar.rules[rule].arms.iter().all(|arm| {
                    arm.operator.is_some()
                        || arm.alternatives.iter().all(|it| !it.has_left_operand(rule))
                });
                if !is_declared || self.is_ambiguous() {
                    return Some(format!("first, {}", fix.words));
                }
            }
        }
        None
    }

    /// `#[rewrite]` and `#[lookahead(k)]`, as far as trials show them to cure it.
    fn by_table(&mut self) -> Vec<String> {
        let reporter = self.reporter;
        let Nonterminal { rule, options, .. } = *self.nonterminal();
        let mut helps = Vec::new();
        // Where a token follows, the rule that holds both sides is the natural one to rewrite.
        let outer = self.example.and_then(|Example { route, .. }| {
            let id = route.steps[route.follower?.step].nonterminal;
            Some(reporter.analysis.plain.nonterminals[id].rule)
        });
        let rules = outer.into_iter().chain([rule]).filter(|&rule| {
            reporter.grammar.rules[rule].options.rewrite.is_none()
                && !levels::has_loose_operand(reporter, rule)
        });
        let mut rewrites =
            rules.map(|it| Fix::attribute(reporter, Some(it), RuleAttribute::Rewrite));
        if let Some(fix) = rewrites.find(|fix| self.outcome(fix) == Outcome::Cures) {
            helps.push(match self.conflict.kind {
                ConflictKind::FirstFollow => {
                    fix.words + " to put the choice off until the readings differ"
                }
                _ => fix.words + " to factor out the common prefix",
            });
        }
        for tokens in options.lookahead.map_or(2, |(tokens, _)| tokens + 1)..=4 {
            let fix = Fix::attribute(reporter, Some(rule), RuleAttribute::Lookahead(tokens));
            if self.outcome(&fix) == Outcome::Cures {
                helps.push(format!("{}: {} tokens decide it", fix.words, count(tokens.into())));
                self.first_fix = Some(fix).filter(|_| helps.len() == 1);
            }
            if !helps.is_empty() {
                break;
            }
        }
        helps
    }

    /// For a clash that is about an operator's operand.
    fn changed_arms(&mut self) -> Option<String> {
        let reporter = self.reporter;
        let ending = *self.branches.last()?;
        let rule = self.branches[0].rule;
        let fix = match (self.conflict.kind, ending.kind) {
            (ConflictKind::FirstFollow, BranchKind::End) => {
                let inner = inner::before(reporter, rule, &self.conflict.tokens)?;
                // The operand needs this whether or not the same token also follows elsewhere.
                return (inner.is_before_infix || self.is_ambiguous()).then_some(inner.words);
            }
            (ConflictKind::FirstFollow, BranchKind::Stop) => {
                return arms::flat_chain(reporter, rule, ending.origin).map(|fix| fix.words);
            }
            _ if !self.is_ambiguous() => return None,
            _ => arms::juxtaposition(reporter, rule, self.branches)
                .or_else(|| arms::optional_word(reporter, rule, self.two_branches()))?,
        };
        matches!(self.outcome(&fix), Outcome::Cures | Outcome::Untried).then_some(fix.words)
    }

    /// For a dangling `else` in an arm of its own, unless rewriting has joined the two already.
    fn optional_rest(&self) -> Option<String> {
        let is_due = self.conflict.kind == ConflictKind::FirstFirst && self.is_ambiguous();
        is_due.then(|| arms::optional_rest(self.reporter, self.two_branches()))?
    }

    fn by_search(&mut self) -> Vec<String> {
        let [first, second] = self.two_branches();
        let wanted = Preference::between(self.reporter, first, second);
        let mut helps = Vec::new();
        if !self.is_ambiguous() && self.nonterminal().options.search.is_none() {
            let (fix, _) = self.place_search(Search::Lookahead, None);
            helps.push(format!(
                "{}: it then looks as far as it needs, and loses no input",
                fix.words
            ));
            self.first_fix = Some(fix);
        }
        if helps.is_empty() || self.example.is_none() {
            let (fix, rule) = self.place_search(Search::PreferFirst, Some(wanted));
            let condition = if helps.is_empty() { "" } else { "if an input has two trees, " };
            let caveat = preference::caveat(self.reporter, rule, Some(wanted));
            let scope = rule.map_or("the grammar".to_owned(), |it| self.reporter.declaration(it));
            if helps.is_empty() {
                self.first_fix = Some(fix.clone());
            }
            helps.push(format!(
                "{condition}{}: {}{caveat}\nthis settles every ambiguity in {scope}; \
                 `#[lookahead]` in its place shows one for each choice",
                fix.words,
                wanted.words(self.reporter)
            ));
        }
        helps
    }

    /// `search` on the rule, or else on the struct.
    fn place_search(
        &mut self,
        search: Search,
        wanted: Option<Preference>,
    ) -> (Fix, Option<RuleId>) {
        let reporter = self.reporter;
        let rule = Some(self.nonterminal().rule);
        let fix = preference::fix(reporter, rule, search, wanted);
        // A search settles all conflicts of its rule. It can bring others back only by undoing what
        // rewriting has done with other rules, so only then is there anything to try.
        let mut rules = reporter.grammar.rules.entries();
        let is_known = rules.all(|(_, rule)| rule.options.rewrite.is_none());
        if is_known || matches!(self.outcome(&fix), Outcome::Cures | Outcome::Untried) {
            return (fix, rule);
        }
        let is_safe = |id: RuleId| !levels::has_loose_operand(reporter, id);
        if reporter.grammar.rules.ids().all(is_safe) {
            (preference::fix(reporter, None, search, wanted), None)
        } else {
            (fix, rule)
        }
    }

    /// Offers `#[greedy]` on an option or a repetition, or shows an input that it would lose.
    fn add_greed(&mut self, advice: &mut Advice) {
        let Some(&Branch { origin, kind: BranchKind::Skip | BranchKind::Stop, .. }) =
            self.branches.last()
        else {
            return;
        };
        if self.conflict.kind != ConflictKind::FirstFollow {
            return;
        }
        let fix = Fix::greedy_item(self.reporter, origin);
        match self.outcome(&fix) {
            Outcome::Cures if self.is_ambiguous() => advice.helps.push(format!(
                "{}, to go on without looking ahead; a search found no input that this loses",
                fix.words
            )),
            Outcome::Loses(input) => advice.notes.push(format!(
                "`#[greedy]` is no cure: the parser would then refuse `{}`",
                self.reporter.sequence(&input)
            )),
            _ => {}
        }
    }
}
