//! The forks of a table, while it is built.

use ll1_runtime::tables::{Alternative, Decision, ForkId, Test};

use super::rows::{Edges, Fork};
use crate::util::{HashMap, SortedSet};

/// A cell of the runtime's table can name a little more than this many forks.
const MOST: usize = 32_000;

/// Equal forks are one.
#[derive(Default)]
pub struct Forks {
    all: Vec<Fork>,
    ids: HashMap<Fork, ForkId>,
}

impl Forks {
    /// The decision that leads to `fork`. `None` if there are too many.
    pub fn add(&mut self, fork: Fork) -> Option<Decision> {
        if fork.candidates.is_empty() {
            return Some(Decision::Refuse);
        } else if let Some(&id) = self.ids.get(&fork) {
            return Some(Decision::Fork(id));
        } else if self.all.len() == MOST {
            return None;
        }
        let id = ForkId(self.all.len() as u16);
        self.ids.insert(fork.clone(), id);
        self.all.push(fork);
        Some(Decision::Fork(id))
    }

    /// Adds a node of a trie. Its candidates are those of `preferred` that some edge leaves open.
    pub fn add_node(
        &mut self,
        mut edges: Edges,
        preferred: &[Alternative],
        overrules: bool,
    ) -> Option<Decision> {
        edges.retain(|&(_, decision)| decision != Decision::Refuse);
        let mut open = SortedSet::default();
        for (_, decision) in &edges {
            open.extend(self.candidates(decision).iter().copied());
        }
        let candidates = preferred.iter().copied().filter(|it| open.contains(it)).collect();
        self.add(Fork { candidates, test: Test::NextToken(edges), overrules })
    }

    /// The productions that `decision` leaves open.
    pub fn candidates<'a>(&'a self, decision: &'a Decision) -> &'a [Alternative] {
        match decision {
            Decision::Refuse => &[],
            Decision::Take(winner) => std::slice::from_ref(winner),
            Decision::Fork(id) => &self.all[usize::from(id.0)].candidates,
        }
    }

    pub fn is_search(&self, decision: Decision) -> bool {
        matches!(decision, Decision::Fork(id) if self.all[usize::from(id.0)].test == Test::Search)
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Takes back the forks that were added after the first `count`.
    pub fn truncate(&mut self, count: usize) {
        for fork in self.all.drain(count..) {
            self.ids.remove(&fork);
        }
    }

    pub fn into_vec(self) -> Vec<Fork> {
        self.all
    }
}
