//! The input of a grammar whose tokens are declared in place.

use ll1_runtime::Span;
use ll1_runtime::input::probe;
use ll1_runtime::lexer::{Callback, Matcher, PatternSet};
use ll1_runtime::machine::{BYTE_ORDER_MARK, Input};
use ll1_runtime::tables::{Kind, LexerTables, OnToken, Shortcuts};
use logos::Logos;

/// A callback that fails may have read all the rest. After this many failures the rest is given up,
/// which keeps the time linear.
const FAILURES: u8 = 100;

/// The enum that the macro derives a logos lexer for.
pub trait Lexicon: for<'src> Logos<'src, Source = str, Extras = ()> + Copy {
    /// `()` if logos can find all tokens, and else an optional [`ByTable`].
    type Fallback: Fallback;

    /// For the tokens that logos cannot find.
    const TABLE: Option<Table> = None;

    /// The tokens that need no call of logos.
    const SHORTCUTS: Shortcuts;

    /// The kind of this match. `None` if it is skipped.
    fn kind(self) -> Option<Kind>;

    /// The keyword that a token of `kind` with `text` is; if none, `kind`.
    fn keyword(kind: Kind, text: &[u8]) -> Kind;

    /// Its `extend` callback.
    fn extend(self) -> Option<Callback>;
}

/// The runtime's own automaton, as a fallback.
#[derive(Clone, Copy)]
pub struct Table {
    pub tables: &'static LexerTables,
    /// By pattern.
    pub callbacks: &'static [Option<Callback>],
    /// Other than 0 for each byte that starts a token which is left to it.
    pub starts: &'static [u8; 256],
}

/// Room for a [`ByTable`]. A grammar that needs none has nothing to carry or drop.
pub trait Fallback: Default {
    /// The one that it has, or else a new one.
    fn get(&mut self, tables: &'static LexerTables) -> &mut ByTable;
}

/// A matcher, and the set of all its patterns.
pub struct ByTable(Matcher, PatternSet);

impl Fallback for () {
    fn get(&mut self, _: &'static LexerTables) -> &mut ByTable {
        ll1_runtime::impossible()
    }
}

impl Fallback for Option<ByTable> {
    #[inline]
    fn get(&mut self, tables: &'static LexerTables) -> &mut ByTable {
        self.get_or_insert_with(|| ByTable(Matcher::new(tables), PatternSet::new(tables, |_| true)))
    }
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

/// Takes the shortcuts where it can, and calls logos where not.
pub struct InPlace<'src, L: Lexicon> {
    source: &'src str,
    start: usize,
    end: usize,
    failures: u8,
    fallback: L::Fallback,
}

impl<'src, L: Lexicon> InPlace<'src, L> {
    /// Stands before the first token.
    #[inline(always)]
    pub fn new(source: &'src str) -> Self {
        let has_mark = source.as_bytes().starts_with(BYTE_ORDER_MARK);
        let end = if has_mark { BYTE_ORDER_MARK.len() } else { 0 };
        Self { source, start: end, end, failures: 0, fallback: L::Fallback::default() }
    }

    /// Lets logos or the table find the next match. `None` if that is skipped.
    #[inline(always)]
    fn lex(&mut self, at: usize) -> Option<Kind> {
        if let Some(table) = L::TABLE
            && table.starts[usize::from(self.source.as_bytes()[at])] != 0
        {
            return self.look_up(table, at);
        }
        let mut lexer = L::lexer(self.source);
        lexer.bump(at);
        let token = lexer.next();
        Span { start: self.start, end: self.end } = lexer.span();
        let Ok(token) = token? else { return Some(Kind::INVALID) };
        self.extend(token.extend(), token.kind())
    }

    #[inline(never)]
    fn look_up(&mut self, table: Table, at: usize) -> Option<Kind> {
        let ByTable(matcher, all) = self.fallback.get(table.tables);
        let found = matcher.find(self.source, at, all, |tied| tied.next());
        self.start = at;
        self.end = found.map_or_else(|end| end, |found| found.end);
        let Ok(found) = found else { return Some(Kind::INVALID) };
        let extend = table.callbacks.get(found.pattern).copied().flatten();
        self.extend(extend, table.tables.patterns[found.pattern].kind)
    }

    /// Gives the callback of the current match its say. The result is `kind` unless it refuses.
    #[inline(always)]
    fn extend(&mut self, extend: Option<Callback>, kind: Option<Kind>) -> Option<Kind> {
        let Some(extend) = extend else { return kind };
        let matched = &self.source[self.start..self.end];
        let rest = &self.source[self.end..];
        let Some(more) = extend(matched, rest).filter(|&more| rest.is_char_boundary(more)) else {
            self.failures += 1;
            if self.failures > FAILURES {
                self.end = self.source.len();
            }
            return Some(Kind::INVALID);
        };
        self.end += more;
        kind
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
        let kind = loop {
            if at >= bytes.len() {
                (self.start, self.end) = (at, at);
                return Kind::END;
            }
            let start = L::SHORTCUTS.starts[usize::from(bytes[at])];
            if start > Shortcuts::BLANK
                && let Some((kind, end)) = L::SHORTCUTS.token(bytes, at, start)
            {
                (self.start, self.end) = (at, end);
                break kind;
            } else if start == Shortcuts::BLANK {
                at = L::SHORTCUTS.after_blank(bytes, at);
            } else if let Some(kind) = self.lex(at) {
                break kind;
            } else {
                at = self.end;
            }
        };
        L::keyword(kind, bytes.get(self.start..self.end).unwrap_or_default())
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
