//! The table → the pushdown automaton that the runtime interprets and the machine is fused from.
//!
//! A nonterminal that is used in one place is written out there, so the stack holds only the return
//! points of those that are shared or recursive. Only the tails of operators are written out more
//! than three times.
//!
//! ```text
//! list → "[" item* "]"       Match "[" → Choose ─┬→ Call item → Reduce ─→ back to Choose
//! item → NAME | list                             └→ Match "]" → Reduce → Return
//! ```

mod build;
mod graph;

pub use graph::Automaton;
