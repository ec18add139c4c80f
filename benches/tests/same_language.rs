//! A comparison is only fair if no contestant saves time by checking less.

use ll1_benches::contestants::{ALL, BASELINE, Job, Output};
use ll1_benches::expr;

#[test]
fn json() {
    let source = r#" {"a\n\u00e9é": [0, -1.5e+3, 20E1, true, false, null], "": {}, "b": [[]]} "#;
    for text in variants(source, "0-+.eu\"\\/,:[]{} \t\u{1}\u{c}\u{7f}") {
        assert_agreement(Job::Tree(&text), &text);
        assert_agreement(Job::Count(&text), &text);
    }
    assert_eq!((BASELINE.run)(Job::Count(source)), Some(Output::Count(11)));
}

#[test]
fn expressions() {
    let source = " a = b_1 = -(1 + 20 * ~!c) << 2 <= d || e && f | g ^ h & i != j;\nk % 3; ";
    assert!((BASELINE.run)(Job::Hash(&[source.to_owned()])).is_some());
    for text in variants(source, "=|&<>!-*/~();1_ é").chain([expr::program(10_000)]) {
        assert_agreement(Job::Hash(std::slice::from_ref(&text)), &text);
    }
}

/// Every prefix of `source`, and `source` with any one character removed or added.
fn variants(source: &str, additions: &str) -> impl Iterator<Item = String> {
    source.char_indices().flat_map(move |(at, character)| {
        let (before, after) = source.split_at(at);
        let removed = format!("{before}{}", &after[character.len_utf8()..]);
        let added = additions.chars().map(move |addition| format!("{before}{addition}{after}"));
        added.chain([removed, before.to_owned()])
    })
}

fn assert_agreement(job: Job<'_>, text: &str) {
    let expected = (BASELINE.run)(job);
    for contestant in ALL {
        let output = (contestant.run)(job);
        if output != Some(Output::Lexed) {
            assert_eq!(output, expected, "{} on {text:?}", contestant.name);
        }
    }
}
