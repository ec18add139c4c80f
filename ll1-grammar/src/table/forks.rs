//! The forks of a table, while it is built.

use ll1_runtime::tables::{Alternative, Decision, ForkId, Test};

use super::rows::{Edges, Fork};
use crate::util::{CollectVec, HashMap, SortedSet};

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
        }
        let id = self.push(fork.clone())?;
        self.ids.insert(fork, id);
        Some(Decision::Fork(id))
    }

    /// Adds a fork that will get its edges from [`finish`](Self::finish), and that nothing shares.
    pub fn add_unfinished(&mut self, fork: Fork) -> Option<Decision> {
        self.push(fork).map(Decision::Fork)
    }

    pub fn finish(&mut self, fork: Decision, edges: Edges) {
        if let Decision::Fork(id) = fork {
            self.all[usize::from(id.0)].test = Test::NextToken(edges);
        }
    }

    fn push(&mut self, fork: Fork) -> Option<ForkId> {
        let id = (self.all.len() < MOST).then_some(ForkId(self.all.len() as u16))?;
        self.all.push(fork);
        Some(id)
    }

    /// Adds a node of a trie. Its candidates are those of `preferred` that some edge leaves open.
    pub fn add_node(&mut self, mut edges: Edges, preferred: &[Alternative]) -> Option<Decision> {
        edges.retain(|&(_, decision)| decision != Decision::Refuse);
        let mut open = SortedSet::default();
        for (_, decision) in &edges {
            open.extend(self.candidates(decision).iter().copied());
        }
        let candidates = preferred.iter().copied().filter(|it| open.contains(it)).collect_vec();
        self.add(Fork { candidates, test: Test::NextToken(edges), overrules: true })
    }

    /// The productions that `decision` leaves open.
    pub fn candidates<'a>(&'a self, decision: &'a Decision) -> &'a [Alternative] {
        match decision {
            Decision::Refuse => &[],
            Decision::Take(winner) => std::slice::from_ref(winner),
            Decision::Fork(id) => &self.all[usize::from(id.0)].candidates,
        }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Takes back the forks that were added after the first `count`.
    pub fn truncate(&mut self, count: usize) {
        self.all.truncate(count);
        self.ids.pop_while(|id| usize::from(id.0) >= count);
    }

    pub fn into_vec(self) -> Vec<Fork> {
        self.all
    }
}
