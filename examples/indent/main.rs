//! Reads settings that nest by indentation, and prints each with its full path.
//!
//! ```sh
//! cargo run --example indent -- examples/indent/sample.conf
//! ```

mod grammar;
#[path = "../support/mod.rs"]
mod support;

use std::process::ExitCode;

use grammar::Settings;
use support::Source;

fn main() -> ExitCode {
    support::run(|output| {
        let source = Source::from_argument("indent FILE")?;
        for (path, value) in source.accept(Settings.recover_file(source.text()?))? {
            writeln!(output, "{path} = {value}")?;
        }
        Ok(())
    })
}
