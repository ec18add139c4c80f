//! The nodes of a tree, in one array of words.
//!
//! Every node has a [`Slot`], next to those of its siblings. After them comes the [`Branch`] of their
//! parent. For `[ 1]`:
//!
//! ```text
//!  0  NUM at 2                                                1  branch of `value`
//!  5  "[" at 0   skipped at 1   rule, branch 1   "]" at 3     9  branch of `array`
//! 13  rule, branch 9                                         14  the holder of the root
//! ```
//!
//! A leaf knows only where it starts. It ends where its next sibling starts, or with its parent.
//! Offsets and indices have 40 bits, so a tree would have to take a terabyte to need more.

use alloc::vec::Vec;
use core::ops::Range;

use super::NodeKind;
use crate::Span;
use crate::tables::{Kind, RuleId, Tables};

/// The words of a branch: two for its span and its first child, then its own slot, with its rule in
/// the low bits, and its parent.
const BRANCH: usize = 4;
/// The most that the array grows at once on a guess.
const GROWTH: usize = 32;
const NUMBER_BITS: u32 = 40;
/// What a number leaves of a word.
const LOW_BITS: u32 = u64::BITS - NUMBER_BITS;

#[derive(Clone)]
pub(super) struct Storage {
    pub tables: &'static Tables,
    source_len: usize,
    /// Children come before their parents. The last branch is no node: it only holds the root.
    words: Vec<u64>,
}

/// Where a node is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Address {
    pub slot: usize,
    /// The index of the branch that it is a child of.
    pub parent: usize,
}

/// From the lowest bit up: a [`Cover`], a [`NodeKind`], a [`Kind`], and the offset at which a leaf
/// starts or the index of a rule's branch.
#[derive(Clone, Copy)]
pub(super) struct Slot(u64);

/// What a node adds to the span of its parent.
#[derive(Clone, Copy)]
pub(super) enum Cover {
    /// It holds a token of the source.
    Solid,
    /// It is part of a rule, and covers nothing.
    Empty,
    /// It lies between tokens.
    Between,
}

/// What is known of a rule besides its slot.
pub(super) struct Branch {
    pub rule: RuleId,
    pub span: Span,
    /// The slots of its children.
    pub children: Range<usize>,
    pub address: Address,
}

impl Storage {
    pub fn new(tables: &'static Tables, source_len: usize) -> Self {
        // The first few doublings would be much of the time that a short text takes.
        Self { tables, source_len, words: Vec::with_capacity(4 * source_len.min(256)) }
    }

    pub fn root(&self) -> Address {
        let parent = self.words.len() - BRANCH;
        Address { slot: parent - 1, parent }
    }

    #[inline]
    pub fn slot(&self, index: usize) -> Slot {
        Slot(self.words[index])
    }

    #[inline]
    pub fn branch(&self, index: usize) -> Branch {
        let words = &self.words[index..index + BRANCH];
        let numbers = u128::from(words[0]) | u128::from(words[1]) << u64::BITS;
        let number =
            |rank: u32| (numbers >> (rank * NUMBER_BITS) & ((1 << NUMBER_BITS) - 1)) as usize;
        Branch {
            rule: RuleId(words[2] as u32 & ((1 << LOW_BITS) - 1)),
            span: number(0)..number(1),
            children: number(2)..index,
            address: Address { slot: (words[2] >> LOW_BITS) as usize, parent: words[3] as usize },
        }
    }

    #[inline]
    pub fn span(&self, Address { slot, parent }: Address) -> Span {
        let outer = self.branch(parent).span;
        let start = |slot: usize| self.start(self.slot(slot)).max(outer.start);
        start(slot)..if slot + 1 == parent { outer.end } else { start(slot + 1) }
    }

    /// The offset at which the node in `slot` starts. An empty leaf may yet lie before its parent.
    #[inline]
    pub fn start(&self, slot: Slot) -> usize {
        slot.branch().map_or(slot.number(), |index| self.branch(index).span.start)
    }

    /// The last of `slots` whose node starts at or before `offset`.
    pub fn slot_at(&self, slots: Range<usize>, offset: usize) -> Option<usize> {
        let starts_by = |&word: &u64| self.start(Slot(word)) <= offset;
        Some(slots.start + self.words[slots].partition_point(starts_by).checked_sub(1)?)
    }

    /// Stores the `children` of a rule and its branch, and returns the index of that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add(&mut self, rule: RuleId, span: Span, children: &[Slot]) -> usize {
        let first = self.words.len();
        let index = first + children.len();
        if index + BRANCH > self.words.capacity() {
            self.grow(index + BRANCH, span.end);
        }
        for &child in children {
            if let Some(branch) = child.branch() {
                self.words[branch + 3] = index as u64;
                self.words[branch + 2] |= (self.words.len() as u64) << LOW_BITS;
            }
            self.words.push(child.0);
        }
        let [low, high] = pack(span, first);
        self.words.extend_from_slice(&[low, high, rule.0.into(), 0]);
        index
    }

    /// Makes room for the whole source, by the `words` that it has taken up to `offset`. Doubling
    /// would copy the tree again and again, and fresh memory is a large part of what a tree costs.
    #[cold]
    fn grow(&mut self, words: usize, offset: usize) {
        let eighths = (self.source_len as u64 * 9 / offset.max(1) as u64).min(8 * GROWTH as u64);
        let wanted =
            if offset < self.source_len { (words / 8).saturating_mul(eighths as usize) } else { 0 };
        self.words.reserve(wanted.max(words) - self.words.len());
    }

    /// Gives back what a wrong guess has reserved.
    pub fn shrink(&mut self) {
        self.words.shrink_to(2 * self.words.len());
    }

    /// Moves each empty rule that lies before its parent to the start of that.
    pub fn gather_strays(&mut self) {
        let mut end = self.root().slot;
        while let Some(index) = end.checked_sub(BRANCH) {
            let Branch { span, children, address, .. } = self.branch(index);
            let earliest = self.branch(address.parent).span.start;
            if span.start < earliest {
                [self.words[index], self.words[index + 1]] =
                    pack(earliest..earliest, children.start);
            }
            end = children.start;
        }
    }
}

/// The first two words of a branch.
#[inline]
fn pack(span: Span, first_child: usize) -> [u64; 2] {
    let numbers = ((first_child as u128) << NUMBER_BITS | span.end as u128) << NUMBER_BITS;
    [numbers as u64 | span.start as u64, (numbers >> u64::BITS) as u64]
}

impl Slot {
    /// The terminal of a node that has none.
    pub const NO_TERMINAL: Kind = Kind::PENDING;

    #[inline]
    pub fn new(cover: Cover, kind: NodeKind, terminal: Kind, number: usize) -> Self {
        let low = cover as u64 | (kind as u64) << 2 | u64::from(terminal.0) << 8;
        Self(low | (number as u64) << LOW_BITS)
    }

    #[inline]
    pub fn has(self, cover: Cover) -> bool {
        self.0 & 0b11 == cover as u64
    }

    #[inline]
    pub fn kind(self) -> NodeKind {
        use NodeKind::{Error, Missing, Rule, Skipped, Token};
        [Rule, Token, Skipped, Error, Missing][usize::from(self.0 as u8 >> 2)]
    }

    #[inline]
    pub fn terminal(self) -> Kind {
        Kind((self.0 >> 8) as u16)
    }

    /// The index of its branch, if it is a rule.
    #[inline]
    pub fn branch(self) -> Option<usize> {
        (self.0 as u8 >> 2 == NodeKind::Rule as u8).then_some(self.number())
    }

    #[inline]
    fn number(self) -> usize {
        (self.0 >> LOW_BITS) as usize
    }
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    use super::*;

    #[test]
    fn offsets_past_four_gigabytes_are_kept() {
        let [start, middle, end] = [(1 << 32) + 1, 1 << 39, (1 << 40) - 1];
        let leaf = |offset: usize| Slot::new(Cover::Solid, NodeKind::Token, Kind(u16::MAX), offset);
        let mut storage = Storage::new(&Tables::EMPTY, 0);
        let parent = storage.add(RuleId(7), start..end, &[leaf(start), leaf(middle)]);
        let spans = [0, 1].map(|slot| storage.span(Address { slot, parent }));
        assert_eq!(spans, [start..middle, middle..end]);
        assert_eq!(storage.slot(1).terminal(), Kind(u16::MAX));
        assert_eq!(storage.branch(parent).rule, RuleId(7));
    }
}
