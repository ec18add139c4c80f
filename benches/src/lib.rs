//! What the benchmark programs share: the languages, the parsers that compete, and the method.

pub mod arrows;
pub mod contestants;
pub mod expr;
pub mod json;
pub mod lua;
pub mod modes;
pub mod options;
pub mod table;
pub mod timing;
pub mod toml;
