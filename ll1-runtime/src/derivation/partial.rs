//! Narrows the input of a `#[partial]` rule before the walk sees it.

use super::event::Sink;
use super::walk::{self, Derived, Request};
use crate::input::TokenFeed;
use crate::partial::PrefixFeed;

/// Parses what `lexer` gives, and repairs it where it must.
pub(crate) fn derive(
    request: Request<'_>,
    lexer: &mut dyn TokenFeed,
    sink: &mut dyn Sink,
) -> Derived {
    if !request.is_partial {
        return walk::derive(request, lexer, sink);
    }
    let mut prefix = PrefixFeed::new(request.tables, request.start, lexer);
    let mut derived = walk::derive(request, &mut prefix, sink);
    derived.prefix_end = prefix.end();
    // The place that was asked about lies after the rule.
    if prefix.has_stopped() {
        derived.completions.clear();
    }
    derived
}
