//! Prints each value of a TOML file with its full key, or reports all of the file's errors.
//!
//! ```sh
//! cargo run --example toml -- examples/toml/sample.toml
//! ```

mod grammar;
mod print;
#[path = "../support/mod.rs"]
mod support;

use std::io::{BufWriter, Write};
use std::process::ExitCode;

use grammar::Toml;
use support::Source;

fn main() -> ExitCode {
    support::run(|output| {
        let source = Source::from_argument("toml FILE")?;
        let table = source.accept(Toml::default().recover_file(source.text()?))?;
        let mut output = BufWriter::new(output);
        print::table(&mut output, "", &table)?;
        Ok(output.flush()?)
    })
}
