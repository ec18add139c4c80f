//! The public face of a token of the grammar.

use core::fmt;

/// A token of the grammar, or the end of the input.
///
/// Its `Display` is its name in syntax errors: `` `+` ``, `number`, `end of input`, or its
/// `#[label]`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Terminal {
    name: &'static str,
    label: &'static str,
    literal: Option<&'static str>,
}

impl Terminal {
    /// The spelling in the grammar: `"+"` with its quotes, `NUMBER`, or `$` for the end of input.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The text of a literal token, without quotes or escapes: what a completion would insert.
    #[must_use]
    pub const fn literal(&self) -> Option<&'static str> {
        self.literal
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn __new(
        name: &'static str,
        label: &'static str,
        literal: Option<&'static str>,
    ) -> Self {
        Self { name, label, literal }
    }

    pub(crate) const fn label(&self) -> &'static str {
        self.label
    }
}

impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.label)
    }
}

impl fmt::Debug for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// What messages put round `text`: backticks, unless it holds one.
#[must_use]
pub fn quotation_mark(text: &str) -> char {
    ['`', '"', '\''].into_iter().find(|&mark| !text.contains(mark)).unwrap_or('`')
}
