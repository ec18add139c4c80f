//! Sets of terminals.

use crate::util::graph::{self, Graph};
use crate::util::{Idx, IndexVec};
use crate::written::TerminalId;

/// A bit set of any width. Its last word is never zero, so equal sets compare equal.
///
/// The loops are plain `while`s because macros run unoptimised, where iterators cost tenfold.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenSet(Vec<u64>);

impl TokenSet {
    pub fn insert(&mut self, terminal: TerminalId) {
        let word = terminal.index() / 64;
        if word >= self.0.len() {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (terminal.0 % 64);
    }

    pub fn contains(&self, terminal: TerminalId) -> bool {
        let words = self.0.as_slice();
        let word = terminal.index() / 64;
        word < words.len() && words[word] & (1 << (terminal.0 % 64)) != 0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds all of `other`, and says whether the set has grown.
    pub fn add(&mut self, other: &Self) -> bool {
        if other.0.len() > self.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        let ours = self.0.as_mut_slice();
        let theirs = other.0.as_slice();
        let mut new_bits = 0;
        let mut word = 0;
        while word < theirs.len() {
            new_bits |= theirs[word] & !ours[word];
            ours[word] |= theirs[word];
            word += 1;
        }
        new_bits != 0
    }

    /// With each of the `soft` keywords that will do for a name in the set.
    pub fn with_keywords(mut self, soft: &[(TerminalId, TerminalId)]) -> Self {
        for &(keyword, name) in soft {
            if self.contains(name) {
                self.insert(keyword);
            }
        }
        self
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let ours = self.0.as_slice();
        let theirs = other.0.as_slice();
        let mut word = 0;
        while word < ours.len() && word < theirs.len() {
            if ours[word] & theirs[word] != 0 {
                return true;
            }
            word += 1;
        }
        false
    }

    /// Whether it shares one of the tokens of `mask` with `other`.
    pub fn overlaps_within(&self, other: &Self, mask: &Self) -> bool {
        let ours = self.0.as_slice();
        let theirs = other.0.as_slice();
        let mask = mask.0.as_slice();
        let mut word = 0;
        while word < ours.len() && word < theirs.len() && word < mask.len() {
            if ours[word] & theirs[word] & mask[word] != 0 {
                return true;
            }
            word += 1;
        }
        false
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.masked(other, 0)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.masked(other, u64::MAX)
    }

    /// The intersection with `mask`, in each word of which the bits of `flip` are flipped first.
    fn masked(&self, mask: &Self, flip: u64) -> Self {
        let mut words = self.0.clone();
        let ours = words.as_mut_slice();
        let theirs = mask.0.as_slice();
        // The length up to the last word that is not zero.
        let mut len = 0;
        let mut word = 0;
        while word < ours.len() {
            ours[word] &= flip ^ if word < theirs.len() { theirs[word] } else { 0 };
            word += 1;
            if ours[word - 1] != 0 {
                len = word;
            }
        }
        words.truncate(len);
        Self(words)
    }

    pub fn iter(&self) -> impl Iterator<Item = TerminalId> + '_ {
        let words = self.0.as_slice();
        let mut next_word = 0;
        // The bits of the current word that have not been given out yet.
        let mut bits = 0_u64;
        std::iter::from_fn(move || {
            while bits == 0 {
                bits = *words.get(next_word)?;
                next_word += 1;
            }
            let bit = bits.trailing_zeros();
            bits &= bits - 1;
            Some(TerminalId((next_word as u32 - 1) * 64 + bit))
        })
    }
}

impl FromIterator<TerminalId> for TokenSet {
    fn from_iter<I: IntoIterator<Item = TerminalId>>(terminals: I) -> Self {
        let mut set = Self::default();
        for terminal in terminals {
            set.insert(terminal);
        }
        set
    }
}

/// Adds to the set of each node those of all the nodes that it reaches.
///
/// This is the digraph algorithm of DeRemer and Pennello. The nodes of a cycle all get the same
/// set, and each component comes after those that it includes, so one pass is enough.
pub fn propagate<N: Idx>(sets: &mut IndexVec<N, TokenSet>, includes: &Graph<N>) {
    propagate_over(&graph::components(includes), sets, includes);
}

/// The same, for a graph whose [`components`](graph::components) are known.
pub fn propagate_over<N: Idx>(
    mut components: &[Vec<N>],
    sets: &mut IndexVec<N, TokenSet>,
    includes: &Graph<N>,
) {
    while let [component, later @ ..] = components {
        components = later;
        let [leader, others @ ..] = component.as_slice() else { continue };
        let mut union = std::mem::take(&mut sets[*leader]);
        let mut members = component.as_slice();
        while let [member, rest @ ..] = members {
            members = rest;
            union.add(&sets[*member]);
            let mut successors = includes[*member].as_slice();
            while let [successor, rest @ ..] = successors {
                successors = rest;
                union.add(&sets[*successor]);
            }
        }
        for &other in others {
            sets[other] = union.clone();
        }
        sets[*leader] = union;
    }
}
