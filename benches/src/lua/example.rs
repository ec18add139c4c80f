//! ll1's Lua example, as the `lua` and `recovery` benchmarks call it.

#[path = "../../../examples/lua/grammar/mod.rs"]
mod grammar;

use grammar::Lua;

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
