//! The importer, on any text: random grammars, damaged ones, and plain bytes.

use std::path::Path;

use ll1_import::{Sources, import};

use super::dice::Dice;
use super::{Case, forget_spans};

struct Notation {
    file: &'static str,
    samples: &'static [&'static str],
    /// What a sample is damaged with, with a blank between the words.
    words: &'static str,
    random: fn(&mut Dice) -> String,
}

const NOTATIONS: [Notation; 3] = [
    Notation {
        file: "G.g4",
        samples: &[
            include_str!("../../../ll1-cli/tests/imports/Script.g4"),
            concat!(
                "grammar G; s : (OPEN NAME (EQUALS VALUE)? CLOSE | TEXT)* EOF ; //",
                include_str!("../../../ll1-cli/tests/imports/MarkupLexer.g4")
            ),
        ],
        words: r"a A Name expr EOF : ; | ( ) ? * + ?? *? ~ . .. '' 'a' '\u{10FFFF}' '\uD800' '\u' [] [a-]
            [\p{L}] [\P{Zs}é] [z-a] -> skip more popMode pushMode(TAG) mode(0) type(NAME) , mode import G
            type(EOF) fragment {} {}? {'} <assoc=right> # = += tokens{} options{tokenVocab=G;} returns[a[]] /*a*/ /* é",
        random: antlr,
    },
    Notation {
        file: "g.y",
        samples: &[include_str!("../../../ll1-cli/tests/imports/desk.y")],
        words: r#"a expr values NUM error : ; | %% %empty %prec %token %left %start %dprec %merge <a> <
            0 '+' '\0' '\x' '\ud800' '\n' ' ' "" "'" "a" "é" {} { } %{ %} [a] _( ) = /*a*/ //a YYEOF
            %no-default-prec"#,
        random: yacc,
    },
    Notation {
        file: "g.ebnf",
        samples: &[include_str!("../../../ll1-cli/tests/imports/records.ebnf")],
        words: r#"a name value digit EOF = ::= ; . , | ( ) [ ] { } ? * + - 3 64 "" "a" "\" ‘é’ … #x41 #xD800
            [a-z] [^a] [ab] [name] [1] [^] /[a]/ <a> <a?> ?a? ε (*a*) (* " " # é
            [\d-\s] [^\p{L}\-] [\p{] [\u{é}] [\é] [\] <- /"#,
        random: ebnf,
    },
];

/// The only errors that a translation may have. No rewriting keeps the meaning of these.
const EXCUSES: [&str; 5] = ["too large", "itself", "can be empty", "left recursion", "for ever"];

/// Says whether there was a translation.
pub fn run(bytes: &[u8]) -> bool {
    forget_spans();
    let mut dice = Dice::new(bytes);
    let notation = &NOTATIONS[dice.below(NOTATIONS.len())];
    let words: Vec<&str> = notation.words.split_whitespace().collect();
    let text = match dice.below(8) {
        0..5 => (notation.random)(&mut dice),
        5 | 6 => {
            let mut parts: Vec<&str> = dice.pick(notation.samples).split(' ').collect();
            dice.mutate(&mut parts, |dice| dice.pick(&words));
            parts.join(" ")
        }
        _ => String::from_utf8_lossy(dice.rest()).into_owned(),
    };

    let _case = Case(&text);
    let mut sources = Sources::default();
    sources.add(notation.file.into(), &text);
    match import(&mut sources, None, &mut |_: &Path| Err("there is no such file".to_owned())) {
        Ok(imported) => {
            assert!(imported.rust.matches("// TODO(").count() >= imported.notes.len());
            assert_compiles(&imported.rust);
            true
        }
        Err(failure) => {
            // Whoever shows the place slices the text with it.
            assert!(failure.at.is_none_or(|at| sources.text(at).len() <= text.len()));
            false
        }
    }
}

fn assert_compiles(rust: &str) {
    let call = rust.split_once("\nll1::grammar! {").and_then(|(_, rest)| rest.strip_suffix("}\n"));
    let compilation = super::compile(call.expect("there is a call")).expect("the output is Rust");
    for error in compilation.diagnostics.iter().filter(|it| it.is_error()) {
        let is_excused = EXCUSES.iter().any(|words| error.message.contains(words));
        assert!(is_excused, "{}\n{rust}", error.message);
    }
}

fn antlr(dice: &mut Dice) -> String {
    const SUFFIXES: [&str; 9] = ["", "", "", "?", "*", "+", "??", "*?", "+?"];
    let mut text = "grammar G;\n".to_owned();
    text += dice.sometimes(4, "options { caseInsensitive = true; }\n");
    for name in ["a", "b", "c"] {
        let leaves = ["'x'", "'y'", "A", "B", "C", "D", "a", "b", "c", ".", "~A", "EOF", "E"];
        text += &format!("{name} : {} ;\n", choice(dice, &leaves, &SUFFIXES, 2));
    }
    for name in ["A", "B", "C", "D"] {
        let leaves = ["'x'", "'z'", "'xy'", "' '", "[a-y]", "~[x]", ".", "F", "A", "EOF"];
        let commands =
            ["skip", "more", "channel(1)", "type(A)", "pushMode(M)", "mode(M)", "popMode"];
        let commands = dice.one_in(2).then(|| dice.few(2, |dice| dice.pick(&commands)).join(", "));
        let commands = commands.map(|it| format!("-> {it}")).unwrap_or_default();
        let mode = if name == "C" { "mode M;\n" } else { "" };
        text += &format!("{mode}{name} : ({}) {commands};\n", choice(dice, &leaves, &SUFFIXES, 1));
    }
    text + "fragment F : 'f' F? | 'g' ;\n"
}

fn yacc(dice: &mut Dice) -> String {
    const TOKENS: [&str; 5] = ["'+'", "'*'", "A", "','", "\"<=\""];
    let mut text = String::new();
    for _ in 0..dice.below(4) {
        let directive = dice.pick(&["%left", "%right", "%nonassoc", "%precedence", "%token"]);
        text += &format!("{directive} {}\n", dice.few(2, |dice| dice.pick(&TOKENS)).join(" "));
    }
    text += "%%\n";
    let leaves = [&TOKENS[..], &["a", "a", "b", "c", "{}", "%prec A", "%empty", "error"]].concat();
    for name in ["a", "b", "c"] {
        text += &format!("{name} : {} | 'x' ;\n", choice(dice, &leaves, &[""], 0));
    }
    text
}

fn ebnf(dice: &mut Dice) -> String {
    let leaves = ["'x'", "','", "a", "b", "c", "d", "e", "[a-z]", "[b]", "{c}", "(d - 'x')", "' '"];
    let rule =
        |name: &str| format!("{name} ::= {}\n", choice(dice, &leaves, &["", "", "?", "*", "+"], 2));
    ["a", "b", "c", "d", "<d a>"].map(rule).concat()
}

/// Alternatives of `leaves` with `suffixes`, in groups that nest at most `depth` deep.
fn choice(dice: &mut Dice, leaves: &[&str], suffixes: &[&str], depth: usize) -> String {
    let item = |dice: &mut Dice| match depth > 0 && dice.one_in(5) {
        true => format!("({}){}", choice(dice, leaves, suffixes, depth - 1), dice.pick(suffixes)),
        false => format!("{}{}", dice.pick(leaves), dice.pick(suffixes)),
    };
    dice.several(3, |dice| dice.several(4, item).join(" ")).join(" | ")
}
