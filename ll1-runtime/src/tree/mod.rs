//! Lossless syntax trees.
//!
//! One builder makes them, from the quick pass in `valid` or, after an error, from a derivation.

mod build;
mod node;
mod storage;
mod valid;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub use node::{Node, NodeKind};

use crate::Error;
use crate::derivation::{Request, derive};
use crate::input::{Relexer, TokenFeed};
use crate::tables::Tables;
use build::TreeBuilder;
use storage::Storage;

/// The syntax tree of any text, valid or not, in the shape of the rules as they are written.
///
/// Every byte of the source lies in exactly one leaf, and `Display` prints the source again. The
/// tree owns a copy of the source, and is stored flat: nothing that it does recurses.
///
/// `S` is `[u8]` for a lexer over bytes. `Display` then replaces what is not UTF-8.
pub struct Tree<S: ?Sized = str> {
    source: Box<S>,
    storage: Storage,
    errors: Vec<Error>,
}

/// The two ways to make a tree.
#[derive(Clone, Copy)]
pub(crate) enum Pass {
    /// It gives up at the first error.
    Quick,
    Repairing,
}

/// What a lexer reads: `str` or `[u8]`. No other type can implement it.
///
/// With the bound `S: Source + ?Sized`, a function takes a [`Tree`] or a [`Node`] of either.
/// `as_ref()` gives the bytes of an `S`.
// The methods are in the supertrait, so that they stay out of the stable interface.
pub trait Source: crate::Source {}

impl Source for str {}

impl Source for [u8] {}

impl<S: crate::Source + ?Sized> Tree<S> {
    /// The node of the start rule. It spans the whole source.
    #[must_use]
    pub fn root(&self) -> Node<'_, S> {
        Node::root(&self.source, &self.storage)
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
        let mut node = Some(self.root()).filter(|root| root.span().contains(&offset))?;
        while let Some(child) = node.child_at(offset) {
            node = child;
        }
        Some(node)
    }

    /// One indented line for each node. See [`Node::dump`].
    #[must_use]
    pub fn dump(&self) -> String {
        self.root().dump()
    }

    /// `None` if there is an error, and `pass` cannot repair it.
    pub(crate) fn new(
        pass: Pass,
        tables: &'static Tables,
        request: Request<'_>,
        source: &S,
        lexer: &mut dyn TokenFeed,
        skips: Option<&mut dyn Relexer>,
    ) -> Option<Self> {
        let mut builder = TreeBuilder::new(tables, request.source, !S::IS_BYTES, skips);
        let errors = match pass {
            Pass::Quick => valid::derive(request, lexer, &mut builder).map(|()| Vec::new())?,
            Pass::Repairing => derive(request, lexer, &mut builder).into_errors(),
        };
        Some(Self { storage: builder.finish(), source: source.boxed(), errors })
    }
}

impl<S: crate::Source + ?Sized> Clone for Tree<S> {
    fn clone(&self) -> Self {
        let Self { source, storage, errors } = self;
        Self { source: source.boxed(), storage: storage.clone(), errors: errors.clone() }
    }
}

impl<S: crate::Source + ?Sized> fmt::Display for Tree<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy((*self.source).as_ref()))
    }
}

impl<S: crate::Source + ?Sized> fmt::Debug for Tree<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.dump())
    }
}
