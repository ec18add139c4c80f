//! The nodes of a tree, in flat arrays.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{Span, Terminal};

#[derive(Clone, Default)]
pub(super) struct Storage {
    /// Children come before their parents, so the root is last.
    pub entries: Vec<Entry>,
    /// The children of all entries, one entry's after the other's.
    pub children: Vec<EntryId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct EntryId(pub usize);

#[derive(Clone)]
pub(super) struct Entry {
    pub what: What,
    pub span: Span,
    /// The root is its own parent, which saves each entry the word that an `Option` would take.
    pub parent: EntryId,
    /// Its index among the children of its parent.
    pub rank: usize,
    /// A range of [`Storage::children`].
    pub children: Range<usize>,
}

#[derive(Clone, Copy)]
pub(super) enum What {
    Rule(&'static &'static str),
    Token(&'static Terminal),
    Missing(&'static Terminal),
    /// With the name of its `skip`, if that has one.
    Skipped(Option<&'static Terminal>),
    Error,
}
