//! Finds one token after another. All that it has to know of the text so far is in a [`Stream`], so a
//! copy of that can go on in another way.

use alloc::vec::Vec;

use super::layout::{Breaks, Layout};
use super::matcher::{Callback, Failures, Match, Matcher, PatternSet};
use super::places::{PlaceId, Places};
use super::scanner::{ScanPoint, Scanned, Scanner};
use crate::Span;
use crate::source::BYTE_ORDER_MARK;
use crate::tables::{Kind, LexerTables, NodeId, Placement, Tables};
use crate::walker::{Follower, Heard, Standing};

/// The most empty tokens in a row that a scanner may give.
const EMPTY_TOKENS: u16 = 256;

/// What all the streams over one source have in common.
pub(super) struct Engine<'src> {
    tables: &'static Tables,
    lexer: &'static LexerTables,
    /// By pattern.
    callbacks: &'static [Option<Callback>],
    source: &'src str,
    matcher: Matcher,
    places: Places,
    pub follower: Follower,
    /// Whether more text may come, so that its end closes no line.
    pub is_unfinished: bool,
    skips: Option<PatternSet>,
    /// Room for the patterns that match equally far.
    tied: Vec<usize>,
}

/// A place between two tokens.
#[derive(Clone)]
pub(super) struct Stream<S> {
    pub reading: Reading,
    pub standing: Standing,
    pub scanner: S,
}

/// How far the text has been read, whatever the parser has made of it.
#[derive(Clone)]
pub(super) struct Reading {
    /// Where the next match starts.
    pub offset: usize,
    /// The end of the last token that is not a layout token and has text.
    text_end: usize,
    /// The end of the last token of any kind.
    last_end: usize,
    pub layout: Layout,
    empty_tokens: u16,
    failures: Failures,
}

impl Reading {
    /// Goes on after a token that ends at `end`.
    pub fn jump(&mut self, end: usize) {
        (self.offset, self.text_end, self.last_end) = (end, end, end);
        self.empty_tokens = 0;
    }
}

impl<'src> Engine<'src> {
    pub fn new(
        tables: &'static Tables,
        lexer: &'static LexerTables,
        callbacks: &'static [Option<Callback>],
        source: &'src str,
    ) -> Self {
        Self {
            tables,
            lexer,
            callbacks,
            source,
            matcher: Matcher::new(lexer),
            places: Places::new(lexer),
            follower: Follower::new(tables, !lexer.scanned.is_empty()),
            is_unfinished: false,
            skips: None,
            tied: Vec::new(),
        }
    }

    /// The stream before the first token of the rule at `start`.
    pub fn start<S: Scanner>(&self, start: NodeId) -> Stream<S> {
        let has_mark = self.source.as_bytes().starts_with(BYTE_ORDER_MARK);
        let offset = if has_mark { BYTE_ORDER_MARK.len() } else { 0 };
        let needs_place = !self.lexer.scanned.is_empty()
            || self.lexer.patterns.iter().any(|it| it.placement.is_contextual());
        Stream {
            reading: Reading {
                offset,
                text_end: offset,
                last_end: offset,
                layout: Layout::default(),
                empty_tokens: 0,
                failures: Failures::default(),
            },
            standing: if needs_place { self.follower.start(start) } else { Standing::Lost },
            scanner: S::default(),
        }
    }

    /// Finds the next token, and takes it.
    #[inline]
    pub fn next<S: Scanner>(&mut self, stream: &mut Stream<S>) -> (Kind, Span) {
        let (kind, span) = self.find(stream);
        let reading = &mut stream.reading;
        reading.last_end = span.end;
        if !self.is_layout(kind) && !span.is_empty() {
            reading.offset = span.end;
            reading.text_end = span.end;
            reading.empty_tokens = 0;
        }
        self.take(stream, kind, &self.source[span.clone()]);
        (kind, span)
    }

    /// Tells all who listen of a token, which recovery may have made up.
    #[inline]
    pub fn take<S: Scanner>(&mut self, stream: &mut Stream<S>, kind: Kind, text: &str) {
        if let Some(info) =
            self.lexer.layout.as_ref().filter(|_| kind != Kind::END && !self.is_layout(kind))
        {
            stream.reading.layout.token_taken(info, kind);
        }
        let tables = self.tables;
        let scanner = &mut stream.scanner;
        self.follower.advance(&mut stream.standing, kind, text, &mut |heard| match heard {
            Heard::Token(kind, text) => {
                if let Some(info) = tables.terminal(kind) {
                    scanner.token_taken(info.terminal, text);
                }
            }
            Heard::Rule(rule) => scanner.rule_completed(tables.rule(rule).name),
        });
    }

    /// The skip that matches at `offset`, with its name if it has one, and its end.
    pub fn skip_at(&mut self, offset: usize) -> Option<(Option<Kind>, usize)> {
        let patterns = self.lexer.patterns;
        let skips = self.skips.get_or_insert_with(|| {
            PatternSet::new(self.lexer, |pattern| patterns[pattern].placement == Placement::Skip)
        });
        let found = self.matcher.find(self.source, offset, skips, |tied| tied.next()).ok()?;
        Some((patterns[found.pattern].kind, found.extended(self.source, offset, self.callbacks)?))
    }

    #[inline]
    fn find<S: Scanner>(&mut self, stream: &mut Stream<S>) -> (Kind, Span) {
        if let Some(token) = stream.reading.layout.due.pop() {
            return token;
        }
        let place = self.places.at(&mut self.follower, &stream.standing);
        let mut breaks = Breaks::default();
        let (kind, span) = self.lex(stream, place, &mut breaks);
        let reading = &mut stream.reading;
        let is_end = kind == Kind::END && !self.is_unfinished;
        if let Some(info) = &self.lexer.layout {
            reading.layout.pass(info, self.source, reading.offset..span.start, breaks, is_end);
            // Other tokens will fit after these, so the text is looked at again then.
            if let Some(token) = reading.layout.due.pop() {
                reading.offset = span.start;
                return token;
            }
        }
        let fitting = &self.places.get(place).scanned;
        if !fitting.is_empty()
            && reading.empty_tokens <= EMPTY_TOKENS
            && (kind != Kind::END || is_end)
        {
            let skipped = reading.text_end..span.start;
            let Self { tables, source, .. } = *self;
            let point = ScanPoint { tables, source, fitting, skipped, last_end: reading.last_end };
            if let Some(Scanned { kind, span }) = stream.scanner.scan(&point) {
                reading.empty_tokens += 1;
                reading.offset = reading.offset.max(span.end);
                let is_endless = span.is_empty() && reading.empty_tokens > EMPTY_TOKENS;
                return (if is_endless { self.lexer.endless } else { kind }, span);
            }
        }
        (kind, span)
    }

    /// The first match that is no skip.
    #[inline]
    fn lex<S>(
        &mut self,
        stream: &mut Stream<S>,
        mut place: PlaceId,
        breaks: &mut Breaks,
    ) -> (Kind, Span) {
        let mut start = stream.reading.offset;
        while start < self.source.len() {
            let found = match self.longest(start, place, &stream.standing) {
                Ok(found) => found,
                // Nothing is skipped where a raw token fits, but the line may still end there.
                Err(_) if place != Places::LOST && self.may_end_line(stream, start) => {
                    place = Places::LOST;
                    continue;
                }
                Err(end) => return self.misfit(start, place, end),
            };
            let Some(end) = found.extended(self.source, start, self.callbacks) else {
                return (Kind::INVALID, start..stream.reading.failures.add(found, self.source));
            };
            if let Some(kind) = self.lexer.patterns[found.pattern].token() {
                return (kind, start..end);
            } else if self.lexer.layout.is_some() {
                breaks.add(self.source, start..end);
            }
            start = end;
        }
        (Kind::END, start..start)
    }

    /// Whether the line break at `offset` would give a `NEWLINE` that fits.
    fn may_end_line<S>(&mut self, stream: &Stream<S>, offset: usize) -> bool {
        matches!(self.source.as_bytes()[offset], b'\n' | b'\r')
            && stream.reading.layout.brackets == 0
            && self.lexer.layout.is_some_and(|it| self.follower.fits(&stream.standing, it.newline))
    }

    #[inline]
    fn longest(
        &mut self,
        start: usize,
        place: PlaceId,
        standing: &Standing,
    ) -> Result<Match, usize> {
        let patterns = self.lexer.patterns;
        let is_contextual = |&pattern: &usize| patterns[pattern].placement.is_contextual();
        self.matcher.find(self.source, start, &self.places.get(place).tried, |tied| {
            let first = tied.next()?;
            if place == Places::LOST || is_contextual(&first) {
                return Some(first);
            }
            // A contextual token is tried only where it fits, and there it beats those that do not.
            self.tied.clear();
            self.tied.push(first);
            for pattern in tied {
                if is_contextual(&pattern) {
                    let mut fits = |&other: &usize| {
                        patterns[other]
                            .token()
                            .is_some_and(|kind| self.follower.fits(standing, kind))
                    };
                    return self.tied.iter().copied().find(&mut fits).or(Some(pattern));
                }
                self.tied.push(pattern);
            }
            Some(first)
        })
    }

    /// What to call text at `start` that no token of `place` matches, up to `end`.
    #[cold]
    fn misfit(&mut self, start: usize, place: PlaceId, end: usize) -> (Kind, Span) {
        let found = (place != Places::LOST)
            .then(|| self.longest(start, Places::LOST, &Standing::Lost).ok());
        let token = found.flatten().and_then(|found| {
            let kind = self.lexer.patterns[found.pattern].token()?;
            Some((kind, start..found.extended(self.source, start, self.callbacks)?))
        });
        token.unwrap_or((Kind::INVALID, start..end))
    }

    #[inline]
    fn is_layout(&self, kind: Kind) -> bool {
        self.lexer
            .layout
            .is_some_and(|it| [it.newline, it.indent, it.dedent, it.misfit].contains(&kind))
    }
}
