//! How the macro's time and output grow with the grammar.

use anyhow::{Context, Result};
use ll1_benches::table::Table;
use ll1_benches::timing;

use crate::grammar;
use crate::scratch::{LL1, NAME, Scratch};

const RULES: [usize; 3] = [10, 100, 500];
const MAIN: &str = "src/main.rs";

/// The time of expansion includes logos's derive.
pub fn measure(rounds: usize) -> Result<Table> {
    let scratch = Scratch::new(LL1, &[(MAIN, "fn main() {}")])?;
    scratch.cargo(&["build", "--offline"])?;

    let columns = ["expansion, s", "crate's debug build, s", "expanded lines", "expanded kB"];
    let mut table = Table::new("rules", columns);
    for rules in RULES {
        scratch.write(MAIN, &grammar::program(rules))?;
        let rustc = |flag| scratch.cargo(&["rustc", "--offline", "--", flag]);
        let mut expansions = Vec::new();
        let mut builds = Vec::new();
        for _ in 0..rounds {
            // This also removes the crate's incremental cache.
            scratch.cargo(&["clean", "--offline", "--package", NAME])?;
            let (seconds, output) = timing::time(|| rustc("-Ztime-passes"));
            expansions.push(expansion_time(&String::from_utf8_lossy(&output?.stderr))?);
            builds.push(seconds);
        }
        let expanded = scratch.expand()?;
        let cells = [
            format!("{:.3}", timing::median(expansions)),
            format!("{:.2}", timing::median(builds)),
            expanded.lines().count().to_string(),
            (expanded.len() / 1000).to_string(),
        ];
        table.row(&rules.to_string(), cells);
    }
    Ok(table)
}

/// Reads a line such as `time:   0.123; rss: ... macro_expand_crate`.
fn expansion_time(passes: &str) -> Result<f64> {
    let line = passes.lines().find(|line| line.ends_with("macro_expand_crate"));
    line.and_then(|line| line.strip_prefix("time:")?.split(';').next()?.trim().parse().ok())
        .context("rustc did not time `macro_expand_crate`")
}
