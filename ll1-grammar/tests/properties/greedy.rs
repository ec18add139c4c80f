//! `#[greedy]` is an error exactly where it leaves an arm that no input completes.

use std::collections::BTreeSet;

use ll1_grammar::plain::BranchKind;
use ll1_oracle::{Grammar, Input, Oracle, Rng, Style, Verdict};

use crate::accepted::analyse;
use crate::survey::{seeds, survey};

/// Sentences to try before an arm counts as dead.
const SENTENCES: usize = 400;

/// The arms that no sentence completes under the oracle's greedy parser.
fn never_completed(grammar: &Grammar, tries: usize) -> BTreeSet<(usize, usize)> {
    let (oracle, mut rng) = (Oracle::new(grammar), Rng::with_seed(0));
    let rules = grammar.rules.iter().enumerate();
    let mut arms: BTreeSet<_> =
        rules.flat_map(|(index, rule)| (0..rule.arms.len()).map(move |arm| (index, arm))).collect();
    for start in grammar.starts().collect::<Vec<_>>().into_iter().cycle().take(tries) {
        let input = Input::new(grammar, oracle.sentence(start, 30, &mut rng));
        if let Some(Verdict::Valid(meaning)) = oracle.verdict(start, &input) {
            arms.retain(|arm| !meaning.arms.contains(arm));
        }
        if arms.is_empty() {
            break;
        }
    }
    arms
}

#[test]
fn exactly_the_grammars_with_dead_arms_are_refused() {
    let mut counts = [0, 0];
    let grammars = seeds(800).map(|seed| Style::GREEDY.skeleton(&mut Rng::with_seed(seed)));
    let needs_greed = |grammar: &Grammar| {
        let oracle = Oracle::new(grammar);
        oracle.is_well_formed() && !oracle.is_ll1()
    };
    survey(grammars.filter(needs_greed), |grammar| {
        let (written, analysis) = analyse(grammar);
        if !analysis.table.conflicts.is_empty() || !analysis.left_recursions.is_empty() {
            return;
        }
        counts[usize::from(analysis.dead.is_empty())] += 1;
        if analysis.dead.is_empty() {
            return assert_eq!(
                never_completed(grammar, 500 * SENTENCES),
                BTreeSet::new(),
                "accepted"
            );
        }
        let dead = never_completed(grammar, SENTENCES);
        for branch in analysis.dead.iter().filter(|branch| branch.kind == BranchKind::Arm) {
            let arm = written.rules[branch.rule]
                .alternatives()
                .position(|side| side.origin == branch.origin);
            assert!(
                dead.contains(&(branch.rule.0 as usize, arm.unwrap())),
                "{branch:?} is not among {dead:?}"
            );
        }
    });
    assert!(counts[0] >= 5 && counts[1] >= 20, "{counts:?}");
}
