//! Operator tables with right operands inside other patterns, and with `tighter<e>`.

use ll1_oracle::{Grammar, Oracle, Rng, Search, Style, Verdict};

use crate::compiled::Compiled;
use crate::survey::{Coverage, seeds, survey};

fn grammars(style: Style, count: u64) -> impl Iterator<Item = Grammar> {
    seeds(count).map(move |seed| style.generate_with_operands(seed))
}

#[test]
fn they_parse_as_a_pratt_parser_would() {
    let coverage = Coverage::of(grammars(Style::PLAIN, 250));
    assert!(coverage.accepted >= 40);
}

#[test]
fn they_work_with_all_combinations_of_attributes() {
    let grammars = seeds(320).map(|seed| Style::from_bits(seed).generate_with_operands(seed));
    assert!(Coverage::of(grammars).accepted >= 30);
}

#[test]
fn they_work_under_a_search() {
    for search in [Search::Lookahead, Search::PreferFirst] {
        let coverage = Coverage::of(grammars(Style::PLAIN.with_search(search), 150));
        assert!(coverage.accepted >= 15);
    }
}

#[test]
fn no_input_is_lost_without_a_conflict() {
    let mut valid = 0;
    survey(grammars(Style::PLAIN, 400), |grammar| {
        let Some(_) = Compiled::if_accepted(grammar) else { return };
        let oracle = Oracle::new(grammar);
        let mut rng = Rng::with_seed(0);
        for _ in 0..30 {
            let input = oracle.input(0, &mut rng);
            let (meanings, are_all) = oracle.meanings(0, &input);
            match oracle.verdict(0, &input) {
                Some(Verdict::Valid(meaning)) => {
                    assert!(meanings.contains(&meaning) || !are_all, "misread: {}", input.text);
                    valid += 1;
                }
                _ => assert!(meanings.is_empty(), "lost: {}", input.text),
            }
        }
    });
    assert!(valid >= 500, "{valid}");
}
