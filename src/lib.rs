//! Parsers from grammars that read like a `match`.

#![no_std]
#![deny(missing_docs)]

extern crate alloc;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use ll1_macro::grammar;
pub use ll1_runtime::start_rule::StartRule;
pub use ll1_runtime::tree::{Node, NodeKind, Tree};
pub use ll1_runtime::{Error, ErrorKind, Span, Terminal};
pub use logos;
