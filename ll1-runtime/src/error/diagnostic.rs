//! An error as miette shows it.

use alloc::boxed::Box;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};

use super::Error;

/// It holds no source: add that with `miette::Report::with_source_code`.
impl Diagnostic for Error {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let (span, remark) = match self.0.last_end {
            end @ 1.. if self.0.is_incomplete => (end..end, "the input ends here"),
            _ => (self.span(), "here"),
        };
        let own = LabeledSpan::new_primary_with_span(Some(remark.into()), span);
        let opener = self.opener().map(|span| LabeledSpan::at(span, "unclosed"));
        Some(Box::new([own].into_iter().chain(opener)))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.hint()?))
    }
}
