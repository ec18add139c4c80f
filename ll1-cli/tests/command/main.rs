//! Runs the `ll1` binary as a user would.

mod check;
mod diagram;
mod eject;
mod end_of_input;
mod explain;
mod files;
mod manual;
mod operands;
mod random;
mod search;
mod support;
mod text;
mod trace;
