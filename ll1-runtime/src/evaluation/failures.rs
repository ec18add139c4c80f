//! Puts failed actions and syntax errors in one order.

use alloc::vec::Vec;

use crate::derivation::{ERROR_LIMIT, SyntaxError};
use crate::recovery::Provenance;
use crate::sort::sorted_by_rank;
use crate::{Error, ErrorKind, Span};

/// An action that has failed.
pub(super) struct Failure {
    pub report: Report,
    /// When `parse_*` would run it, if it would before its syntax error.
    pub time_in_parse: Option<usize>,
    pub tokens_seen: usize,
}

/// One error of `recover_*`.
pub(super) enum Report {
    Error(Error),
    /// The generated code holds it, as its value of the `#[error_type]` with this index.
    Typed(usize, Span),
}

/// All errors in the order that a parser meets them.
pub(super) fn in_order(failures: Vec<Failure>, syntax_errors: Vec<SyntaxError>) -> Vec<Report> {
    let (early, late): (Vec<Failure>, Vec<Failure>) =
        failures.into_iter().partition(|failure| failure.time_in_parse.is_some());
    let early = sorted_by_rank(early, |failure| failure.time_in_parse.unwrap_or(0));
    let mut reports: Vec<Report> = early.into_iter().map(|failure| failure.report).collect();
    // The other failures go between the syntax errors, but never before the first.
    let mut late = late.into_iter().peekable();
    for (index, SyntaxError { error, provenance }) in syntax_errors.into_iter().enumerate() {
        if let (1.., Provenance::Lexer(token)) = (index, provenance) {
            while let Some(failure) = late.next_if(|failure| failure.tokens_seen <= token) {
                reports.push(failure.report);
            }
        }
        reports.push(Report::Error(error));
    }
    reports.extend(late.map(|failure| failure.report));
    reports
}

/// Replaces the errors past the limit by one that says why recovery has stopped.
pub(super) fn cut_to_limit(reports: &mut Vec<Report>, source: &[u8]) {
    reports.truncate(ERROR_LIMIT + 1);
    let span = match reports.get(ERROR_LIMIT) {
        None => return,
        Some(Report::Typed(_, span)) => span.clone(),
        Some(Report::Error(error)) => match error.kind() {
            ErrorKind::TooDeep | ErrorKind::TooManyErrors | ErrorKind::TooAmbiguous => return,
            _ => error.span(),
        },
    };
    reports[ERROR_LIMIT] = Report::Error(Error::too_many(source, span, ERROR_LIMIT));
}
