use crate::support::{Project, Run, assert_has};

#[test]
fn a_sound_grammar_is_ok() {
    let run = Project::sample("language").run(&["check"]);
    assert_eq!(run, Run { status: 0, out: String::new(), err: "Language: ok\n".into() });
}

#[test]
fn both_places_of_a_conflict_are_underlined() {
    let run = Project::sample("two_tokens").run(&["check"]);
    run.assert_fails(1, "--> grammar.rs:4:29");
    assert_has(&run.err, r#"4 |     pub rule s { "a" s "a", "a" t "b" "a", "c" }"#);
    assert_has(&run.err, r"  |                  ---------  ^^^^^^^^^^^^^");
    assert_has(&run.err, "= help: ");
    assert_has(&run.err, "TwoTokens: 1 error");
}

#[test]
fn warnings_do_not_fail() {
    let run = Project::of(r#"pub rule a { "a" } rule b { "b" }"#).run(&["check"]);
    assert_eq!(run.status, 0);
    assert_has(&run.err, "warning: ");
    assert_has(&run.err, "G: ok, with 1 warning");
}

#[test]
fn an_empty_call_is_reported_at_the_call() {
    Project::new("\n\nll1::grammar! {}").run(&["check"]).assert_fails(1, "--> grammar.rs:3:");
}

#[test]
fn places_count_characters() {
    let run = Project::of(r#"pub rule a { "é→" missing }"#).run(&["check"]);
    run.assert_fails(1, "--> grammar.rs:3:19");
}

#[test]
fn colour_is_for_those_who_ask() {
    let project = Project::sample("two_tokens");
    for subcommand in ["check", "explain"] {
        let has_colour = |variables: &[&str]| {
            let run = Run::of(
                project.command(&[subcommand]).envs(variables.iter().map(|it| (it, "1"))),
                "",
            );
            (run.out + &run.err).contains('\x1b')
        };
        assert!(!has_colour(&[]));
        assert!(has_colour(&["CLICOLOR_FORCE"]));
        assert!(!has_colour(&["CLICOLOR_FORCE", "NO_COLOR"]));
    }
}
