//! What ll1 costs a user's build, measured on scratch crates in a temporary folder.

mod calculator;
mod grammar;
mod real;
mod scaling;
mod scratch;

use anyhow::Result;
use ll1_benches::options;

const USAGE: &str = "\
Usage: compile [OPTIONS]

  --part TEXT       only `calculator` (clean builds), `real` (SQL, Go, Lua and TOML)
                    or `scaling` (10, 100 and 500 rules)
  --peers           also build the calculator with LALRPOP and with chumsky
  --grammar TEXT    only real grammars whose name contains TEXT; may repeat
  --against COMMIT  also build the real grammars with the crates of that commit
  --rounds N        timed builds of each crate (default 3)";

fn main() -> Result<()> {
    let (parts, peers, grammars, against, rounds) = options::parse(USAGE, |arguments| {
        let parts = vec!["calculator", "real", "scaling"];
        Ok((
            options::select(arguments, "--part", parts, |part| part)?,
            arguments.contains("--peers"),
            options::select(arguments, "--grammar", real::GRAMMARS.to_vec(), |real| real.name)?,
            arguments.opt_value_from_str::<_, String>("--against")?,
            options::count(arguments, "--rounds", 3)?,
        ))
    })?;
    if parts.contains(&"calculator") {
        println!("{}", calculator::measure(peers, rounds)?);
    }
    if parts.contains(&"real") {
        println!("{}", real::measure(&grammars, against.as_deref(), rounds)?);
    }
    if parts.contains(&"scaling") {
        println!("{}", scaling::measure(rounds)?);
    }
    Ok(())
}
