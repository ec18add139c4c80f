//! The sizes past which a grammar is refused. `docs/limits.md` lists them for users.

/// Rules, with each use of a parameterised rule on new arguments counted as one.
pub const RULES: usize = 5_000;
/// Distinct tokens, and `skip` items.
pub const TOKENS: usize = 4_000;
/// Items in all patterns, after arguments have been filled in.
pub const ITEMS: usize = 50_000;
/// Groups, repetitions and arguments inside one another.
pub const NESTING: usize = 64;
/// Arms of a rule, or alternatives in a group.
pub const ALTERNATIVES: usize = 2_500;
/// Parameters of a rule.
pub const PARAMETERS: usize = 64;
/// Operator arms in one rule. The parser grows with their square, which also counts as [`ITEMS`].
pub const OPERATORS: usize = 200;
/// Steps in the parse of a rule's shortest input. Recovery may have to make all of them up.
pub const SHORTEST_PARSE: usize = 100_000;
/// Rust tokens in the type of a value.
pub const TYPE_SIZE: usize = 2_000;
/// Symbols in the productions that removing left recursion makes.
pub const REWRITTEN_SYMBOLS: usize = 200_000;
/// Cells in each of the parser's tables.
pub const TABLE_CELLS: usize = 8_000_000;
/// The default of `#[max_depth]`.
pub const DEFAULT_MAX_DEPTH: usize = 1_000_000;
