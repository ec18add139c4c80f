use std::process::Stdio;

use crate::support::{Project, Run, hundred_rules, read};

const SUBCOMMANDS: [&str; 5] = ["check", "explain", "trace", "diagram", "eject"];

const SEVERAL: &str = r#"#!/usr/bin/env run \ this
    use ll1::grammar;
    grammar! { struct Plain; pub rule a { "a" } }
    // grammar! { struct InComment; }
    const TEXT: &str = "grammar! { struct InString; }";
    fn main() { ::ll1::grammar!(struct InBody; pub rule b { "b" }); let broken = ; }
    macro_rules! template { ($name:ident) => { ll1::grammar! { struct $name; } }; }
    macro_rules! fixed { () => { ll1::grammar! { struct InMacro; pub rule c { "c" } } }; }
    mod inner { other::grammar![struct Plain; pub rule d { "d" }]; }
"#;

#[test]
fn calls_are_found_anywhere() {
    let run = Project::new(SEVERAL).run(&["check"]);
    assert_eq!(run.err, "Plain: ok\nInBody: ok\nInMacro: ok\nPlain: ok\n");
}

#[test]
fn a_grammar_is_picked_by_name_or_number() {
    let project = Project::new(SEVERAL);
    project.run(&["trace", "b"]).assert_fails(2, "`InMacro` (3) or `Plain` (4) with `--grammar`");
    project.run(&["eject", "-g", "Plain"]).assert_fails(2, "`Plain` (1) or `Plain` (4)");
    project.run(&["check", "-g", "Nope"]).assert_fails(2, "has no grammar `Nope`");
    project.output(&["trace", "--grammar", "InBody", "b"]);
    project.output(&["trace", "--grammar", "4", "d"]);
}

#[test]
fn a_byte_order_mark_and_crlf_change_nothing() {
    for name in ["language", "two_tokens"] {
        let source = read(&format!("tests/grammars/{name}.rs"));
        let windows = Project::new(format!("\u{feff}{}", source.replace('\n', "\r\n")));
        for subcommand in SUBCOMMANDS {
            assert_eq!(windows.run(&[subcommand]), Project::new(&source).run(&[subcommand]));
        }
    }
}

#[test]
fn a_file_without_a_usable_grammar_gets_its_cause() {
    let cases: [(&[u8], &str); 8] = [
        (b"", "grammar.rs has no `grammar!` call\n"),
        (b"fn main() {}", "grammar.rs has no `grammar!` call\n"),
        (b"[package]\nname = \"x\"", "is not Rust source (line 1: "),
        (b"# Title\n`code`", "grammar.rs:2:1: this is not Rust source"),
        (b"\ngrammar! { struct G;", "grammar.rs:2:10: this is not Rust source"),
        (b"// a\n// caf\xe9", "grammar.rs:2: this is not UTF-8"),
        (b"\xff\xfef\0n\0", "UTF-16"),
        (b"macro_rules! m { ($a:tt) => { grammar! { $a } } }", "is a `macro_rules!` template"),
    ];
    for (source, cause) in cases {
        Project::new(source).run(&["check"]).assert_fails(2, cause);
    }
}

#[test]
fn deep_brackets_do_not_overflow_the_stack() {
    let nested = |depth| format!("fn f() {{ {}{} }}", "(".repeat(depth), ")".repeat(depth));
    Project::new(nested(990)).run(&["check"]).assert_fails(2, "has no `grammar!` call");
    Project::new(nested(100_000)).run(&["check"]).assert_fails(2, "nest more than 1000 deep");
}

#[test]
fn a_missing_file_is_named() {
    let project = Project::new("");
    for subcommand in SUBCOMMANDS {
        let run = Run::of(project.bare_command().args([subcommand, "absent.rs"]), "");
        run.assert_fails(2, "cannot read absent.rs: ");
    }
}

#[test]
fn the_grammar_is_never_overwritten() {
    let run = Project::sample("letters").run(&["eject", "-o", "./grammar.rs"]);
    run.assert_fails(2, "would overwrite the grammar");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let project = hundred_rules();
    let mut command = project.command(&["explain"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
