//! ll1's Lua example, as the benchmarks call it.

#[path = "../../../examples/lua/grammar/mod.rs"]
mod grammar;

use grammar::Lua;

use crate::modes::{self, Run};

pub const MODES: Run = modes::run!(Lua::default(), parse_chunk, recover_chunk, Lua::CHUNK);

/// Parses to the typed tree, drops it, and says whether the source was valid.
pub fn parse(source: &str) -> bool {
    Lua::default().parse_chunk(source.as_bytes()).is_ok()
}

/// The errors in the syntax alone.
pub fn check(source: &str) -> Vec<ll1::Error> {
    Lua::CHUNK.check(source.as_bytes())
}

/// The errors in the syntax, and those of the actions.
pub fn recover(source: &str) -> Vec<ll1::Error> {
    Lua::default().recover_chunk(source.as_bytes()).1
}
