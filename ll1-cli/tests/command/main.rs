//! Runs the `ll1` binary as a user would.

mod check;
mod diagram;
mod eject;
mod encodings;
mod end_of_input;
mod explain;
mod files;
mod generate;
mod generate_as_compiled;
mod import;
mod manual;
mod operands;
mod parse;
mod parse_as_compiled;
mod random;
mod search;
mod support;
mod text;
mod trace;
