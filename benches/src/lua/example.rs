//! ll1's Lua example, as the `lua` and `recovery` benchmarks call it.

pub struct Example {
    /// Parses to the typed tree, drops it, and says whether the source was valid.
    pub parse: fn(&str) -> bool,
    /// The number of errors that `check` reports.
    pub check: fn(&str) -> usize,
    /// The same with panic mode alone.
    pub check_without_repair: fn(&str) -> usize,
}

/// While this is `None`, both benchmarks leave out ll1's rows for Lua.
pub const EXAMPLE: Option<Example> = None;
