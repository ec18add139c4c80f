//! The `ll1` command. It reads the `grammar!` calls of a Rust file with the macro's own code.
//!
//! Each subcommand is a function from the calls to an [`Output`]; this file prints it. Only `parse`
//! prints by itself, since it reports on each file as it goes.

mod call;
mod check;
mod diagnostics;
mod diagram;
mod disk;
mod eject;
mod escape;
mod explain;
mod file;
mod generate;
mod import;
mod layout;
mod options;
mod output;
mod parse;
mod runner;
mod trace;
mod unique;
mod view;

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;

use file::File;
use options::Command;
use output::{Outcome, Output};

/// Reading Rust recurses, and the main thread's stack is small on some systems.
const STACK_BYTES: usize = 256 << 20;

fn main() -> ExitCode {
    let command = Command::parse();
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || run(&command));
    let mut output = match worker.map(|worker| worker.join()) {
        Ok(Ok(Ok(output) | Err(output))) => output,
        Ok(Err(panic)) => std::panic::resume_unwind(panic),
        Err(cause) => Output::trouble(format!("cannot start a thread: {cause}")),
    };
    if let Err(cause) = print(anstream::stdout().lock(), &output.result) {
        output = Output::trouble(format!("cannot write the output: {cause}"));
    }
    // There is nowhere left to report a failure of this.
    let _ = print(anstream::stderr().lock(), &output.messages);
    ExitCode::from(output.status as u8)
}

fn run(command: &Command) -> Outcome {
    let read = File::read;
    match command {
        Command::Check(source) => Ok(check::run(&read(source)?)),
        Command::Explain(options) => explain::run(&read(&options.source)?, options),
        Command::Trace(options) => trace::run(&read(&options.source)?, options),
        Command::Parse(options) => parse::run(&read(&options.source)?, options),
        Command::Generate(options) => generate::run(&read(&options.source)?, options),
        Command::Diagram(options) => diagram::run(&read(&options.source)?, options),
        Command::Eject(options) => eject::run(&read(&options.source)?, options),
        Command::Import(options) => import::run(options),
    }
}

/// A reader that has gone away, as `head` does, is no error.
fn print(mut stream: impl Write, text: &str) -> io::Result<()> {
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}
