//! The files that `ll1 import` has written from those in `tests/imports`, through rustc.

use ll1::{Node, NodeKind, Tree};

use crate::support::{Project, Run, read};

include!("../../imports/desk.rs");
include!("../../imports/markup.rs");
include!("../../imports/records.rs");
include!("../../imports/script.rs");

/// To renew one, run the same command with `-o` in that folder.
#[test]
fn they_are_what_the_command_writes() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/imports");
    for (source, rust) in [
        ("desk.y", "desk"),
        ("MarkupParser.g4", "markup"),
        ("records.ebnf", "records"),
        ("Script.g4", "script"),
    ] {
        let run = Run::of(
            Project::new("").bare_command().current_dir(folder).args(["import", source]),
            "",
        );
        assert_eq!(run.out, read(&format!("tests/imports/{rust}.rs")), "{}", run.err);
    }
}

#[test]
fn a_combined_antlr_grammar() {
    let shape = |text: &str| shape(&Script::PROGRAM.tree(text));
    assert_eq!(
        shape("X = -a ^ b ^ c * f(1,) - 2;"),
        "(X = (((- (a ^ (b ^ c))) * (f ( (1 ,) ))) - 2) ;)"
    );
    assert_eq!(shape("IF a THEN if b then c; else d;"), "(IF a THEN (if b then (c ;) else (d ;)))");
    assert_eq!(shape("raw { a } /* } */ raw { } -- b"), "((raw { a }) (raw { }))");
    assert_eq!(Script.parse_program("goto = 1;").unwrap_err().span(), 0..4);
}

#[test]
fn an_antlr_lexer_with_modes() {
    let tree = Markup::DOCUMENT.tree(r#"a = b <i  x = "\">" > / </i>"#);
    assert_eq!(shape(&tree), r#"(a = b  (< i (x = "\">") >  /  < / i >))"#);
    assert!(Markup.parse_document("<i x = y/>").is_err());
}

#[test]
fn a_yacc_grammar() {
    let shape = |text: &str| shape(&Desk::LINES.tree(text)).replace("NUM", "n");
    assert_eq!(
        shape("-NUM ^ NUM ^ NUM - NUM * NUM <= NUM\n"),
        "(((((- n) ^ (n ^ n)) - (n * n)) <= n) \n)"
    );
    assert_eq!(
        shape("IF NUM THEN IF NUM THEN NUM ELSE NUM\n"),
        "((IF n THEN (IF n THEN n ELSE n)) \n)"
    );
    assert!(Desk.parse_lines("NUM < NUM <= NUM\n").is_err());
}

#[test]
fn an_ebnf_grammar() {
    let tree = Records::FILE.tree("record a1 { x: -12, y: [b 3] }");
    assert_eq!(shape(&tree), "(record a1 { ((x : -12) , (y : ([ b 3 ]))) })");
    assert!(Records.parse_file("record a 1 {}").is_err());
}

/// The tokens of a valid input, with parentheses round each rule of several parts.
#[track_caller]
fn shape(tree: &Tree) -> String {
    fn of(node: Node<'_>) -> String {
        let parts: Vec<String> = node.children().map(of).filter(|it| !it.is_empty()).collect();
        match node.kind() {
            NodeKind::Token => node.text().to_owned(),
            _ if parts.len() > 1 => format!("({})", parts.join(" ")),
            _ => parts.concat(),
        }
    }
    assert_eq!(tree.errors(), []);
    of(tree.root())
}
