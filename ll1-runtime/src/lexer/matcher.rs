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

/// The indices of the patterns that match equally far, in ascending order.
pub struct Tied<'a> {
    tried: &'a [u64],
    matching: &'a [[u8; 8]],
    /// How many words of these two sets have been read, and what is left of the last.
    words: usize,
    bits: u64,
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
        mut pick: impl FnMut(&mut Tied<'_>) -> Option<usize>,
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
            let mut tied = Tied { tried: &tried.bits, matching, words: 0, bits: 0 };
            let pattern = pick(&mut tied).unwrap_or_else(|| crate::impossible());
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

    /// Runs the automaton from the state `from.0` at the offset `from.1`.
    fn scan(&self, text: &str, from: (u16, usize), tried: &PatternSet) -> Scan {
        let shares = |own: u64, other: [u8; 8]| own & u64::from_le_bytes(other) != 0;
        // Mostly there are no more than 64 patterns, and nothing is remembered. That gets its own code.
        if let [own] = tried.bits[..]
            && from.1 >= self.remembered
        {
            let sets = self.tables.sets.as_chunks().0.as_chunks::<2>().0;
            return self.scan_with(text, from, tried, 0, |signature| {
                let [now, later] = sets[usize::from(signature)];
                (shares(own, now), shares(own, later))
            });
        }
        let overlaps = |set: &[[u8; 8]]| tried.bits.iter().zip(set).any(|(&a, &b)| shares(a, b));
        self.scan_with(text, from, tried, self.remembered, |signature| {
            let (now, later) = self.tables.sets_of(signature);
            (overlaps(now), overlaps(later))
        })
    }

    /// For a signature, `prospects` tells whether a pattern in `tried` matches, and whether one may later.
    #[inline(always)]
    fn scan_with(
        &self,
        text: &str,
        (mut state, start): (u16, usize),
        tried: &PatternSet,
        remembered: usize,
        prospects: impl Fn(u16) -> (bool, bool),
    ) -> Scan {
        let tables = self.tables;
        let mut longest = None;
        let mut offset = start;
        let scan = loop {
            if offset < remembered
                && offset.is_multiple_of(STRIDE)
                && let Some(index) = self.memory.get(key(state, offset, tried))
            {
                let earlier = self.outcomes[index];
                let longest = earlier.longest.filter(|&(end, _)| end >= offset).or(longest);
                break Scan { longest, stop: earlier.stop, read: offset };
            }
            if let Some(next) = tables.next(state, text, offset) {
                if next == state && offset >= remembered {
                    offset = tables.last_of_run(state, text, offset);
                }
                state = next;
                let signature = tables.signature(state);
                let (matches, goes_on) = prospects(signature);
                if matches {
                    longest = Some((offset, signature));
                }
                if !goes_on {
                    break Scan { longest, stop: offset, read: offset };
                }
            }
            offset += 1;
        };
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
}

impl Iterator for Tied<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.bits == 0 {
            self.bits = self.tried.get(self.words)? & u64::from_le_bytes(self.matching[self.words]);
            self.words += 1;
        }
        let lowest = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some((self.words - 1) * 64 + lowest)
    }
}

fn key(state: u16, offset: usize, tried: &PatternSet) -> Key {
    ((offset as u64) << 16 | u64::from(state), tried.hash)
}
