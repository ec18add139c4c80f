//! Large grammars, and shapes that could make a parser's size explode.

use crate::support::{compile, compile_errors};

fn joined(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(" ")
}

/// The number of operations in the steps of a grammar's parser, which its code is made of.
fn code_size(rules: &str) -> usize {
    let compilation = compile(&format!("struct Large; {rules}"));
    let parser = compilation.parser.unwrap_or_else(|| panic!("{:?}", compilation.diagnostics));
    parser.machine.steps.iter().map(|step| 1 + step.ops.len()).sum()
}

#[track_caller]
fn assert_linear(count: usize, rules: impl Fn(usize) -> String) {
    let (half, whole) = (code_size(&rules(count / 2)), code_size(&rules(count)));
    assert!(whole * 2 <= half * 5, "twice the grammar takes the code from {half} to {whole}");
}

#[test]
fn optional_items_in_a_row_make_linear_code() {
    assert_linear(30, |count| {
        format!("pub rule s {{ {} }}", joined(count, |n| format!("\"t{n}\"?")))
    });
    assert_linear(30, |count| {
        format!("pub rule s {{ {} => () }}", joined(count, |n| format!("v{n}:\"t{n}\"?")))
    });
}

#[test]
fn hundreds_of_tokens_and_rules_make_linear_code() {
    assert_linear(300, |count| {
        format!("pub rule s -> u32 {{ {} }}", joined(count, |n| format!("\"t{n}\" => {n},")))
    });
    assert_linear(500, |count| {
        let rule = |n| format!("rule r{n} -> u32 {{ \"(\" v:r{} \")\" => v, \"x\" => 0 }}", n + 1);
        format!("pub {} rule r{count} -> u32 {{ () => 0 }}", joined(count, rule))
    });
}

#[test]
fn a_conflict_below_many_levels_is_one_error() {
    let levels = joined(15, |n| format!("rule e{n} {{ e{0} (\"op{n}\" e{0})* }}", n + 1));
    let bottom = r#"rule e15 { "x", "x" "!", "(" e0 ")" }"#;
    assert_eq!(compile_errors(&format!("struct Deep; pub {levels} {bottom}")).len(), 1);
}

#[test]
fn a_long_row_of_tokens_is_cut_into_steps() {
    let text = format!("struct G; pub rule row {{ {} }}", "\"a\" ".repeat(2000));
    let machine = crate::support::compile(&text).parser.unwrap().machine;
    assert!(machine.steps.iter().all(|step| step.ops.len() < 200));
}
