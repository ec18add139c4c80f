//! The struct: its state, lifetimes and type parameters.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::str::FromStr;

use ll1::grammar;

#[test]
fn the_struct_is_emitted_as_written_and_actions_reach_it() {
    grammar! {
        /// Sets and reads variables.
        #[derive(Clone, Debug, Default, PartialEq)]
        #[repr(C)]
        pub(crate) struct Variables<'src> {
            /// Its keys borrow from the input.
            pub values: HashMap<&'src str, usize>,
        }
        skip " ";
        token ID = "[a-z]+";
        pub rule program -> usize { assignment* "?" name:ID => self.values[name] }
        rule assignment { name:ID marks:"!"* => drop(self.values.insert(name, Self::count(&marks))) }
    }
    impl Variables<'_> {
        fn count(marks: &[&str]) -> usize {
            marks.len()
        }
    }
    let mut variables = Variables::default();
    assert_eq!(variables.parse_program("a!! b! ?a").unwrap(), 2);
    assert_eq!(variables.clone().values, HashMap::from([("a", 2), ("b", 1)]));
    assert!(Variables::PROGRAM.check(&String::from("?c")).is_empty());
}

#[test]
fn a_result_that_borrows_from_the_input_outlives_the_parser() {
    grammar! {
        struct Word(u8);
        token ID = "[a-z]+";
        pub rule word -> &str { word:ID => { self.0 += 1; word } }
    }
    fn word(source: &str) -> &str {
        let mut parser = Word(0);
        parser.parse_word(source).unwrap()
    }
    assert_eq!(word("abc"), "abc");
}

#[test]
fn an_arena_has_a_lifetime_beside_the_input() {
    struct Link<'arena, 'src>(&'src str, Option<&'arena Link<'arena, 'src>>);

    grammar! {
        struct Chain<'arena, 'src> { free: std::slice::Iter<'arena, OnceCell<Link<'arena, 'src>>> }
        token ID = "[a-z]";
        pub rule chain -> &'arena Link<'arena, 'src> {
            name:ID next:chain? => self.free.next().ok_or("full")?.get_or_init(|| Link(name, next)),
        }
    }
    let arena = [OnceCell::new(), OnceCell::new()];
    let first = Chain { free: arena.iter() }.parse_chain("ab").unwrap();
    assert_eq!((first.0, first.1.unwrap().0), ("a", "b"));
}

#[test]
fn an_arena_need_not_know_the_input() {
    grammar! {
        struct Interned<'arena>(&'arena [String]);
        token ID = "[a-z]";
        pub rule pairs -> Vec<(&'arena str, &'src str)> { pair* }
        rule pair -> (&'arena str, &'src str) { id:ID => (&self.0[0], id) }
        pub rule known -> Vec<&'arena str> { pairs:pairs => pairs.iter().map(|pair| pair.0).collect() }
    }
    let arena = ["kept".to_owned()];
    let known = Interned(&arena).parse_known(&String::from("a")).unwrap();
    assert_eq!(known, ["kept"]);
}

#[test]
fn a_rule_may_have_an_associated_type() {
    trait Builder {
        type Node;
        fn node(&mut self, children: Vec<Self::Node>) -> Self::Node;
    }
    struct Height;
    impl Builder for Height {
        type Node = u8;
        fn node(&mut self, children: Vec<u8>) -> u8 {
            1 + children.into_iter().max().unwrap_or(0)
        }
    }
    grammar! {
        struct Trees<'b, B: ?Sized>(&'b mut B) where B: Builder;
        pub rule node -> B::Node { "(" children:node* ")" => self.0.node(children) }
    }
    assert_eq!(Trees(&mut Height).parse_node("(()(()))").unwrap(), 3);
    assert_eq!(Trees::<Height>::NODE.check("(").len(), 1);
}

#[test]
fn parameters_may_be_constants_and_have_defaults() {
    grammar! {
        struct Row<T: FromStr<Err: Into<Box<dyn std::error::Error + Send + Sync>>> = u8, const N: usize = { 1 + 1 }>
        where
            T: Copy,
        {
            last: Option<T>,
        }
        token NUM = "[0-9]";
        pub rule row -> [T; N] { cells:cell* => cells.try_into().map_err(|_| "wrong length")? }
        rule cell -> T { digit:NUM => *self.last.insert(digit.parse().map_err(Into::into)?) }
    }
    let mut row: Row = Row { last: None };
    assert_eq!(row.parse_row("12").unwrap(), [1, 2]);
    assert_eq!(row.parse_row("1").unwrap_err().message(), "wrong length");
}

#[test]
fn private_values_need_no_trait() {
    mod inner {
        struct Opaque(usize);
        ll1::grammar! {
            pub struct Public;
            pub rule count -> usize { all:opaque* => all.iter().map(|each| each.0).sum() }
            rule opaque -> Opaque { "a" => Opaque(2) }
        }
    }
    assert_eq!(inner::Public.parse_count("aa").unwrap(), 4);
}

#[test]
fn an_arena_may_hold_the_input_without_the_struct_naming_it() {
    struct Holder<'arena, T>(&'arena u8, T);

    grammar! {
        struct Holding<'arena>(&'arena u8);
        pub rule held -> Holder<'arena, &'src str> { text:"a" => Holder(self.0, text) }
        pub rule leaked -> &'arena [&'src str] { all:"a"* => all.leak() }
    }
    let held = Holding(&1).parse_held("a").unwrap();
    assert_eq!((*held.0, held.1), (1, "a"));
    assert_eq!(Holding(&1).parse_leaked("aa").unwrap(), ["a", "a"]);
}
