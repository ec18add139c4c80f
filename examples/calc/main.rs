//! A calculator. It evaluates each argument, or else each line of the standard input.
//!
//! ```sh
//! cargo run --example calc -- "1 + 2 * (3 + 4)"
//! cargo run --example calc -- "x = 3" "-x ^ 2"
//! ```

mod grammar;
#[path = "../support/mod.rs"]
mod support;

use std::env;
use std::io::{self, BufRead};
use std::process::ExitCode;

use grammar::Calc;
use support::{Failure, Source};

fn main() -> ExitCode {
    support::run(|output| {
        let mut calc = Calc::default();
        let mut outcome = Ok(());
        let (kind, lines) = lines();
        for (line, number) in lines.zip(1_usize..) {
            let line = line.map_err(|error| format!("error: cannot read the input: {error}"))?;
            let source = Source::new(format!("<{kind} {number}>"), line);
            match calc.evaluate(source.text()?) {
                Ok(Some(value)) => writeln!(output, "{value}")?,
                Ok(None) => {}
                Err(error) => {
                    support::report(source.render(&error));
                    outcome = Err(Failure::Reported);
                }
            }
        }
        outcome
    })
}

/// What to evaluate, and what messages call one of them.
fn lines() -> (&'static str, Box<dyn Iterator<Item = io::Result<Vec<u8>>>>) {
    match env::args_os().skip(1) {
        arguments if arguments.len() == 0 => ("line", Box::new(io::stdin().lock().split(b'\n'))),
        arguments => ("argument", Box::new(arguments.map(|text| Ok(text.into_encoded_bytes())))),
    }
}
