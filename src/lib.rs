//! Parsers from grammars that read like a `match`.
//!
//! [`grammar!`] checks at compile time that a grammar is LL(1), explains any conflict in a compile
//! error, and expands to a table-driven parser, on a lexer of its own or on your [logos] enum. The
//! parser keeps its own stack, and does not recurse. Dropping a tree of `Box`es does, so a grammar
//! that builds one should limit its depth, as with `#[max_depth(1000)]`.
//!
//! ```
//! ll1::grammar! {
//!     pub struct Calc;
//!
//!     skip r"\s+";
//!     token NUMBER = r"[0-9]+";
//!
//!     pub rule expr -> i64 {
//!         #[left(1)] a:expr "+" b:expr => a + b,
//!         #[left(2)] a:expr "*" b:expr => a * b,
//!         digits:NUMBER => digits.parse()?,
//!         "(" expr ")",
//!     }
//! }
//!
//! assert_eq!(Calc.parse_expr("1 + 2 * 3")?, 7);
//!
//! let error = Calc.parse_expr("1 + * 3").unwrap_err();
//! assert_eq!(error.to_string(), "1:5: expected `(` or number, found `*`");
//! # Ok::<(), ll1::Error>(())
//! ```
//!
//! The page of [`grammar!`] is the reference for its language and the crate's features. [`Error`]
//! describes what went wrong, and [`StartRule`] gives all errors, a lossless [`Tree`] and
//! completions, without running actions. The crate is `no_std` and needs `alloc`.

#![no_std]
#![deny(missing_docs)]

extern crate alloc;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

#[doc = include_str!("../docs/reference.md")]
pub use ll1_macro::grammar;
pub use ll1_runtime::lexer::{ScanPoint, Scanned, Scanner};
pub use ll1_runtime::lines::LineIndex;
pub use ll1_runtime::start_rule::StartRule;
pub use ll1_runtime::tree::{Node, NodeKind, Source, Tree};
pub use ll1_runtime::{Edit, Error, ErrorKind, Span, Terminal};
pub use logos;

/// Runs the examples of the manual as doctests.
#[cfg(all(doctest, feature = "render"))]
mod manual {
    macro_rules! pages {
        ($($name:ident = $path:literal,)*) => {$(
            #[doc = include_str!(concat!("../", $path))]
            mod $name {}
        )*};
    }

    pages! {
        readme = "README.md",
        tutorial = "docs/tutorial.md",
        recipes = "docs/recipes.md",
        places = "docs/places.md",
        errors = "docs/errors.md",
        recovery = "docs/recovery.md",
        editors = "docs/editors.md",
        command = "docs/command.md",
        limits = "docs/limits.md",
        conflicts = "docs/conflicts/README.md",
        operators = "docs/conflicts/operators.md",
        first_first = "docs/conflicts/first-first.md",
        first_follow = "docs/conflicts/first-follow.md",
        left_recursion = "docs/conflicts/left-recursion.md",
        empty = "docs/conflicts/empty.md",
        tokens = "docs/conflicts/tokens.md",
    }
}
