//! The lexer as an input, which can go back and take a repair into account.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::matcher::Callback;
use super::scanner::{NoScanner, Scanner};
use super::stream::{Engine, Stream};
use crate::Span;
use crate::input::{BranchId, Input, Relexer, Repair};
use crate::steps::count_steps;
use crate::tables::{Kind, LexerTables, NodeId, Tables};

/// A snapshot is taken after about so many tokens. Any other place is found by lexing on from one.
const SNAPSHOT_INTERVAL: usize = 128;

/// The input of a grammar with contextual tokens, layout or a scanner.
pub struct PlacedLexer<'src, S> {
    engine: Engine<'src>,
    stream: Stream<S>,
    /// The index of the next token.
    index: usize,
    span: Span,
    /// Each stands before the token with its index. There are none unless repairs are to come.
    snapshots: Vec<(usize, Stream<S>)>,
    /// The places that the repairs for the current error have asked for, likewise.
    recent: Vec<(usize, Stream<S>)>,
    branches: Vec<Stream<S>>,
}

impl<'src, S: Scanner> PlacedLexer<'src, S> {
    /// Stands before the first token of the rule at `start`. `callbacks` are by pattern.
    #[must_use]
    pub fn new(
        (tables, lexer): (&'static Tables, &'static LexerTables),
        callbacks: &'static [Option<Callback>],
        start: NodeId,
        source: &'src str,
    ) -> Self {
        let engine = Engine::new(tables, lexer, callbacks, source);
        let stream = engine.start(start);
        Self {
            engine,
            stream,
            index: 0,
            span: 0..0,
            snapshots: Vec::new(),
            recent: Vec::new(),
            branches: Vec::new(),
        }
    }

    /// Takes a snapshot or frees memory, if that is due and the stream stands at one configuration.
    #[inline]
    fn tidy(&mut self) {
        if !self.stream.standing.is_settled() {
            return;
        }
        if self.snapshots.last().is_some_and(|(index, _)| self.index >= index + SNAPSHOT_INTERVAL) {
            self.snapshots.push((self.index, self.stream.clone()));
        }
        if self.engine.follower.has_garbage(self.snapshots.len()) && self.recent.is_empty() {
            let streams =
                self.snapshots.iter_mut().map(|(_, stream)| stream).chain([&mut self.stream]);
            self.engine.follower.collect_garbage(streams.map(|stream| &mut stream.standing));
        }
    }

    /// The stream as it was before the token with this index.
    fn before(&mut self, index: usize) -> Stream<S> {
        let snapshots = &self.snapshots[..self.snapshots.partition_point(|(at, _)| *at <= index)];
        let known = self.recent.iter().filter(|(at, _)| *at <= index).chain(snapshots.last());
        let Some((at, mut stream)) = known.max_by_key(|(at, _)| *at).cloned() else {
            crate::impossible()
        };
        if at < index || self.recent.is_empty() {
            count_steps(index - at);
            for _ in at..index {
                self.engine.next(&mut stream);
            }
            self.recent.push((index, stream.clone()));
        }
        stream
    }

    /// The stream after `repair`.
    fn repaired(&mut self, repair: &Repair<'_>) -> Stream<S> {
        let mut stream = self.before(repair.deleted.start);
        // The deleted tokens have been read, but nobody has heard of them.
        let brackets = stream.reading.layout.brackets;
        stream.reading = self.before(repair.deleted.end).reading;
        // Nothing is known of the tokens that panic mode makes up, so it goes by those that were there.
        if !repair.inserted.contains(&Kind::ANY) {
            stream.reading.layout.brackets = brackets;
        }
        repair.inserted.iter().for_each(|&kind| self.engine.take(&mut stream, kind, ""));
        stream
    }
}

impl<S: Scanner> Input for PlacedLexer<'_, S> {
    type Token = ();
    type Item = Kind;
    const LAZY: bool = false;

    fn advance(&mut self) -> Kind {
        self.tidy();
        let (kind, span) = self.engine.next(&mut self.stream);
        self.index += 1;
        self.span = span;
        kind
    }

    #[inline(always)]
    fn kind(&self, &kind: &Kind) -> Kind {
        kind
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.span.clone()
    }

    #[inline(always)]
    fn token(_: Kind) -> Option<()> {
        None
    }

    fn relexer(&mut self) -> Option<&mut dyn Relexer> {
        Some(self)
    }
}

impl<S: Scanner> Relexer for PlacedLexer<'_, S> {
    fn begin(&mut self, is_unfinished: bool) {
        self.engine.is_unfinished = is_unfinished;
        self.snapshots.push((self.index, self.stream.clone()));
    }

    fn branch(&mut self, repair: &Repair<'_>) -> BranchId {
        let stream = self.repaired(repair);
        self.branches.push(stream);
        BranchId(self.branches.len() - 1)
    }

    fn branch_at(&mut self, index: usize, kind: Option<Kind>, end: usize) -> Option<BranchId> {
        let mut stream = self.before(index);
        stream.reading.jump(end);
        kind.into_iter().for_each(|kind| self.engine.take(&mut stream, kind, ""));
        self.branches.push(stream);
        Some(BranchId(self.branches.len() - 1))
    }

    fn fuse(&mut self, index: usize, end: usize) {
        self.stream = self.before(index);
        self.stream.reading.jump(end);
        self.index = index + 1;
        self.snapshots.retain(|(at, _)| *at <= index);
        self.recent.retain(|(at, _)| *at <= index);
        self.recent.push((self.index, self.stream.clone()));
    }

    fn next_on(&mut self, branch: BranchId) -> (Kind, Span) {
        match self.engine.next(&mut self.branches[branch.0]) {
            (Kind::END, span) if self.engine.is_unfinished => (Kind::PENDING, span),
            token => token,
        }
    }

    fn commit(&mut self, repair: &Repair<'_>) {
        self.stream = self.repaired(repair);
        self.index = repair.deleted.end;
        self.recent.clear();
        self.branches.clear();
        // No later repair goes back past this one.
        self.snapshots.clear();
        self.snapshots.push((self.index, self.stream.clone()));
    }

    fn release(&mut self, index: usize) {
        let needed = self.snapshots.partition_point(|(at, _)| *at <= index).saturating_sub(1);
        if needed * 2 >= self.snapshots.len() {
            self.snapshots.drain(..needed);
        }
    }

    fn skip_at(&mut self, offset: usize) -> Option<(Option<Kind>, usize)> {
        self.engine.skip_at(offset)
    }
}

/// A second lexer, which a tree asks for the [names of skips](Relexer::skip_at).
pub type Skips<'src> = Box<dyn Relexer + 'src>;

/// The [`Skips`] of `source`. It takes what [`PlacedLexer::new`] takes, but serves any grammar.
#[must_use]
pub fn skips<'src>(
    tables: (&'static Tables, &'static LexerTables),
    callbacks: &'static [Option<Callback>],
    start: NodeId,
    source: &'src str,
) -> Skips<'src> {
    Box::new(PlacedLexer::<NoScanner>::new(tables, callbacks, start, source))
}
