//! What the examples share: reading a file, and ending with a message and an exit code.

#![allow(dead_code, reason = "no example uses all of it")]

use std::fmt::Display;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

/// Runs `main` with the standard output. Exits with 0, or prints the failure and exits with 1.
pub fn run(main: fn(&mut dyn Write) -> Result<(), Failure>) -> ExitCode {
    let mut output = io::stdout().lock();
    let message = match main(&mut output).and_then(|()| Ok(output.flush()?)) {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader has seen enough, as `head` does.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Output(error)) => format!("error: cannot write the output: {error}"),
        Err(Failure::Input(message)) => message,
        Err(Failure::Reported) => return ExitCode::FAILURE,
    };
    report(message);
    ExitCode::FAILURE
}

/// Like `eprintln!`, which would panic on a closed pipe.
pub fn report(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub enum Failure {
    /// What to tell the user.
    Input(String),
    Output(io::Error),
    /// The user has been told.
    Reported,
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Input(message)
    }
}

/// The command's arguments, if there is at least one and they do not ask for help.
pub fn paths(usage: &str) -> Result<Vec<PathBuf>, String> {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    match paths.first() {
        Some(first) if first.as_os_str() != "--help" => Ok(paths),
        _ => Err(format!("usage: {usage}")),
    }
}

/// Something to parse, and its name in messages.
pub struct Source {
    pub name: String,
    bytes: Vec<u8>,
}

impl Source {
    /// The file that the command's only argument names.
    pub fn from_argument(usage: &str) -> Result<Self, String> {
        let [path] = paths(usage)?.try_into().map_err(|_| format!("usage: {usage}"))?;
        Self::read(path)
    }

    pub fn read(path: PathBuf) -> Result<Self, String> {
        let name = path.display().to_string();
        match fs::read(&path) {
            Ok(bytes) => Ok(Self::new(name, bytes)),
            Err(_) if path.is_dir() => Err(format!("error: {name} is a directory, not a file")),
            Err(error) => Err(format!("error: cannot read {name}: {error}")),
        }
    }

    pub fn new(name: String, bytes: Vec<u8>) -> Self {
        Self { name, bytes }
    }

    /// The content in any encoding that extends ASCII.
    pub fn bytes(&self) -> Result<&[u8], String> {
        match self.bytes[..] {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(self.not_utf8("it is UTF-32")),
            [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => Err(self.not_utf8("it is UTF-16")),
            [0, _, ..] | [_, 0, ..] => Err(self.not_utf8(ZERO_BYTES)),
            _ => Ok(&self.bytes),
        }
    }

    /// The content, which must be UTF-8.
    pub fn text(&self) -> Result<&str, String> {
        let bytes = self.bytes()?;
        if bytes.contains(&0) {
            return Err(self.not_utf8(ZERO_BYTES));
        }
        str::from_utf8(bytes).map_err(|error| {
            let (valid, rest) = bytes.split_at(error.valid_up_to());
            let (line, byte) = (valid.split(|&byte| byte == b'\n').count(), rest[0]);
            self.not_utf8(&format!("line {line} has the byte {byte:#04x}, {LEGACY}"))
        })
    }

    /// The value from a `recover_*` method, or all of its errors.
    pub fn accept<T>(&self, (value, errors): (Option<T>, Vec<ll1::Error>)) -> Result<T, String> {
        value.filter(|_| errors.is_empty()).ok_or_else(|| {
            errors.iter().map(|error| self.render(error)).collect::<Vec<_>>().join("\n\n")
        })
    }

    pub fn render(&self, error: &ll1::Error) -> String {
        error.render(&self.name, &self.bytes)
    }

    fn not_utf8(&self, evidence: &str) -> String {
        format!("error: {} is not UTF-8 text: {evidence}; convert it to UTF-8", self.name)
    }
}

const ZERO_BYTES: &str = "it has zero bytes, as UTF-16 and UTF-32 do";
const LEGACY: &str = "as in Latin-1 or another legacy encoding";
