use serde_json::Value;

use crate::random;
use crate::support::{Project, Run, assert_has, hundred_rules, read};

/// Runs `generate`, and has `parse` accept each text. Gives the texts, and what was said of them.
#[track_caller]
fn generate(project: &Project, options: &[&str]) -> (Vec<String>, String) {
    let run = project.run(&[&["generate", "--json"], options].concat());
    assert_eq!(run.status, 0, "{run:#?}");
    let texts: Vec<String> = serde_json::from_str(&run.out).unwrap();
    let names = Vec::from_iter((0..texts.len()).map(|index| index.to_string()));
    names.iter().zip(&texts).for_each(|(name, it)| std::fs::write(project.path(name), it).unwrap());
    project.output(&Vec::from_iter(["parse"].into_iter().chain(names.iter().map(String::as_str))));
    (texts, run.err)
}

#[track_caller]
fn assert_covered(project: &Project, options: &[&str]) -> Vec<String> {
    let (texts, messages) = generate(project, options);
    assert!(!messages.contains("warning"), "{messages}{texts:#?}");
    texts
}

#[test]
fn the_examples_are_covered() {
    let paths = ["calc/grammar.rs", "indent/grammar.rs", "minilang/grammar/mod.rs"];
    for path in paths.into_iter().chain(["template/grammar/mod.rs", "toml/grammar/mod.rs"]) {
        let texts = assert_covered(&Project::new(read(&format!("../examples/{path}"))), &[]);
        assert!(texts.iter().all(|text| text.is_ascii()), "{texts:#?}");
    }
    assert_covered(&hundred_rules(), &[]);
}

#[test]
fn the_lexer_is_heeded() {
    let grammars = [
        r#"token N = "[a-c]"; pub rule r { (N | "a" | "b" "b")* }"#,
        r#"skip "_"; token N = "[a-z]+"; pub rule r { N N+ }"#,
        r#"skip r"/\*[a-z]*\*/"; token N = "[a-z]+"; pub rule r { N N "/" "*" }"#,
        r#"skip r"\n"; token N = "[a-z]+"; pub rule r { N N }"#,
        r#"skip " "; token F = r"[0-9]\.", not_before = r" ?\."; pub rule r { F ("." | "!") }"#,
        r#"token A = "a", not_before = "$"; skip " "; pub rule r { A }"#,
        r#"token C = "(?s)<.*?>"; pub rule r { C ">" C? }"#,
        r#"token W = r"[a-z]+(?-u:\b)"; token G = r"\p{Greek}+"; pub rule r { W G }"#,
        r#"skip " "; #[raw] token T = "[^<>]+"; pub rule r { "<" T? ">" "<" r? ">" }"#,
        r#"skip " "; contextual ">>"; pub rule r { "<" r? ">", "a" ">>" }"#,
        r#"token A = "[a-z]+"; token B = "[a-z]+"; contextual B; pub rule r { A "=" B }"#,
        r#"skip r"[\t\n]"; layout N I D; pub rule r { ("a" N (I r D)?)* }"#,
        r#"pub rule r { "(" r (")" | EOF), "a" EOF "b"? , "c" }"#,
        r#"skip " "; #[partial] pub rule r { list1<"a", "+"> }"#,
    ];
    for items in grammars {
        let (_, messages) = generate(&Project::of(items), &[]);
        let missed = Vec::from_iter(messages.lines().filter(|line| line.starts_with("  ")));
        assert!(
            missed.iter().all(|line| line.contains(r#"entering `"b"?`"#)),
            "{items}\n{messages}"
        );
    }
}

#[test]
fn literals_come_in_any_case_if_that_is_ignored() {
    let project = Project::new(r#"grammar! { #[ignore_case] struct G; pub rule r { "select" } }"#);
    let texts = assert_covered(&project, &["--count", "5"]);
    assert!(texts.iter().all(|text| text.eq_ignore_ascii_case("select")));
    assert!(texts.iter().any(|text| *text != texts[0]));
}

#[test]
fn what_no_text_takes_is_named() {
    let (_, messages) = generate(&Project::of("token N = \"[a-z]+\";\npub rule r { N+ }"), &[]);
    assert_has(&messages, "grammar.rs:4:14: another round of `N+` in `r`\n");
    assert_has(&messages, "1 text: 1 of 1 arm and 1 of 2 inner choices\n");

    let project = Project::of(r#"token N = "[a-z]+"; pub rule r { N N }"#);
    project.run(&["generate"]).assert_fails(2, "no text was found that `r` accepts");
}

#[test]
fn a_small_count_packs_and_names_the_rest() {
    assert_eq!(assert_covered(&Project::sample("language"), &["--count", "1"]).len(), 1);
    assert_eq!(assert_covered(&hundred_rules(), &["--count", "2"]).len(), 2);

    let project = Project::of(r#"pub rule r { "a", "b" s*, "c" } rule s { "x", "y" }"#);
    let (texts, messages) = generate(&project, &["--count", "1"]);
    assert!(texts[0].contains('x') && texts[0].contains('y'), "{texts:?}");
    assert_has(&messages, "`--count 1` has no room for these; `--count 3` has:");
    assert_has(&messages, "the arm `\"a\"` of `r`\n");
    assert_has(&messages, "1 text: 3 of 5 arms");
}

#[test]
fn a_large_count_repeats_a_text_only_if_it_must() {
    let mut texts = assert_covered(&Project::sample("language"), &["--count", "100"]);
    texts.sort();
    texts.dedup();
    assert_eq!(texts.len(), 100);
    let project = Project::of(r#"pub rule r { "a" }"#);
    assert_eq!(project.output(&["generate", "--count", "3"]), "a\na\na\n");
}

#[test]
fn the_seed_decides() {
    let project = Project::sample("language");
    let with_seed = |seed: &str| project.output(&["generate", "--seed", seed]);
    assert_eq!(project.output(&["generate"]), with_seed("0"));
    assert_eq!(with_seed("7"), with_seed("7"));
    assert_ne!(with_seed("7"), with_seed("8"));
}

#[test]
fn other_start_rules_are_pointed_to() {
    let project = Project::of(r#"pub rule a { "a" } pub rule b { c } rule c { "c" }"#);
    let Run { out, err, .. } = project.run(&["generate"]);
    assert_eq!(out, "a\n");
    assert_has(&err, "the arms of `b` or `c`, which `a` does not use; try `--start b`");
}

#[test]
fn line_breaks_and_control_characters_survive() {
    let project = Project::of(r#"pub rule r { "a\n\x7f\x1b[m", "b" }"#);
    let lines = project.output(&["generate"]);
    let mut texts =
        Vec::from_iter(lines.lines().map(|it| serde_json::from_str::<Value>(it).unwrap()));
    assert_eq!(project.output(&["generate", "-o", "new/corpus"]), "");
    let file = |name: &str| std::fs::read_to_string(project.path(name)).unwrap();
    assert_eq!(texts, [file("new/corpus/0001.txt"), file("new/corpus/0002.txt")]);
    texts.sort_by_key(Value::to_string);
    assert_eq!(texts, ["a\n\x7f\x1b[m", "b"]);
}

#[test]
fn random_grammars_get_valid_texts() {
    for (items, _) in random::compiling(5, 25, true) {
        let (texts, _) = generate(&Project::of(&items), &["--count", "8"]);
        assert_eq!(texts.len(), 8, "{items}");
    }
}
