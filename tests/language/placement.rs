//! The places where a `grammar!` call may stand.

use ll1::grammar;

#[test]
fn grammars_share_a_function_and_its_items() {
    const BONUS: u8 = 10;
    grammar! {
        struct First;
        pub rule start -> u8 { "a" => BONUS + Second.parse_start("b")? }
    }
    grammar! {
        struct Second;
        pub rule start -> u8 { "b" => 1 }
    }
    assert_eq!(First.parse_start("a").unwrap(), 11);
}

#[test]
fn another_macro_passes_fragments() {
    macro_rules! folding {
        ($(#[$meta:meta])* $vis:vis $name:ident, $rule:ident -> $ty:ty, $regex:literal,
         $($level:literal $sign:literal |$a:ident, $b:ident| $action:expr),*) => {
            grammar! {
                $(#[$meta])*
                $vis struct $name { count: usize }
                token NUM = $regex;
                $vis rule $rule -> $ty {
                    $(#[left($level)] $a:$rule $sign $b:$rule => $action,)*
                    digits:NUM => { self.count += 1; digits.parse::<$ty>()? }
                    "(" $rule ")",
                }
            }
        };
    }
    folding!(#[derive(Default)] #[max_depth(99)] pub Sum, sum -> i8, "[0-9]", 1 "+" |x, y| x + y, 2 "*" |x, y| x * y);
    let mut sum = Sum::default();
    assert_eq!((sum.parse_sum("1+2*(3+1)").unwrap(), sum.count), (9, 4));
}

#[test]
fn another_macro_passes_whole_rules_and_keeps_its_fragments_whole() {
    macro_rules! with_blanks {
        ($factor:expr, $block:block, $binding:pat, $sign:expr; $($rules:tt)*) => {
            grammar! {
                struct Blank(u8);
                skip " +";
                rule doubled -> u8 { "a" => $factor * 2, "b" => $block $binding:$sign => 0 }
                $($rules)*
            }
        };
    }
    with_blanks! {
        1 + 2, { 7 }, _, "c";
        pub rule start -> u8 { value:doubled => value + self.0 }
    }
    assert_eq!([" a", "b", "c"].map(|text| Blank(1).parse_start(text).unwrap()), [7, 8, 1]);
}

#[test]
fn another_macro_passes_a_lexer_and_a_failing_action() {
    #[derive(logos::Logos)]
    enum Token<'a> {
        #[regex("[a-z]")]
        Letter(&'a str),
    }
    macro_rules! over {
        ($token:ty, $variant:path, $payload:ty, $letter:ident => $action:expr) => {
            grammar! {
                struct Over;
                lexer $token { LETTER = $variant($payload) }
                pub rule start -> $payload { $letter:LETTER => $action }
            }
        };
    }
    over!(Token<'src>, Token::Letter, &'src str, it => if it == "a" { it } else { return Err("no") });
    assert_eq!(Over.parse_start("a").unwrap(), "a");
    assert_eq!(Over.parse_start("b").unwrap_err().message(), "no");
}

#[test]
fn the_crate_may_have_another_path() {
    mod facade {
        pub use ::ll1 as parsing;
    }
    grammar! {
        #[ll1(crate = facade::parsing)]
        struct Renamed;
        pub rule start -> Vec<((), ll1::Span)> { spanned<"a" "b">* }
    }
    assert_eq!(Renamed.parse_start("ab").unwrap(), [((), 0..2)]);
}

#[test]
fn a_condition_on_the_struct_holds_for_its_parser() {
    grammar! {
        #[cfg(not(test))]
        struct Chosen;
        pub rule start -> u8 { "a" => 1 }
    }
    grammar! {
        #[cfg(test)]
        struct Chosen;
        pub rule start -> u8 { "a" => 2 }
    }
    assert_eq!(Chosen.parse_start("a").unwrap(), 2);
}
