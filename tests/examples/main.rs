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

#[path = "../../examples/lua/grammar/mod.rs"]
mod lua_example;
