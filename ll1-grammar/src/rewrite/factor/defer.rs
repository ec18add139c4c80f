//! Reductions that fall inside a common prefix: [`Symbol::Defer`] and [`Symbol::Replay`].
//!
//! ```text
//! before                               after
//! stmt   → var "." "=" {assign}        stmt   → NAME stmt'
//!        | module "." "*" {import}     stmt'  → Defer(d) "." stmt''
//! var    → NAME {var}                  stmt'' → Replay(0) "=" {assign}
//! module → NAME {module}                      | Replay(1) "*" {import}
//!
//!                                      d: backlog 0 is {var}, backlog 1 is {module}
//! ```
//!
//! After `NAME`, one production is due to reduce `{var}` and the other `{module}`, but which of
//! them applies shows only behind the `"."`. To run both is out of the question, since actions
//! have effects and consume their inputs. So the parser runs neither, and catches up later. On
//! `io.*`:
//!
//! | Symbol | What the parser does | Items | Log |
//! |---|---|---|---|
//! | `NAME` | matches `io` | `io` | |
//! | `Defer(d)` | logs the place | `io` | `d` |
//! | `"."` | matches `.` | `io` `.` | `d` |
//! | `stmt''` | sees `*`, and so knows the production | `io` `.` | `d` |
//! | `Replay(1)` | lifts off the item that came after `d`, | `io` | |
//! | | makes the reductions of backlog 1, | `module` | |
//! | | and puts the item back | `module` `.` | |
//!
//! The stack is now as it would be in the grammar as written.
//!
//! # Longer prefixes
//!
//! Once anything is deferred, every further symbol of the prefix gets a `Defer`, so the log has
//! one entry for each item to lift. Each [`Backlog`] names the one in the deferral before that it
//! continues. `Replay` follows these links back to the deferral that `is_first`, and then works
//! forwards. The links, rather than whole lists, let a prefix hold a loop: the log grows with the
//! input, while the grammar stays finite.
//!
//! # The order of actions
//!
//! A nonterminal in the prefix makes its own reductions at once. If one of them is an action, it
//! would overtake a deferred action, and the user could tell. See [`has_pending_action`].

use super::remainder::{BacklogRef, Remainder};
use crate::plain::{Backlog, Deferral, Plain, ReduceId, Slot, Symbol};

/// Whether the common head of `group` needs a `Defer` before it.
pub fn is_needed(group: &[Remainder]) -> bool {
    group
        .iter()
        .any(|remainder| remainder.backlog.is_some() || !remainder.leading_marks().is_empty())
}

/// Whether `remainder` has an action to run before its head, deferred already or not. A head that
/// runs actions itself must then not be shared.
pub fn has_pending_action(remainder: &Remainder, plain: &Plain) -> bool {
    remainder.backlog.is_some_and(|backlog| backlog.has_action)
        || remainder.leading_marks().iter().any(|&mark| plain.is_action(mark))
}

/// Adds the leading marks of each of `group` to its backlog, and returns the `Defer` to put before
/// their common head. `item` is what that head leaves on the stack.
pub fn defer_leading_marks(group: &mut [Remainder], item: Slot, plain: &mut Plain) -> Symbol {
    let is_first = group[0].backlog.is_none();
    let mut backlogs: Vec<Backlog> = Vec::new();
    for remainder in group {
        debug_assert!(remainder.backlog.is_none() == is_first, "a group defers as a whole");
        let backlog = Backlog {
            previous: remainder.backlog.map_or(0, |backlog| backlog.index),
            reduces: reductions(remainder.leading_marks()),
        };
        // Remainders with equal backlogs share an index. That is how it shows when all that are
        // left of a group agree, and can catch up without waiting for the choice.
        let index = backlogs.iter().position(|known| *known == backlog).unwrap_or_else(|| {
            backlogs.push(backlog);
            backlogs.len() - 1
        });
        let has_action = has_pending_action(remainder, plain);
        remainder.backlog = Some(BacklogRef { index: index as u16, has_action });
    }
    Symbol::Defer(plain.deferrals.intern(Deferral { is_first, backlogs, item }))
}

/// Clears the backlog of `remainder`, and returns the `Replay` that makes its reductions.
pub fn take_replay(remainder: &mut Remainder) -> Option<Symbol> {
    remainder.backlog.take().map(|backlog| Symbol::Replay(backlog.index))
}

fn reductions(marks: &[Symbol]) -> Vec<ReduceId> {
    let mut reduces = Vec::new();
    for &mark in marks {
        if let Symbol::Reduce(id) = mark {
            reduces.push(id);
        }
    }
    debug_assert!(reduces.len() == marks.len(), "the original grammar has no other marks");
    reduces
}
