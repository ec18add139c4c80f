use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Project, Run, assert_has};

const LISTS: &str = r##"
    skip r"\s+";
    skip COMMENT = "#.*";
    token WORD = r"[a-z\x7f]+";
    pub rule compilation_unit { item }
    pub rule two_items { item item }
    rule item { WORD, "[" item* "]" }
    rule never_used { WORD }
"##;

fn lists(files: &[(&str, &str)]) -> Project {
    let project = Project::of(LISTS);
    files.iter().for_each(|(name, text)| std::fs::write(project.path(name), text).unwrap());
    project
}

#[test]
fn each_file_gets_a_verdict_and_the_worst_is_the_status() {
    let project = lists(&[("good", "[a]"), ("bad", "[a")]);
    let good = Run { status: 0, out: "good: ok\n".into(), err: "1 file: 1 ok\n".into() };
    assert_eq!(project.run(&["parse", "good"]), good);
    project.run(&["parse", "bad", "good"]).assert_fails(1, "--> bad:1:3");

    let run = project.run(&["parse", "absent", ".", "bad", "good"]);
    assert_eq!(run.out, "absent: not read\n.: not read\nbad: 1 error\ngood: ok\n");
    assert_has(&run.err, "cannot read absent: ");
    assert_has(&run.err, "cannot read .: it is a directory");
    run.assert_fails(2, "4 files: 1 ok, 1 rejected, 2 not read\n");
}

#[test]
fn json_has_an_object_for_each_file() {
    let project = lists(&[("a", "[b\x7f #c\n")]);
    let run = project.run(&["parse", "a", "absent", "--json", "--tree"]);
    let files: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(files[0]["ok"], false);
    assert_eq!(files[0]["errors"][0]["kind"], "UnexpectedEnd");
    assert_eq!(files[1]["errors"][0]["kind"], "Unreadable");
    let children = &files[0]["tree"]["children"];
    let word = json!({"kind": "token", "token": "WORD", "span": [1, 3], "text": "b\x7f"});
    let item = json!({"kind": "rule", "rule": "item", "span": [1, 3], "children": [word]});
    assert_eq!(children[0]["children"][1], item);
    assert_eq!(children[0]["children"][2]["kind"], "missing");
    let comment = json!({"kind": "skipped", "skip": "COMMENT", "span": [4, 6], "text": "#c"});
    assert_eq!(children[2], comment);
}

#[test]
fn a_verdict_comes_before_the_next_file_is_read() {
    let project = lists(&[("first", "a")]);
    let mut command = project.command(&["parse", "first", "-"]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "first: ok");
    drop(child.stdin.take());
    assert_eq!(lines.next().unwrap(), "-: 1 error");
    assert_eq!(child.wait().unwrap().code(), Some(1));
    project.run(&["parse", "-", "-"]).assert_fails(2, "can be read only once");
}

#[test]
fn a_pipe_gets_no_progress() {
    let run = lists(&[("a", "a")]).run(&[&["parse"], &["a"; 50][..]].concat());
    assert_eq!(run.err, "50 files: 50 ok\n");
}

#[test]
fn the_start_rule_may_differ_in_case_and_underscores() {
    let project = lists(&[("a", "a b")]);
    assert_eq!(project.output(&["parse", "a", "--start", "twoItems"]), "a: ok\n");
    assert_has(&project.output(&["generate", "--start", "TWO_ITEMS"]), " ");
    let run = project.run(&["parse", "a", "--start", "Item"]);
    run.assert_fails(2, "the rule `item` exists, but is not `pub`");
    project.run(&["parse", "a", "-s", "two_itms"]).assert_fails(2, "did you mean `two_items`?");

    let alike = Project::of(r#"pub rule a_bc { "x" } pub rule ab_c { "y" }"#);
    assert_eq!(alike.output(&["generate", "-s", "ab_c"]), "y\n");
    alike.run(&["generate", "-s", "abc"]).assert_fails(2, "did you mean `a_bc` or `ab_c`?");
}

#[test]
fn a_grammar_that_cannot_be_run_gets_its_cause() {
    let cases = [
        (r#"lexer T { "a" = T::A } pub rule r { "a" }"#, 2, "`lexer` is Rust code"),
        (r#"tokens T { "a" = T::A } pub rule r { "a" }"#, 2, "`tokens` come from Rust code"),
        (r#"token A = "a", extend = f; pub rule r { A }"#, 2, "`extend` callbacks are Rust code"),
        (r#"scanner S { A } pub rule r { A "b" }"#, 2, "`scanner` is Rust code"),
        (r#"pub rule r { "a", "a" }"#, 1, "`G` does not compile"),
    ];
    for (items, status, cause) in cases {
        Project::of(items).run(&["parse", "-"]).assert_fails(status, cause);
        Project::of(items).run(&["generate"]).assert_fails(status, cause);
    }
}

#[test]
fn a_million_brackets_print() {
    const DEPTH: usize = 1_000_000;
    let project = Project::new(
        r#"ll1::grammar! { #[max_depth(9000000)] struct G; pub rule r { "[" r "]", () } }"#,
    );
    std::fs::write(project.path("deep"), "[".repeat(DEPTH) + &"]".repeat(DEPTH)).unwrap();
    // The output is too large to hold, so one byte that each node has once is counted.
    for (options, mark) in [(&["--tree"][..], b'\n'), (&["--tree", "--json"], b'}')] {
        let mut command = project.command(&[&["parse", "deep"], options].concat());
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut out = BufReader::new(child.stdout.take().unwrap());
        let pieces =
            std::iter::from_fn(|| (out.by_ref().skip_until(mark).unwrap() > 0).then_some(()));
        assert!(pieces.count() > 3 * DEPTH);
        assert!(child.wait().unwrap().success());
    }
}
