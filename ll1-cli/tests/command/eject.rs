use std::process::Command;

use fastrand::Rng;
use ll1_grammar::textbook::{Move, Textbook};
use ll1_grammar::{Compilation, compile};
use proc_macro2::{TokenStream, TokenTree};

use crate::random;
use crate::support::{Project, Run, assert_has, read};

const INPUTS: usize = 300;

/// Names that Rust, or the recogniser's own code, has another use for.
const AWKWARD: &str = r#"
    token SELF = "@"; token END_OF_INPUT = "~"; token PLUS = "\\+\\+";
    /// Reads a `match`.
    pub rule r#match { expect | peek | "self" "Self" SELF END_OF_INPUT "+" PLUS "1" "λ" "\\" "\"" }
    rule expect { "end" (("a" | "b")+ "c")+ "END" }
    rule peek { "end_of_input" list1_trailing<("x" | "y" "z"?), ","> }
"#;

/// Answers each line `MODULE NAME NAME ...` with the position of the error.
const DRIVER: &str = r#"
fn main() {
    for line in std::io::stdin().lines() {
        let line = line.unwrap();
        let mut words = line.split_whitespace();
        println!("{:?}", recognize(words.next().unwrap(), words));
    }
}
"#;

fn compile_file(source: &str) -> Compilation {
    let mut tokens = source.parse::<TokenStream>().unwrap().into_iter();
    let mut previous = String::new();
    let body = tokens.find_map(|token| match token {
        TokenTree::Group(group) if previous.ends_with("grammar!") => Some(group.stream()),
        _ => {
            previous += &token.to_string();
            None
        }
    });
    compile(body.unwrap())
}

/// Ejects each of `sources`, compiles them all without a warning, and compares them with the table.
/// Returns how many were ejected.
fn compare_with_the_table(sources: &[String]) -> usize {
    let build = Project::new("");
    let mut rng = Rng::with_seed(3);
    let mut modules = Vec::new();
    let mut arms = String::new();
    let mut lines = String::new();
    let mut cases = Vec::new();
    for (index, source) in sources.iter().enumerate() {
        let run = Project::new(source).run(&["eject"]);
        if run.status != 0 {
            run.assert_fails(2, "depend on the caller");
            continue;
        }
        std::fs::write(build.path(&format!("g{index}.rs")), run.out).unwrap();
        modules.push(format!("pub mod g{index};\n"));
        let compilation = compile_file(source);
        let (_, grammar) = compilation.written.unwrap();
        let analysis = compilation.analysis.unwrap();
        for start in grammar.starts() {
            let name = &grammar.rules[start].name;
            arms += &format!(
                "\"{index}{name}\" => g{index}::recognize_{name}(&Vec::from_iter(\
                 names.map(|it| g{index}::Token::from_name(it).unwrap())))\
                 .err().map(|it| it.position),\n"
            );
            for _ in 0..INPUTS {
                let tokens = random::input(&mut rng, &grammar, start);
                let mut table = Textbook::new(
                    &grammar,
                    &analysis.plain,
                    &analysis.table,
                    start.into(),
                    &tokens,
                );
                let error = table.any(|step| step == Move::Fail).then_some(table.position);
                lines += &format!("{index}{name} {}\n", random::names(&grammar, &tokens));
                // A lookahead of several tokens may notice an error at any of them.
                cases.push((source, error, analysis.table.forks.is_empty()));
            }
        }
    }
    let dispatch = format!(
        "fn recognize<'a>(module: &str, names: impl Iterator<Item = &'a str>) -> Option<usize> {{
            match module {{ {arms} _ => unreachable!() }}
        }}"
    );
    std::fs::write(build.path("main.rs"), modules.concat() + &dispatch + DRIVER).unwrap();
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc
        .args(["--edition=2021", "-Dwarnings", "--out-dir"])
        .args([build.path(""), build.path("main.rs")]);
    let built = Run::of(&mut rustc, "");
    assert_eq!(built.status, 0, "{}", built.err);

    let answers = Run::of(&mut Command::new(build.path("main")), &lines).out;
    assert_eq!(answers.lines().count(), cases.len());
    for ((answer, line), (source, error, is_exact)) in
        answers.lines().zip(lines.lines()).zip(&cases)
    {
        assert_eq!(answer == "None", error.is_none(), "{source}{line}");
        assert!(
            !is_exact || answer == format!("{error:?}"),
            "{answer}, not {error:?}: {source}{line}"
        );
    }
    let accepted = cases.iter().filter(|case| case.1.is_none()).count();
    assert!(
        (cases.len() / 5..cases.len() * 9 / 10).contains(&accepted),
        "{accepted} of {}",
        cases.len()
    );
    modules.len()
}

#[test]
fn ejected_samples_agree_with_the_table() {
    let samples = ["expression", "letters", "language", "operands", "lines"]
        .map(|name| format!("tests/grammars/{name}.rs"));
    let examples =
        ["json", "lua", "minilang"].map(|name| format!("../examples/{name}/grammar/mod.rs"));
    let mut sources: Vec<String> = samples.iter().chain(&examples).map(|path| read(path)).collect();
    sources.push(format!("grammar! {{ struct G; {AWKWARD} }}"));
    assert_eq!(compare_with_the_table(&sources), sources.len());
}

#[test]
fn ejected_random_grammars_agree_with_the_table() {
    let grammars = random::compiling(4, 40, true).into_iter();
    let sources =
        Vec::from_iter(grammars.map(|(rules, _)| format!("grammar! {{ struct G; {rules} }}")));
    assert!(compare_with_the_table(&sources) >= 25);
}

#[test]
fn ebnf_becomes_if_and_while() {
    let code = Project::of(r#"pub rule call { "f" "!"? ("," "x")* }"#).output(&["eject"]);
    let function = "
    fn parse_call(&mut self) -> Result<(), Error> {
        self.expect(Token::F)?;
        if self.peek(0) == Token::Bang {
            self.expect(Token::Bang)?;
        }
        while self.peek(0) == Token::Comma {
            self.expect(Token::Comma)?;
            self.expect(Token::X)?;
        }
        Ok(())
    }
";
    assert_has(&code, function);
    assert_eq!(code.matches("fn parse_").count(), 1);
}

#[test]
fn a_conflict_is_shown_in_place_of_code() {
    let run = Project::sample("two_tokens").run(&["eject"]);
    run.assert_fails(1, "FIRST/FIRST conflict");
    assert_eq!(run.out, "");
}
