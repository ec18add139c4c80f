//! The one error type of all generated parsers.

mod action;
mod cause;
#[cfg(feature = "miette")]
mod diagnostic;
mod edit;
#[cfg(feature = "render")]
mod excerpt;
#[cfg(feature = "render")]
mod render;
pub(crate) mod wording;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use self::action::Origin;
pub use self::cause::ActionError;
use self::cause::Cause;
pub use self::edit::Edit;
use crate::sort::sorted_by_rank;
use crate::source::{Locator, Position};
use crate::tables::{Kind, Tables};
use crate::vec::CollectVec;
use crate::walker::Expectation;
use crate::{Span, Terminal};

/// Why, and where, a text did not parse.
///
/// `Display` gives one line, such as ``1:7: expected `,` or `]`, found number `3` ``.
///
/// Two errors are equal if they say the same about the same place, whatever their repairs. A clone shares the
/// [`source`](core::error::Error::source); on a target without atomic pointers, it has only its text.
#[derive(Clone)]
pub struct Error(Box<Details>);

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token stands where no valid input could have it.
    UnexpectedToken,
    /// The input ends too early.
    UnexpectedEnd,
    /// The lexer rejects the text.
    InvalidToken,
    /// An action failed. [`source`](core::error::Error::source) is its error.
    Action,
    /// The input nests deeper than `#[max_depth]` allows.
    TooDeep,
    /// Recovery stopped here, after 100 errors.
    TooManyErrors,
    /// Under `#[lookahead]` or `#[prefer_first]`, the input has so many readings that following them
    /// would take more than linear time.
    TooAmbiguous,
}

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    span: Span,
    position: Position,
    message: String,
    expected: Vec<Terminal>,
    cause: Option<Cause>,
    hint: Option<String>,
    opener: Option<Span>,
    edits: Vec<Edit>,
    is_incomplete: bool,
    /// The offset after the token before an early end; 0 if that is not known.
    last_end: usize,
    origin: Origin,
}

impl Error {
    /// An error of your own at `span` of `source`, as if an action had failed there with `cause`.
    ///
    /// With it, a type checker or an interpreter can report in the same form as the parser. An
    /// action that returns it fails at `span`, and not at its whole arm.
    #[must_use]
    pub fn new(
        source: impl AsRef<[u8]>,
        span: Span,
        cause: impl Into<Box<dyn core::error::Error + Send + Sync>>,
    ) -> Self {
        let mut error = Self::caused(Locator::new(source.as_ref()), span, cause.into());
        error.0.origin.is_users = true;
        error
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The first token that no valid input could have there, or the arm whose action failed.
    #[must_use]
    pub fn span(&self) -> Span {
        self.0.span.clone()
    }

    /// Exactly the tokens that could have stood at [`span`](Self::span). Empty unless this is a
    /// syntax error.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = Terminal> + Clone + '_ {
        self.0.expected.iter().copied()
    }

    /// The line on which [`span`](Self::span) starts, counted from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.position.line
    }

    /// The column at which [`span`](Self::span) starts, in characters, counted from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.position.column
    }

    /// The text of `Display` without the line and column.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The repair with which recovery went on, such as ``insert `;` ``. `parse_*` gives none.
    #[must_use]
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// That repair as changes to the source, which are in order and do not overlap. `parse_*` gives
    /// none.
    #[must_use]
    pub fn edits(&self) -> &[Edit] {
        &self.0.edits
    }

    /// Whether the input stops too early, as after an open bracket, string or comment. A prompt can
    /// then ask for another line. A half-typed keyword or sign does not count.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// The bracket or keyword that recovery found unclosed here. `parse_*` gives none.
    #[must_use]
    pub fn opener(&self) -> Option<Span> {
        self.0.opener.clone()
    }

    fn with_message(kind: ErrorKind, locator: Locator<'_>, span: Span, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            position: locator.position(span.start),
            span,
            message: wording::defused(&message),
            expected: Vec::new(),
            cause: None,
            hint: None,
            opener: None,
            edits: Vec::new(),
            is_incomplete: kind == ErrorKind::UnexpectedEnd,
            last_end: 0,
            origin: Origin::new(locator.source),
        }))
    }

    pub(crate) fn syntax(
        tables: &Tables,
        locator: Locator<'_>,
        (found, span): (Kind, Span),
        expected: &[Expectation],
    ) -> Self {
        let kind = match found {
            Kind::END => ErrorKind::UnexpectedEnd,
            Kind::INVALID => ErrorKind::InvalidToken,
            _ if tables.terminal(found).is_some_and(|info| info.is_fault) => {
                ErrorKind::InvalidToken
            }
            _ => ErrorKind::UnexpectedToken,
        };
        let message = wording::unexpected(tables, locator.source, found, span.clone(), expected);
        let mut error = Self::with_message(kind, locator, span, message);
        error.0.expected =
            expected.iter().map(|expectation| expectation.info.terminal).collect_vec();
        error
    }

    pub(crate) fn too_deep(tables: &Tables, source: &[u8], span: Span) -> Self {
        let limit = tables.max_depth;
        let message = format!("the input nests too deeply: the limit is `#[max_depth({limit})]`");
        Self::with_message(ErrorKind::TooDeep, Locator::new(source), span, message)
    }

    pub(crate) fn too_ambiguous(source: &[u8], span: Span) -> Self {
        let message = "the input from here on can be read in too many ways".into();
        Self::with_message(ErrorKind::TooAmbiguous, Locator::new(source), span, message)
    }

    pub(crate) fn too_many(source: &[u8], span: Span, limit: usize) -> Self {
        let message = format!("too many errors: stopped after {limit}");
        Self::with_message(ErrorKind::TooManyErrors, Locator::new(source), span, message)
    }

    pub(crate) fn set_hint(&mut self, hint: String) {
        self.0.hint = Some(wording::defused(&hint));
    }

    /// `edits` must not overlap. Those at one place keep their order.
    pub(crate) fn set_edits(&mut self, edits: Vec<Edit>) {
        // An insertion comes before a replacement that starts at the same place.
        self.0.edits =
            sorted_by_rank(edits, |edit| edit.span().start.saturating_add(edit.span().end));
    }

    pub(crate) fn set_incomplete(&mut self) {
        self.0.is_incomplete = true;
    }

    pub(crate) fn set_message(&mut self, message: String) {
        self.0.message = wording::defused(&message);
    }

    /// Sets what `source` gives, and leaves the message alone.
    pub(crate) fn set_cause(&mut self, cause: ActionError) {
        self.0.cause = Some(Cause::new(cause));
    }

    /// Notes that a token before the error ends at `end`. Only an early end has a use for that.
    pub(crate) fn offer_last_end(&mut self, end: usize) {
        if self.0.span.is_empty() {
            self.0.last_end = self.0.last_end.max(end);
        }
    }

    /// Keeps the first opener that it is given, which is the innermost.
    pub(crate) fn offer_opener(&mut self, opener: Span) {
        self.0.opener.get_or_insert(opener);
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.0, &other.0);
        (a.kind, &a.span, a.position) == (b.kind, &b.span, b.position)
            && (&a.message, &a.expected) == (&b.message, &b.expected)
    }
}

impl Eq for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.0.position, self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {:?} ({self})", self.0.kind, self.0.span)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.cause.as_ref().map(Cause::get)
    }
}
