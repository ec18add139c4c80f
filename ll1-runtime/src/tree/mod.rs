//! Lossless syntax trees.

mod build;
mod node;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub use node::{Node, NodeKind};

use crate::{Error, Source, Span, Terminal};

/// The syntax tree of any text, valid or not, in the shape of the rules as they are written.
///
/// Every byte of the source lies in exactly one leaf, and `Display` prints the source again. The
/// tree owns a copy of the source, and is stored flat: nothing that it does recurses.
///
/// `S` is `[u8]` for a lexer over bytes. `Display` then replaces what is not UTF-8.
pub struct Tree<S: ?Sized = str> {
    source: Box<S>,
    /// Children come before their parents, so the root is last.
    entries: Vec<Entry>,
    children: Vec<EntryId>,
    errors: Vec<Error>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct EntryId(usize);

struct Entry {
    what: What,
    span: Span,
    parent: Option<EntryId>,
    /// A range of `Tree::children`.
    children: Range<usize>,
}

#[derive(Clone, Copy)]
enum What {
    Rule(&'static &'static str),
    Token(&'static Terminal),
    Missing(&'static Terminal),
    Skipped,
    Error,
}

impl<S: Source + ?Sized> Tree<S> {
    /// The node of the start rule. It spans the whole source.
    #[must_use]
    pub fn root(&self) -> Node<'_, S> {
        Node::new(self, EntryId(self.entries.len() - 1))
    }

    /// The syntax errors, as `check` gives them.
    #[must_use]
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// The text that was parsed.
    #[must_use]
    pub fn source(&self) -> &S {
        &self.source
    }

    /// The leaf that holds the byte at `offset`, or `None` past the end.
    #[must_use]
    pub fn leaf_at(&self, offset: usize) -> Option<Node<'_, S>> {
        let mut node = self.root();
        while let Some(child) = node.child_at(offset) {
            node = child;
        }
        node.span().contains(&offset).then_some(node)
    }

    /// One indented line for each node. See [`Node::dump`].
    #[must_use]
    pub fn dump(&self) -> String {
        self.root().dump()
    }
}

impl<S: Source + ?Sized> fmt::Display for Tree<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy((*self.source).as_ref()))
    }
}

impl<S: Source + ?Sized> fmt::Debug for Tree<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.dump())
    }
}
