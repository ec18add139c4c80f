//! Tokens → syntax tree.
//!
//! After this pass every attribute stands where it may, and patterns nest no deeper than the limit.
//! An item that cannot be read gives one error and does not affect the others.

mod arguments;
mod arms;
mod attributes;
mod items;
mod places;
mod reader;
mod split;
mod tree;

use proc_macro2::TokenStream;

pub use attributes::Attributes;
pub use tree::{
    ArmSyntax, File, LayoutItem, LexerEntry, LexerItem, MistakenItem, PatternForm, PatternSyntax,
    RegexItem, RuleItem, ScannerItem, SoftItem, TokenName, spelling,
};

use crate::diagnostic::Diagnostic;
use crate::util::IndexVec;
use reader::Reader;

/// Reads the inside of a `grammar!` call. There is no result only if the struct cannot be read.
pub fn read(tokens: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Option<File> {
    Reader { origins: IndexVec::default(), diagnostics }.file(tokens)
}
