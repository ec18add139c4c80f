//! The examples, run as a user runs them. The ignored tests need data or a Lua installation.

mod calc;
mod files;
mod indent;
mod json;
mod lua;
mod lua_grammar;
mod luac;
mod minilang;
mod run;
mod template;
mod toml;
mod toml_test;

#[path = "../../examples/lua/grammar/mod.rs"]
mod lua_example;
#[allow(unused_imports, reason = "the example's program uses what the tests do not")]
#[path = "../../examples/toml/grammar/mod.rs"]
mod toml_example;
