//! What expansions of `grammar!` refer to. None of it is stable.

mod error_type;
mod in_place;
mod own_enum;
pub mod probe;

pub use alloc::vec::Vec;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, u8, u16, usize};
pub use core::result::Result::{self, Err, Ok};

pub use error_type::{ErrorType, FromSyntaxError, box_error};
pub use in_place::{InPlace, Lexicon, callback, probe_in_place};
pub use ll1_runtime::evaluation::{Evaluation, Order};
pub use ll1_runtime::lexer::{
    Callback, NoScanner, PlacedLexer, Skips, after_character, after_run, has_text, probe_placed,
    skips,
};
pub use ll1_runtime::machine::*;
pub use ll1_runtime::start_rule::{Classify, Lex};
pub use ll1_runtime::tables::*;
pub use ll1_runtime::{ActionError, Error, Source, Span, Terminal};
pub use logos;
pub use own_enum::{Keyword, KeywordFromBytes, Lexed, SourceType, Spelled};
