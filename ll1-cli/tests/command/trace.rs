use fastrand::Rng;
use ll1_grammar::written::RuleId;

use crate::random;
use crate::support::{Project, Run, assert_has};

/// The last column of the rows.
fn actions(output: &str) -> Vec<String> {
    let column = output.find("action").unwrap();
    let rows = output.lines().skip(1).take_while(|line| !line.is_empty());
    rows.map(|row| row.chars().skip(column).collect()).collect()
}

fn matched(output: &str) -> Vec<String> {
    actions(output).iter().filter_map(|it| Some(it.strip_prefix("match ")?.to_owned())).collect()
}

fn tree(output: &str) -> Option<&str> {
    Some(output.split_once("\n\n")?.1)
}

#[test]
fn the_textbook_run_applies_the_textbook_rules() {
    let mut actions = actions(&Project::sample("letters").output(&["trace", "eabceccd"]));
    actions.retain(|action| !action.starts_with("match"));
    let actions = actions.join(", ").replace('"', "");
    assert_eq!(actions, "s → x y, x → e x e, x → a b c, y → c y, y → c y, y → d, accept");
}

#[test]
fn the_tree_has_the_shape_of_the_rules_as_written() {
    let output = Project::sample("language").output(&["trace", "--start", "expr", "1-2-x"]);
    let expected = "\
expr
├─ expr
│  ├─ expr
│  │  └─ NUMBER `1`
│  ├─ \"-\"
│  └─ expr
│     └─ NUMBER `2`
├─ \"-\"
└─ expr
   └─ NAME `x`
";
    assert_eq!(tree(&output), Some(expected));
}

#[test]
fn a_rejected_input_gets_the_parsers_own_error() {
    let run = Project::sample("letters").run(&["trace", "abce"]);
    run.assert_fails(1, "expected `c` or `d`, found `e`\n --> input:1:4");
    assert_eq!(actions(&run.out).last().unwrap(), "error");
    Project::sample("letters").run(&["trace", "a b"]).assert_fails(1, "no `skip`");
    Project::sample("letters").run(&["trace", ""]).assert_fails(1, "found end of input");
}

#[test]
fn text_is_lexed_as_the_macro_lexes_it() {
    let project = Project::new(
        r#"grammar! {
            #[ignore_case] struct G;
            skip r"\s+"; skip "//[^\n]*";
            token HEX = "[a-f]+"; token WORD = "[a-z]+"; token ARROW = "-|->";
            pub rule all { ("if" | "/" | "é" | HEX | WORD | ARROW)* }
        }"#,
    );
    let output = project.output(&["trace", "\u{feff}if IF iffy fade faded fades / -> É // if"]);
    let expected = r#""if", "if" `IF`, WORD `iffy`, HEX `fade`, HEX `faded`, WORD `fades`, "/", ARROW `->`, "é" `É`"#;
    assert_eq!(matched(&output).join(", "), expected);
}

#[test]
fn rust_lexers_take_token_names() {
    let rule = r#"pub rule sum { N "+" N }"#;
    for tokens in [r#"lexer T { "+" = T::Plus, N = T::N(u8) }"#, r#"token N = "1", extend = f;"#] {
        let project = Project::of(&format!("{tokens} {rule}"));
        for input in ["N + N", " N\t\"+\" N\r\n"] {
            assert_eq!(matched(&project.output(&["trace", input])), ["N", r#""+""#, "N"]);
        }
        project.run(&["trace", "1+1"]).assert_fails(2, "Rust code, so the input is token names");
    }
    Project::sample("expression").output(&["trace", "--tokens", "IC * IC"]);
}

#[test]
fn the_input_may_come_from_a_pipe_or_a_file() {
    let project = Project::sample("expression");
    let expected = project.output(&["trace", "1+2"]);
    assert_eq!(Run::of(&mut project.command(&["trace"]), "1+2\n").out, expected);
    std::fs::write(project.path("input.txt"), "1+2\r\n").unwrap();
    assert_eq!(project.output(&["trace", "--input-file", "input.txt"]), expected);
    project.run(&["trace", "input.txt"]).assert_fails(1, "put `--input-file` before it");
    Project::of(r#"pub rule a { "-" "x" }"#).output(&["trace", "-x"]);
}

#[test]
fn only_a_pub_rule_can_start() {
    let run = Project::sample("language").run(&["trace", "--start", "path", "a"]);
    run.assert_fails(2, "has no `pub rule path`; try `program` or `expr`");
}

#[test]
fn lookahead_past_a_rules_end_asks_the_stack() {
    // After `[`, only a name can be followed by `]`; but FOLLOW of `item` has `]` too.
    let project = Project::of(
        r#"token NAME = "[a-z]"; soft "k" = NAME;
        pub rule all { "(" item ";", "[" item "]" }
        #[lookahead(2)] rule item { "k", NAME ("]" | ":") }"#,
    );
    let output = project.output(&["trace", "(k];"]);
    assert_eq!(actions(&output).last().unwrap(), "accept");
    project.run(&["eject"]).assert_fails(2, "cannot eject `item`");
}

#[test]
fn backtracking_runs_a_grammar_with_conflicts() {
    let project = Project::sample("two_tokens");
    project.run(&["trace", "abcba"]).assert_fails(1, "`--backtrack` runs any grammar");
    let steps = actions(&project.output(&["trace", "--backtrack", "abcba"]));
    assert_eq!(steps[0], r#"s → "a" s "a"  (choice 1 of 3)"#);
    assert_eq!(steps[7..9], ["mismatch: back to step 1", r#"s → "a" t "b" "a"  (choice 2 of 3)"#]);
    assert_eq!(steps.last().unwrap(), "accept");
    project.run(&["trace", "--backtrack", "abcbb"]).assert_fails(1, "--> input:1:5");
}

#[test]
fn backtracking_needs_every_name_defined() {
    let run = Project::of(r#"pub rule a { "x", missing }"#).run(&["trace", "--backtrack", "x"]);
    run.assert_fails(1, "there is no rule or token `missing`");
}

#[test]
fn backtracking_always_ends() {
    let project = Project::of(r#"pub rule a { "x" a "y", "x" a "z", () }"#);
    let run = project.run(&["trace", "--backtrack", "--max-steps", "500", &"x".repeat(40)]);
    run.assert_fails(2, "no answer after 500 steps");
    assert_eq!(actions(&run.out).len(), 500);
    let run = Project::sample("language").run(&["trace", "--backtrack", ""]);
    run.assert_fails(2, "is left-recursive as written");
    let run = Project::of(r#"pub rule a { ("x"?)* }"#).run(&["trace", "--backtrack", "x"]);
    run.assert_fails(2, "`a` repeats something that can match nothing");
}

#[test]
fn a_deep_tree_is_drawn_in_linear_space() {
    let input = format!("{}1{}", "(".repeat(300), ")".repeat(300));
    let output = Project::sample("expression").output(&["trace", &input]);
    assert!(output.lines().all(|line| line.chars().count() < 220));
    assert_has(&output, "[903] IC `1`");
}

#[test]
fn backtracking_agrees_with_the_table() {
    let mut rng = Rng::with_seed(2);
    let mut accepted = 0;
    for (rules, compilation) in random::compiling(2, 20, false) {
        let project = Project::of(&rules);
        let (_, grammar) = compilation.written.unwrap();
        for _ in 0..6 {
            let input = random::names(&grammar, &random::input(&mut rng, &grammar, RuleId(0)));
            let table = project.run(&["trace", "--tokens", &input]);
            let search = project.run(&["trace", "--tokens", "--backtrack", &input]);
            let [table, search] = [&table, &search].map(|run| {
                (run.status, tree(&run.out), run.err.lines().find(|line| line.contains("-->")))
            });
            assert_eq!(table, search, "{rules}{input}");
            accepted += usize::from(table.0 == 0);
        }
    }
    assert!((30..110).contains(&accepted), "{accepted} of 120 inputs were accepted");
}

#[test]
fn tokens_depend_on_the_place_as_in_the_macro() {
    let project = Project::of(
        r#"skip r"\s+"; skip COMMENT = "<.*?>"; token NAME = "[a-z]+"; #[raw] token TEXT = "[^']+";
        layout NEWLINE INDENT DEDENT;
        pub rule line { NAME "'" TEXT "'" NEWLINE (INDENT line DEDENT)? }"#,
    );
    for options in [&["trace"][..], &["trace", "--backtrack"]] {
        let output = project.output(&[options, &["a <b> ' <c> d'\n  e 'f'"]].concat());
        assert_has(&output, "TEXT ` <c> d`");
        assert_has(&output, "DEDENT");
    }
    project.run(&["trace", "a b '?'"]).assert_fails(1, "expected `'`, found name `b`");
    let misfit = project.run(&["trace", "a 'b'\n    a 'b'\n  a 'b'"]);
    misfit.assert_fails(1, "this indent neither extends nor equals");
    assert!(!project.output(&["eject"]).to_lowercase().contains("misfit"));
    assert!(!project.output(&["explain"]).contains("misfit"));
}
