//! A grammar at each limit compiles, and one past it gets a single clear error.

use ll1_grammar::limits;

use crate::shapes::{errors, numbered};

#[track_caller]
fn is_the_limit(limit: usize, words: &str, grammar: impl Fn(usize) -> String) {
    assert_eq!(errors(&grammar(limit)), [""; 0]);
    is_refused(words, &grammar(limit + 1));
}

#[track_caller]
fn is_refused(words: &str, grammar: &str) {
    let errors = errors(grammar);
    assert!(matches!(&errors[..], [only] if only.contains(words)), "{errors:?}");
}

#[test]
fn rules() {
    is_the_limit(limits::RULES, "more than 5000 rules", |count| {
        let chain = numbered(count - 1, |n| format!("rule r{n} {{ r{} }}", n + 1));
        format!(r#"pub {chain} rule r{} {{ "a" }}"#, count - 1)
    });
}

#[test]
fn tokens() {
    is_the_limit(limits::TOKENS, "more than 4000 tokens", |count| {
        format!("pub rule start {{ {} }}", numbered(count, |n| format!(r#""t{n}""#)))
    });
}

#[test]
fn items() {
    // The sequence itself is an item.
    is_the_limit(limits::ITEMS, "more than 50000 items", |count| {
        format!("pub rule start {{ {} }}", r#""a" "#.repeat(count - 1))
    });
}

#[test]
fn nesting() {
    for (open, close) in [(r#"("a" "#, ")"), ("spanned<", ">")] {
        is_the_limit(limits::NESTING, "64", |depth| {
            format!(r#"pub rule start {{ {} "b" {} }}"#, open.repeat(depth), close.repeat(depth))
        });
    }
}

#[test]
fn operators() {
    is_the_limit(limits::OPERATORS, "more than 200 operator arms", |count| {
        let arms = numbered(count, |n| format!(r#"#[left({n})] e "o{n}" e,"#));
        format!(r#"pub rule e {{ {arms} "a" }}"#)
    });
}

#[test]
fn shortest_parse() {
    let doubling = |levels: usize| {
        let rules = numbered(levels, |n| format!("rule r{n} {{ r{0} r{0} }}", n + 1));
        format!("pub {rules} rule r{levels} {{ () }}")
    };
    assert_eq!(errors(&doubling(14)), [""; 0]);
    is_refused("more than 100000 steps", &doubling(15));
    is_refused("more than 100000 steps", &doubling(100));
}

#[test]
fn type_size() {
    let doubling = |levels: usize| {
        let argument = format!(r#"{}"a"{}"#, "pair<".repeat(levels), ">".repeat(levels));
        format!(r#"pub rule start {{ x:{argument} => () }} rule pair<X> -> (X, X) {{ X => f() }}"#)
    };
    assert_eq!(errors(&doubling(7)), [""; 0]);
    is_refused("more than 2000 parts", &doubling(40));
}

#[test]
fn rewritten_symbols() {
    let cycle = |count: usize| {
        let uses = numbered(count, |n| format!(r#""k" r{n} "k""#));
        let rules = numbered(count, |n| {
            format!(r#"#[rewrite] rule r{n} {{ r{} "a{n}", "b{n}" }}"#, (n + 1) % count)
        });
        format!("pub rule start {{ {uses} }} {rules}")
    };
    assert_eq!(errors(&cycle(20)), [""; 0]);
    is_refused("more than 200000 symbols", &cycle(400));
}

#[test]
fn table_cells() {
    let wide = |states: usize| {
        let tokens = numbered(1_990, |n| format!(r#""t{n}""#));
        format!("pub rule start {{ {tokens} {} }}", r#"("a" | "b") "#.repeat(states))
    };
    assert_eq!(errors(&wide(1_000)), [""; 0]);
    is_refused("too many states", &wide(limits::TABLE_CELLS / 1_990));
}
