//! Reads conflict reports as a user would, and tries their example inputs.

use ll1_grammar::analysis::Analysis;
use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::plain::Symbol;
use ll1_grammar::table::ConflictKind;
use ll1_grammar::textbook::{Move, Textbook};
use ll1_grammar::written::PatternKind;
use ll1_grammar::{Compilation, compile};
use ll1_oracle::{Grammar, Input, Oracle, Style};

use crate::accepted::analyse;
use crate::survey::{seeds, survey};

/// One of each kind of report.
const CLASSICS: [&str; 10] = [
    r#"b: "{" s* "}"; s: a | c; a: ID "=" NUM; c: ID "(" ")""#,
    r#"s: d ":" NUM; d: ID (":" ID)?"#,
    r#"s: a | b; a: "x"?; b: "y"?"#,
    r#"s: e "." | e "=" e "."; e: ID | NUM | "(" e ")" | "-" e"#,
    r#"s: "if" ID s ("else" s)? | NUM"#,
    r#"s: "if" ID s | "if" ID s "else" s | NUM"#,
    r#"e: "(" e ")" r | N r; r: "+" e r | ()"#,
    r#"e: e "+" e | e "*" e | "-" e | N"#,
    r#"p: f | c | X; f: p "." X; c: p "(" ")""#,
    r#"s: X ("," X)* ","?"#,
];

pub fn grammars() -> impl Iterator<Item = Grammar> {
    let styles = [Style::PLAIN, Style::TANGLED, Style::REWRITE, Style::LOOKAHEAD, Style::OPERATORS];
    let random = seeds(80).flat_map(move |seed| styles.map(|style| style.generate(seed)));
    let grammars = CLASSICS.into_iter().map(Grammar::from_shorthand).chain(random);
    // Only conflicts and left recursion have examples and fixes.
    grammars.filter(|grammar| {
        let (written, Analysis { facts, table, .. }) = analyse(grammar);
        let mut is_sound = facts.unproductive.is_empty();
        for rule in written.rules.iter() {
            rule.walk(|pattern| is_sound &= !matches!(&pattern.kind, PatternKind::Repeat(repeat) if facts.repeats_empty(repeat, rule.options)));
        }
        // Each conflict takes several trial runs of the analysis to report.
        is_sound && table.conflicts.len() <= 3
    })
}

pub fn errors(text: &str) -> (Compilation, Vec<Diagnostic>) {
    let compilation = compile(text.parse().unwrap());
    let errors = compilation.diagnostics.iter().filter(|error| error.is_error()).cloned().collect();
    (compilation, errors)
}

#[test]
fn every_example_is_valid_and_reaches_its_conflict() {
    let (mut valid, mut ambiguous, mut reached) = (0, 0, 0);
    survey(grammars(), |grammar| {
        let (compilation, errors) = errors(&grammar.to_string());
        let (oracle, mut names) = (Oracle::new(grammar), grammar.clone());
        for (words, is_ambiguous) in errors.iter().flat_map(examples) {
            let tokens: Vec<_> =
                words.iter().filter(|word| **word != "•").map(|word| names.token(word)).collect();
            // The example for an unused rule starts from that rule.
            let mut roots = (0..grammar.rules.len())
                .filter(|&rule| oracle.chart(rule, &tokens).accepts())
                .peekable();
            assert!(roots.peek().is_some(), "{words:?} is no valid input");
            valid += 1;
            if is_ambiguous && grammar.operators().next().is_none() {
                let input = Input::new(grammar, tokens.clone());
                assert!(
                    roots.any(|root| oracle.meanings(root, &input).0.len() > 1),
                    "{words:?} has one tree"
                );
                ambiguous += 1;
            }
            if let Some(stops) = stops_at_the_conflict(&compilation, &words) {
                assert!(stops, "{words:?} does not reach the conflict");
                reached += 1;
            }
        }
    });
    assert!(valid > 300 && ambiguous > 50 && reached > 30, "{valid}, {ambiguous}, {reached}");
}

/// The words of each whole input that `error` shows, and whether it is said to have two trees.
fn examples(error: &Diagnostic) -> Vec<(Vec<&str>, bool)> {
    let inputs = error.notes.iter().flat_map(|note| match note.split_once("is ambiguous: ") {
        Some((_, rest)) if rest.starts_with("the empty input") => vec![("•", true)],
        Some((_, rest)) => vec![(rest.split('`').nth(1).unwrap(), true)],
        None if note.starts_with("for example") => note
            .lines()
            .skip(1)
            .filter(|row| !row.starts_with("  one that "))
            .map(|row| (row.trim().split("   ").next().unwrap(), false))
            .collect(),
        None => Vec::new(),
    });
    inputs
        .filter(|(input, _)| !input.contains('…'))
        .map(|(input, is_ambiguous)| (input.split(' ').collect(), is_ambiguous))
        .collect()
}

/// Whether the textbook parser stops at the `•`, on the conflict. `None` if another could stop it.
fn stops_at_the_conflict(compilation: &Compilation, words: &[&str]) -> Option<bool> {
    let ((_, grammar), analysis) = (compilation.written.as_ref()?, compilation.analysis.as_ref()?);
    let [conflict] = &analysis.table.conflicts[..] else { return None };
    if conflict.kind == ConflictKind::Empty || !analysis.left_recursions.is_empty() {
        return None;
    }
    let terminal =
        |word: &&str| grammar.terminals.ids().find(|&id| grammar.terminal_name(id) == *word);
    let tokens: Vec<_> = words.iter().filter_map(terminal).collect();
    let (plain, mark) = (&analysis.plain, words.iter().position(|word| *word == "•")?);
    let stops = plain.starts.iter().chain(&plain.unused).filter_map(|&root| {
        let mut parser = Textbook::new(grammar, plain, &analysis.table, root, &tokens);
        let fails = parser.by_ref().last() == Some(Move::Fail);
        (fails && parser.stack.last() == Some(&Symbol::Nonterminal(conflict.nonterminal)))
            .then_some(parser.position)
    });
    match stops.filter(|&position| position <= mark).max() {
        // On its way to the mark, it has to pass the same conflict.
        Some(position) if position < mark => None,
        position => Some(position.is_some()),
    }
}
