//! Whatever ll1 accepts parses as the oracle says, in every mode.

use ll1_oracle::{Grammar, Oracle, Rng, Search, Style};

use crate::compiled::{Compiled, messages};
use crate::survey::{Coverage, seeds, survey};

fn grammars(style: Style, count: u64) -> impl Iterator<Item = Grammar> {
    seeds(count).map(move |seed| style.generate(seed))
}

/// Those that need their attributes.
fn beyond_ll1(grammars: impl Iterator<Item = Grammar>) -> impl Iterator<Item = Grammar> {
    grammars.filter(|grammar| !Oracle::new(grammar).is_ll1())
}

#[test]
fn without_attributes_exactly_the_ll1_grammars_are_accepted() {
    let mut counts = [0, 0];
    survey(grammars(Style::PLAIN, 150).chain(grammars(Style::TANGLED, 30)), |grammar| {
        let refusal = Compiled::new(grammar).err();
        let errors = refusal.as_deref().map(messages);
        assert_eq!(errors.is_none(), Oracle::new(grammar).is_ll1(), "{errors:?}");
        counts[usize::from(errors.is_none())] += 1;
    });
    assert!(counts.iter().all(|&count| count >= 40), "{counts:?}");
}

#[test]
fn ll1_grammars() {
    let coverage = Coverage::of(grammars(Style::PLAIN, 300));
    assert!(
        coverage.accepted >= 80 && coverage.valid_inputs >= 500 && coverage.invalid_inputs >= 500
    );
}

#[test]
fn rewritten_grammars() {
    let coverage = Coverage::of(beyond_ll1(grammars(Style::REWRITE, 400)));
    assert!(coverage.accepted >= 80 && coverage.deferring >= 30);
}

#[test]
fn grammars_with_lookahead() {
    let coverage = Coverage::of(beyond_ll1(grammars(Style::LOOKAHEAD, 500)));
    assert!(coverage.forking >= 40);
}

#[test]
fn operator_tables() {
    let coverage = Coverage::of(grammars(Style::OPERATORS, 300));
    assert!(coverage.accepted >= 70);
}

#[test]
fn greedy_grammars() {
    let coverage = Coverage::of(beyond_ll1(grammars(Style::GREEDY, 1200)));
    assert!(coverage.accepted >= 35);
}

#[test]
fn grammars_with_soft_keywords() {
    let coverage = Coverage::of(beyond_ll1(
        grammars(Style::SOFT, 600).filter(|grammar| !grammar.soft.is_empty()),
    ));
    assert!(coverage.accepted >= 35);
}

#[test]
fn all_combinations_of_attributes() {
    let coverage =
        Coverage::of(beyond_ll1(seeds(480).map(|seed| Style::from_bits(seed).generate(seed))));
    assert!(coverage.accepted >= 90);
}

#[test]
fn grammars_that_prefer_the_first_arm() {
    let style = |seed: u64| Style::from_bits(seed & 0b10101).with_search(Search::PreferFirst);
    let coverage = Coverage::of(beyond_ll1(seeds(160).map(|seed| style(seed).generate(seed))));
    assert!(coverage.accepted >= 60 && coverage.forking >= 40);
}

#[test]
fn grammars_with_unbounded_lookahead() {
    let style = |seed: u64| Style::from_bits(seed & 0b10101).with_search(Search::Lookahead);
    let coverage = Coverage::of(beyond_ll1(seeds(160).map(|seed| style(seed).generate(seed))));
    assert!(coverage.forking >= 10);
}

#[test]
fn searches_with_all_other_attributes() {
    let style = |seed: u64| Style::from_bits(seed).with_search(Search::PreferFirst);
    let coverage = Coverage::of(beyond_ll1(seeds(128).map(|seed| style(seed).generate(seed))));
    assert!(coverage.forking >= 30);
}

#[test]
fn the_machine_and_the_tables_run_out_of_depth_together() {
    let shallow = |seed: u64| Grammar {
        max_depth: Some(1 + seed as usize % 3),
        ..Style::from_bits(seed % 8).generate(seed)
    };
    let coverage = Coverage::of(seeds(200).map(shallow));
    assert!(coverage.accepted >= 50);
}

#[test]
fn recovery_lists_first_the_error_that_parse_reports() {
    survey(seeds(200).map(|seed| Style::from_bits(seed % 8).generate(seed)), |grammar| {
        let Some(compiled) = Compiled::if_accepted(grammar) else { return };
        let (oracle, mut rng) = (Oracle::new(grammar), Rng::with_seed(0));
        for round in 0..30 {
            oracle.judge_first_error(&compiled.start(0), 0, &oracle.input(0, &mut rng), round % 3);
        }
    });
}
