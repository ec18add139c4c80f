//! An interpreter for a small imperative language. `scan` reads numbers from the standard input.
//!
//! ```sh
//! echo 30 | cargo run --example minilang -- examples/minilang/primes.mini
//! ```

mod grammar;
mod interpreter;
#[path = "../support/mod.rs"]
mod support;

use std::io;
use std::process::ExitCode;

use grammar::Minilang;
use interpreter::{Interpreter, Stop};
use support::Source;

fn main() -> ExitCode {
    support::run(|output| {
        let source = Source::from_argument("minilang FILE")?;
        let text = source.text()?;
        let program = source.accept(Minilang.recover_program(text))?;
        Interpreter::new(&mut io::stdin().lock(), output).run(&program).map_err(|stop| match stop {
            Stop::Error(at, message) => source.render(&ll1::Error::new(text, at, message)).into(),
            Stop::Output(error) => error.into(),
        })
    })
}
