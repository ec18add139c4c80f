//! Finds out all that is worth saying about one conflict.

use crate::plain::{Branch, BranchKind, Plain};
use crate::report::example::Example;
use crate::report::fault::{Fault, distinguishing_branches};
use crate::report::fixes::Fix;
use crate::report::reporter::Reporter;
use crate::report::trials::Trials;
use crate::table::{Conflict, ConflictKind};

pub struct Explanation<'a> {
    pub conflict: &'a Conflict,
    /// What each of the clashing productions stands for in the text.
    pub branches: Vec<Branch>,
    pub example: Option<Example>,
    /// Each of these is known to cure it.
    pub fixes: Vec<Fix>,
    /// Whether every attribute that might have cured it has been tried.
    pub all_were_tried: bool,
    /// Whether `#[rewrite]` would cure it if it did not have to keep the order of actions.
    pub actions_are_in_the_way: bool,
}

impl<'a> Explanation<'a> {
    /// Only what clashes, without an example or fixes.
    pub fn new(plain: &Plain, conflict: &'a Conflict) -> Self {
        Self {
            conflict,
            branches: distinguishing_branches(plain, conflict.nonterminal, &conflict.rivals),
            example: None,
            fixes: Vec::new(),
            all_were_tried: false,
            actions_are_in_the_way: false,
        }
    }

    /// Searches for fixes.
    pub fn investigate(&mut self, reporter: Reporter<'_>, trials: &mut Trials<'_>, fault: &Fault) {
        self.try_fixes(reporter, trials, fault);
    }

    pub fn is_ambiguous(&self) -> bool {
        self.example.as_ref().is_some_and(|example| example.ambiguity.is_some())
    }

    /// Tries the attributes that keep the language, and only then those that choose for the user.
    fn try_fixes(&mut self, reporter: Reporter<'_>, trials: &mut Trials<'_>, fault: &Fault) {
        let nonterminal = &reporter.analysis.plain.nonterminals[self.conflict.nonterminal];
        let rule = nonterminal.rule;
        let options = nonterminal.options;
        let kind = self.conflict.kind;
        let mut all_were_tried = true;
        let mut first_cure = |candidates: Vec<Fix>| {
            candidates.into_iter().find(|fix| {
                let cures = trials.cures(fix, fault);
                all_were_tried &= cures.is_some();
                cures == Some(true)
            })
        };
        let with_more_lookahead = |with: Fix| {
            let more = options.lookahead.map_or(2, |(tokens, _)| tokens + 1)..=4;
            more.map(move |tokens| Fix { lookahead: Some((rule, tokens)), ..with.clone() })
                .collect::<Vec<_>>()
        };

        let mut fixes = Vec::new();
        if !self.is_ambiguous() && kind != ConflictKind::Empty {
            // Where a token follows, the rule that holds both sides is the natural one to rewrite.
            let route = self.example.as_ref().map(|example| &example.route);
            let outer = route.and_then(|route| {
                Some(
                    reporter.analysis.plain.nonterminals
                        [route.steps[route.follower?.step].nonterminal]
                        .rule,
                )
            });
            let plain_rules = outer
                .into_iter()
                .chain([rule])
                .filter(|&rule| reporter.grammar.rules[rule].options.rewrite.is_none());
            fixes.extend(first_cure(plain_rules.map(Fix::rewrite).collect()));
            fixes.extend(first_cure(with_more_lookahead(Fix::default())));
            if fixes.is_empty() && options.rewrite.is_none() {
                fixes.extend(first_cure(
                    [vec![Fix::rewrite_all()], with_more_lookahead(Fix::rewrite(rule))].concat(),
                ));
            }
        }
        if fixes.is_empty() {
            let mut candidates = Vec::from_iter(Fix::precedence(reporter, rule));
            let greedy = Fix { greedy_rule: Some(rule), ..Fix::default() };
            match (kind, self.branches.last()) {
                (
                    ConflictKind::FirstFollow,
                    Some(&Branch { origin, kind: BranchKind::Skip | BranchKind::Stop, .. }),
                ) => {
                    candidates
                        .extend([Fix { greedy_item: Some(origin), ..Fix::default() }, greedy]);
                }
                (ConflictKind::FirstFollow, _) => candidates.push(greedy),
                // The dangling `else`, written as two arms.
                (ConflictKind::FirstFirst, _) if options.rewrite.is_none() => {
                    candidates.push(if options.greedy.is_some() {
                        Fix::rewrite(rule)
                    } else {
                        Fix { rewrite: Some(rule), ..greedy }
                    });
                }
                _ => {}
            }
            fixes.extend(first_cure(candidates));
        }
        if fixes.is_empty() && !self.is_ambiguous() && kind != ConflictKind::Empty {
            self.actions_are_in_the_way =
                first_cure(vec![Fix { without_actions: true, ..Fix::rewrite(rule) }]).is_some();
        }
        self.fixes = fixes;
        self.all_were_tried = all_were_tried;
    }
}
