//! Rules that take parameters.

use std::collections::BTreeMap;

use ll1::grammar;

#[derive(Debug, PartialEq)]
enum Tree<T> {
    Leaf(T),
    Branch(Vec<Tree<T>>),
}

grammar! {
    struct Generic;

    skip " +";
    token ID = "[a-z]+";
    token NUM = "[0-9]+";

    rule num -> u8 { digits:NUM => digits.parse()? }
    rule parens<X> -> X { "(" X ")" }
    rule between<L, X, R,> -> X { L X R }
    rule map<K, V> -> BTreeMap<K, V> { "{" pairs:list<K ":" V, ","> "}" => pairs.into_iter().collect() }
    rule tree<X> -> Tree<X> { leaf:X => Tree::Leaf(leaf), inner:parens<tree<X>*> => Tree::Branch(inner) }
    rule or_default<X> -> X { value:X? => value.into_iter().fold(X::default(), |_, found| found) }
    rule twice<item> -> [item; 2] { first:item second:item => [first, second] }

    pub rule both -> (u8, &'src str) { parens<num> parens<parens<ID>> }
    pub rule patterns -> (Vec<u8>, (&'src str, u8)) { parens<num*> parens<ID "=" num> }
    pub rule angles -> u8 { between<"<", num, ">"> }
    pub rule maps -> BTreeMap<&'src str, BTreeMap<u8, u8>> { map<ID, map<num, num>> }
    pub rule trees -> Tree<u8> { tree<num> }
    pub rule defaults -> (u8, &'src str) { or_default<num> or_default<ID> }
    pub rule signs -> [&'src str; 2] { twice<"+" | "-"> }
}

#[test]
fn each_use_has_the_types_of_its_arguments() {
    assert_eq!(Generic.parse_both("(1) ((a))").unwrap(), (1, "a"));
    let maps = Generic.parse_maps("{a: {1: 2}, b: {}}").unwrap();
    assert_eq!(format!("{maps:?}"), r#"{"a": {1: 2}, "b": {}}"#);
}

#[test]
fn an_argument_is_any_pattern() {
    assert_eq!(Generic.parse_patterns("(1 2) (a = 3)").unwrap(), (vec![1, 2], ("a", 3)));
    assert_eq!(Generic.parse_angles("<1>").unwrap(), 1);
    assert_eq!(Generic.parse_signs("-+").unwrap(), ["-", "+"]);
}

#[test]
fn a_rule_may_pass_its_parameter_to_itself() {
    let tree = Tree::Branch(vec![Tree::Leaf(1), Tree::Branch(Vec::new())]);
    assert_eq!(Generic.parse_trees("(1 ())").unwrap(), tree);
}

#[test]
fn an_action_may_name_the_type_of_a_parameter() {
    assert_eq!(Generic.parse_defaults("").unwrap(), (0, ""));
    assert_eq!(Generic.parse_defaults("1 a").unwrap(), (1, "a"));
}
