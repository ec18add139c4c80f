//! Grammars among names that hide those of the prelude, or that an expansion might use itself.

#![no_implicit_prelude]
#![expect(dead_code, non_camel_case_types, unused_macros, reason = "the names only get in the way")]

use crate::strict::Token as Word;

/// Declares a type and a value for each name.
macro_rules! hide {
    ($($name:ident)*) => { $(struct $name;)* };
}
hide!(Result Vec Option Box String Some None Ok Err Default From Into Iterator Clone Copy Sized);
hide!(Error Span Token Lexer Logos Input Kind Stack Source str bool u8 u16 u32 usize);

/// Declares a useless macro for each name.
macro_rules! forbid {
    ($($name:ident)*) => { $(macro_rules! $name { () => {}; })* };
}
forbid!(vec format matches unreachable panic assert debug_assert);

/// Hides a crate.
mod alloc {}
/// Hides a crate.
mod ll1 {}
/// Hides a crate.
mod logos {}
/// Hides a crate.
mod std {}

/// What the rules yield.
type Count = ::core::primitive::usize;

::ll1::grammar! {
    /// Declares its tokens.
    #[derive(Debug, Clone, Copy)]
    pub struct InPlace;

    skip " +";
    token NAME = "[a-z]+";
    token NUMBER = r"\d+(\.\d+)?", extend = |_, _| ::core::option::Option::Some(0);

    pub rule start -> Count {
        at @ stack:NAME lexer:NAME state:NAME source:NAME* "=" (value, _):spanned<number?> => {
            let tokens = stack.len() + lexer.len() + state.len() + source.len();
            tokens + value.unwrap_or(at.end)
        }
    }
    rule number -> Count { input:NUMBER => input.parse()?, #[recover] _ => 0 }
}

::ll1::grammar! {
    /// Has a lexer of its own.
    #[derive(Debug, Clone, Copy)]
    pub struct Own;

    lexer Word<'src> { "=" = Word::Equals, "to" = Word::To, NAME = Word::Name(&'src ::core::primitive::str) }
    soft "to" = NAME;

    pub rule start -> Count { payload:list<NAME, "="> => payload.len() }
}
