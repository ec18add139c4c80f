//! A lexer as data, which the [`Matcher`](crate::lexer::Matcher) runs.

use super::{Kind, Words};

/// One finite automaton for all *patterns*, which are the literals, `token`s and `skip`s.
///
/// A regex may end with an assertion on the next character, so a match shows one step late: the
/// state after the character at some offset tells which patterns end at that offset.
#[derive(Debug)]
pub struct LexerTables {
    /// The column of each character within ASCII.
    pub ascii: &'static [u8; 128],
    /// For each run of other characters, its first code point and its column, in ascending order.
    pub runs: Words,
    /// The columns in a row. The last is for the end of the text.
    pub width: usize,
    /// A row for each state, of the next states in two bytes each. State 0 leads nowhere, and
    /// state 1 is the start.
    pub transitions: &'static [u8],
    /// The number of each state's *signature*, in two bytes.
    pub signatures: &'static [u8],
    /// For each signature two sets of patterns, as bits in [`words`](Self::words) words of eight
    /// bytes each: those that match in such a state, and those that can match in a later one.
    pub sets: &'static [u8],
    /// In the order in which they win at equal length.
    pub patterns: &'static [PatternInfo],
    /// The tokens of the off-side rule.
    pub layout: Option<LayoutInfo>,
    /// The tokens that the user's scanner finds.
    pub scanned: &'static [Kind],
    /// Stands for one empty token too many from the scanner. No rule takes it.
    pub endless: Kind,
}

/// A literal, `token` or `skip`.
#[derive(Clone, Copy, Debug)]
pub struct PatternInfo {
    /// `None` for a `skip` without a name.
    pub kind: Option<Kind>,
    /// Where it is tried.
    pub placement: Placement,
    /// The state from which any match shows that the pattern must not stand before this text.
    pub not_before: Option<u16>,
}

/// Where a pattern is tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    /// Everywhere, unless a raw token fits.
    Anywhere,
    /// The same, and its text is passed over.
    Skip,
    /// Only where it fits.
    Contextual,
    /// The same, and then only tokens that fit are tried.
    Raw,
}

/// The tokens of a `layout` item.
#[derive(Clone, Copy, Debug)]
pub struct LayoutInfo {
    /// Ends a line.
    pub newline: Kind,
    /// Comes before a line that is indented further than the last.
    pub indent: Kind,
    /// Comes once for each indent that a line goes back from.
    pub dedent: Kind,
    /// Stands for an indent that neither extends nor equals an open one. No rule takes it.
    pub misfit: Kind,
    /// The pairs between which lines do not count.
    pub brackets: &'static [(Kind, Kind)],
}

impl PatternInfo {
    /// That of a plain token, which most are.
    #[must_use]
    pub const fn plain(kind: u16) -> Self {
        Self { kind: Some(Kind(kind)), placement: Placement::Anywhere, not_before: None }
    }

    /// Its kind, unless it is skipped.
    #[inline]
    pub(crate) fn token(self) -> Option<Kind> {
        self.kind.filter(|_| self.placement != Placement::Skip)
    }
}

impl Placement {
    /// Whether the pattern is tried only where it fits.
    #[inline]
    #[must_use]
    pub fn is_contextual(self) -> bool {
        matches!(self, Self::Contextual | Self::Raw)
    }
}

impl LexerTables {
    /// The state in which every match starts.
    pub const START: u16 = 1;

    /// How many words a set of patterns has.
    #[inline]
    #[must_use]
    pub fn words(&self) -> usize {
        self.patterns.len().div_ceil(64).max(1)
    }

    /// The state after the character at `offset`, or after the end of the text. `None` inside a
    /// character.
    #[inline(always)]
    pub(crate) fn next(&self, state: u16, text: &str, offset: usize) -> Option<u16> {
        let column = match text.as_bytes().get(offset) {
            Some(&byte) if byte.is_ascii() => self.ascii[usize::from(byte)].into(),
            Some(_) => self.wide_column(text, offset)?,
            None => self.width - 1,
        };
        Some(two_bytes(self.transitions, usize::from(state) * self.width + column))
    }

    /// The offset of the last of the characters within ASCII after `offset` that keep `state` as it
    /// is. No step of this waits for the one before, so it is several times as fast as [`Self::next`].
    #[inline(always)]
    pub(crate) fn last_of_run(&self, state: u16, text: &str, offset: usize) -> usize {
        let row = &self.transitions.as_chunks().0[usize::from(state) * self.width..];
        let keeps = |&&byte: &&u8| {
            let column = self.ascii.get(usize::from(byte));
            column.is_some_and(|&column| u16::from_le_bytes(row[usize::from(column)]) == state)
        };
        offset + text.as_bytes().iter().skip(offset + 1).take_while(keeps).count()
    }

    #[cold]
    fn wide_column(&self, text: &str, offset: usize) -> Option<usize> {
        let letter = text.get(offset..)?.chars().next()?;
        let runs = self.runs.0.as_chunks::<4>().0.as_chunks::<2>().0;
        let after = runs.partition_point(|run| u32::from_le_bytes(run[0]) <= letter.into());
        Some(u32::from_le_bytes(runs[after - 1][1]) as usize)
    }

    #[inline(always)]
    pub(crate) fn signature(&self, state: u16) -> u16 {
        two_bytes(self.signatures, state.into())
    }

    /// The patterns that match with this signature, and those that may match later.
    #[inline]
    pub(crate) fn sets_of(&self, signature: u16) -> (&'static [[u8; 8]], &'static [[u8; 8]]) {
        let words = self.words();
        self.sets.as_chunks().0[usize::from(signature) * 2 * words..][..2 * words].split_at(words)
    }
}

#[inline(always)]
fn two_bytes(bytes: &[u8], index: usize) -> u16 {
    u16::from_le_bytes(bytes.as_chunks().0[index])
}
