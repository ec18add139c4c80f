//! `ll1 import`. The meaning of an output is tried with `ll1 parse`.

mod antlr_lexer;
mod antlr_rules;
mod compiled;
mod ebnf;
mod files;
mod yacc;

use serde_json::Value;

use crate::support::{Project, Run, assert_has};

/// A grammar that has been imported as `grammar.rs`.
struct Imported {
    project: Project,
    rust: String,
    messages: String,
}

/// Imports the first of `files`, which are names and texts, to standard output.
fn run(files: &[(&str, &str)], options: &[&str]) -> (Project, Run) {
    let project = Project::new("old");
    for (name, text) in files {
        std::fs::write(project.path(name), text).unwrap();
    }
    let run = Run::of(project.bare_command().args(["import", files[0].0]).args(options), "");
    (project, run)
}

impl Imported {
    #[track_caller]
    fn new(files: &[(&str, &str)], options: &[&str]) -> Self {
        let (project, run) = run(files, options);
        assert_eq!(run.status, 0, "{}{}", run.out, run.err);
        std::fs::write(project.path("grammar.rs"), &run.out).unwrap();
        Self { project, rust: run.out, messages: run.err }
    }

    #[track_caller]
    fn antlr(rules: &str) -> Self {
        Self::new(&[("G.g4", &format!("grammar G; {rules}"))], &[])
    }

    /// The tree of `input`, as `rule(a b)`. `None` if it is not valid.
    fn tree(&self, input: &str) -> Option<String> {
        fn write(node: &Value) -> Option<String> {
            let children = || node["children"].as_array().unwrap().iter().filter_map(write);
            match node["kind"].as_str()? {
                "rule" => Some(format!(
                    "{}({})",
                    node["rule"].as_str()?,
                    Vec::from_iter(children()).join(" ")
                )),
                "token" => node["text"].as_str().map(String::from),
                _ => None,
            }
        }
        let run = Run::of(&mut self.project.command(&["parse", "-", "--json", "--tree"]), input);
        let files: Value = serde_json::from_str(&run.out).expect(&run.err);
        write(&files[0]["tree"]).filter(|_| run.status == 0)
    }

    #[track_caller]
    fn parses(&self, input: &str, tree: &str) -> &Self {
        assert_eq!(self.tree(input).as_deref(), Some(tree), "{}", self.rust);
        self
    }

    #[track_caller]
    fn refuses(&self, input: &str) -> &Self {
        assert_eq!(self.tree(input), None, "{}", self.rust);
        self
    }

    #[track_caller]
    fn has(&self, code: &str) -> &Self {
        assert_has(&self.rust, code);
        self
    }

    /// `place` is a file and a line. It must be both listed and marked.
    #[track_caller]
    fn notes(&self, place: &str, words: &str) -> &Self {
        let is_it =
            |line: &str| line.starts_with(&format!("warning: {place}: ")) && line.contains(words);
        assert!(self.messages.lines().any(is_it), "{}", self.messages);
        self.has(&format!("// TODO({place}): "))
    }

    #[track_caller]
    fn is_exact(&self) -> &Self {
        assert!(!self.messages.contains("warning"), "{}", self.messages);
        self
    }
}
