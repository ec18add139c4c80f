//! The automaton → the fused machine that `parse_*` runs.
//!
//! `table[state][kind]` names a [`Step`]: all that the automaton does from that state on that token,
//! up to the next choice that needs another. In `pair → NAME ":" value {pair}`, the step on `NAME` is
//!
//! ```text
//! Consume, Expect ":", Consume, Push(the state that reduces), Goto(value)
//! ```
//!
//! Equal steps are shared. Fusing through choices copies code, so it has a budget, and the machine
//! stays linear in the size of the grammar.

mod fusion;
mod handover;
mod heat;
mod layout;
mod states;
mod step;

pub use handover::can_hand_over;
pub use layout::Layout;
pub use states::{Machine, StepId};
pub use step::{Exit, Op, Step};
