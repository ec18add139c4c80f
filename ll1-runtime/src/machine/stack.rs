//! A stack that allocates only when it grows deep.

use alloc::vec::Vec;

use super::impossible;

/// Holds its first `N` entries inline and the rest on the heap.
#[derive(Debug)]
pub struct Stack<T, const N: usize> {
    len: usize,
    inline: [Option<T>; N],
    spill: Vec<T>,
}

impl<T, const N: usize> Stack<T, N> {
    /// An empty stack.
    #[inline(always)]
    #[must_use]
    pub fn new() -> Self {
        Self { len: 0, inline: [const { None }; N], spill: Vec::new() }
    }

    /// Adds `value` on top.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        let len = self.len;
        match self.inline.get_mut(len) {
            // The slot is empty; saying so spares the code that would drop its content.
            Some(slot) => core::mem::forget(slot.replace(value)),
            None => self.push_deep(value),
        }
        self.len = len + 1;
    }

    #[cold]
    fn push_deep(&mut self, value: T) {
        self.spill.push(value);
    }

    /// Removes the top entry, which the tables guarantee to exist.
    #[inline(always)]
    pub fn pop(&mut self) -> T {
        self.len = self.len.wrapping_sub(1);
        let top = match self.inline.get_mut(self.len) {
            Some(slot) => slot.take(),
            None => self.spill.pop(),
        };
        let Some(top) = top else { impossible() };
        top
    }

    /// Removes the top entry, if there is one.
    #[inline(always)]
    pub fn try_pop(&mut self) -> Option<T> {
        if self.len == 0 { None } else { Some(self.pop()) }
    }

    /// The top entry, which the tables guarantee to exist.
    #[inline(always)]
    pub fn top(&mut self) -> &mut T {
        let top = match self.inline.get_mut(self.len.wrapping_sub(1)) {
            Some(slot) => slot.as_mut(),
            None => self.spill.last_mut(),
        };
        let Some(top) = top else { impossible() };
        top
    }

    pub(crate) fn get(&self, index: usize) -> &T {
        match self.inline.get(index) {
            Some(slot) => slot.as_ref().unwrap_or_else(|| impossible()),
            None => &self.spill[index - N],
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        while self.len > len {
            self.pop();
        }
    }
}

impl<T, const N: usize> Default for Stack<T, N> {
    fn default() -> Self {
        Self::new()
    }
}
