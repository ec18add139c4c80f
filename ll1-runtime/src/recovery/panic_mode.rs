//! The fallback: skip to a token that something on the stack can accept.

use alloc::vec;

use super::{Edit, Recovery, kind_at};
use crate::sorted::{SortedMap, SortedSet};
use crate::tables::Kind;
use crate::walker::Config;

impl Recovery<'_> {
    /// Skips tokens and gives up open rules, innermost first, until two tokens in a row parse.
    pub(super) fn synchronise(&mut self) -> Edit {
        let (at, entries) = (self.position(), self.entries());
        let len = self.result.pieces.len();
        for resume in at..len {
            let kinds = [0, 1].map(|ahead| kind_at(&self.result.pieces, resume + ahead));
            if kinds[0] == Kind::PENDING {
                return self.abandon(at, resume, 0);
            }
            let needed = if kinds[1] < Kind::END { 1 } else { 2 };
            if let Some(&(made_up, config)) = entries.get(&kinds[0])
                && (resume, made_up) != (at, 0)
                && self.walker.reach(config, &kinds) >= needed
            {
                return self.abandon(at, resume, made_up);
            }
        }
        self.abandon(at, len, 1)
    }

    /// For each kind, the first point on the shortest way to finish at which it can come: how many
    /// tokens must be made up to get there, and the configuration.
    fn entries(&mut self) -> SortedMap<Kind, (usize, Config)> {
        let mut entries = SortedMap::default();
        let mut seen = SortedSet::default();
        let (mut config, mut made_up) = (self.configs[self.position()], 0);
        loop {
            // A deep stack repeats itself, and the repeats offer nothing new.
            if seen.insert((config.node, self.walker.caller(config))) {
                for kind in self.walker.tables.token_kinds() {
                    if entries.get(&kind).is_none() && self.walker.reach(config, &[kind]) == 1 {
                        entries.get_or(kind, || (made_up, config));
                    }
                }
            }
            match self.walker.shift(config, &mut |_| Kind::ANY) {
                Ok(next) => (config, made_up) = (next, made_up + 1),
                Err(_) => return entries,
            }
        }
    }

    /// The edit that skips the pieces `from..to` and makes up `made_up` tokens in their place.
    pub(super) fn abandon(&mut self, from: usize, to: usize, made_up: usize) -> Edit {
        let skipped = self.token_of(from)..self.token_of(to);
        for token in &mut self.result.tokens[skipped] {
            token.abandoned = true;
        }
        Edit { from, to, inserted: vec![Kind::ANY; made_up] }
    }
}
