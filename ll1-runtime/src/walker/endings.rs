//! The shortest way to finish the input, from any configuration.
//!
//! After `[{"a"` in JSON, that is `:` `null` `}` `]`. Endings are lists that share their tails, as
//! the stacks do, and equal lists have equal ids. So each token of a parse costs about one lookup.

use alloc::vec;
use alloc::vec::Vec;

use super::interpreter::{Jump, Mark, Walker};
use super::stacks::{Config, Top};
use crate::map::Map;
use crate::tables::{Kind, NodeId};

/// The most tokens that one open rule adds to an ending. No closer is longer.
const LENGTH_LIMIT: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct EndingId(usize);

/// A token, and the ending that is left after it.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    pub first: Kind,
    pub rest: EndingId,
    pub length: usize,
}

pub(crate) struct Endings {
    lists: Vec<Ending>,
    /// The index in `lists` for a `rest` and a `first`.
    interned: Map,
    /// The index in `lists` for the hash of a stack and a node.
    known: Map,
}

impl EndingId {
    pub const EMPTY: Self = Self(0);
}

impl Endings {
    pub fn new() -> Self {
        let empty = Ending { first: Kind::END, rest: EndingId::EMPTY, length: 0 };
        Self { lists: vec![empty], interned: Map::default(), known: Map::default() }
    }

    pub fn get(&self, id: EndingId) -> Ending {
        self.lists[id.0]
    }

    pub fn of(&mut self, walker: &mut Walker<'_>, mut config: Config) -> EndingId {
        let mut unknown = Vec::new();
        let mut ending = loop {
            let frame = walker.stacks.bare_frame(config.top);
            let key = (frame.hash, u64::from(config.node.0));
            if let Some(index) = self.known.get(key) {
                break EndingId(index);
            }
            unknown.push((key, config.node));
            if frame.bare == Top(0) {
                break EndingId::EMPTY;
            }
            config = frame.resume;
        };
        for (key, node) in unknown.into_iter().rev() {
            for first in shortest_way_out(walker, node).into_iter().rev() {
                ending = self.prepend(first, ending);
            }
            self.known.try_insert(key, ending.0);
        }
        ending
    }

    fn prepend(&mut self, first: Kind, rest: EndingId) -> EndingId {
        let new = self.lists.len();
        let old = self.interned.try_insert((rest.0 as u64, first.0.into()), new);
        if old.is_none() {
            self.lists.push(Ending { first, rest, length: self.get(rest).length + 1 });
        }
        EndingId(old.unwrap_or(new))
    }
}

/// The fewest tokens that lead from `node` to the end of its rule.
fn shortest_way_out(walker: &mut Walker<'_>, mut node: NodeId) -> Vec<Kind> {
    let mut kinds = Vec::new();
    let mut returns = Vec::new();
    let mut marks = Vec::new();
    while kinds.len() < LENGTH_LIMIT {
        node = match walker.step(node, Kind::ANY, &mut marks) {
            Jump::Shift(next) => next,
            Jump::Call { entry, next } => {
                returns.push(next);
                entry
            }
            Jump::TailCall { entry, .. } => entry,
            Jump::Return => match returns.pop() {
                Some(next) => next,
                None => break,
            },
            Jump::Accept | Jump::Fork(..) | Jump::Refuse => break,
        };
        if let Some(Mark::Match { kind, .. }) = marks.drain(..).next_back() {
            kinds.push(kind);
        }
    }
    kinds
}
