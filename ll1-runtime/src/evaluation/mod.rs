//! Tells generated `recover_*` code which actions to run on a repaired input.
//!
//! The events of the whole input are recorded first, so no action runs before the repairs are known,
//! and none runs twice.

mod failures;
mod first_attempt;
mod items;
mod orders;

pub use orders::{Evaluation, Order};
