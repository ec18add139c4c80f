//! Finds the longest match among some of the patterns.
//!
//! The automaton may read far past the match that it settles on, as at an unclosed `/*`, which turns
//! out to be a `/`. To do that at each of many would take quadratic time. So a scan that has gone
//! far remembers what became of it at every few bytes, and a later one that gets to the same state
//! there stops (after T. Reps, "Maximal-munch tokenization in linear time").

use alloc::vec;
use alloc::vec::Vec;

use crate::Source;
use crate::map::{Key, Map, mix};
use crate::steps::count_steps;
use crate::tables::LexerTables;

/// A scan is remembered at the offsets that are multiples of this.
const STRIDE: usize = 32;
/// A callback that fails may have read all the rest. After this many failures the rest is given up,
/// which keeps the time linear.
const FAILURES: u8 = 100;

/// An `extend` callback.
pub type Callback = fn(&str, &str) -> Option<usize>;

/// Runs the automaton on one source.
pub struct Matcher {
    tables: &'static LexerTables,
    /// For a state, an offset and a set of patterns, an index into `outcomes`.
    memory: Map,
    outcomes: Vec<Scan>,
    /// Nothing is remembered from this offset on.
    remembered: usize,
    /// The automaton of a `not_before` shows its matches as those of the first pattern.
    only_first: Option<PatternSet>,
}

/// Some of the patterns of a [`LexerTables`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternSet {
    bits: Vec<u64>,
    hash: u64,
}

/// The longest match at some offset.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    /// The index of the pattern.
    pub pattern: usize,
    /// The offset after it.
    pub end: usize,
}

/// Counts the matches that their callback has refused.
#[derive(Clone, Copy, Default)]
pub(super) struct Failures(u8);

#[derive(Clone, Copy)]
struct Scan {
    /// The end of the longest match, and the signature of the state that showed it.
    longest: Option<(usize, u16)>,
    /// The offset of the byte that no pattern could take.
    stop: usize,
    /// How far it has really read, which is less if it met an earlier scan.
    read: usize,
}

impl Matcher {
    /// One that knows nothing yet.
    #[must_use]
    pub fn new(tables: &'static LexerTables) -> Self {
        Self {
            tables,
            memory: Map::default(),
            outcomes: Vec::new(),
            remembered: 0,
            only_first: None,
        }
    }

    /// The longest match at `start` of a pattern in `tried`. Of several, `pick` gets the indices in
    /// ascending order.
    ///
    /// # Errors
    /// If there is none, the end of the invalid text: as far as any pattern got, and at least one
    /// character.
    #[inline]
    pub fn find(
        &mut self,
        source: &str,
        start: usize,
        tried: &PatternSet,
        mut pick: impl FnMut(&mut dyn Iterator<Item = usize>) -> Option<usize>,
    ) -> Result<Match, usize> {
        let mut narrowed: Option<PatternSet> = None;
        loop {
            let tried = narrowed.as_ref().unwrap_or(tried);
            let scan = self.scan(source, (LexerTables::START, start), tried);
            let Some((end, signature)) = scan.longest else {
                let character =
                    source.cut(start..source.len()).chars().next().map_or(0, char::len_utf8);
                return Err(source.floor(scan.stop).max(start + character));
            };
            let matching = self.tables.sets_of(signature).0;
            let pattern = pick(&mut tried.among(matching)).unwrap_or_else(|| crate::impossible());
            let not_before = self.tables.patterns[pattern].not_before;
            let is_refused = not_before.is_some_and(|state| self.starts_with(source, (state, end)));
            if scan.read > if is_refused { start } else { end } + STRIDE {
                self.remember(source, (LexerTables::START, start), tried, scan);
            }
            if !is_refused {
                return Ok(Match { pattern, end });
            }
            narrowed = Some(tried.without(pattern));
        }
    }

    #[inline]
    fn scan(&self, text: &str, (mut state, start): (u16, usize), tried: &PatternSet) -> Scan {
        let tables = self.tables;
        let mut scan = Scan { longest: None, stop: start, read: start };
        // Most bytes leave the signature as it is, and with it this answer.
        let mut signature = u16::MAX;
        let mut matches = false;
        for offset in start.. {
            if offset < self.remembered
                && offset.is_multiple_of(STRIDE)
                && let Some(index) = self.memory.get(key(state, offset, tried))
            {
                let Scan { longest, stop, .. } = self.outcomes[index];
                let longest = longest.filter(|&(end, _)| end >= offset).or(scan.longest);
                scan = Scan { longest, stop, read: offset };
                break;
            }
            let Some(next) = tables.next(state, text, offset) else { continue };
            state = next;
            let mut goes_on = true;
            if tables.signature(state) != signature {
                signature = tables.signature(state);
                let (now, later) = tables.sets_of(signature);
                matches = tried.overlaps(now);
                goes_on = tried.overlaps(later);
            }
            if matches {
                scan.longest = Some((offset, signature));
            }
            if !goes_on {
                scan.stop = offset;
                scan.read = offset;
                break;
            }
        }
        count_steps(1 + scan.read - start);
        scan
    }

    #[cold]
    fn remember(
        &mut self,
        text: &str,
        (mut state, start): (u16, usize),
        tried: &PatternSet,
        scan: Scan,
    ) {
        for offset in start..scan.read {
            if offset.is_multiple_of(STRIDE) {
                self.memory.try_insert(key(state, offset, tried), self.outcomes.len());
            }
            state = self.tables.next(state, text, offset).unwrap_or(state);
        }
        self.outcomes.push(scan);
        self.remembered = self.remembered.max(scan.read);
    }

    /// Whether the regex that starts in the state `from.0` matches at the offset `from.1`.
    fn starts_with(&mut self, text: &str, from: (u16, usize)) -> bool {
        let tried = self.only_first.take();
        let tried = tried.unwrap_or_else(|| PatternSet::new(self.tables, |pattern| pattern == 0));
        let scan = self.scan(text, from, &tried);
        if scan.read > from.1 + STRIDE {
            self.remember(text, from, &tried, scan);
        }
        self.only_first = Some(tried);
        scan.longest.is_some()
    }
}

impl Match {
    /// Its end once its callback has had its say. `None` if that refuses it.
    #[inline]
    pub(super) fn extended(
        self,
        source: &str,
        start: usize,
        callbacks: &[Option<Callback>],
    ) -> Option<usize> {
        let Some(Some(extend)) = callbacks.get(self.pattern) else { return Some(self.end) };
        let rest = &source[self.end..];
        let more = extend(&source[start..self.end], rest)?;
        rest.is_char_boundary(more).then(|| self.end + more)
    }
}

impl Failures {
    /// Counts `refused`, and gives the end of the invalid token that it becomes.
    pub fn add(&mut self, refused: Match, source: &str) -> usize {
        self.0 = self.0.saturating_add(1);
        if self.0 > FAILURES { source.len() } else { refused.end }
    }
}

impl PatternSet {
    /// The patterns of `tables` whose index `keep` accepts.
    pub fn new(tables: &LexerTables, mut keep: impl FnMut(usize) -> bool) -> Self {
        let mut bits = vec![0; tables.words()];
        for pattern in (0..tables.patterns.len()).filter(|&pattern| keep(pattern)) {
            bits[pattern / 64] |= 1 << (pattern % 64);
        }
        Self::of(bits)
    }

    pub(super) fn hash(&self) -> u64 {
        self.hash
    }

    fn of(bits: Vec<u64>) -> Self {
        Self { hash: bits.iter().fold(0, |hash, &word| mix(hash ^ word, 0)), bits }
    }

    fn without(&self, pattern: usize) -> Self {
        let mut bits = self.bits.clone();
        bits[pattern / 64] &= !(1 << (pattern % 64));
        Self::of(bits)
    }

    #[inline]
    fn overlaps(&self, other: &[[u8; 8]]) -> bool {
        self.bits.iter().zip(other).any(|(a, &b)| a & u64::from_le_bytes(b) != 0)
    }

    /// Its patterns that are also in `other`, in ascending order.
    fn among(&self, other: &[[u8; 8]]) -> impl Iterator<Item = usize> {
        self.bits.iter().zip(other).enumerate().flat_map(|(word, (a, &b))| {
            let without_lowest = |bits: &u64| Some(bits & bits.wrapping_sub(1));
            let sets = core::iter::successors(Some(a & u64::from_le_bytes(b)), without_lowest);
            sets.take_while(|&bits| bits != 0)
                .map(move |bits| word * 64 + bits.trailing_zeros() as usize)
        })
    }
}

fn key(state: u16, offset: usize, tried: &PatternSet) -> Key {
    ((offset as u64) << 16 | u64::from(state), tried.hash)
}
