//! The input of a grammar whose tokens are declared in place.

use core::marker::PhantomData;
use core::mem::take;

use ll1_runtime::Span;
use ll1_runtime::input::probe;
use ll1_runtime::lexer::{Callback, Fallback};
use ll1_runtime::machine::{BYTE_ORDER_MARK, Input};
use ll1_runtime::steps::count_steps;
use ll1_runtime::tables::{Keywords, Kind, LexerTables, OnToken, Shortcuts};

/// The lexer that the macro has made for a grammar.
pub trait Lexicon {
    const SHORTCUTS: Shortcuts;
    const KEYWORDS: Option<Keywords>;
    /// For the tokens that [`scan`](Self::scan) gives up on.
    const TABLES: &'static LexerTables;
    /// By pattern.
    const CALLBACKS: &'static [Option<Callback>];

    /// Whether the text of a token of this kind may be a keyword.
    fn has_keywords(kind: u16) -> bool;

    /// The kind of the match at `at`, which has no shortcut, and its end. The kind is [`Kind::END`]
    /// for a skip. It is [`Kind::INVALID`] if the code gives up, after it has read so far.
    fn scan(text: &[u8], at: usize) -> (u16, usize);
}

/// Gives a closure the types of its parameters.
#[inline(always)]
pub const fn callback(extend: Callback) -> Callback {
    extend
}

/// See [`Probe::lex`](ll1_runtime::tables::Probe::lex).
pub fn probe_in_place<L: Lexicon>(text: &[u8], _: &[Kind], on_token: OnToken<'_>) {
    if let Ok(text) = str::from_utf8(text) {
        probe(InPlace::<L>::new(text), on_token);
    }
}

/// Tries the shortcuts, then the generated code, and then the table.
pub struct InPlace<'src, L> {
    source: &'src str,
    start: usize,
    end: usize,
    /// The code has read up to here in vain. To let it try again before would take quadratic time.
    given_up: usize,
    fallback: Fallback,
    lexicon: PhantomData<L>,
}

impl<'src, L: Lexicon> InPlace<'src, L> {
    /// Stands before the first token.
    #[inline(always)]
    pub fn new(source: &'src str) -> Self {
        let has_mark = source.as_bytes().starts_with(BYTE_ORDER_MARK);
        let end = if has_mark { BYTE_ORDER_MARK.len() } else { 0 };
        Self {
            source,
            start: end,
            end,
            given_up: 0,
            fallback: Fallback::default(),
            lexicon: PhantomData,
        }
    }

    /// The kind of the match at `at`, or `None` if it is skipped, and its end.
    #[inline(always)]
    fn lex(&mut self, at: usize) -> (Option<Kind>, usize) {
        let bytes = self.source.as_bytes();
        if at >= self.given_up {
            match Self::scan(bytes, at) {
                (Kind::INVALID, read) => {
                    count_steps(read - at);
                    self.given_up = read;
                }
                (Kind::END, end) => return (None, end),
                (kind, end) => return (Some(kind), end),
            }
        }
        let (fallback, kind, end) =
            take(&mut self.fallback).find(L::TABLES, L::CALLBACKS, self.source, at);
        self.fallback = fallback;
        (kind.map(|kind| Self::cold_keyword(bytes, at..end, kind)), end)
    }

    #[inline]
    fn scan(bytes: &[u8], at: usize) -> (Kind, usize) {
        let (kind, end) = L::scan(bytes, at);
        (Self::keyword(bytes, at..end, Kind(kind)), end)
    }

    /// The keyword that the token of `kind` at `span` is; if none, `kind`.
    #[inline(always)]
    fn keyword(bytes: &[u8], span: Span, kind: Kind) -> Kind {
        match L::KEYWORDS {
            Some(keywords) if L::has_keywords(kind.0) => keywords.find(bytes, span, kind),
            _ => kind,
        }
    }

    #[cold]
    fn cold_keyword(bytes: &[u8], span: Span, kind: Kind) -> Kind {
        Self::keyword(bytes, span, kind)
    }
}

impl<L: Lexicon> Input for InPlace<'_, L> {
    type Token = ();
    type Item = Kind;
    const LAZY: bool = false;
    const CAN_RESUME: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self) -> Kind {
        let bytes = self.source.as_bytes();
        let mut at = self.end;
        loop {
            if at >= bytes.len() {
                (self.start, self.end) = (at, at);
                return Kind::END;
            }
            let start = L::SHORTCUTS.starts[usize::from(bytes[at])];
            let (kind, end) = if start > Shortcuts::BLANK
                && let Some((kind, end)) = L::SHORTCUTS.sign(bytes, at, start)
            {
                (Some(kind), end)
            } else if start == Shortcuts::BLANK {
                (None, L::SHORTCUTS.after_blank(bytes, at))
            } else {
                self.lex(at)
            };
            if let Some(kind) = kind {
                (self.start, self.end) = (at, end);
                return kind;
            }
            at = end;
        }
    }

    #[inline(always)]
    fn kind(&self, &kind: &Kind) -> Kind {
        kind
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.start..self.end
    }

    #[inline(always)]
    fn token(_: Kind) -> Option<()> {
        None
    }

    fn resume(&mut self, offset: usize) {
        self.end = offset;
    }
}
