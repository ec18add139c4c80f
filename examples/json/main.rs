//! Pretty-prints a JSON file, or reports all of its errors.
//!
//! ```sh
//! cargo run --example json -- examples/json/sample.json
//! ```

mod grammar;
#[path = "../support/mod.rs"]
mod support;

use std::io::{BufWriter, Write};
use std::process::ExitCode;

use grammar::Json;
use support::Source;

fn main() -> ExitCode {
    support::run(|output| {
        let source = Source::from_argument("json FILE")?;
        let value = source.accept(Json.recover_value(source.text()?))?;
        let mut output = BufWriter::new(output);
        writeln!(output, "{value}")?;
        Ok(output.flush()?)
    })
}
