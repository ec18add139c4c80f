//! No item of the user's gets in the way of the expansion.

#![allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_imports, unused_macros)]
#![allow(clippy::upper_case_acronyms, clippy::wrong_self_convention)]

/// A constant for each variable, and a type for each name, that an expansion might use itself.
macro_rules! obstacles {
    () => {
        obstacles! {
            @values action arr byte context err error lex next_state offset other state tok token
            source tokens value payload input kind span start end text index stack result cause
        }
        obstacles! {
            @types Option Some None Result Ok Err Vec Box From Into Default Ord Clone Copy Sized
            Logos Lexer LogosState LogosLeaf TABLE Token Kind Span Error u8 u16 u32 usize bool str
        }
        obstacles!(@macros matches unreachable panic vec assert debug_assert);
        mod core {}
        mod std {}
        mod alloc {}
        mod logos {}
    };
    (@values $($name:ident)*) => { $(const $name: () = ();)* };
    (@types $($name:ident)*) => { $(struct $name;)* };
    (@macros $($name:ident)*) => { $(macro_rules! $name { () => {}; })* };
}

#[derive(ll1::logos::Logos)]
#[logos(crate = ll1::logos)]
enum Word<'src> {
    #[token("to")]
    To,
    #[regex("[a-z]")]
    Letter(&'src str),
}

type Count = usize;

fn one_more(_: &str, _: &str) -> Option<usize> {
    Some(1)
}

/// Two grammars that use each part of the expansion between them, and a test of them.
macro_rules! exercise {
    ($($attribute:tt)*) => {{
        ::ll1::grammar! {
            $($attribute)*
            struct InPlace;
            skip " +";
            token NAME = "[a-zé]+";
            token ESCAPE = r"\\", extend = one_more;
            token NUMBER = r"[0-9]+(\.[0-9]+)?";
            pub rule all -> Count { parts:list<part, ","> => parts.iter().sum() }
            #[rewrite]
            rule part -> Count {
                at @ NAME "!" | ESCAPE => at.end - at.start,
                number,
                one "?" "?", two "?" "!",
                word,
                #[recover] _ => 0,
            }
            #[lookahead(2)]
            rule word -> Count { "<" ">" => 0, "<" "=" => 0 }
            rule one -> Count { "(" => 1 }
            rule two -> Count { "(" => 2 }
            rule number -> ::core::primitive::usize { digits:NUMBER => return digits.parse() }
        }
        ::ll1::grammar! {
            $($attribute)*
            struct Own;
            lexer Word<'src> { "to" = Word::To, LETTER = Word::Letter(&'src ::core::primitive::str) }
            soft "to" = LETTER;
            pub rule all -> Count { letters:LETTER* => letters.len() }
        }
        [InPlace.parse_all(r"é!, \x, 10, (?!").unwrap(), Own.parse_all("ato").unwrap()]
    }};
}

#[test]
fn constants_types_modules_and_macros() {
    let values = {
        obstacles!();
        exercise!()
    };
    assert_eq!(values, [17, 2]);
}

#[test]
fn the_same_with_a_crate_path_that_only_the_function_sees() {
    let values = {
        obstacles!();
        use ::ll1 as parsing;
        exercise!(#[ll1(crate = parsing)])
    };
    assert_eq!(values, [17, 2]);
}

pub(crate) use ::ll1 as facade;

#[test]
fn variants_and_statics() {
    enum Names {
        byte,
        state,
        source,
        value(u8),
    }
    use Names::*;
    static offset: u8 = 0;
    static tokens: u8 = 0;
    assert_eq!(exercise!(#[ll1(crate = crate::hygiene::facade)]), [17, 2]);
}

#[test]
fn traits_that_give_every_type_a_method() {
    macro_rules! methods {
        ($($name:ident)*) => {
            trait Everything: Sized { $(fn $name(self) {})* }
            impl<T> Everything for T {}
        };
    }
    methods!(
        read offset end end_to_boundary trivia is_prefix max slice
        span kind advance prepare matched push pop top try_pop has_room protect unexpected decide
        defer settle rewind fail finish take next payload
    );
    assert_eq!(exercise!(), [17, 2]);
}
