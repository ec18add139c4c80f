//! Writes a module for each grammar of the batch. `LL1_BATCH=n` picks another batch.

#[path = "../../ll1-grammar/tests/properties/accepted.rs"]
mod accepted;
#[allow(dead_code)]
#[path = "../robustness/targets/dice.rs"]
mod dice;
#[allow(dead_code)]
#[path = "../robustness/targets/token_sets.rs"]
mod token_sets;

use std::fmt::Write;
use std::path::Path;

use ll1_grammar::machine::Op;
use ll1_oracle::{Grammar, Oracle, Rng, Search, Style};

/// What a grammar must have to be worth a place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Demand {
    Nothing,
    NotLl1,
    Deferral,
}

/// A style, what is demanded of it, and how many grammars it has in the batch.
const BATCH: [(Style, Demand, usize); 13] = [
    (Style::PLAIN, Demand::Nothing, 6),
    (Style::REWRITE, Demand::NotLl1, 4),
    (Style::REWRITE, Demand::Deferral, 10),
    (Style::LOOKAHEAD, Demand::NotLl1, 5),
    (Style::OPERATORS, Demand::NotLl1, 5),
    (Style::GREEDY, Demand::NotLl1, 3),
    (Style::SOFT, Demand::Nothing, 3),
    (Style::REWRITE.and(Style::LOOKAHEAD), Demand::Deferral, 2),
    (Style::REWRITE.and(Style::OPERATORS), Demand::Deferral, 2),
    (Style::LOOKAHEAD.and(Style::SOFT), Demand::NotLl1, 2),
    (Style::from_bits(31), Demand::NotLl1, 2),
    (Style::PLAIN.with_search(Search::PreferFirst), Demand::NotLl1, 3),
    (Style::from_bits(31).with_search(Search::PreferFirst), Demand::NotLl1, 3),
];

/// How many random sets of tokens the batch has.
const LEXERS: usize = 40;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=LL1_BATCH");
    // With so little room for code, the interpreter of rare steps gets its share of every grammar.
    println!("cargo::rustc-env=__LL1_CODE_BUDGET=30");
    let batch: u64 =
        std::env::var("LL1_BATCH").map_or(0, |batch| batch.parse().expect("LL1_BATCH is a number"));
    let (mut code, mut seeds) = (String::new(), batch * 1_000_000..);
    for (style, demand, count) in BATCH {
        let grammars = seeds.by_ref().map(|seed| (seed, style.generate(seed)));
        for (seed, grammar) in grammars.filter(|(_, grammar)| meets(grammar, demand)).take(count) {
            write_module(&mut code, style, seed, &grammar).unwrap();
        }
    }
    let directory = std::env::var("OUT_DIR").unwrap();
    std::fs::write(Path::new(&directory).join("batch.rs"), code).unwrap();
    let lexers: String = seeds.filter_map(lexer_test).take(LEXERS).collect();
    std::fs::write(Path::new(&directory).join("lexers.rs"), lexers).unwrap();
}

/// The test of a random set of tokens, if ll1 accepts it.
fn lexer_test(seed: u64) -> Option<String> {
    let mut bytes = [0; 200];
    Rng::with_seed(seed).fill(&mut bytes);
    let text = token_sets::grammar(&mut dice::Dice::new(&bytes));
    ll1_grammar::compile(text.parse().ok()?).parser?;
    Some(format!(
        "#[test] fn seed_{seed}() {{ ll1::grammar! {{ {text} }} judge::<G>({text:?}); }}\n"
    ))
}

fn meets(grammar: &Grammar, demand: Demand) -> bool {
    let oracle = Oracle::new(grammar);
    let actions = grammar.rules.iter().flat_map(|rule| &rule.arms).flat_map(|arm| &arm.action);
    if actions.count() < 2
        || !oracle.is_well_formed()
        || demand != Demand::Nothing && oracle.is_ll1()
    {
        return false;
    }
    accepted::compile_if_accepted(grammar).and_then(|compilation| compilation.parser).is_some_and(
        |parser| {
            let mut ops = parser.machine.steps.iter().flat_map(|step| &step.ops);
            demand != Demand::Deferral || ops.any(|op| matches!(op, Op::Defer(_)))
        },
    )
}

fn write_module(code: &mut String, style: Style, seed: u64, grammar: &Grammar) -> std::fmt::Result {
    writeln!(code, "mod seed_{seed} {{\nuse super::*;")?;
    writeln!(code, "{}\nll1::grammar! {{\n{grammar}}}", grammar.token_enum().unwrap_or_default())?;
    writeln!(code, "actions!();")?;
    for start in grammar.starts() {
        let name = &grammar.rules[start].name;
        let twin =
            if grammar.has_own_lexer { format!(", parse_{name}_tokens") } else { String::new() };
        let (constant, grammar) = (name.to_uppercase(), format!("{style:?}.generate({seed})"));
        writeln!(
            code,
            "start_rule!({name}, {start}, {grammar}, {constant}, parse_{name}, recover_{name}{twin});"
        )?;
    }
    writeln!(code, "}}")
}
