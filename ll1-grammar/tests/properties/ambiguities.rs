//! Under `#[lookahead]`, the oracle confirms each ambiguity that is reported, and finds few others.

use ll1_grammar::diagnostic::Diagnostic;
use ll1_oracle::{Grammar, Input, Oracle, Rng, Search, Style};

use crate::accepted::compile_if_accepted;
use crate::survey::{seeds, survey};

#[test]
fn reported_ambiguities_are_real_and_few_are_missed() {
    let style = |seed: u64| Style::from_bits(seed).with_search(Search::Lookahead);
    let mut confirmed = 0;
    let mut missed = 0;
    survey(seeds(192).map(|seed| style(seed).generate(seed)), |grammar| {
        let Some(compilation) = compile_if_accepted(grammar) else { return };
        let oracle = Oracle::new(grammar);
        let inputs = compilation.diagnostics.iter().filter_map(|it| ambiguous_input(grammar, it));
        for input in inputs {
            let has_two_trees = |root: usize| match oracle.meanings(root, &input) {
                (meanings, true) => meanings.len() > 1,
                (_, false) => true,
            };
            assert!((0..grammar.rules.len()).any(has_two_trees), "{:?} has one tree", input.tokens);
            confirmed += 1;
        }

        // Greed, and a rule without the attribute, choose between trees that the oracle keeps.
        let keeps_all_trees = !grammar.to_string().contains("#[greedy]")
            && grammar.rules.iter().all(|rule| rule.search == Some(Search::Lookahead));
        if keeps_all_trees && compilation.parser.is_some() {
            let mut rng = Rng::with_seed(0);
            let mut starts = grammar.starts().flat_map(|start| [start; 16]);
            let is_missed = starts
                .any(|start| oracle.meanings(start, &oracle.input(start, &mut rng)).0.len() > 1);
            missed += usize::from(is_missed);
        }
    });
    eprintln!("{confirmed} confirmed, {missed} missed");
    assert!(confirmed > 50 && missed * 50 <= confirmed, "{confirmed} confirmed, {missed} missed");
}

/// The input with two trees that `error` shows, unless it is cut short.
fn ambiguous_input(grammar: &Grammar, error: &Diagnostic) -> Option<Input> {
    let note = error.notes.iter().find(|note| note.starts_with("the grammar is ambiguous"))?;
    let text = if note.contains("the empty input") { "•" } else { note.split('`').nth(1)? };
    let mut names = grammar.clone();
    let words = text.split(' ').filter(|&word| word != "•");
    (!text.contains('…')).then(|| Input::new(grammar, words.map(|it| names.token(it)).collect()))
}
