//! The input of a grammar with a `lexer` block.

use core::marker::PhantomData;

use ll1_runtime::machine::{BYTE_ORDER_MARK, Input};
use ll1_runtime::tables::Kind;
use ll1_runtime::{Source, Span};
use logos::{Lexer, Logos};

/// The tokens of the user's logos enum `T`, with `classify` for their kinds.
pub struct Lexed<'src, T: Logos<'src>, F> {
    lexer: Lexer<'src, T>,
    classify: F,
}

impl<'src, T: Logos<'src, Extras: Default, Source: Source>, F: Fn(&T) -> Kind> Lexed<'src, T, F> {
    /// Stands before the first token, and after a byte-order mark that the enum has no use for.
    #[inline(always)]
    pub fn new(source: &'src T::Source, classify: F) -> Self {
        let mut lexer = T::lexer(source);
        if source.as_ref().starts_with(BYTE_ORDER_MARK) && Self::rejects_start(source) {
            lexer.bump(BYTE_ORDER_MARK.len());
        }
        Self { lexer, classify }
    }

    #[cold]
    fn rejects_start(source: &'src T::Source) -> bool {
        matches!(T::lexer(source).spanned().next(), Some((Err(_), Span { start: 0, .. })))
    }
}

impl<'src, T: Logos<'src, Extras: Default>, F: Fn(&T) -> Kind> Input for Lexed<'src, T, F> {
    type Token = T;
    type Item = Option<Result<T, T::Error>>;
    const LAZY: bool = false;
    // Extras would keep what they have learnt from the tokens that are dropped.
    const CAN_RESUME: bool = size_of::<T::Extras>() == 0;

    #[inline(always)]
    fn advance(&mut self) -> Self::Item {
        self.lexer.next()
    }

    #[inline(always)]
    fn kind(&self, item: &Self::Item) -> Kind {
        match item {
            Some(Ok(token)) => (self.classify)(token),
            Some(Err(_)) => Kind::INVALID,
            None => Kind::END,
        }
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.lexer.span()
    }

    #[inline(always)]
    fn token(item: Self::Item) -> Option<T> {
        item?.ok()
    }

    fn resume(&mut self, offset: usize) {
        self.lexer = T::lexer(self.lexer.source());
        self.lexer.bump(offset);
    }
}

/// `[u8]` or `str`. Naming it by way of the enum would make a method as private as the enum.
pub type SourceType<const IS_BYTES: bool> = <Flag<IS_BYTES> as Select>::Source;

pub struct Flag<const IS_BYTES: bool>;

pub trait Select {
    type Source: ?Sized;
}

impl Select for Flag<false> {
    type Source = str;
}

impl Select for Flag<true> {
    type Source = [u8];
}

/// The text of a soft keyword, on its way to being the payload `T` of a name.
pub struct Keyword<'src, S: ?Sized, T>(pub &'src S, pub PhantomData<T>);

impl<'src, S: ?Sized, T: From<&'src S>> Keyword<'src, S, T> {
    /// The payload.
    pub fn __payload(self) -> T {
        self.0.into()
    }
}

/// Applies where [`Keyword::__payload`] does not: a lexer over bytes, with a payload made from text.
pub trait KeywordFromBytes<T> {
    /// The payload.
    fn __payload(self) -> T;
}

impl<'src, T: From<&'src str>> KeywordFromBytes<T> for Keyword<'src, [u8], T> {
    fn __payload(self) -> T {
        str::from_utf8(self.0).unwrap_or_default().into()
    }
}

/// Compares a field of a token with a string in its pattern. A method call finds this through any
/// pointer, such as a `String` or an `Rc<str>`.
pub trait Spelled {
    /// Whether it is `text`.
    fn __is_spelled(&self, text: &str) -> bool;
}

impl Spelled for str {
    #[inline]
    fn __is_spelled(&self, text: &str) -> bool {
        self == text
    }
}

impl Spelled for [u8] {
    #[inline]
    fn __is_spelled(&self, text: &str) -> bool {
        self == text.as_bytes()
    }
}
