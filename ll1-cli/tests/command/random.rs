//! Seeded random grammars over the tokens `a` to `d`, and inputs for any grammar.

use fastrand::Rng;
use ll1_grammar::analysis::Analysis;
use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::facts::Facts;
use ll1_grammar::resolve::resolve;
use ll1_grammar::written::{Grammar, Pattern, PatternKind, Repetition, RuleId, TerminalId};
use ll1_grammar::{Compilation, compile, syntax};
use proc_macro2::TokenStream;

/// Three rules, of which `r0` is the start. Few such grammars compile.
pub fn rules(rng: &mut Rng, with_attributes: bool) -> String {
    let mut text = String::from("token NAME = \"[e-z]\";\n");
    if with_attributes && rng.usize(..4) == 0 {
        text += "soft \"a\" = NAME;\n";
    }
    for rule in 0..3 {
        // Rewriting that fails takes long to give up, so it is rarer.
        for (attribute, odds) in [("#[rewrite] ", 4), ("#[greedy] ", 2), ("#[lookahead(2)] ", 2)] {
            if with_attributes && rng.usize(..odds) == 0 {
                text += attribute;
            }
        }
        let mut arms: Vec<String> = (0..rng.usize(1..=3)).map(|_| sequence(rng, 0)).collect();
        if with_attributes && rng.usize(..4) == 0 {
            for level in 1..=rng.usize(1..=3) {
                let own = format!("r{rule}");
                let sign = rng.choice([r#""+""#, r#""-""#, r#""-" "d""#]).unwrap();
                arms.push(
                    match rng.choice(["left", "right", "nonassoc", "prefix", "postfix"]).unwrap() {
                        "prefix" => format!("#[prefix({level})] {sign} {own}"),
                        "postfix" => format!("#[postfix({level})] {own} {sign}"),
                        fixity => format!("#[{fixity}({level})] {own} {sign} {own}"),
                    },
                );
            }
        }
        let keyword = if rule == 0 { "pub rule" } else { "rule" };
        text += &format!("{keyword} r{rule} {{ {} }}\n", arms.join(", "));
    }
    text
}

fn sequence(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 && rng.usize(..8) == 0 {
        return "()".into();
    }
    (0..rng.usize(1..=3 - depth)).map(|_| item(rng, depth)).collect::<Vec<_>>().join(" ")
}

fn item(rng: &mut Rng, depth: usize) -> String {
    match rng.usize(..if depth < 2 { 20 } else { 15 }) {
        0..9 => format!("\"{}\"", rng.char('a'..='d')),
        9..11 => "NAME".into(),
        11..15 => format!("r{}", rng.usize(..3)),
        15 => format!("({} | {})", sequence(rng, depth + 1), sequence(rng, depth + 1)),
        16 => {
            let list = rng.choice(["list", "list1", "list_trailing", "list1_trailing"]).unwrap();
            format!("{list}<{}, \",\">", sequence(rng, depth + 1))
        }
        _ => format!("({}){}", sequence(rng, depth + 1), rng.choice(['?', '*', '+']).unwrap()),
    }
}

/// The first `count` grammars of `seed` that compile and use more than one rule.
pub fn compiling(seed: u64, count: usize, with_attributes: bool) -> Vec<(String, Compilation)> {
    let mut rng = Rng::with_seed(seed);
    let grammars =
        std::iter::repeat_with(|| rules(&mut rng, with_attributes)).filter_map(|rules| {
            let tokens: TokenStream = format!("struct G; {rules}").parse().unwrap();
            let compilation = is_promising(tokens.clone()).then(|| compile(tokens))?;
            compilation.parser.is_some().then_some((rules, compilation))
        });
    grammars.take(count).collect()
}

/// Spares the time that `compile` would take to word each conflict.
fn is_promising(tokens: TokenStream) -> bool {
    let mut diagnostics = Vec::new();
    let file = syntax::read(tokens, &mut diagnostics).unwrap();
    let (_, grammar, is_complete) = resolve(&file, &mut diagnostics);
    let facts = Facts::new(&grammar);
    is_complete
        && !diagnostics.iter().any(Diagnostic::is_error)
        && facts.unproductive.is_empty()
        && facts.is_used.iter().filter(|&&is_used| is_used).count() > 1
        && Analysis::new(&grammar).table.conflicts.is_empty()
}

/// A sentence of `start`, or something near one.
pub fn input(rng: &mut Rng, grammar: &Grammar, start: RuleId) -> Vec<TerminalId> {
    let mut tokens = Vec::new();
    let mut fuel = 150;
    let side = rng.choice(Vec::from_iter(grammar.rules[start].alternatives())).unwrap();
    derive(rng, grammar, side, &mut fuel, &mut tokens);
    while rng.usize(..3) == 0 {
        let at = rng.usize(..=tokens.len());
        let token = TerminalId(rng.u32(1..grammar.terminals.len() as u32));
        let end = tokens.len().min(at + rng.usize(..2));
        tokens.splice(at..end, (rng.bool() && grammar.is_for_rules(token)).then_some(token));
    }
    tokens
}

fn derive(
    rng: &mut Rng,
    grammar: &Grammar,
    pattern: &Pattern,
    fuel: &mut usize,
    tokens: &mut Vec<TerminalId>,
) {
    let Some(left) = fuel.checked_sub(1) else { return };
    *fuel = left;
    let parts: Vec<&Pattern> = match &pattern.kind {
        PatternKind::Terminal(TerminalId::END) => return,
        PatternKind::Terminal(id) => {
            let soft = grammar.soft_keywords().into_iter().find(|pair| pair.1 == *id && rng.bool());
            return tokens.push(soft.map_or(*id, |pair| pair.0));
        }
        PatternKind::Rule(id) => {
            // The shorter of two sides, so that most derivations end.
            let sides = Vec::from_iter(grammar.rules[*id].alternatives());
            let picks = [0; 2].map(|_| sides[rng.usize(..sides.len())]);
            Vec::from_iter(picks.into_iter().min_by_key(|side| side.items().len()))
        }
        PatternKind::Choice(sides) => Vec::from_iter(rng.choice(sides)),
        PatternKind::Repeat(repeat) => {
            let rounds = match repeat.repetition {
                Repetition::Optional => rng.usize(..=1),
                Repetition::Star => rng.usize(..=2),
                Repetition::Plus => rng.usize(1..=3),
            };
            let mut parts: Vec<_> = (0..rounds).flat_map(|_| pattern.children()).collect();
            if repeat.separator.is_some() && !(repeat.trailing && rng.bool()) {
                parts.pop();
            }
            parts
        }
        _ => pattern.children().collect(),
    };
    parts.into_iter().for_each(|part| derive(rng, grammar, part, fuel, tokens));
}

pub fn names(grammar: &Grammar, tokens: &[TerminalId]) -> String {
    tokens.iter().map(|&id| grammar.terminal_name(id)).collect::<Vec<_>>().join(" ")
}
