//! What the lexer tries where. Most places in a text are like earlier ones, so each is worked out once.

use alloc::vec::Vec;

use super::matcher::PatternSet;
use crate::map::{Map, mix};
use crate::tables::{Kind, LexerTables, Placement};
use crate::walker::{Follower, Standing};

/// The places that are known are forgotten when there are so many, so that memory stays flat.
const REMEMBERED: usize = 4096;

pub(super) struct Places {
    tables: &'static LexerTables,
    /// The first is [`Places::LOST`].
    distinct: Vec<Place>,
    /// An index into `distinct` for the hash of each.
    by_content: Map,
    /// The same for the fingerprints of standings.
    by_standing: Map,
    remembered: usize,
}

pub(super) struct Place {
    pub tried: PatternSet,
    /// The scanner's tokens that fit.
    pub scanned: Vec<Kind>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct PlaceId(usize);

impl Places {
    /// After an error, nothing is known to fit. All but raw tokens are tried then, which is what a
    /// message should call the text, and where panic mode can go on.
    pub const LOST: PlaceId = PlaceId(0);

    pub fn new(tables: &'static LexerTables) -> Self {
        let tried =
            PatternSet::new(tables, |pattern| tables.patterns[pattern].placement != Placement::Raw);
        let lost = Place { tried, scanned: Vec::new() };
        Self {
            tables,
            distinct: alloc::vec![lost],
            by_content: Map::default(),
            by_standing: Map::default(),
            remembered: 0,
        }
    }

    pub fn get(&self, id: PlaceId) -> &Place {
        &self.distinct[id.0]
    }

    #[inline]
    pub fn at(&mut self, follower: &mut Follower, standing: &Standing) -> PlaceId {
        let Some(fingerprint) = follower.fingerprint(standing) else { return Self::LOST };
        PlaceId(
            self.by_standing
                .get((fingerprint, 0))
                .unwrap_or_else(|| self.add(follower, standing, fingerprint)),
        )
    }

    #[cold]
    fn add(&mut self, follower: &mut Follower, standing: &Standing, fingerprint: u64) -> usize {
        let tables = self.tables;
        let mut fits = |kind: Option<Kind>| kind.is_some_and(|kind| follower.fits(standing, kind));
        let is_raw =
            tables.patterns.iter().any(|it| it.placement == Placement::Raw && fits(it.kind));
        let tried = PatternSet::new(tables, |pattern| match tables.patterns[pattern].placement {
            Placement::Anywhere | Placement::Skip if !is_raw => true,
            Placement::Raw if !is_raw => false,
            _ => fits(tables.patterns[pattern].kind),
        });
        let scanned: Vec<Kind> =
            tables.scanned.iter().copied().filter(|&kind| fits(Some(kind))).collect();

        let rest = scanned.iter().fold(0, |hash, kind| mix(hash, kind.0.into()));
        let index = self
            .by_content
            .try_insert((tried.hash(), rest), self.distinct.len())
            .unwrap_or_else(|| {
                self.distinct.push(Place { tried, scanned });
                self.distinct.len() - 1
            });
        if self.remembered == REMEMBERED {
            self.by_standing.clear();
            self.remembered = 0;
        }
        self.by_standing.try_insert((fingerprint, 0), index);
        self.remembered += 1;
        index
    }
}
