//! Errors and warnings as plain data, for the macro and the command to show in their own ways.

use proc_macro2::{Span, TokenStream};

use crate::util::CollectVec;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub place: Place,
    /// Words for `place`, and other places with theirs. A note says the same, because a macro can
    /// underline only one place.
    pub labels: Vec<(Place, String)>,
    /// Lines after a note's first are indented relative to it.
    pub notes: Vec<String>,
    pub helps: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// A stretch of the user's tokens. Stable Rust cannot join two spans into one.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub first: Span,
    pub last: Span,
}

impl Diagnostic {
    pub fn error(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            place: place.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            helps: Vec::new(),
        }
    }

    pub fn warning(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, message) }
    }

    /// The error for a grammar that passes one of the [`limits`](crate::limits).
    pub fn too_large(place: impl Into<Place>, excess: impl std::fmt::Display) -> Self {
        Self::error(place, too_large_message(excess))
    }

    pub fn label(mut self, place: impl Into<Place>, words: impl Into<String>) -> Self {
        self.labels.push((place.into(), words.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.helps.push(help.into());
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl From<syn::Error> for Diagnostic {
    fn from(error: syn::Error) -> Self {
        // It is only an item or a group that has ended, which the place shows.
        Self::error(error.span(), error.to_string().trim_start_matches("unexpected end of input, "))
    }
}

impl Place {
    pub fn of(tokens: &TokenStream) -> Self {
        let mut spans = tokens.clone().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        Self { first, last: spans.last().unwrap_or(first) }
    }

    pub fn line(self) -> usize {
        self.first.start().line
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

/// What the macro shows of `diagnostics`: all, or if they would flood the terminal, the first few
/// and a count of the rest.
pub fn abridged(diagnostics: &[Diagnostic]) -> Vec<Diagnostic> {
    const MOST: usize = 20;
    const SHOWN: usize = 6;
    if diagnostics.len() <= MOST {
        return diagnostics.to_vec();
    }
    let (shown, rest) = diagnostics.split_at(SHOWN);
    let things = if rest[0].is_error() { "errors" } else { "warnings" };
    let message = format!(
        "the grammar has {} more {things}, from here on; `ll1 check` on this file shows them all",
        rest.len()
    );
    let count = Diagnostic {
        severity: rest[0].severity,
        ..Diagnostic::error(rest[0].place.first, message)
    };
    [shown, &[count.help("the command `ll1` is in the package `ll1-cli`")]].concat()
}

/// The words of [`Diagnostic::too_large`], for an error that syn carries.
pub fn too_large_message(excess: impl std::fmt::Display) -> String {
    format!("the grammar is too large: {excess}")
}

/// `a`, `a and b`, `a, b and c`, with `conjunction` for "and". A long list is cut short.
pub fn enumerate(words: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    enumerate_all(words.into_iter().collect_vec(), conjunction)
}

/// The part of [`enumerate`] that need not be compiled for each iterator.
fn enumerate_all(mut words: Vec<String>, conjunction: &str) -> String {
    const SHOWN: usize = 6;
    if words.len() > SHOWN + 1 {
        let more = words.split_off(SHOWN).len();
        words.push(format!("{more} more"));
    }
    match words.pop() {
        Some(last) if !words.is_empty() => format!("{} {conjunction} {last}", words.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// `text` with its control characters escaped.
pub fn visible(text: &str) -> String {
    let escape = |letter: char| match letter.is_control() {
        true => letter.escape_debug().to_string(),
        false => letter.to_string(),
    };
    text.chars().map(escape).collect()
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let letters = |word: &str| word.to_lowercase().chars().take(LONGEST).collect_vec();
    let wanted = letters(name);
    let tolerance = (wanted.len() + 1) / 3;
    let scored = candidates.into_iter().filter_map(|candidate| {
        let offered = letters(candidate);
        let is_close = offered.len().abs_diff(wanted.len()) <= tolerance;
        let edits = if is_close { edit_distance(&wanted, &offered) } else { usize::MAX };
        let is_abbreviation = wanted.len().min(offered.len()) >= 2
            && (offered.starts_with(&wanted) || wanted.starts_with(&offered));
        (edits <= tolerance || is_abbreviation).then_some((edits, candidate))
    });
    scored.min_by_key(|&(edits, _)| edits).map(|(_, candidate)| candidate)
}

/// Counts insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect_vec()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let replace = rows[i][j] + usize::from(a[i] != b[j]);
            let is_swap = i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j];
            let swap = if is_swap { rows[i - 1][j - 1] + 1 } else { replace };
            row.push(replace.min(swap).min(rows[i][j + 1] + 1).min(row[j] + 1));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
