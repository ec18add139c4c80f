//! The command on grammars with `#[lookahead]` and `#[prefer_first]`.

use crate::support::{Project, assert_has};

const RULES: &str = r#"
    rule declaration { ID "*"* ID ";" }
    rule product { ID ("*" ID)* }
    token ID = "[a-z]+";"#;

fn statements(attribute: &str) -> Project {
    Project::of(&format!(r#"{attribute} pub rule s {{ product ";", declaration }} {RULES}"#))
}

#[test]
fn an_ambiguity_under_lookahead_does_not_compile() {
    let project = statements("#[lookahead]");
    project.run(&["check"]).assert_fails(1, "`#[lookahead]` cannot choose between two arms of `s`");
    assert_has(&project.output(&["explain"]), "it does not compile");
    assert_eq!(project.json(&[])[0]["compiles"], false);
    assert_has(&project.output(&["diagram"]), "it does not compile");
}

#[test]
fn explain_shows_where_a_choice_looks_ahead() {
    let project = statements("#[prefer_first]");
    assert_has(&project.output(&["explain"]), "its attributes settle every conflict");
    let productions = project.output(&["explain", "--rewritten"]);
    assert_eq!(productions.matches("// looks ahead on ID").count(), 2, "{productions}");
}

#[test]
fn greed_is_no_last_resort_under_a_search() {
    let project = Project::of(r#"#[lookahead] pub rule s { #[greedy] "a"* "a" }"#);
    assert_has(&project.output(&["explain", "--rewritten"]), "only if going on does not fit");
    assert_has(&project.output(&["trace", "aa"]), "accept");
}

#[test]
fn a_trace_takes_the_arm_that_the_parser_does() {
    let project = statements("#[prefer_first]");
    assert_has(&project.output(&["trace", "a*b;"]), r#"s → product ";""#);
    assert_has(&project.output(&["trace", "a**b;"]), "s → declaration");
    let run = project.run(&["trace", "a*b*;"]);
    run.assert_fails(1, "expected");
    assert!(!run.out.contains("accept"), "{run:#?}");
}

#[test]
fn check_shows_all_of_dozens_of_errors() {
    let rules = (0..30).map(|index| format!("pub rule r{index} {{ \"a\", \"a\" \"b\" }}\n"));
    let run = Project::of(&rules.collect::<String>()).run(&["check"]);
    assert_eq!(run.err.matches("cannot choose").count(), 30);
}
