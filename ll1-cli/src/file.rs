//! The Rust file that the command is run on, with the `grammar!` calls that the options pick.

use std::path::{Path, PathBuf};

use ll1_grammar::Compilation;
use ll1_grammar::analysis::Analysis;
use ll1_grammar::diagnostic::enumerate;
use ll1_grammar::written::Grammar;

use crate::call::{self, Call};
use crate::diagnostics;
use crate::disk::{read_text, refuse_to_overwrite, write_text};
use crate::options::Source;
use crate::output::{Outcome, Output, Status};

pub struct File {
    pub path: PathBuf,
    /// As rustc sees it: without a byte-order mark, and with `\n` for `\r\n`.
    pub text: String,
    /// The calls that the options pick. There is at least one.
    pub calls: Vec<Call>,
}

impl File {
    pub fn read(source: &Source) -> Outcome<Self> {
        let path = source.file.clone();
        let name = path.display().to_string();
        let text = read_text(&path)?;
        let text = text.strip_prefix('\u{feff}').unwrap_or(&text).replace("\r\n", "\n");
        let calls = call::find_all(&name, &text)?;

        let mut file = Self { path, text, calls };
        if let Some(wanted) = &source.grammar {
            let all_calls = file.list_calls("and");
            file.calls.retain(|call| call.name() == *wanted || call.number.to_string() == *wanted);
            if file.calls.is_empty() {
                let message = format!("{name} has no grammar `{wanted}`; it has {all_calls}");
                return Err(Output::trouble(message));
            }
        }
        Ok(file)
    }

    /// The call, for the subcommands that work on one.
    pub fn only_call(&self) -> Outcome<&Call> {
        match &self.calls[..] {
            [only] => Ok(only),
            _ => Err(Output::trouble(format!(
                "{} has several grammars: pick {} with `--grammar`, by name or number",
                self.path.display(),
                self.list_calls("or")
            ))),
        }
    }

    /// The grammar of `call`, unless its errors stopped the analysis.
    pub fn analysed<'a>(&self, call: &'a Call) -> Outcome<(&'a Grammar, &'a Analysis)> {
        match &call.compilation {
            Compilation { written: Some((_, grammar)), analysis: Some(analysis), .. } => {
                Ok((grammar, analysis))
            }
            _ => Err(self.refusal(call, "cannot be analysed until these errors are fixed")),
        }
    }

    /// The errors or warnings of `call`, each with its lines of the file.
    pub fn diagnostics(&self, call: &Call) -> String {
        diagnostics::render_all(&self.path, &self.text, call)
    }

    /// The errors of `call`, and what follows from them.
    pub fn refusal(&self, call: &Call, consequence: &str) -> Output {
        Output { messages: self.diagnostics(call), ..Output::default() }
            .error(Status::Rejected, format!("`{}` {consequence}", call.name()))
    }

    /// Writes `text` to `path`, or without one to standard output.
    pub fn deliver(&self, text: String, path: Option<&Path>) -> Outcome {
        let Some(path) = path else { return Ok(Output::success(text)) };
        refuse_to_overwrite(&self.path, path)?;
        write_text(path, &text)?;
        Ok(Output::default())
    }

    fn list_calls(&self, conjunction: &str) -> String {
        let describe = |call: &Call| format!("`{}` ({})", call.name(), call.number);
        enumerate(self.calls.iter().map(describe), conjunction)
    }
}
