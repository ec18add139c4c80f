//! What a start rule offers without running actions.

use alloc::vec::Vec;
use core::cell::Cell;
use core::fmt;
use core::marker::PhantomData;

use crate::derivation::{NoSink, Request, derive};
use crate::input::{Feeding, Input, Pulled, Relexer, probe};
use crate::lexer::Skips;
use crate::lexical::{ends_inside_token, starts_string};
use crate::machine::is_valid;
use crate::recording::Recording;
use crate::tables::{Kind, NodeId, Tables};
use crate::tree::{Pass, Tree};
use crate::{Error, Source, Span, Terminal};

/// A `pub rule` of the grammar `G`, as the constant `G::RULE_NAME`.
///
/// Its methods run no action, so they need no value of `G`. `S` is the type of the source: `str`,
/// or `[u8]` for a lexer over bytes. The `_tokens` methods exist for grammars with a `lexer` block,
/// and are the only ones for those with a `tokens` block.
pub struct StartRule<G: ?Sized, S: ?Sized = str> {
    tables: &'static Tables,
    start: NodeId,
    is_partial: bool,
    grammar: PhantomData<fn(&G, &S)>,
}

/// Implemented by the macro: the grammar's lexer reads an `S`.
#[diagnostic::on_unimplemented(
    message = "the grammar `{Self}` has no lexer for this source",
    note = "with a `tokens` block, call `check_tokens`, `tree_tokens` or `expected_at_tokens`"
)]
pub trait Lex<'src, S: ?Sized> {
    /// A lexer that tells the skips apart, if some `skip` has a name.
    fn __skips(_source: &'src S, _start: NodeId) -> Option<Skips<'src>> {
        None
    }

    /// Whether the rule at `start` matches all of `source`.
    fn __is_valid(source: &'src S, start: NodeId) -> bool;

    /// The tokens of `source`, for the rule that begins at `start`.
    fn __lex(source: &'src S, start: NodeId) -> impl Input;
}

/// Implemented by the macro: the grammar's `lexer` or `tokens` block maps the enum `T`.
pub trait Classify<T> {
    /// The kind of `token`.
    fn __classify(token: &T) -> Kind;
}

impl<G: ?Sized, S: Source + ?Sized> StartRule<G, S> {
    /// Every syntax error in `source`.
    #[must_use]
    pub fn check<'src>(&self, source: &'src S) -> Vec<Error>
    where
        G: Lex<'src, S>,
    {
        if !self.is_partial && G::__is_valid(source, self.start) {
            return Vec::new();
        }
        derive(self.request(source), &mut lexer(G::__lex(source, self.start)), &mut NoSink)
            .into_errors()
    }

    /// The lossless syntax tree of `source`, whether it is valid or not.
    #[must_use]
    pub fn tree<'src>(&self, source: &'src S) -> Tree<S>
    where
        G: Lex<'src, S>,
    {
        first_tree(&mut |pass| {
            let request = self.request(source);
            let mut second = G::__skips(source, self.start);
            let skips = second.as_mut().map(|it| &mut **it as &mut dyn Relexer);
            Tree::new(
                pass,
                self.tables,
                request,
                source,
                &mut lexer(G::__lex(source, self.start)),
                skips,
            )
        })
    }

    /// The tokens that may come after the text before `offset`.
    ///
    /// The answer is exact if that text starts some valid input; otherwise it is the answer for the
    /// text as recovery repairs it. The text from `offset` on plays no part, so to complete a
    /// half-typed word, pass the offset of its start. Inside a string or a comment there are none.
    #[must_use]
    pub fn expected_at<'src>(&self, source: &'src S, offset: usize) -> Vec<Terminal>
    where
        G: Lex<'src, S>,
    {
        let before = source.cut(0..source.floor(offset));
        let mut last = 0..0;
        probe(G::__lex(before, self.start), &mut |_, span| {
            if !span.is_empty() {
                last = span;
            }
            true
        });
        self.complete(before, G::__lex(before, self.start), || last)
    }

    /// [`check`](Self::check) on the given tokens of `source`.
    #[must_use]
    pub fn check_tokens<T, E>(
        &self,
        source: &S,
        tokens: impl IntoIterator<Item = (Result<T, E>, Span)>,
    ) -> Vec<Error>
    where
        G: Classify<T>,
    {
        let mut lexer = lexer(Pulled::new(source.as_ref(), tokens.into_iter(), G::__classify));
        let mut tokens = Recording::new(&mut lexer);
        if !self.is_partial && is_valid::<true>(self.tables, self.start, tokens.as_input()) {
            return Vec::new();
        }
        derive(self.request(source), tokens.rewound(), &mut NoSink).into_errors()
    }

    /// [`tree`](Self::tree) on the given tokens of `source`.
    #[must_use]
    pub fn tree_tokens<T, E>(
        &self,
        source: &S,
        tokens: impl IntoIterator<Item = (Result<T, E>, Span)>,
    ) -> Tree<S>
    where
        G: Classify<T>,
    {
        let input = Pulled::new(source.as_ref(), tokens.into_iter(), G::__classify);
        let mut lexer = lexer(input);
        let mut tokens = Recording::new(&mut lexer);
        first_tree(&mut |pass| {
            let request = self.request(source);
            Tree::new(pass, self.tables, request, source, tokens.rewound(), None)
        })
    }

    /// The tree that one of the two passes of `tree_tokens` makes alone: for tests that compare them.
    #[cfg(feature = "choices")]
    #[doc(hidden)]
    pub fn __tree_of_pass(
        &self,
        source: &S,
        tokens: impl Iterator<Item = (Result<Kind, ()>, Span)>,
        repairs: bool,
    ) -> Option<Tree<S>> {
        let pass = if repairs { Pass::Repairing } else { Pass::Quick };
        let request = self.request(source);
        let input = Pulled::new(source.as_ref(), tokens, |&kind: &Kind| kind);
        Tree::new(pass, self.tables, request, source, &mut lexer(input), None)
    }

    /// [`expected_at`](Self::expected_at) on the given tokens of `source`, of which it reads those
    /// that end at or before `offset`.
    #[must_use]
    pub fn expected_at_tokens<T, E>(
        &self,
        source: &S,
        tokens: impl IntoIterator<Item = (Result<T, E>, Span)>,
        offset: usize,
    ) -> Vec<Terminal>
    where
        G: Classify<T>,
    {
        let (last, is_in_string) = (Cell::new(0..0), Cell::new(false));
        let tokens = tokens.into_iter().take_while(|(_, span)| {
            let is_before = span.end <= offset;
            if is_before {
                last.set(span.clone());
            } else {
                is_in_string.set(starts_string(source.as_ref().cut(span.start..offset)));
            }
            is_before
        });
        let before = source.cut(0..source.floor(offset));
        let input = Pulled::new(source.as_ref(), tokens, G::__classify);
        let completions = self.complete(before, input, || last.take());
        if is_in_string.get() { Vec::new() } else { completions }
    }

    /// The alternative that is taken at each fork, up to the first error: for `ll1 trace`.
    #[cfg(feature = "choices")]
    #[doc(hidden)]
    #[must_use]
    pub fn __choices(&self, source: &S, kinds: &[Kind]) -> Vec<crate::tables::Alternative> {
        let tokens = kinds.iter().map(|&kind| (Ok::<Kind, ()>(kind), 0..0));
        let input = Pulled::new(source.as_ref(), tokens, |&kind: &Kind| kind);
        let mut choices = Vec::new();
        derive(self.request(source), &mut lexer(input), &mut choices);
        choices
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn __new(tables: &'static Tables, start: NodeId) -> Self {
        Self { tables, start, is_partial: false, grammar: PhantomData }
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn __partial(self) -> Self {
        Self { is_partial: true, ..self }
    }

    fn request<'a>(&self, source: &'a S) -> Request<'a> {
        let source = source.as_ref();
        Request {
            tables: self.tables,
            start: self.start,
            is_partial: self.is_partial,
            source,
            is_unfinished: false,
        }
    }

    /// `last` gives the span of the last token, once `input` has been read.
    fn complete(
        &self,
        source: &S,
        input: impl Input,
        last: impl FnOnce() -> Span,
    ) -> Vec<Terminal> {
        let request = Request { is_unfinished: true, ..self.request(source) };
        let derived = derive(request, &mut lexer(input), &mut NoSink);
        let errors = derived.errors.iter().map(|found| &found.error);
        if ends_inside_token(self.tables, source.as_ref(), errors, last()) {
            return Vec::new();
        }
        derived.completions
    }
}

/// Valid input should not pay for what a repair would need, so a pass that cannot repair goes first.
fn first_tree<S: ?Sized>(pass: &mut dyn FnMut(Pass) -> Option<Tree<S>>) -> Tree<S> {
    pass(Pass::Quick).or_else(|| pass(Pass::Repairing)).unwrap_or_else(|| crate::impossible())
}

fn lexer<I: Input>(input: I) -> Feeding<I, fn(Option<I::Token>)> {
    Feeding(input, drop)
}

impl<G: ?Sized, S: ?Sized> Clone for StartRule<G, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: ?Sized, S: ?Sized> Copy for StartRule<G, S> {}

impl<G: ?Sized, S: ?Sized> fmt::Debug for StartRule<G, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StartRule").finish_non_exhaustive()
    }
}
