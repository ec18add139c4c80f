//! What real grammars cost a user: the wait after an edit, the expansion, and the optimised build.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use ll1_benches::table::Table;
use ll1_benches::timing;
use tempfile::TempDir;

use crate::scratch::{CHECKOUT, NAME, Scratch, run};

#[derive(Clone, Copy)]
pub struct Grammar {
    pub name: &'static str,
    folder: &'static str,
    parser: &'static str,
    /// What follows `parse_` and `recover_` in a call.
    call: &'static str,
    /// The text of the action that is edited.
    action: &'static str,
}

pub const GRAMMARS: [Grammar; 4] = [
    Grammar {
        name: "SQL",
        folder: "benches/real/sql",
        parser: "Sql",
        call: "script(&source)",
        action: "Expr::Boolean(true)",
    },
    Grammar {
        name: "Go",
        folder: "benches/real/go",
        parser: "Go",
        call: "file_tokens(&source, grammar::tokens(&source))",
        action: "Stmt::Fallthrough",
    },
    Grammar {
        name: "Lua",
        folder: "examples/lua/grammar",
        parser: "Lua",
        call: "chunk(source.as_bytes())",
        action: "Stat::Break",
    },
    Grammar {
        name: "TOML",
        folder: "examples/toml/grammar",
        parser: "Toml",
        call: "file(&source)",
        action: "Value::Boolean(true)",
    },
];

const RULES: &str = "src/grammar/mod.rs";

/// With `against`, each figure is followed by its ratio to the same figure with that commit.
pub fn measure(grammars: &[Grammar], against: Option<&str>, rounds: usize) -> Result<Table> {
    let export = against.map(export).transpose()?;
    let roots = [Path::new(CHECKOUT)].into_iter().chain(export.as_ref().map(TempDir::path));
    let users: Vec<User> = roots.map(User::new).collect::<Result<_>>()?;

    let columns = ["check after an edit, s", "expansion, kB", "optimised build, s"];
    let title = against.map_or("grammar".to_owned(), |commit| format!("grammar (÷ {commit})"));
    let mut table = Table::new(&title, columns);
    for grammar in grammars {
        let users: Vec<&User> = users.iter().filter(|user| user.folder(grammar).exists()).collect();
        for user in &users {
            user.install(grammar)?;
        }
        let mut edits = 0;
        // Checks are short, and so need more rounds to be as steady.
        let checks = timing::medians(&users, 3 * rounds, |user| {
            edits += 1;
            user.edit(grammar, edits)?;
            user.scratch.time(&["check", "--offline"])
        })?;
        let sizes =
            timing::medians(&users, 1, |user| Ok(user.scratch.expand()?.len() as f64 / 1e3))?;
        let builds = timing::medians(&users, rounds, |user| {
            user.scratch.cargo(&["clean", "--offline", "--release", "--package", NAME])?;
            user.scratch.time(&["build", "--offline", "--release"])
        })?;
        table.row(grammar.name, [cell(&checks, 2), cell(&sizes, 0), cell(&builds, 1)]);
    }
    Ok(table)
}

fn cell(figures: &[f64], decimals: usize) -> String {
    let ratio = figures.get(1).map(|old| format!(" ÷ {old:.decimals$} = {:.2}", figures[0] / old));
    format!("{:.decimals$}{}", figures[0], ratio.unwrap_or_default())
}

/// The files of a commit, in a temporary folder.
fn export(commit: &str) -> Result<TempDir> {
    let folder = TempDir::new()?;
    let archive = folder.path().join("commit.tar");
    run(Command::new("git").args(["-C", CHECKOUT, "archive", commit, "--output"]).arg(&archive))?;
    run(Command::new("tar").arg("-xf").arg(&archive).current_dir(&folder))?;
    Ok(folder)
}

/// A crate that depends on one version of ll1, and holds one grammar at a time.
struct User<'a> {
    ll1: &'a Path,
    scratch: Scratch,
}

impl User<'_> {
    fn new(ll1: &Path) -> Result<User<'_>> {
        let dependencies = format!("ll1 = {{ path = '{}' }}\nlogos = '*'", ll1.display());
        let scratch = Scratch::new(&dependencies, &[("src/main.rs", "fn main() {}")])?;
        scratch.cargo(&["build", "--offline", "--release"])?;
        Ok(User { ll1, scratch })
    }

    /// An example is taken as it was in that version, since today's may use newer syntax.
    fn folder(&self, grammar: &Grammar) -> PathBuf {
        let is_example = grammar.folder.starts_with("examples");
        if is_example { self.ll1 } else { Path::new(CHECKOUT) }.join(grammar.folder)
    }

    /// Leaves the crate checked, so that the next check is incremental.
    fn install(&self, grammar: &Grammar) -> Result<()> {
        for entry in fs::read_dir(self.folder(grammar))? {
            let entry = entry?;
            let name = format!("src/grammar/{}", entry.file_name().display());
            self.scratch.write(&name, &fs::read_to_string(entry.path())?)?;
        }
        self.scratch.write("src/main.rs", &program(grammar))?;
        self.scratch.cargo(&["clean", "--offline", "--package", NAME])?;
        self.scratch
            .cargo(&["check", "--offline"])
            .with_context(|| format!("in {}", grammar.name))?;
        Ok(())
    }

    /// Each `count` gives the action another length, which moves all that follows, as typing does.
    fn edit(&self, grammar: &Grammar, count: usize) -> Result<()> {
        let Grammar { name, action, .. } = grammar;
        let rules = fs::read_to_string(self.folder(grammar).join("mod.rs"))?;
        ensure!(rules.contains(action), "{name} has no action `{action}`");
        let edited = format!("{{ println!({:?}); {action} }}", "x".repeat(count));
        self.scratch.write(RULES, &rules.replacen(action, &edited, 1))
    }
}

/// It calls the parser as a compiler would, since the optimiser drops a method that nothing calls.
fn program(Grammar { parser, call, .. }: &Grammar) -> String {
    format!(
        "#[allow(dead_code, unused_imports)]
        mod grammar;
        fn main() {{
            let source = std::io::read_to_string(std::io::stdin()).unwrap();
            if std::hint::black_box(grammar::{parser}::default().parse_{call}).is_err() {{
                eprintln!(\"{{:?}}\", grammar::{parser}::default().recover_{call}.1);
            }}
        }}"
    )
}
