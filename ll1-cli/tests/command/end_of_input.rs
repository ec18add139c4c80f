//! How the commands show and run `EOF`.

use crate::support::{Project, assert_has};

#[test]
fn it_is_shown_as_written() {
    let project = Project::sample("lines");
    assert_has(&project.output(&["explain"]), r#"W (";" | EOF)"#);
    assert_has(&project.output(&["diagram"]), "EOF");
}

#[test]
fn a_trace_matches_it_and_draws_no_leaf_for_it() {
    let tree = "
file
├─ line
│  ├─ W `a`
│  └─ \";\"
└─ line
   └─ W `b`
";
    for arguments in [&["trace", "a; b"][..], &["trace", "a; b", "--backtrack"]] {
        let trace = Project::sample("lines").output(arguments);
        assert_eq!(trace.matches("match EOF").count(), 2, "{trace}");
        assert!(trace.ends_with(tree), "{trace}");
    }
}

#[test]
fn a_trace_gives_the_error_of_the_parser() {
    let run = Project::sample("lines").run(&["trace", "{ a"]);
    run.assert_fails(1, "expected `;`, found end of input");
}

#[test]
fn check_refuses_a_loop() {
    let run = Project::of(r#"pub rule s { ("a" | EOF)* }"#).run(&["check"]);
    run.assert_fails(1, "would repeat for ever at the end of the input");
}
