//! `ll1 parse`: runs a grammar on files, and reports on each as soon as it is done.

mod json;
mod text;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};
use ll1_runtime::Error;
use ll1_runtime::tree::Tree;

use crate::disk::{self, Unreadable};
use crate::escape;
use crate::file::File;
use crate::layout::count;
use crate::options::Parse;
use crate::output::{Outcome, Output, Status};
use crate::runner::Runner;

/// From this many files on, a terminal shows how far the command has got.
const MANY_FILES: usize = 10;

/// What became of one file.
enum Verdict {
    Parsed { text: String, errors: Vec<Error>, tree: Option<Tree> },
    Unreadable(Unreadable),
}

#[derive(Default)]
struct Tally {
    valid: usize,
    rejected: usize,
    unreadable: usize,
}

pub fn run(file: &File, options: &Parse) -> Outcome {
    if options.files.iter().filter(|path| is_standard_input(path)).count() > 1 {
        return Err(Output::trouble(
            "`-` is given twice, but standard input can be read only once",
        ));
    }
    let runner = Runner::new(file, options.start.as_deref())?;
    let progress = progress_bar(options.files.len());
    let mut tally = Tally::default();
    let written = options.files.iter().enumerate().try_for_each(|(index, path)| {
        let name = path.display().to_string();
        progress.set_message(escape::line(&name));
        let verdict = Verdict::of(&runner, path, options.tree);
        tally.add(&verdict);
        progress.inc(1);
        progress.suspend(|| report(options, index, &name, &verdict))
    });
    progress.finish_and_clear();
    match written {
        Ok(()) => {
            Ok(Output { messages: tally.summary(), status: tally.status(), result: "".into() })
        }
        // A reader that has gone away, as `head` does, wants no more files.
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => {
            Ok(Output { status: tally.status(), ..Output::default() })
        }
        Err(cause) => Err(Output::trouble(format!("cannot write the output: {cause}"))),
    }
}

/// Prints the verdict on the file at `index` among those of `options`.
fn report(options: &Parse, index: usize, name: &str, verdict: &Verdict) -> io::Result<()> {
    // The stream that strips colours would also strip some characters of the user's text.
    let mut out = BufWriter::new(io::stdout().lock());
    if options.json {
        out.write_all(if index == 0 { b"[\n" } else { b"" })?;
        json::write(&mut out, name, verdict)?;
        out.write_all(if index + 1 < options.files.len() { b",\n" } else { b"\n]\n" })?;
    } else {
        // There is nowhere left to report a failure of this.
        let _ = anstream::stderr().write_all(text::messages(name, verdict).as_bytes());
        text::write(&mut out, name, verdict)?;
    }
    out.flush()
}

/// It draws only on a terminal.
fn progress_bar(files: usize) -> ProgressBar {
    if files < MANY_FILES {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("[{bar:24}] {pos}/{len} {wide_msg}")
        .expect("the template is valid");
    ProgressBar::new(files as u64).with_style(style.progress_chars("=> "))
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

impl Verdict {
    fn of(runner: &Runner<'_>, path: &Path, wants_tree: bool) -> Self {
        let read = match is_standard_input(path) {
            true => disk::read_standard_input(),
            false => disk::read_file(path),
        };
        read.map_or_else(Self::Unreadable, |text| {
            let tree = wants_tree.then(|| runner.tree(&text));
            let errors = tree.as_ref().map_or_else(|| runner.check(&text), |it| it.errors().into());
            Self::Parsed { text, errors, tree }
        })
    }
}

impl Tally {
    fn add(&mut self, verdict: &Verdict) {
        match verdict {
            Verdict::Parsed { errors, .. } if errors.is_empty() => self.valid += 1,
            Verdict::Parsed { .. } => self.rejected += 1,
            Verdict::Unreadable(_) => self.unreadable += 1,
        }
    }

    fn status(&self) -> Status {
        match self {
            Self { unreadable: 1.., .. } => Status::Trouble,
            Self { rejected: 1.., .. } => Status::Rejected,
            _ => Status::Success,
        }
    }

    fn summary(&self) -> String {
        let parts =
            [(self.valid, "ok"), (self.rejected, "rejected"), (self.unreadable, "not read")];
        let files = count(parts.iter().map(|part| part.0).sum(), "file");
        let parts = parts.iter().filter(|part| part.0 > 0);
        let parts: Vec<String> = parts.map(|(number, word)| format!("{number} {word}")).collect();
        format!("{files}: {}\n", parts.join(", "))
    }
}
