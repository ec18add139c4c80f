//! The clean debug build of a small calculator, dependencies included.

use anyhow::{Context, Result, ensure};
use ll1_benches::table::Table;
use ll1_benches::timing;

use crate::scratch::{LL1, Scratch};

struct Calculator {
    name: &'static str,
    dependencies: &'static str,
    files: &'static [(&'static str, &'static str)],
}

/// A file's place in the scratch crate, and its text from the `calculators` folder.
macro_rules! template {
    ($place:literal, $name:literal) => {
        ($place, include_str!(concat!("../../../calculators/", $name)))
    };
}

const MAIN: (&str, &str) = template!("src/main.rs", "main.rs");
const TOKEN: (&str, &str) = template!("src/token.rs", "token.rs");

const OURS: [Calculator; 2] = [
    Calculator {
        name: "logos alone",
        dependencies: "logos = '*'",
        files: &[MAIN, TOKEN, template!("src/parser.rs", "logos.rs")],
    },
    Calculator {
        name: "ll1",
        dependencies: LL1,
        files: &[MAIN, template!("src/parser.rs", "ll1.rs")],
    },
];

const PEERS: [Calculator; 2] = [
    Calculator {
        name: "LALRPOP with logos",
        dependencies: "logos = '*'
            lalrpop-util = { version = '*', default-features = false }
            [build-dependencies]
            lalrpop = { version = '*', default-features = false }",
        files: &[
            MAIN,
            TOKEN,
            template!("src/parser.rs", "lalrpop.rs"),
            template!("src/calculator.lalrpop", "calculator.lalrpop"),
            ("build.rs", "fn main() { lalrpop::process_src().unwrap() }"),
        ],
    },
    Calculator {
        name: "chumsky with logos",
        dependencies: "logos = '*'
            chumsky = { version = '*', default-features = false, features = ['pratt', 'std'] }",
        files: &[MAIN, TOKEN, template!("src/parser.rs", "chumsky.rs")],
    },
];

pub fn measure(peers: bool, rounds: usize) -> Result<Table> {
    let crates: Vec<(&str, Scratch)> = OURS
        .iter()
        .chain(PEERS.iter().filter(|_| peers))
        .map(|calculator| {
            Ok((calculator.name, Scratch::new(calculator.dependencies, calculator.files)?))
        })
        .collect::<Result<_>>()?;
    let times = timing::medians(&crates, rounds, |(name, scratch)| {
        clean_build(scratch).with_context(|| format!("in the calculator on {name}"))
    })?;

    let mut table = Table::new("clean debug build", ["seconds", "relative to logos alone"]);
    for ((name, _), time) in crates.iter().zip(&times) {
        table.row(name, [format!("{time:.1}"), format!("{:.2}", time / times[0])]);
    }
    Ok(table)
}

fn clean_build(scratch: &Scratch) -> Result<f64> {
    scratch.cargo(&["clean"])?;
    let seconds = scratch.time(&["build", "--offline"])?;
    let answer = scratch.cargo(&["run", "--offline", "--", "8 - 2 - 1.5 * -(2 + 4) / 3"])?;
    ensure!(answer.stdout == b"9\n", "it computes a wrong answer");
    Ok(seconds)
}
