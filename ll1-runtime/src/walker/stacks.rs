//! Stacks of return points that share their lower parts.
//!
//! A push adds a frame that points to the stack below it, and a pop changes nothing. So a whole
//! configuration is two numbers, and whoever keeps one can go back to it.

use alloc::vec;
use alloc::vec::Vec;

use crate::map::mix;
use crate::steps::count_steps;
use crate::tables::NodeId;

/// A place in the automaton, with its stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Config {
    pub node: NodeId,
    pub top: Top,
}

/// A stack, by its top frame. Up to the height of the base stack it is a height of that; beyond, it
/// counts [`Stacks::frames`]. A frame has a greater number than those below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Top(pub usize);

pub(crate) struct Stacks<'a> {
    /// The stack of a running `parse_*`, by index from its bottom. `frames` grow on top of it.
    base: &'a dyn Fn(usize) -> NodeId,
    base_height: usize,
    frames: Vec<Frame>,
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// Where a return goes on.
    pub resume: Config,
    /// The same stack without the frames of tail calls on its top, which `parse_*` does not have.
    pub bare: Top,
    /// Its height, without the frames of tail calls.
    pub depth: usize,
    /// A hash of its return points, by which stacks compare in constant time.
    pub hash: u64,
}

impl<'a> Stacks<'a> {
    pub fn new() -> Self {
        Self::on(&|_| crate::impossible(), 0)
    }

    pub fn on(base: &'a dyn Fn(usize) -> NodeId, base_height: usize) -> Self {
        Self { base, base_height, frames: Vec::new() }
    }

    /// `node` on the whole base stack.
    pub fn at(&self, node: NodeId) -> Config {
        Config { node, top: Top(self.base_height) }
    }

    /// The newest stack. Those that are made later are greater.
    pub fn newest(&self) -> Top {
        Top(self.base_height + self.frames.len())
    }

    /// Frees the stacks that were made after `top`.
    pub fn free_after(&mut self, top: Top) {
        self.frames.truncate(top.0 - self.base_height);
    }

    /// Frees the frames that none of `roots` needs, and renumbers the others.
    pub fn collect_garbage(&mut self, roots: &mut [&mut Config]) {
        debug_assert_eq!(self.base_height, 0, "only a whole derivation runs long enough");
        count_steps(self.frames.len());
        let mut is_live = vec![false; self.frames.len() + 1];
        roots.iter().for_each(|root| is_live[root.top.0] = true);
        for top in (1..is_live.len()).rev() {
            is_live[self.frames[top - 1].resume.top.0] |= is_live[top];
        }
        let mut renumbered = vec![Top(0); is_live.len()];
        let mut kept = 0;
        for top in (1..is_live.len()).filter(|&top| is_live[top]) {
            renumbered[top] = Top(kept + 1);
            let mut frame = self.frames[top - 1];
            frame.resume.top = renumbered[frame.resume.top.0];
            frame.bare = renumbered[frame.bare.0];
            self.frames[kept] = frame;
            kept += 1;
        }
        self.frames.truncate(kept);
        roots.iter_mut().for_each(|root| root.top = renumbered[root.top.0]);
    }

    /// The stack of `resume`, with a frame that returns to its node.
    #[inline]
    pub(super) fn push(&mut self, resume: Config) -> Top {
        let below = self.frame(resume.top);
        let top = Top(self.newest().0 + 1);
        let hash = mix(below.hash, resume.node.0);
        self.frames.push(Frame { resume, bare: top, depth: below.depth + 1, hash });
        top
    }

    /// As [`push`](Self::push), for a tail call.
    pub(super) fn push_tail(&mut self, resume: Config) -> Top {
        self.frames.push(Frame { resume, ..self.frame(resume.top) });
        self.newest()
    }

    /// The top frame that is not that of a tail call.
    #[inline]
    pub(super) fn bare_frame(&self, top: Top) -> Frame {
        self.frame(self.frame(top).bare)
    }

    #[inline]
    pub(super) fn frame(&self, top: Top) -> Frame {
        if top.0 > self.base_height {
            return self.frames[top.0 - self.base_height - 1];
        }
        // Nothing returns from the empty stack, so its return point does not matter.
        let resume = match top.0.checked_sub(1) {
            Some(index) => Config { node: (self.base)(index), top: Top(index) },
            None => Config { node: NodeId(0), top },
        };
        Frame { resume, bare: top, depth: top.0, hash: top.0 as u64 }
    }
}
