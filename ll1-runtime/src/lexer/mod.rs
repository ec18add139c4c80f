//! What lexers for tokens that are declared in place need at run time. Most of it is the lexer of a
//! grammar whose tokens depend on their place.
//!
//! Which tokens fit is a matter of the tokens so far alone. So the lexer does not ask the parser,
//! which may lag behind it by any amount of lookahead. It follows the automaton by itself, and is a
//! plain [`Input`](crate::input::Input) that gives the same tokens in every mode.

mod fallback;
mod layout;
mod matcher;
mod placed;
mod places;
mod probe;
mod reading;
mod scanner;
mod stream;

pub use fallback::Fallback;
pub use matcher::{Callback, Match, Matcher, PatternSet, Tied};
pub use placed::{PlacedLexer, Skips, skips};
pub use probe::probe_placed;
pub use reading::{after_character, after_run, has_text};
pub use scanner::{NoScanner, ScanPoint, Scanned, Scanner};
