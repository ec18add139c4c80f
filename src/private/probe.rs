//! A user's logos enum as a probe.
//!
//! A grammar compiles whether or not the enum's extras have a default, and whatever its error is. So
//! the expansion calls methods of which rustc takes the first whose bounds hold.

use alloc::boxed::Box;
use alloc::string::ToString;
use core::fmt::Display;
use core::marker::PhantomData;

use ll1_runtime::input::probe;
use ll1_runtime::tables::{Kind, OnToken, Reason};
use logos::Logos;

use super::own_enum::Lexed;

/// Stands for the enum `T`.
pub struct Enum<T>(pub PhantomData<T>);

impl<'src, T: Logos<'src, Extras: Default, Source: FromBytes>> Enum<T> {
    /// Gives `on_token` the tokens of `text`.
    pub fn __lex(self, text: &'src [u8], classify: fn(&T) -> Kind, on_token: OnToken<'_>) {
        if let Some(text) = T::Source::from_bytes(text) {
            probe(Lexed::<T, _>::new(text, classify), on_token);
        }
    }

    /// The error for the text at `offset`. It may depend on the extras, so all before is lexed too.
    pub fn __error(self, source: &'src [u8], offset: usize) -> Option<T::Error> {
        let source = T::Source::from_bytes(source)?;
        let (token, span) = T::lexer(source).spanned().find(|(_, span)| span.end > offset)?;
        if span.start == offset {
            return token.err();
        }
        // After a repair, recovery may be out of step with a lexer that starts afresh.
        let mut lexer = T::lexer(source);
        logos::Source::is_boundary(source, offset).then(|| lexer.bump(offset))?;
        lexer.next()?.err()
    }
}

/// Applies to an enum that cannot make its own lexer.
pub trait NoLexer<T>: Sized {
    /// Gives nothing.
    fn __lex(self, _: &[u8], _: fn(&T) -> Kind, _: OnToken<'_>) {}

    /// Knows of none.
    fn __error<E>(self, _: &[u8], _: usize) -> Option<E> {
        None
    }
}

impl<T> NoLexer<T> for Enum<T> {}

/// A source that can be made of bytes.
pub trait FromBytes: ll1_runtime::Source {
    /// `None` if they are no such source.
    fn from_bytes(bytes: &[u8]) -> Option<&Self>;
}

impl FromBytes for str {
    fn from_bytes(bytes: &[u8]) -> Option<&Self> {
        str::from_utf8(bytes).ok()
    }
}

impl FromBytes for [u8] {
    fn from_bytes(bytes: &[u8]) -> Option<&Self> {
        Some(bytes)
    }
}

/// A function that gives the enum's error, of type `E`, for a source and an offset.
pub struct Errors<F, E>(pub F, pub PhantomData<E>);

/// Applies to an error that can be kept as it is. One that borrows from the source cannot, and
/// then `F` does not give the same type for all lifetimes.
pub trait Kept {
    /// The error itself.
    fn __reason(&self, source: &[u8], offset: usize) -> Option<Reason>;
}

impl<F, E, Owned> Kept for &&Errors<F, E>
where
    F: for<'any> Fn(&'any [u8], usize) -> Option<Owned>,
    Owned: core::error::Error + Default + PartialEq + Send + Sync + 'static,
{
    fn __reason(&self, source: &[u8], offset: usize) -> Option<Reason> {
        let error = self.0(source, offset)?;
        Some(Reason { is_default: error == Owned::default(), cause: Box::new(error) })
    }
}

/// Applies to any other error that can be displayed.
pub trait Displayed<'src> {
    /// Its text.
    fn __reason(&self, source: &'src [u8], offset: usize) -> Option<Reason>;
}

impl<'src, F, E> Displayed<'src> for &Errors<F, E>
where
    F: Fn(&'src [u8], usize) -> Option<E>,
    E: Display + Default + PartialEq,
{
    fn __reason(&self, source: &'src [u8], offset: usize) -> Option<Reason> {
        let error = self.0(source, offset)?;
        let text = error.to_string();
        (!text.is_empty()).then(|| Reason { is_default: error == E::default(), cause: text.into() })
    }
}

/// Applies to the rest, such as `()`.
pub trait Mute {
    /// There is none.
    fn __reason(&self, _: &[u8], _: usize) -> Option<Reason> {
        None
    }
}

impl<F, E> Mute for Errors<F, E> {}
