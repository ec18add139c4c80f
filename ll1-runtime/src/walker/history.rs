//! The choices that a thread has made, and which of two threads has made the preferred ones.
//!
//! A history is a list that shares its beginning with others. A [shared call](super::shared_calls)
//! starts a new list, which becomes a single element of each caller's list when it returns. So the
//! choices inside a call are recorded once, however many threads wait for it.

use alloc::vec::Vec;

use crate::stack::Stack;
use crate::steps::count_steps;
use crate::tables::Alternative;

/// The newest element of a history, counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct History(usize);

#[derive(Default)]
pub(super) struct Histories(Vec<Link>);

#[derive(Clone, Copy)]
struct Link {
    element: Element,
    previous: History,
    /// An earlier link, so chosen that any can be reached in logarithmic time (E. W. Myers, "An
    /// applicative random-access stack").
    shortcut: History,
    length: usize,
}

#[derive(Clone, Copy)]
enum Element {
    /// The candidate at this place in the order of preference was taken.
    Choice { rank: u16, taken: Alternative },
    /// A call has returned after these choices.
    Call(History),
}

impl History {
    pub const EMPTY: Self = Self(0);
}

impl Histories {
    pub fn with_choice(&mut self, history: History, rank: u16, taken: Alternative) -> History {
        self.with(history, Element::Choice { rank, taken })
    }

    pub fn with_call(&mut self, history: History, inside: History) -> History {
        if inside == History::EMPTY { history } else { self.with(history, Element::Call(inside)) }
    }

    /// Whether `a` has taken the earlier candidate at the first choice where the two differ. Both
    /// must have started at the same place.
    pub fn prefers(&self, mut a: History, mut b: History) -> bool {
        loop {
            let length = self.length(a).min(self.length(b));
            a = self.beginning(a, length);
            b = self.beginning(b, length);
            if a == b {
                return false;
            }
            while self.link(a).previous != self.link(b).previous {
                count_steps(1);
                let a_link = self.link(a);
                let b_link = self.link(b);
                (a, b) = match a_link.shortcut == b_link.shortcut {
                    true => (a_link.previous, b_link.previous),
                    false => (a_link.shortcut, b_link.shortcut),
                };
            }
            match (self.link(a).element, self.link(b).element) {
                (Element::Choice { rank: a, .. }, Element::Choice { rank: b, .. }) => return a < b,
                // One call has returned at two places, so they differ inside it.
                (Element::Call(inside_a), Element::Call(inside_b)) => (a, b) = (inside_a, inside_b),
                _ => return false,
            }
        }
    }

    /// Adds the choices of `history` to `choices`, the newest first.
    pub fn unwind(&self, mut history: History, choices: &mut Vec<Alternative>) {
        // What comes before each of the calls that it is inside.
        let mut callers = Stack::<History, 16>::new();
        loop {
            count_steps(1);
            if history == History::EMPTY {
                let Some(caller) = callers.try_pop() else { return };
                history = caller;
                continue;
            }
            let link = self.link(history);
            history = match link.element {
                Element::Choice { taken, .. } => {
                    choices.push(taken);
                    link.previous
                }
                Element::Call(inside) => {
                    callers.push(link.previous);
                    inside
                }
            };
        }
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    fn with(&mut self, previous: History, element: Element) -> History {
        let once = self.shortcut(previous);
        let twice = self.shortcut(once);
        let length = self.length(previous);
        let is_even = length - self.length(once) == self.length(once) - self.length(twice);
        let shortcut = if is_even { twice } else { previous };
        self.0.push(Link { element, previous, shortcut, length: length + 1 });
        History(self.0.len())
    }

    /// The first `length` elements of `history`.
    fn beginning(&self, mut history: History, length: usize) -> History {
        while self.length(history) > length {
            count_steps(1);
            let link = self.link(history);
            history =
                if self.length(link.shortcut) >= length { link.shortcut } else { link.previous };
        }
        history
    }

    fn length(&self, history: History) -> usize {
        if history == History::EMPTY { 0 } else { self.link(history).length }
    }

    fn shortcut(&self, history: History) -> History {
        if history == History::EMPTY { history } else { self.link(history).shortcut }
    }

    fn link(&self, history: History) -> &Link {
        &self.0[history.0 - 1]
    }
}
