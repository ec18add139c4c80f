//! What ll1 costs a user's debug build, measured on scratch crates in a temporary folder.

mod calculator;
mod grammar;
mod scaling;
mod scratch;

use anyhow::Result;
use ll1_benches::options;

const USAGE: &str = "\
Usage: compile [OPTIONS]

  --part TEXT  only `calculator` (clean builds) or `scaling` (10, 100 and 500 rules)
  --peers      also build the calculator with LALRPOP and with chumsky
  --rounds N   timed builds of each crate (default 3)";

fn main() -> Result<()> {
    let (parts, peers, rounds) = options::parse(USAGE, |arguments| {
        Ok((
            options::select(arguments, "--part", vec!["calculator", "scaling"], |part| part)?,
            arguments.contains("--peers"),
            options::count(arguments, "--rounds", 3)?,
        ))
    })?;
    if parts.contains(&"calculator") {
        println!("{}", calculator::measure(peers, rounds)?);
    }
    if parts.contains(&"scaling") {
        println!("{}", scaling::measure(rounds)?);
    }
    Ok(())
}
