//! Reductions that wait while several arms share a prefix.

use crate::stack::Stack;
use crate::tables::{DeferralId, ReduceId, Tables};

/// The log of [`Node::Defer`](crate::tables::Node::Defer) nodes passed, each with a `T`.
///
/// When one arm has won, `rewind` walks its entries from the newest to the oldest.
#[derive(Clone, Debug, Default)]
pub struct Deferred<T> {
    log: Stack<(DeferralId, T), 8>,
    /// While rewinding: the number of the winner's backlog at the newest entry.
    backlog: Option<u16>,
}

impl<T> Deferred<T> {
    /// Logs that `deferral` was passed.
    #[inline]
    pub fn defer(&mut self, deferral: u32, note: T) {
        self.log.push((DeferralId(deferral), note));
    }

    /// Declares the arm with this backlog the winner.
    #[inline]
    pub fn settle(&mut self, backlog: u16) {
        self.backlog = Some(backlog);
    }

    /// The next older entry, with the reductions that the winner owes there.
    #[inline]
    pub fn rewind(&mut self, tables: &Tables) -> Option<(DeferralId, &'static [ReduceId], T)> {
        let backlog = self.backlog?;
        let (id, note) = self.log.pop();
        let deferral = &tables.deferrals[id.0 as usize];
        let (earlier, reduces) = deferral.backlogs[usize::from(backlog)];
        self.backlog = (!deferral.is_first).then_some(earlier);
        Some((id, reduces, note))
    }

    /// Whether no reduction is waiting.
    pub(crate) fn is_empty(&self) -> bool {
        self.log.len() == 0
    }
}
