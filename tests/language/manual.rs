//! The manual shows the errors that its faulty grammars really get.

const PAGES: [&str; 7] = [
    include_str!("../../README.md"),
    include_str!("../../docs/tutorial.md"),
    include_str!("../../docs/conflicts/empty.md"),
    include_str!("../../docs/conflicts/operators.md"),
    include_str!("../../docs/conflicts/first-first.md"),
    include_str!("../../docs/conflicts/first-follow.md"),
    include_str!("../../docs/conflicts/left-recursion.md"),
];

#[test]
fn each_shown_error_is_the_real_one() {
    let examples: Vec<&str> =
        PAGES.iter().flat_map(|page| page.split("```rust,compile_fail\n").skip(1)).collect();
    assert!(examples.len() >= PAGES.len());
    for example in examples {
        let grammar =
            example.strip_prefix("ll1::grammar! {").unwrap().split("\n}\n").next().unwrap();
        let shown = example.split("```").nth(2).unwrap();
        let [error] = &ll1_grammar::compile(grammar.parse().unwrap()).diagnostics[..] else {
            panic!("not exactly one error in {grammar}");
        };
        let texts = [&error.message].into_iter().chain(&error.notes).chain(&error.helps);
        for line in texts.flat_map(|text| text.lines()) {
            assert!(shown.contains(line.trim()), "`{line}` is not in {shown}");
        }
    }
}
