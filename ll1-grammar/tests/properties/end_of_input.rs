//! Random grammars with `EOF`, against a matcher that follows the written rules.

use ll1_grammar::textbook::{Move, Textbook};
use ll1_grammar::written::{Grammar, Pattern, PatternKind, Repetition, TerminalId};
use ll1_grammar::{Compilation, compile};
use ll1_runtime::start_rule::{Classify, StartRule};
use ll1_runtime::tables::Kind;

const GRAMMARS: u64 = 600;
const LONGEST_INPUT: usize = 3;
const ATTRIBUTES: [&str; 5] =
    ["", "#[rewrite]", "#[lookahead(2)]", "#[lookahead]", "#[prefer_first] #[rewrite]"];

struct Interpreted;

impl Classify<TerminalId> for Interpreted {
    fn __classify(token: &TerminalId) -> Kind {
        token.kind()
    }
}

#[test]
fn parsers_with_eof_end_and_accept_what_the_rules_match() {
    let mut accepted = 0;
    for seed in 0..GRAMMARS {
        let text = grammar(&mut fastrand::Rng::with_seed(seed));
        let Compilation { written, analysis, parser, .. } = compile(text.parse().unwrap());
        let (Some((_, grammar)), Some(analysis), Some(parser)) = (written, analysis, parser) else {
            continue;
        };
        accepted += usize::from(grammar.has_eof());
        let tables = parser.tables.leak(&grammar, &analysis);
        let rule = StartRule::<Interpreted>::__new(tables, parser.automaton.starts[0]);
        for input in inputs(&grammar) {
            let is_valid = matches(&grammar, &input);
            let tokens = input.iter().enumerate().map(|(at, &it)| (Ok::<_, ()>(it), at..at + 1));
            let tree = rule.tree_tokens(&"x".repeat(input.len()), tokens);
            assert_eq!(tree.errors().is_empty(), is_valid, "{text}\n{input:?}");
            let start = analysis.plain.starts[0];
            let run = Textbook::new(&grammar, &analysis.plain, &analysis.table, start, &input);
            assert_eq!(run.last() == Some(Move::Accept), is_valid, "{text}\n{input:?}");
        }
    }
    assert!(accepted >= 50, "only {accepted} grammars with `EOF` were accepted");
}

fn grammar(rng: &mut fastrand::Rng) -> String {
    let attributes = ATTRIBUTES[rng.usize(..ATTRIBUTES.len())];
    let rule = |name: &str| {
        let arms: Vec<String> = (0..rng.usize(1..3)).map(|_| sequence(rng, 1)).collect();
        format!("{attributes} {name} {{ {} }}", arms.join(", "))
    };
    format!("struct G; {}", ["pub rule s", "rule t"].map(rule).join(" "))
}

fn sequence(rng: &mut fastrand::Rng, depth: usize) -> String {
    let items = (0..rng.usize(1..3)).map(|_| {
        let atom = match rng.usize(..8 + 2 * depth) {
            leaf @ 0..8 => {
                ["\"a\"", "\"b\"", "\"c\"", "\"a\"", "EOF", "EOF", "s", "t"][leaf].into()
            }
            _ => format!("({} | {})", sequence(rng, 0), sequence(rng, 0)),
        };
        atom + ["", "", "", "", "", "", "?", "*"][rng.usize(..8)]
    });
    items.collect::<Vec<String>>().join(" ")
}

fn inputs(grammar: &Grammar) -> Vec<Vec<TerminalId>> {
    let mut inputs = vec![Vec::new()];
    let mut next = 0;
    while let Some(start) = inputs.get(next).filter(|it| it.len() < LONGEST_INPUT).cloned() {
        inputs.extend(grammar.terminals.ids().skip(1).map(|id| [&start[..], &[id]].concat()));
        next += 1;
    }
    inputs
}

/// For each rule and position, the positions at which it can end, as bits.
type Ends = Vec<Vec<u8>>;

fn matches(grammar: &Grammar, input: &[TerminalId]) -> bool {
    let mut known: Ends = vec![vec![0; input.len() + 1]; grammar.rules.len()];
    loop {
        let before = known.clone();
        for (rule, row) in grammar.rules.iter().zip(&mut known) {
            for (at, cell) in row.iter_mut().enumerate() {
                rule.alternatives().for_each(|it| *cell |= ends(it, 1 << at, input, &before));
            }
        }
        if known == before {
            return known[0][0] >> input.len() == 1;
        }
    }
}

/// Where `pattern` can end if it starts at one of `starts`.
fn ends(pattern: &Pattern, starts: u8, input: &[TerminalId], known: &Ends) -> u8 {
    let from = |after: &dyn Fn(usize) -> u8| {
        (0..=input.len()).filter(|at| starts >> at & 1 == 1).fold(0, |all, at| all | after(at))
    };
    match &pattern.kind {
        PatternKind::Terminal(TerminalId::END) => starts & 1 << input.len(),
        PatternKind::Terminal(id) => from(&|at| u8::from(input.get(at) == Some(id)) << (at + 1)),
        PatternKind::Rule(id) => from(&|at| known[id.0 as usize][at]),
        PatternKind::Choice(sides) => {
            sides.iter().fold(0, |all, side| all | ends(side, starts, input, known))
        }
        PatternKind::Repeat(repeat) => {
            let rounds = if repeat.repetition == Repetition::Optional { 1 } else { input.len() };
            (0..rounds).fold(starts, |all, _| all | ends(&repeat.item, all, input, known))
        }
        _ => pattern.children().fold(starts, |at, item| ends(item, at, input, known)),
    }
}
