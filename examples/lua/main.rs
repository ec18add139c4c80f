//! Parses Lua 5.4 files to typed trees, and reports all of their syntax errors.
//!
//! ```sh
//! cargo run --example lua -- examples/lua/sample.lua
//! ```

mod grammar;
#[path = "../support/mod.rs"]
mod support;

use std::path::PathBuf;
use std::process::ExitCode;

use grammar::Lua;
use support::{Failure, Source};

fn main() -> ExitCode {
    support::run(|output| {
        let (mut outcome, mut printed) = (Ok(()), Ok(()));
        for path in support::paths("lua FILE...")? {
            match summarize(path) {
                // The exit code covers every file, also once the output is closed.
                Ok(summary) => printed = printed.and_then(|()| writeln!(output, "{summary}")),
                Err(message) => {
                    support::report(message + "\n");
                    outcome = Err(Failure::Reported);
                }
            }
        }
        outcome.and(printed.map_err(Failure::Output))
    })
}

fn summarize(path: PathBuf) -> Result<String, String> {
    let source = Source::read(path)?;
    let chunk = source.accept(Lua::default().recover_chunk(source.bytes()?))?;
    let (statements, expressions) = (chunk.block.len(), chunk.expressions.len());
    Ok(format!(
        "{}: ok (top-level statements: {statements}, expressions: {expressions})",
        source.name
    ))
}
