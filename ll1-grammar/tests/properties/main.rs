//! Random grammars against the oracles of `ll1-oracle`, without rustc.
//!
//! `LL1_SEEDS=n` tries `n` times as many grammars.

mod accepted;
mod advice;
mod ambiguities;
mod compiled;
mod end_of_input;
mod greedy;
mod machine;
mod operands;
mod places;
mod random;
mod reports;
mod shapes;
mod survey;
mod values;
