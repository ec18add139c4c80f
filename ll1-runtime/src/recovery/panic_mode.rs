//! The fallback: skip to a token that something on the stack can accept.

use alloc::vec;
use alloc::vec::Vec;

use super::edit::Edit;
use super::site::ErrorSite;
use crate::cursor::Kinds;
use crate::map::Map;
use crate::steps::count_steps;
use crate::tables::Kind;
use crate::walker::{Frontier, Progress};

/// The first point on the shortest way to finish the input at which some kind of token can come.
#[derive(Clone)]
struct Resumption {
    /// How many tokens must be made up to get there.
    made_up: usize,
    frontier: Frontier,
}

impl ErrorSite<'_, '_, '_> {
    /// Skips tokens and gives up open rules, innermost first, until two tokens in a row parse.
    pub(super) fn synchronise(&mut self) -> Edit {
        let resumptions = self.resumptions();
        // Two kinds that do not parse here once will not do so further on either.
        let mut tried = Map::default();
        let mut resume = self.position;
        while !self.input.is_last(resume) {
            count_steps(1);
            let first = self.input.kind_at(resume);
            let second = self.input.kind_at(resume + 1);
            // No rule takes a token that is not a terminal, so it says nothing against the first.
            let kinds = [first, second].into_iter().filter(|&kind| kind >= Kind::END);
            if let Some(Some(Resumption { made_up, frontier })) =
                resumptions.get(usize::from(first.0))
                && (resume, *made_up) != (self.position, 0)
                && tried.add((first.0.into(), second.0.into()))
                && self.recogniser.admits(frontier, kinds)
            {
                return Edit::giving_up(self.position, resume, *made_up);
            }
            resume += 1;
        }
        match self.input.kind_at(resume) {
            Kind::PENDING => Edit::giving_up(self.position, resume, 0),
            _ => self.input.giving_up_rest(self.position),
        }
    }

    /// Where each kind can first come, if it can, by the number of the kind.
    fn resumptions(&mut self) -> Vec<Option<Resumption>> {
        let tables = self.tables();
        let mut resumptions = vec![None; usize::from(Kind::END.0) + tables.terminals.len()];
        let mut seen = Map::default();
        let mut frontier = self.frontier(self.position);
        for made_up in 0.. {
            // A deep stack repeats itself, and the repeats offer nothing new.
            if seen.add((self.recogniser.shallow_fingerprint(&frontier), 0)) {
                for kind in tables.token_kinds() {
                    let resumption = &mut resumptions[usize::from(kind.0)];
                    if resumption.is_none() && self.recogniser.expects(&frontier, kind).is_some() {
                        *resumption = Some(Resumption { made_up, frontier: frontier.clone() });
                    }
                }
            }
            if self.recogniser.advance(&mut frontier, Kind::ANY) != Progress::Shifted {
                break;
            }
        }
        resumptions
    }
}
