//! Legal ways of writing a grammar that a reader of it could trip over.

use std::collections::HashMap;
use std::fmt::Display;

use ll1::grammar;

#[test]
fn commas_and_comments_go_where_rust_has_them() {
    grammar! {
        struct Commas;
        /// Blanks.
        skip " +";
        /** A digit. */
        token NUM = "[0-9]", extend = |_, _| Some(0),;
        token OTHER = "[x]",;
        /// The start.
        pub rule start -> usize {
            /// A block needs no comma.
            "a" => { 1 }
            "b" => if true { 2 } else { 0 }
            "c" => match 0 { 0 => 3, _ => 0 }
            ("d") => { 4 },
            | "e"
            | "f" => HashMap::<u8, u8>::new().len() + 5,
            "g" => [1, 2].iter().fold(3, |sum, each| sum + each),
            "h" => usize::from(1 < 2) + 6,
            #[allow(clippy::len_zero)]
            "i" all:list<NUM | OTHER, ",",> => all.len()
        }
    }
    let values = ["a", "b", "c", "d", "f", "g", "h", "i 1,x"].map(|text| Commas.parse_start(text));
    assert_eq!(values.map(Result::unwrap), [1, 2, 3, 4, 5, 6, 7, 2]);
}

#[test]
fn a_name_may_be_raw_or_a_word_of_the_grammar_language() {
    grammar! {
        struct Names;
        token r#MATCH = "m";
        token token = "t";
        pub rule r#type -> u8 { r#fn:r#gen MATCH => r#fn }
        pub rule r#gen -> u8 { rule:rule => rule }
        rule rule -> u8 { skip:skip lexer soft token => skip }
        rule skip -> u8 { größe }
        rule lexer { () }
        rule soft { () }
        pub rule größe -> u8 { "a" => 1 }
    }
    assert_eq!(Names.parse_type("atm").unwrap(), 1);
    assert_eq!(Names.parse_größe("a").unwrap(), 1);
    assert_eq!(Names::TYPE.tree("atm").root().rule(), Some("type"));
    assert!(Names::GEN.check("at").is_empty());
}

#[test]
fn a_rule_may_be_named_like_a_type() {
    grammar! {
        struct Types;
        pub rule Vec -> Vec<Option<String>> { Option* }
        rule Option -> Option<String> { "(" String? ")" }
        rule String -> String { text:str => text.to_owned() }
        rule str -> &'src str { u8 }
        rule u8 -> &'src str { Types }
        rule Types -> &'src str { "a" }
    }
    assert_eq!(Types.parse_Vec("(a)()").unwrap(), [Some("a".to_owned()), None]);
}

#[test]
fn a_value_may_have_any_type() {
    type Alias = u8;
    macro_rules! byte {
        () => {
            u8
        };
    }
    grammar! {
        #[derive(Debug, PartialEq)]
        struct Odd;
        pub rule pointer -> fn(&str, u8) -> &str { "a" => |text, _| text }
        pub rule closure -> Box<dyn Fn(&u8) -> usize + '_> { text:"a" => Box::new(move |_| text.len()) }
        pub rule ranked -> for<'a> fn(&'a u8) -> &'a u8 { "a" => |byte| byte }
        pub rule object -> Box<dyn Display + 'src> { text:"a" => Box::new(text) }
        pub rule mixed -> (fn(&u8) -> u8, &str) { text:"a" => (|byte| *byte, text) }
        pub rule elided -> std::borrow::Cow<'_, str> { text:"a" => text.into() }
        pub rule array -> [Alias; 1 + 1] { first:aliased => [first; 2] }
        rule aliased -> Alias { expanded }
        rule expanded -> byte!() { projected }
        rule projected -> <u8 as std::ops::Add>::Output { "a" => 1 }
        pub rule own -> Self { "a" => Self }
        pub rule single -> (u8,) { value:aliased => (value,) }
        pub rule result -> Result<u8, String> { "a" => Err("kept".to_owned()) }
        pub rule forever -> &'static str { "a" => "static" }
        pub rule never -> std::convert::Infallible { "a" => return Err("never") }
    }
    assert_eq!(Odd.parse_pointer("a").unwrap()("b", 0), "b");
    assert_eq!(Odd.parse_closure("a").unwrap()(&0), 1);
    assert_eq!(Odd.parse_ranked("a").unwrap()(&1), &1);
    assert_eq!(Odd.parse_object("a").unwrap().to_string(), "a");
    assert_eq!(Odd.parse_mixed("a").unwrap().1, Odd.parse_elided("a").unwrap());
    assert_eq!(Odd.parse_array("a").unwrap(), [1, 1]);
    assert_eq!((Odd.parse_own("a").unwrap(), Odd.parse_single("a").unwrap()), (Odd, (1,)));
    assert_eq!(Odd.parse_result("a").unwrap(), Err("kept".to_owned()));
    assert_eq!(Odd.parse_forever(&String::from("a")).unwrap(), "static");
    assert!(Odd.parse_never("a").is_err());
}

#[test]
fn an_action_may_be_any_expression() {
    #[derive(Debug, PartialEq)]
    struct Point {
        x: usize,
    }
    grammar! {
        struct Odd(usize);
        pub rule point -> Point {
            "a" => Point { x: 1 },
            "b" => 'found: { if self.0 == 0 { break 'found Point { x: 2 } } Point { x: 0 } }
            "c" x:count => Point { x },
            "d" => unreachable!("not in this test"),
            "e" => const { Point { x: 5 } }
            "f" => { Point { x: 6 } }.same(),
            "g" => match self.0 { 0 => Point { x: 7 }, x => Point { x } }.same(),
        }
        rule count -> usize { step+ => self.0 }
        rule step { "!" => self.0 += 1, "?" => for _ in 0..2 { self.0 += 1 } }
    }
    impl Point {
        fn same(self) -> Self {
            self
        }
    }
    let points = ["a", "b", "c!?", "e", "f", "g"].map(|text| Odd(0).parse_point(text).unwrap().x);
    assert_eq!(points, [1, 2, 3, 5, 6, 7]);
}

#[test]
fn a_value_without_an_action_coerces() {
    grammar! {
        struct Coerced;
        pub rule shown -> Box<dyn Display> { number, word }
        rule number -> Box<u8> { "1" => Box::new(1) }
        rule word -> Box<char> { "a" => Box::new('a') }
    }
    assert_eq!(Coerced.parse_shown("a").unwrap().to_string(), "a");
}

#[test]
fn what_is_unused_can_be_allowed() {
    grammar! {
        struct OnItems;
        #[allow(unused)]
        token SPARE = "b";
        #[allow(unused)]
        #[greedy]
        #[lookahead(2)]
        #[rewrite]
        pub rule start { "a" }
        #[allow(unused)]
        rule spare -> u8 { unread:"c" => 1 }
    }
    grammar! {
        #[allow(unused)]
        struct OnStruct;
        token SPARE = "b";
        pub rule start { #[greedy] "a"? }
        rule spare { "c" }
    }
    grammar! {
        #[rewrite]
        struct NeverWarns;
        pub rule start { "a" }
    }
    assert!(OnItems.parse_start("a").is_ok() && NeverWarns.parse_start("a").is_ok());
    assert_eq!(OnStruct.parse_start("b").unwrap_err().kind(), ll1::ErrorKind::UnexpectedToken);
}
