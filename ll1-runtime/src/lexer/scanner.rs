//! Tokens that the user's Rust code finds.

use crate::tables::{Kind, Tables};
use crate::{Span, Terminal};

/// Finds the tokens of a `scanner` item, such as automatic semicolons or here-documents.
///
/// Each parse starts with a default value. Recovery clones it to try a repair, so whatever grows
/// with the input is best kept behind an `Rc`. It must give the same answers when it is asked the
/// same things in the same order.
pub trait Scanner: Clone + Default {
    /// Looks for a token. It is called wherever one of its tokens fits, before the lexer, which has
    /// its turn if the answer is `None`.
    ///
    /// After an empty token it is asked again at the same place. So that it cannot make the parser
    /// loop, more than 256 empty tokens in a row are a syntax error.
    fn scan(&mut self, point: &ScanPoint<'_>) -> Option<Scanned>;

    /// Hears of each token that is taken, its own too. A token that recovery has made up has no text.
    fn token_taken(&mut self, _token: Terminal, _text: &str) {}

    /// Hears of each rule that is completed, as soon as the tokens so far make that certain. A rule
    /// that could go on is therefore heard of only after the next token has been found.
    fn rule_completed(&mut self, _rule: &'static str) {}
}

/// The place at which a [`Scanner`] is asked.
#[derive(Debug)]
pub struct ScanPoint<'a> {
    pub(super) tables: &'a Tables,
    pub(super) source: &'a str,
    /// The scanner's tokens that fit.
    pub(super) fitting: &'a [Kind],
    pub(super) skipped: Span,
    /// The end of the last token, which a layout token may have put inside `skipped`.
    pub(super) last_end: usize,
}

/// A token that a [`Scanner`] has found. [`ScanPoint::token`] makes one.
#[derive(Clone, Debug)]
pub struct Scanned {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

/// The scanner of a grammar that has none.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoScanner;

impl<'a> ScanPoint<'a> {
    /// Whether the scanner's token with this name can come here.
    #[must_use]
    pub fn fits(&self, name: &str) -> bool {
        self.kind(name).is_some()
    }

    /// The text that has been skipped since the last token with text.
    #[must_use]
    pub fn skipped(&self) -> &'a str {
        &self.source[self.skipped.clone()]
    }

    /// All the text after that.
    #[must_use]
    pub fn rest(&self) -> &'a str {
        &self.source[self.skipped.end..]
    }

    /// The token `name`, with the first `len` bytes of the [`rest`](Self::rest). An empty one stands
    /// before the skipped text. `None` if it does not fit, or `len` is no boundary of a character.
    #[must_use]
    pub fn token(&self, name: &str, len: usize) -> Option<Scanned> {
        self.token_at(name, if len == 0 { self.last_end } else { self.skipped.end }, len)
    }

    /// As [`token`](Self::token), but with the `len` bytes from `offset` in the
    /// [`skipped`](Self::skipped) text on, for a token that starts with what a `skip` matches.
    #[must_use]
    pub fn token_from_skipped(&self, name: &str, offset: usize, len: usize) -> Option<Scanned> {
        let start = self.skipped.start.checked_add(offset)?;
        self.token_at(name, start, len)
            .filter(|_| (self.last_end..=self.skipped.end).contains(&start))
    }

    fn token_at(&self, name: &str, start: usize, len: usize) -> Option<Scanned> {
        let span = start..start.checked_add(len)?;
        self.source.get(span.clone())?;
        Some(Scanned { kind: self.kind(name)?, span })
    }

    fn kind(&self, name: &str) -> Option<Kind> {
        let is_named = |&kind: &Kind| {
            self.tables.terminal(kind).is_some_and(|info| info.terminal.name() == name)
        };
        self.fitting.iter().copied().find(is_named)
    }
}

impl Scanner for NoScanner {
    fn scan(&mut self, _: &ScanPoint<'_>) -> Option<Scanned> {
        None
    }
}
