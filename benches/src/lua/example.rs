//! ll1's Lua example, as the `lua` and `recovery` benchmarks call it.

#[path = "../../../examples/lua/grammar/mod.rs"]
mod grammar;

use grammar::Lua;

/// Parses to the typed tree, drops it, and says whether the source was valid.
pub fn parse(source: &str) -> bool {
    Lua::default().parse_chunk(source.as_bytes()).is_ok()
}

/// The number of errors that `check` reports.
pub fn check(source: &str) -> usize {
    Lua::CHUNK.check(source.as_bytes()).len()
}

/// The same with panic mode alone.
pub fn check_without_repair(source: &str) -> usize {
    Lua::CHUNK.__check_without_repair(source.as_bytes()).len()
}
