//! Moving about in a tree.

use alloc::string::String;
use alloc::{format, vec};
use core::fmt;

use super::storage::{Entry, EntryId, Storage, What};
use crate::{Source, Span, Terminal};

/// Past this depth a dump prints the depth as a number, so that its size stays linear.
const INDENT_LIMIT: usize = 64;

/// A rule or a leaf of a [`Tree`](super::Tree): a cheap handle that can be copied.
pub struct Node<'tree, S: ?Sized = str> {
    source: &'tree S,
    storage: &'tree Storage,
    id: EntryId,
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
    pub(super) fn new(source: &'tree S, storage: &'tree Storage, id: EntryId) -> Self {
        Self { source, storage, id }
    }

    /// What this node stands for.
    #[must_use]
    pub fn kind(self) -> NodeKind {
        match self.entry().what {
            What::Rule(_) => NodeKind::Rule,
            What::Token(_) => NodeKind::Token,
            What::Missing(_) => NodeKind::Missing,
            What::Skipped(_) => NodeKind::Skipped,
            What::Error => NodeKind::Error,
        }
    }

    /// The name of the rule, if this is one.
    #[must_use]
    pub fn rule(self) -> Option<&'static str> {
        match self.entry().what {
            What::Rule(name) => Some(name),
            _ => None,
        }
    }

    /// The terminal of a matched or missing token, or of a skip with a name. A soft keyword used as a
    /// name gives the name's.
    #[must_use]
    pub fn terminal(self) -> Option<Terminal> {
        match self.entry().what {
            What::Token(terminal) | What::Missing(terminal) | What::Skipped(Some(terminal)) => {
                Some(*terminal)
            }
            _ => None,
        }
    }

    /// The bytes that this node covers. Its children cover them without gap or overlap.
    #[must_use]
    pub fn span(self) -> Span {
        self.entry().span.clone()
    }

    /// The source in [`span`](Self::span).
    #[must_use]
    pub fn text(self) -> &'tree S {
        self.source.cut(self.span())
    }

    /// The rule that holds this node, or `None` for the root.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        let id = self.entry().parent;
        (id != self.id).then_some(Self { id, ..self })
    }

    /// The next child of this node's parent, of whatever kind. Takes constant time.
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        self.parent()?.child(self.entry().rank + 1)
    }

    /// The previous child of this node's parent, of whatever kind. Takes constant time.
    #[must_use]
    pub fn prev_sibling(self) -> Option<Self> {
        self.parent()?.child(self.entry().rank.checked_sub(1)?)
    }

    /// The nodes directly inside this one, in source order.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        self.child_ids().iter().map(move |&id| Self { id, ..self })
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

    pub(super) fn child_at(self, offset: usize) -> Option<Self> {
        let ids = self.child_ids();
        self.child(ids.partition_point(|&id| Self { id, ..self }.span().end <= offset))
    }

    fn child(self, rank: usize) -> Option<Self> {
        self.child_ids().get(rank).map(|&id| Self { id, ..self })
    }

    fn with_depths(self) -> impl Iterator<Item = (usize, Self)> {
        let mut pending = vec![(0, self)];
        core::iter::from_fn(move || {
            let (depth, node) = pending.pop()?;
            pending.extend(node.children().rev().map(|child| (depth + 1, child)));
            Some((depth, node))
        })
    }

    fn entry(self) -> &'tree Entry {
        &self.storage.entries[self.id.0]
    }

    fn child_ids(self) -> &'tree [EntryId] {
        &self.storage.children[self.entry().children.clone()]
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
        core::ptr::eq(self.storage, other.storage) && self.id == other.id
    }
}

impl<S: ?Sized> Eq for Node<'_, S> {}

impl<S: Source + ?Sized> fmt::Debug for Node<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let span = self.span();
        let text = || String::from_utf8_lossy(self.text().as_ref());
        match self.entry().what {
            What::Rule(name) => write!(f, "{name} {span:?}"),
            What::Token(terminal) | What::Skipped(Some(terminal)) => {
                write!(f, "{terminal:?} {span:?} {:?}", text())
            }
            What::Missing(terminal) => write!(f, "missing {terminal:?} {span:?}"),
            What::Skipped(None) => write!(f, "skipped {span:?} {:?}", text()),
            What::Error => write!(f, "error {span:?} {:?}", text()),
        }
    }
}
