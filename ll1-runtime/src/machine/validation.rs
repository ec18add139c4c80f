//! Runs the machine without values, only to see whether an input is valid.
//!
//! Most input is, and should not pay for what a repair would need. So `check` and `recover_*` ask
//! this first, and start again with a derivation if the answer is no.

use super::control::Control;
use super::lookahead::Lookahead;
use crate::cursor::Cursor;
use crate::input::Input;
use crate::steps::count_steps;
use crate::tables::{Hop, Instruction, Kind, Landing, NodeId, Tables};

/// Entries of the stack of states that need no allocation.
const INLINE_STATES: usize = 64;

type States = Control<INLINE_STATES>;

/// Whether the rule at `start` matches all of `input`. `LOOKS_AHEAD` if the grammar has any fork.
#[inline]
pub fn is_valid<const LOOKS_AHEAD: bool>(
    tables: &Tables,
    start: NodeId,
    input: impl Input,
) -> bool {
    // The states of the start rules come first.
    let state = (0..u16::MAX).find(|&state| tables.state(state) == start).unwrap_or(0);
    if !LOOKS_AHEAD {
        return hop(tables, state, input, |_, _, _, _| None);
    }
    let mut lookahead = Lookahead::new(tables, &[]);
    hop(tables, state, Cursor::new(input), |control, input, kind, index| {
        let Instruction::Decide(node) = tables.instruction(index) else { return None };
        tables.decided_state(index, lookahead.decide(control, input, kind, node)?)
    })
}

/// `decide` gives the state after the choice at an index of the programs.
#[inline(never)]
fn hop<I: Input>(
    tables: &Tables,
    mut state: u16,
    mut input: I,
    mut decide: impl FnMut(&States, &mut I, Kind, usize) -> Option<u16>,
) -> bool {
    let mut control = States::new();
    // The first token is fetched as if a hop had consumed the one before it.
    let mut hop = Hop { consumes: true, landing: Landing::Goto(state), ..Hop::default() };
    let mut kind = Kind::PENDING;
    loop {
        count_steps(1);
        if hop.room > 0 {
            if !control.has_room(hop.room.into(), tables) {
                return false;
            }
            let pushes =
                hop.pushes.map(|pushed| if pushed == Hop::CURRENT { state } else { pushed });
            control.push_some(pushes, hop.push_count.into());
        }
        if hop.consumes {
            let item = input.advance();
            kind = input.kind(&item);
        }
        state = if let Landing::Goto(next) = hop.landing {
            next
        } else if hop.landing == Landing::Return {
            control.pop()
        } else {
            match hop.landing {
                Landing::Then(wanted, next) if wanted == kind || wanted == Kind::PENDING => {
                    hop = tables.hop(next as usize);
                    continue;
                }
                Landing::Decide(index) => {
                    match decide(&control, &mut input, kind, index as usize) {
                        Some(next) => next,
                        None => return false,
                    }
                }
                landing => return landing == Landing::Accept,
            }
        };
        hop = tables.hop(tables.steps.get(state, kind).into());
    }
}
