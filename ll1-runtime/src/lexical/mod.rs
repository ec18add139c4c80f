//! Says what is wrong with the text of a token, and how it may be mended.
//!
//! The regexes of a user's enum are out of sight, so nothing here reads a regex. It edits a short
//! copy of the text, runs the grammar's lexer on that, and sees which token comes out: `"abc` is an
//! unclosed string if `"abc"` is a string. The verdict depends on the text and the expected set
//! alone, so it is the same in every mode. Which mend the parser likes is left to recovery.

mod bad_character;
mod closing;
mod look_alike;
mod mistaken;
mod prober;
mod stray_quote;
mod text;
mod unclosed;

use alloc::string::{String, ToString};
use alloc::vec::Vec;

pub(crate) use closing::follows_string;
pub(crate) use prober::{Prober, Reading};
pub(crate) use text::{REACH, line_end, starts_string};

use crate::source::Locator;
use crate::tables::{Kind, Tables};
use crate::vec::CollectVec;
use crate::walker::Expectation;
use crate::{Error, Span};

/// A mistake in the text of a token.
#[derive(Default)]
pub(crate) struct Fault {
    pub message: String,
    /// The most plausible first.
    pub mends: Vec<Mend>,
    /// What is missing, if a token is unclosed. An earlier token may be the one that lacks it.
    pub closer: Option<String>,
    /// Whether more text could close it, and make it a token that fits.
    is_incomplete: bool,
}

/// Changes that make one token, or one comment, of a piece of the source.
pub(crate) struct Mend {
    /// That piece.
    pub span: Span,
    pub reading: Reading,
    /// In the order of the text.
    pub changes: Vec<Change>,
    /// The changes in words.
    pub hint: String,
}

impl Mend {
    /// Takes `span` for one token as it stands. That gives no hint, but keeps the rest of it from
    /// causing more errors.
    pub fn unchanged(span: Span, reading: Reading) -> Self {
        Self { span, reading, changes: Vec::new(), hint: String::new() }
    }
}

/// A span of the source, and what takes its place.
pub(crate) type Change = (Span, String);

/// The error for the token `found`, in words of its own if its text is at fault.
pub(crate) fn syntax_error(
    tables: &Tables,
    locator: Locator<'_>,
    (kind, mut span): (Kind, Span),
    expected: &[Expectation],
) -> Error {
    let source = locator.source;
    let is_invalid = kind == Kind::INVALID;
    if is_invalid {
        span.end = text::end_of_character(source, span.end);
    }
    let mut error = Error::syntax(tables, locator, (kind, span.clone()), expected);
    let prober = Prober::new(tables, source, &error);
    if let Some(fault) = prober.fault(kind, &error) {
        error.set_message(fault.message);
        if fault.is_incomplete {
            error.set_incomplete();
        }
    }
    if let Some(probe) = tables.probe.filter(|_| is_invalid)
        && let Some(reason) = (probe.reason)(source, span.start)
    {
        let words = reason.cause.to_string();
        if !reason.is_default && !words.is_empty() {
            error.set_message(words.lines().collect_vec().join(" "));
        }
        error.set_cause(reason.cause);
    }
    error
}

/// Whether `source` ends inside a string or a comment. It has these `errors`, and its last token
/// is at `last`.
pub(crate) fn ends_inside_token<'e>(
    tables: &Tables,
    source: &[u8],
    mut errors: impl Iterator<Item = &'e Error>,
    last: Span,
) -> bool {
    let prober = Prober { tables, source, fitting: Vec::new() };
    prober.opens_comment(last.end..source.len())
        || prober.is_in_comment(last)
        || errors.any(|error| Prober::new(tables, source, error).is_open_to_the_end(error))
}

impl Prober<'_> {
    /// What is wrong with the text at `error`, whose token is of `kind`.
    pub fn fault(&self, kind: Kind, error: &Error) -> Option<Fault> {
        let span = error.span();
        if !self.has_text(&span) {
            return None;
        }
        let is_invalid = kind == Kind::INVALID;
        (self.mistaken(&span))
            .or_else(|| self.inner_quote(&span))
            .or_else(|| is_invalid.then(|| self.empty(span.start))?)
            .or_else(|| self.wrong_quotes(kind, span.start))
            .or_else(|| self.unopened(&span))
            .or_else(|| self.unclosed(is_invalid, &span))
            .or_else(|| is_invalid.then(|| self.look_alike(span.start))?)
            .or_else(|| is_invalid.then(|| self.bad_character(&span))?)
            .or_else(|| self.unclosed_before(&span))
            .or_else(|| is_invalid.then(|| self.cut_short(&span))?)
            .or_else(|| self.mistaken_before(error))
    }
}
