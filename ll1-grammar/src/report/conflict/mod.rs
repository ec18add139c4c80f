//! Finds out all that is worth saying about each conflict.

mod follow;
mod wording;

pub use wording::error;

use super::example::Example;
use super::fixes::{Fault, Fix, Trials};
use super::words::Words;
use crate::plain::{Branch, BranchKind, NonterminalId, Plain};
use crate::table::{Conflict, ConflictKind};
use crate::util::{SortedSet, sort_by_key};
use crate::written::TerminalId;

/// This many conflicts get examples and fixes. The rest only say what clashes.
const EXPLAINED: usize = 25;

pub struct Explanation<'a> {
    pub conflict: &'a Conflict,
    /// What each rival stands for.
    pub branches: Vec<Branch>,
    example: Option<Example>,
    /// Each of these is known to cure it.
    pub fixes: Vec<Fix>,
    /// Whether every attribute that might have cured it has been tried.
    all_were_tried: bool,
    /// Whether `#[rewrite]` would cure it if it did not have to keep the order of actions.
    actions_are_in_the_way: bool,
}

impl Explanation<'_> {
    pub fn is_ambiguous(&self) -> bool {
        self.example.as_ref().is_some_and(|example| example.ambiguity.is_some())
    }
}

pub fn explain<'a>(words: Words<'a>, trials: &mut Trials<'_>) -> Vec<Explanation<'a>> {
    let analysis = words.analysis;
    let mut conflicts: Vec<&Conflict> = analysis
        .table
        .conflicts
        .iter()
        .filter(|conflict| conflict.witness.iter().all(|&token| words.is_real(token)))
        .collect();
    // Two empty arms can bring other clashes of the same arms with them, but not the other way round.
    sort_by_key(&mut conflicts, |conflict| {
        (
            analysis.plain.nonterminals[conflict.nonterminal].rule,
            conflict.kind != ConflictKind::Empty,
        )
    });
    let (mut explanations, mut seen) = (Vec::new(), SortedSet::default());
    for conflict in conflicts {
        let fault = Fault::of_conflict(analysis, conflict);
        if !seen.insert(fault.clone()) {
            continue;
        }
        let branches =
            distinguishing_branches(&analysis.plain, conflict.nonterminal, &conflict.rivals);
        let mut explanation = Explanation {
            conflict,
            branches,
            example: None,
            fixes: Vec::new(),
            all_were_tried: false,
            actions_are_in_the_way: false,
        };
        if explanations.len() < EXPLAINED {
            explanation.example = Example::new(words, conflict);
            explanation.try_fixes(words, trials, &fault);
        }
        explanations.push(explanation);
    }
    explanations
}

/// Whether `#[lookahead]` ran out of work before it had seen all the tokens that it may.
pub(super) fn gave_up(plain: &Plain, conflict: &Conflict) -> bool {
    let lookahead = plain.nonterminals[conflict.nonterminal].options.lookahead;
    lookahead.is_some_and(|(tokens, _)| conflict.witness.len() < usize::from(tokens))
        && conflict.witness.last().is_some_and(|&token| token != TerminalId::END)
}

/// For each of `productions`, the first choice in the written grammar in which they differ.
pub(super) fn distinguishing_branches(
    plain: &Plain,
    id: NonterminalId,
    productions: &[usize],
) -> Vec<Branch> {
    let nonterminal = &plain.nonterminals[id];
    let trails: Vec<&[Branch]> =
        productions.iter().map(|&index| &nonterminal.productions[index].branches[..]).collect();
    let shared = |a: &[Branch], b: &[Branch]| a.iter().zip(b).take_while(|(a, b)| a == b).count();
    // In sorted order, a trail shares the most with one of its neighbours.
    let (mut order, mut depths) = (Vec::from_iter(0..trails.len()), vec![0; trails.len()]);
    sort_by_key(&mut order, |&index| trails[index]);
    for pair in order.windows(2) {
        let depth = shared(trails[pair[0]], trails[pair[1]]);
        pair.iter().for_each(|&index| depths[index] = depths[index].max(depth));
    }
    let branch = |(trail, depth): (&&[Branch], usize)| {
        let whole =
            Branch { origin: nonterminal.origin, kind: BranchKind::Arm, rule: nonterminal.rule };
        trail.get(depth).or(trail.last()).copied().unwrap_or(whole)
    };
    trails.iter().zip(depths).map(branch).collect()
}

impl Explanation<'_> {
    fn try_fixes(&mut self, words: Words<'_>, trials: &mut Trials<'_>, fault: &Fault) {
        let nonterminal = &words.analysis.plain.nonterminals[self.conflict.nonterminal];
        let (rule, options, kind) = (nonterminal.rule, nonterminal.options, self.conflict.kind);
        let mut all_were_tried = true;
        let mut first_cure = |candidates: Vec<Fix>| {
            candidates.into_iter().find(|fix| {
                let cures = trials.cures(fix, fault);
                all_were_tried &= cures.is_some();
                cures == Some(true)
            })
        };
        let looking = |with: Fix| {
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
                    words.analysis.plain.nonterminals[route.steps[route.follower?.0].nonterminal]
                        .rule,
                )
            });
            let plain_rules = outer
                .into_iter()
                .chain([rule])
                .filter(|&rule| words.grammar.rules[rule].options.rewrite.is_none());
            fixes.extend(first_cure(plain_rules.map(Fix::rewrite).collect()));
            fixes.extend(first_cure(looking(Fix::default())));
            if fixes.is_empty() && options.rewrite.is_none() {
                fixes.extend(first_cure(
                    [vec![Fix::rewrite_all()], looking(Fix::rewrite(rule))].concat(),
                ));
            }
        }
        if fixes.is_empty() {
            let mut candidates = Vec::from_iter(Fix::precedence(words, rule));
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
        (self.fixes, self.all_were_tried) = (fixes, all_were_tried);
    }
}
