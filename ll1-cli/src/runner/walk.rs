//! Goes through a tree of any depth without recursion.

use std::iter::successors;

use ll1_runtime::tree::{Node, Tree};

#[derive(Clone, Copy)]
pub enum Visit<'a> {
    /// This comes before the node's children.
    Enter(Node<'a>),
    /// This comes after them, also for a leaf.
    Leave(Node<'a>),
}

pub fn visits(tree: &Tree) -> impl Iterator<Item = Visit<'_>> {
    successors(Some(Visit::Enter(tree.root())), |&visit| match visit {
        Visit::Enter(node) => Some(node.children().next().map_or(Visit::Leave(node), Visit::Enter)),
        Visit::Leave(node) => {
            let parent = node.parent()?;
            Some(node.next_sibling().map_or(Visit::Leave(parent), Visit::Enter))
        }
    })
}
