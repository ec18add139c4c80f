//! Moving about in a tree.

use alloc::string::String;
use alloc::{format, vec};
use core::fmt;
use core::ops::Range;

use super::storage::{Address, Slot, Storage};
use crate::{Source, Span, Terminal};

/// Past this depth a dump prints the depth as a number, so that its size stays linear.
const INDENT_LIMIT: usize = 64;

/// A rule or a leaf of a [`Tree`](super::Tree): a cheap handle that can be copied.
pub struct Node<'tree, S: ?Sized = str> {
    source: &'tree S,
    storage: &'tree Storage,
    address: Address,
}

/// What a [`Node`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A rule. Only rules have children.
    Rule,
    /// A token that was matched.
    Token,
    /// Text between tokens: blanks, comments, a byte-order mark.
    Skipped,
    /// A token, valid or not, that recovery passed over.
    Error,
    /// A token that recovery found lacking. Its span is empty.
    Missing,
}

impl<'tree, S: Source + ?Sized> Node<'tree, S> {
    pub(super) fn root(source: &'tree S, storage: &'tree Storage) -> Self {
        Self { source, storage, address: storage.root() }
    }

    /// What this node stands for.
    #[must_use]
    pub fn kind(self) -> NodeKind {
        self.slot().kind()
    }

    /// The name of the rule, if this is one.
    #[must_use]
    pub fn rule(self) -> Option<&'static str> {
        Some(self.storage.tables.rule(self.storage.branch(self.slot().branch()?).rule).name)
    }

    /// The terminal of a matched or missing token, or of a skip with a name. A soft keyword used as a
    /// name gives the name's.
    #[must_use]
    pub fn terminal(self) -> Option<Terminal> {
        Some(self.storage.tables.terminal(self.slot().terminal())?.terminal)
    }

    /// The bytes that this node covers. Its children cover them without gap or overlap.
    #[must_use]
    pub fn span(self) -> Span {
        self.storage.span(self.address)
    }

    /// The source in [`span`](Self::span).
    #[must_use]
    pub fn text(self) -> &'tree S {
        self.source.cut(self.span())
    }

    /// The rule that holds this node, or `None` for the root.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        let address = self.storage.branch(self.address.parent).address;
        (self.address != self.storage.root()).then_some(Self { address, ..self })
    }

    /// The next child of this node's parent, of whatever kind. Takes constant time.
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        self.sibling(self.address.slot + 1)
    }

    /// The previous child of this node's parent, of whatever kind. Takes constant time.
    #[must_use]
    pub fn prev_sibling(self) -> Option<Self> {
        self.sibling(self.address.slot.checked_sub(1)?)
    }

    /// The nodes directly inside this one, in source order.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        let (parent, slots) = self.child_slots();
        slots.map(move |slot| Self { address: Address { slot, parent }, ..self })
    }

    /// This node and all inside it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.with_depths().map(|(_, node)| node)
    }

    /// One indented line for this node and for each inside it.
    ///
    /// ```text
    /// sum 0..3
    ///   NUMBER 0..1 "1"
    ///   skipped 1..2 " "
    ///   "+" 2..3 "+"
    ///   missing NUMBER 3..3
    /// ```
    #[must_use]
    pub fn dump(self) -> String {
        let line = |(depth, node): (usize, Self)| match depth {
            0..=INDENT_LIMIT => format!("{:1$}{node:?}\n", "", depth * 2),
            _ => format!("{:1$}[{depth}] {node:?}\n", "", INDENT_LIMIT * 2),
        };
        self.with_depths().map(line).collect()
    }

    /// The rule, which tells the uses of a parameterised one apart: for `ll1 generate`.
    #[cfg(feature = "choices")]
    #[doc(hidden)]
    #[must_use]
    pub fn __rule_id(self) -> Option<crate::tables::RuleId> {
        Some(self.storage.branch(self.slot().branch()?).rule)
    }

    /// What a token was matched as: for `ll1 generate`.
    #[cfg(feature = "choices")]
    #[doc(hidden)]
    #[must_use]
    pub fn __token_kind(self) -> crate::tables::Kind {
        self.slot().terminal()
    }

    /// The child that holds the byte at `offset`, which this node must hold.
    pub(super) fn child_at(self, offset: usize) -> Option<Self> {
        let (parent, slots) = self.child_slots();
        let slot = self.storage.slot_at(slots, offset)?;
        Some(Self { address: Address { slot, parent }, ..self })
    }

    fn sibling(self, slot: usize) -> Option<Self> {
        let address = Address { slot, ..self.address };
        let siblings = self.storage.branch(address.parent).children;
        siblings.contains(&slot).then_some(Self { address, ..self })
    }

    fn with_depths(self) -> impl Iterator<Item = (usize, Self)> {
        let mut pending = vec![(0, self)];
        core::iter::from_fn(move || {
            let (depth, node) = pending.pop()?;
            pending.extend(node.children().rev().map(|child| (depth + 1, child)));
            Some((depth, node))
        })
    }

    fn slot(self) -> Slot {
        self.storage.slot(self.address.slot)
    }

    /// The index of this node's branch, and the slots of its children.
    fn child_slots(self) -> (usize, Range<usize>) {
        self.slot().branch().map_or((0, 0..0), |index| (index, self.storage.branch(index).children))
    }
}

impl<S: ?Sized> Clone for Node<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: ?Sized> Copy for Node<'_, S> {}

/// Two nodes are equal if they are the same node of the same tree.
impl<S: ?Sized> PartialEq for Node<'_, S> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.storage, other.storage) && self.address == other.address
    }
}

impl<S: ?Sized> Eq for Node<'_, S> {}

impl<S: Source + ?Sized> fmt::Debug for Node<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let span = self.span();
        let text = || String::from_utf8_lossy(self.text().as_ref());
        match (self.kind(), self.terminal()) {
            (NodeKind::Rule, _) => write!(f, "{} {span:?}", self.rule().unwrap_or_default()),
            (NodeKind::Missing, Some(terminal)) => write!(f, "missing {terminal:?} {span:?}"),
            (_, Some(terminal)) => write!(f, "{terminal:?} {span:?} {:?}", text()),
            (NodeKind::Error, None) => write!(f, "error {span:?} {:?}", text()),
            (_, None) => write!(f, "skipped {span:?} {:?}", text()),
        }
    }
}
