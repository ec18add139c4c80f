//! What a subcommand returns: the texts to print, and the exit status.

use crate::layout::{BAD, paint};

/// What a subcommand has to say. Colours are stripped where they do not belong.
#[derive(Default)]
pub struct Output {
    /// This goes to standard output.
    pub result: String,
    /// These go to standard error.
    pub messages: String,
    pub status: Status,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Status {
    #[default]
    Success = 0,
    /// The grammar has errors, or rejects the input.
    Rejected = 1,
    /// The command could not give an answer.
    Trouble = 2,
}

/// An `Err` ends the subcommand early, and is printed like any other output.
pub type Outcome<T = Output> = Result<T, Output>;

impl Output {
    pub fn success(result: String) -> Self {
        Self { result, ..Self::default() }
    }

    pub fn trouble(message: impl AsRef<str>) -> Self {
        Self::default().error(Status::Trouble, message)
    }

    pub fn error(mut self, status: Status, message: impl AsRef<str>) -> Self {
        self.messages += &format!("{}: {}\n", paint(BAD, "error"), message.as_ref());
        Self { status, ..self }
    }
}
