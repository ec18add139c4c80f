//! The files that are imported, places in them, and the failure to import them.

use std::path::PathBuf;

use ll1::{ErrorKind, Span};

#[derive(Default)]
pub struct Sources(Vec<Source>);

pub struct Source {
    pub path: PathBuf,
    /// Without a byte-order mark, and with `\n` for every line break.
    pub text: String,
    line_starts: Vec<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(usize);

/// Some bytes of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    pub source: SourceId,
    pub start: usize,
    pub end: usize,
}

/// Why there is no translation.
#[derive(Debug)]
pub struct Failure {
    pub message: String,
    pub at: Option<Location>,
    pub help: Option<String>,
}

impl Sources {
    pub fn add(&mut self, path: PathBuf, text: &str) -> SourceId {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let after_breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let line_starts = [0].into_iter().chain(after_breaks).collect();
        self.0.push(Source { path, text, line_starts });
        SourceId(self.0.len() - 1)
    }

    pub fn get(&self, id: SourceId) -> &Source {
        &self.0[id.0]
    }

    pub fn iter(&self) -> impl Iterator<Item = (SourceId, &Source)> {
        (0..).map(SourceId).zip(&self.0)
    }

    pub fn text(&self, at: Location) -> &str {
        &self.get(at.source).text[at.start..at.end]
    }

    /// The line on which `at` starts, from 1.
    pub fn line(&self, at: Location) -> usize {
        self.get(at.source).line_starts.partition_point(|&start| start <= at.start)
    }
}

impl Source {
    /// Its name without the folder, which would mean nothing to a later reader of the output.
    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }
}

impl SourceId {
    pub fn at(self, span: Span) -> Location {
        Location { source: self, start: span.start, end: span.end }
    }

    /// The places of the skips with a name in `tree`, which each reader keeps for comments.
    pub fn comments(self, tree: &ll1::Tree) -> impl Iterator<Item = Location> {
        let skips = tree.root().descendants().filter(|node| node.kind() == ll1::NodeKind::Skipped);
        skips.filter(|node| node.terminal().is_some()).map(move |node| self.at(node.span()))
    }

    /// The failure to read this file as a grammar in `notation`.
    pub fn unreadable(self, notation: &str, error: &ll1::Error) -> Failure {
        let cause = match error.kind() {
            ErrorKind::TooDeep => "its brackets nest too deeply",
            _ => error.message(),
        };
        let message = format!("cannot read this as {notation}: {cause}");
        let help = error.hint().map(String::from);
        Failure { message, at: Some(self.at(error.span())), help }
    }
}

impl Location {
    pub fn holds(self, inner: Self) -> bool {
        self.source == inner.source && (self.start..self.end).contains(&inner.start)
    }

    /// The empty place at its end.
    pub fn after(self) -> Self {
        Self { start: self.end, ..self }
    }
}

impl Failure {
    pub fn at(at: Location, message: impl Into<String>) -> Self {
        Self { at: Some(at), ..Self::general(message) }
    }

    pub fn general(message: impl Into<String>) -> Self {
        Self { message: message.into(), at: None, help: None }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}
