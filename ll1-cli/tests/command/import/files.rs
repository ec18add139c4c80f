use super::{Imported, run};
use crate::support::{Run, assert_has};

const VALID: &str = "grammar G; s: 'a' EOF;";

#[test]
fn imports_are_found_beside_the_grammar_and_can_be_overridden() {
    let files = [
        ("G.g4", "grammar G; import Rules, Words; s: item* EOF; mark: '!'; IF: 'if';"),
        ("Rules.g4", "parser grammar Rules; import G; item: WORD mark | IF; mark: '?';"),
        ("Words.g4", "lexer grammar Words; WORD: [a-z]+; IF: 'when'; WS: ' ' -> skip;"),
    ];
    for options in [&[][..], &["Words.g4", "Rules.g4", "G.g4"]] {
        Imported::new(&files, options)
            .is_exact()
            .parses("when! if", "s(item(when mark(!)) item(if))")
            .refuses("a?");
    }
}

#[test]
fn a_second_grammar_is_left_out_with_a_warning() {
    let files = [("G.g4", VALID), ("H.g4", "grammar H; t: 'b' EOF;")];
    Imported::new(&files, &["H.g4"]).notes("H.g4:1", "`H` is left out").parses("a", "s(a)");
    Imported::new(&files, &["H.g4", "--start", "t"]).parses("b", "t(b)");
}

#[test]
fn the_text_tells_the_notation_where_the_name_does_not() {
    for text in ["// é\ngrammar G;\ns: 'a' EOF;", "%token A\n%%\ns: 'a';", "s ::= 'a'"] {
        let saved = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        Imported::new(&[("grammar.txt", &saved)], &[]).parses("a", "s(a)");
    }
}

#[test]
fn a_failure_names_its_cause_and_writes_nothing() {
    let deep = format!("grammar G; s: {}'a'{};", "(".repeat(9999), ")".repeat(9999));
    let doubling: String = (0..40).map(|n| format!("fragment F{n}: F{0} F{0};", n + 1)).collect();
    let doubling = format!("grammar G; s: A; A: F0; {doubling} fragment F40: 'a';");
    for (file, text, cause) in [
        ("G.g4", "grammar G;\ns: 'a'\nt: 'b';", "G.g4:3:2"),
        ("G.g4", "grammar G; s: 'a'; s: 'b';", "`s` is defined twice"),
        ("G.g4", "grammar G; s: t;", "there is no rule `t`"),
        ("G.g4", "grammar G; s: A; A: B;", "`B` is used in a token, but is not defined"),
        ("G.g4", r"grammar G; s: A; A: [\p{Nope}];", "no Unicode property `Nope`"),
        ("G.g4", "grammar G; s: A; A: 'a' -> mode(M);", "there is no mode `M`"),
        ("G.g4", "grammar G; s: s 'a';", "`s` can match no input"),
        ("G.g4", "lexer grammar G; A: 'a';", "only lexer rules"),
        ("G.g4", "parser grammar G; options { tokenVocab = L; } s: A;", "cannot read L.g4"),
        ("G.g4", &deep, "nest too deeply"),
        ("G.g4", &doubling, "`A` is too large"),
        ("G.g4", " \n", "G.g4 is empty"),
        ("g.y", "%token A\ns: A;", "cannot read this as yacc"),
        ("g.y", "%% s: A { ;", "cannot read this as yacc"),
        ("g.l", "%%\n[a-z] {}", "a lex file"),
        ("g.pest", r#"s = { "a" | "b" }"#, "g.pest is a `.pest` file, which cannot be imported"),
        ("g.txt", "s = a / b", "`/` looks like ABNF or PEG"),
        ("g.txt", "s <- a", "`<-` looks like PEG"),
        ("g.ebnf", "s ::= ('a'", "cannot read this as EBNF"),
    ] {
        let (project, run) = run(&[(file, text)], &["-o", "grammar.rs"]);
        run.assert_fails(2, cause);
        assert_eq!(std::fs::read_to_string(project.path("grammar.rs")).unwrap(), "old");
    }
    run(&[("G.g4", VALID)], &["--start", "ss"]).1.assert_fails(2, "did you mean `s`?");
    run(&[("G.g4", VALID)], &["-o", "./G.g4"]).1.assert_fails(2, "would overwrite the grammar");
}

#[test]
fn a_translation_with_errors_goes_only_to_a_new_file() {
    let files = [("g.y", "%% s: o s 'x' | 'y'; o: | 'o';")];
    let (project, refused) = run(&files, &["-o", "grammar.rs"]);
    refused.assert_fails(1, "grammar.rs is left as it was");
    assert_eq!(std::fs::read_to_string(project.path("grammar.rs")).unwrap(), "old");

    let written = Run::of(project.bare_command().args(["import", "g.y", "-o", "new.rs"]), "");
    written.assert_fails(1, "can start with itself");
    assert_has(&std::fs::read_to_string(project.path("new.rs")).unwrap(), "pub rule s");
}

#[test]
fn a_success_replaces_the_output() {
    let (project, run) = run(&[("G.g4", VALID)], &["-o", "grammar.rs"]);
    assert_eq!((run.status, &*run.out, &*run.err), (0, "", "G: 1 rule, starting at `s`\n"));
    assert_eq!(project.run(&["check"]).err, "G: ok\n");
}
