use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// A directory that holds `grammar.rs`.
pub struct Project(TempDir);

impl Project {
    pub fn new(source: impl AsRef<[u8]>) -> Self {
        let project = Self(TempDir::new().unwrap());
        std::fs::write(project.path("grammar.rs"), source).unwrap();
        project
    }

    /// With a grammar of `items`.
    pub fn of(items: &str) -> Self {
        Self::new(format!("ll1::grammar! {{\nstruct G;\n{items}\n}}\n"))
    }

    /// With a file of `tests/grammars`.
    pub fn sample(name: &str) -> Self {
        Self::new(read(&format!("tests/grammars/{name}.rs")))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The binary, with no settings from the environment.
    pub fn bare_command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ll1"));
        for variable in ["COLUMNS", "NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
            command.env_remove(variable);
        }
        command.current_dir(self.0.path());
        command
    }

    /// `grammar.rs` goes after the first of `arguments`.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.bare_command();
        command.args([arguments[0], "grammar.rs"]).args(&arguments[1..]);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments), "")
    }

    /// The output of a run that has to succeed.
    #[track_caller]
    pub fn output(&self, arguments: &[&str]) -> String {
        let run = self.run(arguments);
        assert_eq!(run.status, 0, "{run:#?}");
        run.out
    }

    #[track_caller]
    pub fn json(&self, options: &[&str]) -> Value {
        serde_json::from_str(&self.output(&[&["explain", "--json"], options].concat())).unwrap()
    }
}

impl Run {
    pub fn of(command: &mut Command, input: &str) -> Self {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input.as_bytes()).unwrap());
            child.wait_with_output().unwrap()
        });
        let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Self { status: output.status.code().unwrap(), out, err }
    }

    #[track_caller]
    pub fn assert_fails(&self, status: i32, message: &str) {
        assert_has(&self.err, message);
        assert_eq!(self.status, status, "{self:#?}");
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

/// A file of this package.
pub fn read(path: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

/// 100 rules on 200 tokens, with many in each FIRST and FOLLOW.
pub fn hundred_rules() -> Project {
    let rule = |n: usize| {
        format!(r#"rule r{n} {{ "open{n}" list<r{}, ","> "close{n}", r{} }}"#, n / 2, n + 1)
    };
    let rules: Vec<String> = (0..99).map(rule).collect();
    Project::of(&format!("pub {}\nrule r99 {{ \"x\" }}", rules.join("\n")))
}
