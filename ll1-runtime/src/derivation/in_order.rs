//! Turns the walker's marks into events, with deferred reductions back where the grammar has them.

use alloc::vec::Vec;
use core::mem;

use super::event::{Event, Leaf};
use crate::deferred::Deferred;
use crate::recovery::EditedInput;
use crate::sort::sorted_by_rank;
use crate::steps::count_steps;
use crate::tables::{ReduceId, Tables};
use crate::walker::Mark;

#[derive(Clone, Default)]
pub(crate) struct InOrder {
    /// That of the token that the next [`Mark::Match`] is about.
    position: usize,
    /// Each open deferral, with the number of events that were held at the time.
    deferred: Deferred<usize>,
    /// The events since the oldest open deferral.
    held: Vec<Event>,
    /// Reductions that have been settled, each with the index in `held` that they belong before.
    late: Vec<(usize, &'static [ReduceId])>,
}

impl InOrder {
    /// Gives `emit` the events that `marks` make certain.
    pub fn feed(
        &mut self,
        tables: &Tables,
        marks: &[Mark],
        input: &mut EditedInput<'_>,
        emit: &mut dyn FnMut(Event),
    ) {
        count_steps(marks.len());
        for &mark in marks {
            match mark {
                Mark::Match { kind, keeps_value } => {
                    self.skipped(input, emit);
                    let span = input.span(self.position);
                    let provenance = input.provenance(self.position);
                    self.position += 1;
                    self.add(Event::Leaf(Leaf { kind, keeps_value, span, provenance }), emit);
                }
                _ => self.mark(tables, mark, emit),
            }
        }
    }

    /// Takes a mark that is about no token.
    pub fn mark(&mut self, tables: &Tables, mark: Mark, emit: &mut dyn FnMut(Event)) {
        match mark {
            Mark::Eof => self.add(Event::Eof, emit),
            Mark::Reduce(id) => self.add(Event::Reduce(id), emit),
            Mark::Defer(id) => self.deferred.defer(id.0, self.held.len()),
            Mark::Replay(backlog) => {
                self.deferred.settle(backlog);
                while let Some((_, reduces, before)) = self.deferred.rewind(tables) {
                    if !reduces.is_empty() {
                        self.late.push((before, reduces));
                    }
                }
                if self.deferred.is_empty() {
                    self.release(emit);
                }
            }
            Mark::Match { .. } | Mark::Label(_) | Mark::Precedence(..) => {}
        }
    }

    /// Whether events have to wait, since reductions may yet come before them.
    #[inline]
    pub fn is_holding(&self) -> bool {
        !self.deferred.is_empty()
    }

    /// Keeps `event` until nothing can come before it any more.
    pub fn hold(&mut self, event: Event) {
        self.held.push(event);
    }

    /// Gives `emit` what is left when the marks end.
    pub fn finish(mut self, input: &mut EditedInput<'_>, emit: &mut dyn FnMut(Event)) {
        self.skipped(input, emit);
        self.release(emit);
    }

    fn skipped(&mut self, input: &mut EditedInput<'_>, emit: &mut dyn FnMut(Event)) {
        for skipped in input.take_skipped(self.position) {
            self.add(Event::Skip(skipped), emit);
        }
    }

    fn add(&mut self, event: Event, emit: &mut dyn FnMut(Event)) {
        if self.deferred.is_empty() { emit(event) } else { self.hold(event) }
    }

    fn release(&mut self, emit: &mut dyn FnMut(Event)) {
        // At one index, the outer prefix comes first, and it was settled last.
        self.late.reverse();
        let late = sorted_by_rank(mem::take(&mut self.late), |&(before, _)| before);
        let mut held = self.held.drain(..);
        let mut emitted = 0;
        for (before, reduces) in late {
            held.by_ref().take(before - emitted).for_each(&mut *emit);
            reduces.iter().for_each(|&id| emit(Event::Reduce(id)));
            emitted = before;
        }
        held.for_each(emit);
    }
}
