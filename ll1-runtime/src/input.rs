//! Where tokens come from.

use crate::Span;
use crate::tables::{Kind, OnToken};

/// A stream of tokens. Past the last token it stays on [`Kind::END`].
///
/// The machine holds the current token in a local of its own, which a lexer can write to directly.
pub trait Input {
    /// The user's enum.
    type Token;
    /// A token as the input gives it, or its absence.
    type Item;

    /// Whether someone could tell if a token were pulled before it is needed.
    const LAZY: bool;

    /// Whether its tokens depend on nothing but the text ahead, so that it can [`resume`](Self::resume).
    const CAN_RESUME: bool = false;

    /// Moves on to the next token.
    fn advance(&mut self) -> Self::Item;

    /// As `advance`; but a lazy input only gives an item of [`Kind::PENDING`].
    #[inline(always)]
    fn prepare(&mut self) -> Self::Item {
        self.advance()
    }

    /// What `item` is.
    fn kind(&self, item: &Self::Item) -> Kind;

    /// The span of the current token.
    fn span(&self) -> Span;

    /// The token in `item`.
    fn token(item: Self::Item) -> Option<Self::Token>;

    /// Goes on with the text at `offset`, which is a boundary of a character.
    fn resume(&mut self, _offset: usize) {}

    /// `None` if its tokens stay the same whatever comes before them.
    fn relexer(&mut self) -> Option<&mut dyn Relexer> {
        None
    }
}

/// Gives `on_token` the tokens of `input`, as [`Probe::lex`](crate::tables::Probe::lex) does.
pub fn probe(mut input: impl Input, on_token: OnToken<'_>) {
    loop {
        let item = input.advance();
        let kind = input.kind(&item);
        if !on_token(kind, input.span()) || kind == Kind::END {
            return;
        }
    }
}

/// An input whose tokens depend on those before them, so that a repair changes the later ones.
///
/// Tokens are known by their index. After a repair, the next token has the index of the first that
/// was not deleted.
pub trait Relexer {
    /// Comes before the first token. `is_unfinished` if more text may follow the source.
    fn begin(&mut self, is_unfinished: bool);

    /// Starts to lex the text after `repair` on trial.
    fn branch(&mut self, repair: &Repair<'_>) -> BranchId;

    /// Likewise, with one token of `kind`, or none, for the text from the token at `index` to `end`.
    /// `None` if it cannot go on in the middle of the text. Then it cannot `fuse` either.
    fn branch_at(&mut self, index: usize, kind: Option<Kind>, end: usize) -> Option<BranchId>;

    /// Makes the token with this index the last one so far, and lets it reach to `end`.
    fn fuse(&mut self, index: usize, end: usize);

    /// The next token of such a trial.
    fn next_on(&mut self, branch: BranchId) -> (Kind, Span);

    /// Ends all trials. The input goes on with the text after `repair`.
    fn commit(&mut self, repair: &Repair<'_>);

    /// No repair will start before the token with this index.
    fn release(&mut self, index: usize);

    /// The skip that matches at `offset`: its name if it has one, and its end.
    fn skip_at(&mut self, offset: usize) -> Option<(Option<Kind>, usize)>;
}

/// A change to the tokens of a [`Relexer`].
#[derive(Debug)]
pub struct Repair<'a> {
    /// Their indices.
    pub deleted: core::ops::Range<usize>,
    /// What takes their place.
    pub inserted: &'a [Kind],
}

/// A trial of a [`Relexer`].
#[derive(Clone, Copy, Debug)]
pub struct BranchId(pub(crate) usize);

/// An [`Input`] with its types erased, so that recovery is compiled once for all grammars.
pub(crate) trait TokenFeed {
    fn next(&mut self) -> (Kind, Span);

    fn can_resume(&self) -> bool;

    fn resume(&mut self, offset: usize);

    fn relexer(&mut self) -> Option<&mut dyn Relexer>;
}

/// Feeds the tokens of an input, and gives a function what each carries.
pub(crate) struct Feeding<I, F>(pub I, pub F);

impl<I: Input, F: FnMut(Option<I::Token>)> TokenFeed for Feeding<I, F> {
    fn next(&mut self) -> (Kind, Span) {
        let Self(input, keep) = self;
        let item = input.advance();
        let kind = input.kind(&item);
        keep(I::token(item));
        (kind, input.span())
    }

    fn can_resume(&self) -> bool {
        I::CAN_RESUME
    }

    fn resume(&mut self, offset: usize) {
        self.0.resume(offset);
    }

    fn relexer(&mut self) -> Option<&mut dyn Relexer> {
        self.0.relexer()
    }
}

/// The tokens of a user's iterator.
#[derive(Debug)]
pub struct Pulled<I, F> {
    tokens: core::iter::Fuse<I>,
    classify: F,
    span: Span,
    source_len: usize,
}

impl<I: Iterator, F> Pulled<I, F> {
    /// Stands before the first of `tokens`.
    pub fn new(source: &[u8], tokens: I, classify: F) -> Self {
        Self { tokens: tokens.fuse(), classify, span: 0..0, source_len: source.len() }
    }
}

impl<I, T, E, F> Input for Pulled<I, F>
where
    I: Iterator<Item = (Result<T, E>, Span)>,
    F: Fn(&T) -> Kind,
{
    type Token = T;
    type Item = Result<T, Kind>;
    const LAZY: bool = true;

    #[inline]
    fn advance(&mut self) -> Self::Item {
        let Some((token, span)) = self.tokens.next() else {
            let end = self.source_len.max(self.span.end);
            self.span = end..end;
            return Err(Kind::END);
        };
        self.span = span;
        token.map_err(|_| Kind::INVALID)
    }

    #[inline]
    fn prepare(&mut self) -> Self::Item {
        Err(Kind::PENDING)
    }

    #[inline]
    fn kind(&self, item: &Self::Item) -> Kind {
        item.as_ref().map_or_else(|&kind| kind, &self.classify)
    }

    #[inline]
    fn span(&self) -> Span {
        self.span.clone()
    }

    #[inline]
    fn token(item: Self::Item) -> Option<T> {
        item.ok()
    }
}
