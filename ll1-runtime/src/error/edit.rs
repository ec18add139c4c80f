//! One change of a repair.

use alloc::string::String;

use crate::Span;

/// One change to the source: put [`text`](Self::text) in the place of [`span`](Self::span).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    span: Span,
    text: Option<String>,
}

impl Edit {
    pub(crate) fn new(span: Span, text: Option<String>) -> Self {
        Self { span, text }
    }

    /// What is replaced. It is empty for an insertion.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// What goes there. It is empty for a deletion, and `None` where a name, a value or an indent
    /// would have to be made up.
    #[must_use]
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }
}
