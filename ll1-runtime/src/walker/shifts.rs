//! Remembers where tokens have led the walker.
//!
//! A stack never changes, so a token always leads from one configuration to the same other. The items
//! of a list then all pass through the very same configurations, and only the first is walked.

use alloc::vec::Vec;

use super::stacks::Config;
use crate::map::mix;
use crate::tables::Kind;

const SLOTS: usize = 512;

/// A cache, in which a new entry takes the place of any other with the same hash.
#[derive(Default)]
pub(super) struct Shifts(Vec<Option<Shift>>);

#[derive(Clone, Copy)]
struct Shift {
    from: Config,
    kind: Kind,
    to: Config,
}

impl Shifts {
    #[inline]
    pub fn get(&self, from: Config, kind: Kind) -> Option<Config> {
        let shift = self.0.get(slot(from, kind))?.as_ref()?;
        (shift.from == from && shift.kind == kind).then_some(shift.to)
    }

    pub fn add(&mut self, from: Config, kind: Kind, to: Config) {
        self.0.resize(SLOTS, None);
        self.0[slot(from, kind)] = Some(Shift { from, kind, to });
    }

    /// Forgets all, as it must when the stacks get other numbers.
    pub fn clear(&mut self) {
        self.0.clear();
    }
}

#[inline]
fn slot(from: Config, kind: Kind) -> usize {
    let high = (from.top.0 as u64) << 32 | u64::from(kind.0) << 20;
    (mix(high, from.node.0) >> 48) as usize % SLOTS
}
