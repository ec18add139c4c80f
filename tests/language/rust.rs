//! Valid Rust in an action or a type means what it means anywhere else.

#![allow(clippy::all, reason = "the code is odd on purpose")]

use std::error::Error;
use std::fmt::{self, Debug};
use std::num::ParseIntError;

use ll1::grammar;

use crate::support::Refused;

#[test]
fn many_shifts_and_comparisons_do_not_run_into_the_next_arm() {
    macro_rules! with_numbers {
        ($($n:tt)*) => {
            grammar! {
                struct Wide(u128);
                pub rule start -> u128 {
                    "a" => { let table = [$(1 << $n),*]; table[1] }
                    "b" => { let bit = self.0; let table = [$(bit << (self.0 + $n)),*]; table[1] }
                    "c" => [$(self.0 < $n),*].iter().filter(|less| **less).count() as u128,
                    "d" => $(1 << $n)|*,
                    "e" => $(if self.0 + 7 == $n { $n } else)* { return Err("none") }
                    "f" => { $(if self.0 + 9 == $n { return Ok($n) })* return Err("none") }
                    "g" => u128::from(self.0 < 2), "h" => u128::from(self.0 > 2),
                }
            }
        };
    }
    with_numbers! {
        1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34
        35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65
        66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84 85 86 87 88 89 90 91 92 93 94 95 96
    }
    let values = ["a", "b", "c", "d", "e", "f", "g", "h"].map(|text| Wide(1).parse_start(text));
    assert_eq!(values.map(Result::unwrap), [4, 8, 95, (1 << 97) - 2, 8, 10, 1, 0]);
}

#[test]
#[allow(unused_parens)]
fn every_form_of_return_converts_its_error() {
    fn make<E: From<&'static str>>() -> E {
        E::from("generic")
    }
    macro_rules! error {
        ($text:expr) => {
            $text.into()
        };
    }
    grammar! {
        struct Exits(bool);
        skip " ";
        pub rule start -> u8 {
            "branches" => return Err(if self.0 { "branches".into() } else { "other".into() }),
            "variable" => { let error = "variable".into(); return Err(error) }
            "generic" => return Err(make()),
            "macro" => return Err(error!("macro")),
            "parens" => return (Err("parens")),
            "turbofish" => return Err::<u8, &str>("turbofish"),
            "path" => return ::std::result::Result::Err("path"),
            "choice" => return if self.0 { Err("choice") } else { Err(Refused) },
            "result" => { let result = Err("result"); return result }
            "mapped" => return Err("mapped").map_err(Into::into),
            "borrowed" => {
                let text = String::from("borrowed");
                let part = text.as_str();
                if self.0 { return Err(part) }
                drop(text);
                0
            }
            "late" => {
                let mut found = None;
                loop {
                    if let Some(error) = found { return Err(error) }
                    found = Some("late");
                }
            }
            "label" => 'outer: { if self.0 { return Err("label") } break 'outer 1 }
            "either" => u8::from(match 0 { 0 => !self.0, _ => true } || return Err("either")),
            "input" => vec![0, if self.0 { return Err("input") } else { 1 }].remove(0),
            "local" => {
                macro_rules! fail { ($error:expr) => { return Err($error) }; }
                if self.0 { fail!("local") } else { fail!(Refused) }
            }
            "cast" => return Err(Box::new(Refused) as _),
            "parse" => return "x".parse(),
            "boxed" => return Err(if self.0 { std::boxed::Box::new(Refused) } else { Box::new(fmt::Error) }),
            "nested" => return match self.0 { true => Err(Box::new(Refused)), false => unreachable!() },
        }
    }
    let words = "branches variable generic macro parens turbofish path choice result mapped \
        borrowed late label either input local";
    for word in words.split(' ') {
        assert_eq!(Exits(true).parse_start(word).unwrap_err().message(), word);
    }
    let failure = |word| Exits(true).parse_start(word).unwrap_err();
    assert!(failure("parse").source().unwrap().is::<ParseIntError>());
    assert!(failure("cast").source().unwrap().is::<Refused>());
    assert!(failure("boxed").source().unwrap().is::<Refused>());
    assert!(failure("nested").source().unwrap().is::<Refused>());
}

#[test]
fn closures_and_items_return_for_themselves() {
    grammar! {
        struct Inner;
        pub rule start -> String {
            "a" => {
                // A conversion would leave the type of each error open.
                let tail = { if false {} || { return Err::<(), _>(1) } };
                let typed = |_: &u8, _: u8| -> Result<(), u8> { return Err(2) };
                let negated = !(|| { return Err::<(), _>(3) })().is_ok();
                format!("{:?} {:?} {negated} {:?}", tail(), typed(&0, 0), (|| { return Err::<(), _>(4) })())
            }
            "b" => {
                fn size<T: ?Sized>(value: &T) -> Result<(), usize> { return Err(size_of_val(value)) }
                struct Local;
                impl Local { fn get(&self) -> Option<u8> { None? } }
                let _future = async move { if true { return Err(5) } Ok(()) };
                format!("{:?} {:?}", size("ab"), Local.get())
            }
            "c" => stringify!(return Err(6)).to_owned(),
        }
    }
    let texts = ["a", "b", "c"].map(|text| Inner.parse_start(text).unwrap());
    assert_eq!(texts, ["Err(1) Err(2) true Err(4)", "Err(2) None", "return Err(6)"]);
}

#[test]
fn only_references_in_a_type_gain_a_lifetime() {
    #[derive(Debug, PartialEq)]
    struct Sized<const N: usize>;
    macro_rules! same {
        ($ty:ty) => {
            $ty
        };
    }
    type Reader = dyn Fn(&str) -> &str;
    grammar! {
        struct Types;
        pub rule length -> [&str; 3 & 1] { text:"a" => [text] }
        pub rule constant -> Sized<{ 'size: { if 1 < 2 && true { break 'size *&2 } 0 } }> { "a" => Sized }
        pub rule after -> (Box<dyn Fn(&str) -> &str + Send>, &Reader, &str) { text:"a" => (Box::new(|text| text), &|text| text, text) }
        pub rule ranked -> (for<'a> fn(&'a str, &'_ u8) -> &'a str, &'_ str) { text:"a" => (|text, _| text, text) }
        pub rule braces -> same! { (&str, [u8; 3 & 1]) } { text:"a" => (text, [1]) }
    }
    assert_eq!(Types.parse_length("a").unwrap(), ["a"]);
    assert_eq!(Types.parse_constant("a").unwrap(), Sized::<2>);
    let (boxed, borrowed, text) = Types.parse_after("a").unwrap();
    assert_eq!(boxed(borrowed(&String::from(text))), "a");
    let (first, text) = Types.parse_ranked("a").unwrap();
    assert_eq!(first(&String::from(text), &0), "a");
    assert_eq!(Types.parse_braces("a").unwrap(), ("a", [1]));
}

#[test]
#[allow(non_snake_case)]
fn a_parameter_is_replaced_only_where_it_is_a_type() {
    mod node {
        pub type Count = usize;
    }
    struct Fields {
        X: u8,
    }
    enum Kind {
        X(u8),
    }
    #[derive(Debug, PartialEq)]
    struct Wrapped<T>(T);
    const N: usize = 2;
    grammar! {
        struct Named;
        rule one -> u8 { "1" => 1 }
        rule wrapped -> Wrapped<u8> { value:one => Wrapped(value) }
        rule each<Item> -> Box<dyn Iterator<Item = Item>> { all:Item* => Box::new(all.into_iter()) }
        rule count<node> -> node::Count { all:node* => all.len() }
        rule pair<N> -> [N; N] { first:N second:N => [first, second] }
        rule bump<X> -> X { value:X => { let X(inner) = value; X(inner + 1) } }
        rule uses<X> -> Vec<usize> {
            value:X => {
                fn size<X>(_: X) -> usize { size_of::<X>() }
                let Fields { X: field } = Fields { X: value };
                let Kind::X(variant) = Kind::X(field);
                let local = { type X = u32; size_of::<X>() };
                let inside = vec![Fields { X: X::MAX }.X.into(), (0..X::MAX).len()];
                let X = usize::from(variant);
                [vec![size(0_u16), local, X, size_of::<X>()], inside].concat()
            }
        }
        pub rule iterated -> usize { all:each<one> => all.count() }
        pub rule counted -> usize { count<one> }
        pub rule paired -> [u8; 2] { pair<one> }
        pub rule bumped -> Wrapped<u8> { bump<wrapped> }
        pub rule used -> Vec<usize> { uses<one> }
    }
    assert_eq!(Named.parse_iterated("11").unwrap(), 2);
    assert_eq!(Named.parse_counted("111").unwrap(), 3);
    assert_eq!(Named.parse_paired("11").unwrap(), [1, 1]);
    assert_eq!(Named.parse_bumped("1").unwrap(), Wrapped(2));
    assert_eq!(Named.parse_used("1").unwrap(), [2, 4, 1, 1, 255, 255]);
}

#[test]
fn fragments_stay_whole_in_actions_types_fields_and_callbacks() {
    struct Holder {
        get: fn() -> i32,
    }
    impl Holder {
        fn is_set(&self) -> bool {
            (self.get)() > 0
        }
    }
    macro_rules! with {
        ($sum:expr, $negative:expr, $field:expr, $test:expr, $object:ty) => {
            grammar! {
                struct Whole([u8; $sum * 2]);
                token SIX = "x", extend = |_, _| Some($sum * 2);
                pub rule array -> [u8; $sum * 2] { SIX => self.0 }
                pub rule object -> &'static $object { "o" => &1 }
                pub rule number -> i32 {
                    "a" => $negative.abs(),
                    "b" => $field(),
                    "c" => if $test { 1 } else { 0 }
                    "d" => return Ok($sum * 2),
                }
            }
        };
    }
    const HOLDER: Holder = Holder { get: || 7 };
    with!(1 + 2, -5_i32, HOLDER.get, Holder { get: || 1 }.is_set(), dyn Debug + Sync);
    let mut whole = Whole([0; 6]);
    assert_eq!(whole.parse_array("x123456").unwrap(), [0; 6]);
    assert_eq!(format!("{:?}", whole.parse_object("o").unwrap()), "1");
    assert_eq!(["a", "b", "c", "d"].map(|text| whole.parse_number(text).unwrap()), [5, 7, 1, 6]);
}

#[test]
fn an_item_in_a_callback_has_its_own_self() {
    grammar! {
        struct Outer;
        token WORD = "a", extend = |_, _| {
            struct Inner;
            impl Inner {
                const MORE: usize = 1;
                fn more() -> usize { Self::MORE }
            }
            Some(Inner::more() + Self::MORE)
        };
        pub rule start -> &'src str { WORD }
    }
    impl Outer {
        const MORE: usize = 2;
    }
    assert_eq!(Outer.parse_start("abcd").unwrap(), "abcd");
}
