//! The error of an action that has failed.

use alloc::string::ToString;
use core::ops::Range;

use super::{ActionError, Error, ErrorKind};
use crate::Span;
use crate::source::Locator;
use crate::vec::CollectVec;

/// Which text the span of an error counts from. That matters once an action returns the error.
#[derive(Clone)]
pub(super) struct Origin {
    /// Where the text lay in memory.
    addresses: Range<usize>,
    /// Whether [`Error::new`] has made the error, and not a parser.
    pub is_users: bool,
}

impl Error {
    /// The error for an action that has failed with `cause`, in the arm at `arm`.
    pub(crate) fn action(locator: Locator<'_>, arm: Span, cause: ActionError) -> Self {
        let inner = match cause.downcast::<Self>() {
            Ok(inner) => inner,
            Err(cause) => return Self::caused(locator, arm, cause),
        };
        let Span { start, end } = inner.span();
        let origin = &inner.0.origin;
        let fits = start.max(end) <= origin.addresses.len();
        let offset = origin.offset_in(locator.source).filter(|_| fits);
        if origin.is_users {
            let mut error = *inner;
            // A span that does not fit its own text can only be meant for the parser's.
            if offset.is_some() || !fits {
                let offset = offset.unwrap_or(0);
                error.0.span = offset + start..offset + end;
                error.0.position = locator.position(error.0.span.start);
                error.0.origin.addresses = Origin::new(locator.source).addresses;
            }
            return error;
        }
        // Another parser has failed, perhaps on an included file, where its span means nothing here.
        let Some(offset) = offset else { return Self::caused(locator, arm, inner) };
        let span = offset + start..offset + end;
        let mut error =
            Self::with_message(ErrorKind::Action, locator, span, inner.0.message.clone());
        error.set_cause(inner);
        error
    }

    pub(super) fn caused(locator: Locator<'_>, span: Span, cause: ActionError) -> Self {
        let message = cause.to_string().lines().collect_vec().join(" ");
        let mut error = Self::with_message(ErrorKind::Action, locator, span, message);
        error.set_cause(cause);
        error
    }
}

impl Origin {
    pub fn new(source: &[u8]) -> Self {
        let Range { start, end } = source.as_ptr_range();
        Self { addresses: start.addr()..end.addr(), is_users: false }
    }

    /// Where the text starts in `source`, if it is a piece of that.
    fn offset_in(&self, source: &[u8]) -> Option<usize> {
        let outer = Self::new(source).addresses;
        self.addresses.start.checked_sub(outer.start).filter(|_| self.addresses.end <= outer.end)
    }
}
