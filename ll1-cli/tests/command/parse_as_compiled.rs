//! `ll1 parse` gives the errors and trees of the parser that the macro generates.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1::{Error, Tree};
use serde_json::{Value, json};

use crate::support::{Project, Run};

include!("../grammars/compared.rs");

const MUTANTS: usize = 150;
const JUNK: [&str; 24] = [
    "\"", "'", "/*", "*/", "/", "\\", "(", ")", "{", "}", "\n", "\r\n", "\n ", " ", "\t", "@", "é",
    "“", "\u{a0}", "<>", ".", "#", ";", "iff ",
];

#[test]
fn plain_tokens() {
    let samples = [
        "if a != 1. then { b = \"x\\n\"; } else use c, from from \"d\"; /* e */ (1..2, !größe,)",
        "\u{feff}// a\r\nx = (1 + 2) / y;\r\n{ if a then b; }\r\n",
        "a <> b; \"open\nc; /* open",
    ];
    let program = Plain::PROGRAM;
    let seen = compare(["Plain", "program"], &samples, |it| (program.check(it), program.tree(it)));
    assert_all_in(&seen, &["InvalidToken", "UnexpectedToken", "UnexpectedEnd", "hint", "opener"]);
}

#[test]
fn a_partial_rule() {
    let samples = ["1 + (a, \"b\") }} and @ so on", "a /* b */ + !c", "1 + ;"];
    let expr = Plain::EXPR;
    let seen = compare(["Plain", "expr"], &samples, |it| (expr.check(it), expr.tree(it)));
    assert_all_in(&seen, &["ok", "UnexpectedToken"]);
}

#[test]
fn tokens_that_depend_on_the_place() {
    let samples = [
        "a / /b/ / c:\n  ' x {d / \"e\"} # y'\n  (f\n/ g): # note\n    h\ni\n",
        "\u{feff}a:\r\n\tb\r\n\t\"c\"\r\n",
        "a:\n    b\n  c",
    ];
    let file = Placed::FILE;
    let seen = compare(["Placed", "file"], &samples, |it| (file.check(it), file.tree(it)));
    assert_all_in(&seen, &["ok", "InvalidToken", "UnexpectedToken", "hint"]);
}

#[test]
fn the_limits() {
    let deep = format!("{}a{}", "(".repeat(20), ")".repeat(20));
    let noisy = format!("begin {} end", "a @ b c d e ".repeat(110));
    let nest = Shallow::NEST;
    let run = |it: &str| (nest.check(it), nest.tree(it));
    let seen = compare(["Shallow", "nest"], &["BEGIN a (Begin End) ending end", &deep], run);
    assert_all_in(&seen, &["ok", "TooDeep"]);
    assert_all_in(&compare_on(["Shallow", "nest"], &[noisy], run), &["TooManyErrors"]);
}

#[test]
fn too_many_readings() {
    let text = format!("{}x{}", "i".repeat(1500), "ex".repeat(1500));
    let project = Project::sample("compared");
    let run = Run::of(&mut project.command(&["parse", "-g", "Ambiguous", "-", "--json"]), &text);
    let errors = &serde_json::from_str::<Value>(&run.out).unwrap()[0]["errors"];
    assert_eq!(errors[0]["kind"], "TooAmbiguous");
    assert_eq!(*errors, Value::from_iter(Ambiguous::S.check(&text).iter().map(as_json)));
}

/// Compares on `samples` and on mutants of them.
fn compare(
    names: [&str; 2],
    samples: &[&str],
    compiled: impl Fn(&str) -> (Vec<Error>, Tree),
) -> BTreeSet<String> {
    let mut rng = Rng::with_seed(1);
    let mut texts = Vec::from_iter(samples.iter().map(|&it| it.to_owned()));
    texts.extend(samples.iter().cycle().take(MUTANTS).map(|it| mutant(it, &mut rng)));
    compare_on(names, &texts, compiled)
}

/// Gives words for the outcomes that have come up, so that a test can tell that it has met them.
fn compare_on(
    [grammar, start]: [&str; 2],
    texts: &[String],
    compiled: impl Fn(&str) -> (Vec<Error>, Tree),
) -> BTreeSet<String> {
    let project = Project::sample("compared");
    let names = Vec::from_iter((0..texts.len()).map(|index| format!("{index}.txt")));
    let mut arguments = vec!["parse", "-g", grammar, "--start", start];
    for (name, text) in names.iter().zip(texts) {
        std::fs::write(project.path(name), text).unwrap();
        arguments.push(name);
    }
    let run = |option: &str| project.run(&[&arguments[..], &[option]].concat());
    let files: Vec<Value> = serde_json::from_str(&run("--json").out).unwrap();
    let with_trees = run("--tree");
    let (mut out, mut err) = (with_trees.out.as_str(), with_trees.err.as_str());

    let mut seen = BTreeSet::new();
    assert_eq!(files.len(), texts.len());
    for ((name, text), file) in names.iter().zip(texts).zip(files) {
        let (errors, tree) = compiled(text);
        assert_eq!(file["errors"], Value::from_iter(errors.iter().map(as_json)), "{text:?}");
        let rest = out.split_once('\n').unwrap().1.strip_prefix(&tree.dump());
        out = rest.unwrap_or_else(|| panic!("the tree of {text:?} is not\n{tree:?}"));
        for error in tree.errors() {
            let rest = err.strip_prefix(&(error.render(name, text) + "\n\n"));
            err = rest.unwrap_or_else(|| panic!("{text:?} lacks {error:?}"));
            seen.insert(format!("{:?}", error.kind()));
            seen.extend(error.hint().map(|_| "hint".into()));
            seen.extend(error.opener().map(|_| "opener".into()));
        }
        seen.extend(errors.is_empty().then(|| "ok".into()));
    }
    assert_eq!(out, "");
    seen
}

fn as_json(error: &Error) -> Value {
    let pair = |span: ll1::Span| [span.start, span.end];
    let edits = error.edits().iter().map(|it| json!({"span": pair(it.span()), "text": it.text()}));
    json!({
        "message": error.message(),
        "kind": format!("{:?}", error.kind()),
        "span": pair(error.span()),
        "line": error.line(),
        "column": error.column(),
        "expected": Vec::from_iter(error.expected().map(|it| it.name())),
        "hint": error.hint(),
        "edits": Vec::from_iter(edits),
        "opener": error.opener().map(pair),
        "incomplete": error.is_incomplete(),
    })
}

fn mutant(sample: &str, rng: &mut Rng) -> String {
    let mut letters = Vec::from_iter(sample.chars());
    for _ in 0..rng.usize(1..=3) {
        let at = rng.usize(..=letters.len());
        let end = letters.len().min(at + rng.usize(..3));
        let junk = rng.choice(JUNK).filter(|_| rng.bool()).unwrap_or_default();
        letters.splice(at..end, junk.chars());
    }
    letters.into_iter().collect()
}

#[track_caller]
fn assert_all_in(seen: &BTreeSet<String>, outcomes: &[&str]) {
    assert!(outcomes.iter().all(|&it| seen.contains(it)), "only {seen:?} came up");
}
