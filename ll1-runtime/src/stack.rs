//! A stack that allocates only when it grows deep.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use crate::impossible;
use crate::steps::count_steps;

/// Holds its first `N` entries inline and the rest on the heap.
#[derive(Clone, Debug)]
pub struct Stack<T, const N: usize> {
    len: usize,
    inline: [Slot<T>; N],
    spill: Vec<T>,
}

/// An `Option` would hide its tag in the value's own. Moving the value would then take unaligned
/// pieces, and a processor stalls on reading those back.
#[derive(Clone, Debug)]
#[repr(usize)]
enum Slot<T> {
    Empty,
    Full(T),
}

impl<T, const N: usize> Stack<T, N> {
    /// An empty stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn new() -> Self {
        Self { len: 0, inline: [const { Slot::Empty }; N], spill: Vec::new() }
    }

    /// Adds `value` on top.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, value: T) {
        let len = self.len;
        if len < N {
            // The slot is empty; saying so spares the code that would drop its content.
            mem::forget(mem::replace(&mut self.inline[len], Slot::Full(value)));
        } else {
            self.push_deep(value);
        }
        self.len = len + 1;
    }

    #[cold]
    fn push_deep(&mut self, value: T) {
        self.spill.push(value);
    }

    /// Removes the top entry, which the tables guarantee to exist.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> T {
        self.len = self.len.wrapping_sub(1);
        if self.len >= N {
            return self.pop_deep();
        }
        match mem::replace(&mut self.inline[self.len], Slot::Empty) {
            Slot::Full(value) => value,
            Slot::Empty => impossible(),
        }
    }

    #[cold]
    fn pop_deep(&mut self) -> T {
        self.spill.pop().unwrap_or_else(|| impossible())
    }

    /// Removes the top entry, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_pop(&mut self) -> Option<T> {
        if self.len == 0 { None } else { Some(self.pop()) }
    }

    /// The top entry, which the tables guarantee to exist.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(&mut self) -> &mut T {
        match self.inline.get_mut(self.len.wrapping_sub(1)) {
            Some(Slot::Full(value)) => value,
            Some(Slot::Empty) => impossible(),
            None => self.spill.last_mut().unwrap_or_else(|| impossible()),
        }
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &T {
        match self.inline.get(index) {
            Some(Slot::Full(value)) => value,
            Some(Slot::Empty) => impossible(),
            None => &self.spill[index - N],
        }
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, index: usize) -> &mut T {
        match self.inline.get_mut(index) {
            Some(Slot::Full(value)) => value,
            Some(Slot::Empty) => impossible(),
            None => &mut self.spill[index - N],
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        (0..self.len).map(|index| self.get(index))
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        while self.len > 0 {
            self.pop();
        }
    }

    /// Puts `new` in the place of the entries in `range`. It moves all that lie above them.
    pub(crate) fn splice(&mut self, range: Range<usize>, new: impl IntoIterator<Item = T>) {
        count_steps(self.len - range.start);
        let mut above = Self::new();
        while self.len > range.end {
            above.push(self.pop());
        }
        while self.len > range.start {
            self.pop();
        }
        new.into_iter().for_each(|entry| self.push(entry));
        while let Some(entry) = above.try_pop() {
            self.push(entry);
        }
    }
}

impl<T, const N: usize> Default for Stack<T, N> {
    fn default() -> Self {
        Self::new()
    }
}
