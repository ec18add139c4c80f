//! A large grammar gets its answer within the budget, and the answer is still of use.

use ll1_grammar::budget::STEPS;

use crate::{compiled, trees};

/// 300 rules: twenty dialects of statements over one ladder of expressions. Each dialect has
/// choices that no rewriting settles, and if `is_ambiguous` also a dangling `else`.
fn language(is_ambiguous: bool) -> String {
    let dialects = (0..20).map(|it| format!(r#""use{it}" statement{it}*"#));
    let mut rules = format!("pub rule file {{ {} }}\n", dialects.collect::<Vec<_>>().join(", "));
    let end = if is_ambiguous { "" } else { r#""end""# };
    for it in 0..20 {
        rules += &format!(
            r#"rule statement{it} {{ branch{it}, block{it}, assignment{it}, call{it}, function{it} }}
            rule branch{it} {{ "if" e0 "then" statement{it} ("else" statement{it})? {end} }}
            rule block{it} {{ "{{" statement{it}* "}}" }}
            rule assignment{it} {{ list1<pattern{it}, ","> "=" e0 ";" }}
            rule pattern{it} {{ ID, tuple{it}, array{it} }}
            rule tuple{it} {{ "(" list<pattern{it}, ","> ")" }}
            rule array{it} {{ "[" list<pattern{it}, ","> "]" }}
            rule call{it} {{ e0 ";" }}
            rule function{it} {{ type{it} ID parameters{it} block{it} }}
            rule parameters{it} {{ "(" list<parameter{it}, ","> ")" }}
            rule parameter{it} {{ type{it} ID }}
            rule type{it} {{ path{it}, "(" list<type{it}, ","> ")" }}
            rule path{it} {{ ID ("." ID)* }}
            "#
        );
    }
    for level in 0..38 {
        let next = level + 1;
        rules += &format!("rule e{level} {{ e{next} (\"op{level}\" e{next})* }}\n");
    }
    rules + r#"rule e38 { ID ("." ID)*, "(" list<e0, ","> ")", "[" list<e0, ","> "]" }"#
}

#[test]
fn conflicts_are_explained_within_the_budget() {
    for attributes in ["", "#[rewrite]", "#[lookahead]", "#[rewrite] #[lookahead]"] {
        let compilation = compiled(attributes, &language(true));
        assert!(compilation.steps <= STEPS, "{attributes}: {}", compilation.steps);
        // The passes up to the table only count their steps, so nothing else would stop them.
        let steps = compilation.analysis.unwrap().steps;
        assert!(steps <= STEPS * 2 / 3, "{attributes}: {steps}");
        let dangling = compilation.diagnostics.iter().filter(|it| it.message.contains("\"else\""));
        assert_eq!(dangling.map(trees).count(), 20, "{attributes}");
    }
}

#[test]
fn a_sound_grammar_pays_only_a_part_of_the_budget() {
    let compilation = compiled("#[lookahead]", &language(false));
    assert!(compilation.parser.is_some(), "{:#?}", compilation.diagnostics);
    assert!(compilation.steps <= STEPS / 2, "{}", compilation.steps);
}
