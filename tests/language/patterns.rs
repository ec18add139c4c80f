//! What each pattern matches, and its value.

use ll1::grammar;

use crate::support::assert_fails;

grammar! {
    struct Values;

    skip " +";
    token ID = "[a-z]+";
    token NUM = "[0-9]+";

    rule num -> u8 { digits:NUM => digits.parse()? }

    pub rule literal -> &'src str { "+" }
    pub rule nothing -> () { () }
    pub rule literals -> () { "+" "-" }
    pub rule one -> u8 { "(" num ")" }
    pub rule several -> (&'src str, u8, u8) { ID "=" num "," num }
    pub rule nested -> (u8, (&'src str, u8)) { num (ID ":" num) }
    pub rule either -> &'src str { ID | "+" | "(" NUM ")" }
    pub rule sides -> (u8, &'src str) { n:num id:ID | id:ID n:num | "-" n:num id:"!" => (n, id) }
    pub rule repeats -> (Option<&'src str>, Vec<u8>, Vec<&'src str>) { "-"? num* ID+ }
    pub rule stacked -> Vec<(Option<u8>, Vec<&'src str>)> { ("(" num? ID* ")")* }
    pub rule any -> Vec<u8> { list<num, ","> }
    pub rule some -> Vec<u8> { list1<num, "," | ";"> }
    pub rule any_trailing -> Vec<u8> { list_trailing<num, ","> }
    pub rule some_trailing -> Vec<u8> { list1_trailing<num, ","> }
    pub rule located -> Vec<(u8, ll1::Span)> { spanned<num>* }
    pub rule covered -> (&'src str, &'src str) { text<ID "=" num> text<"!"?> }
    pub rule bound -> Vec<u8> {
        (_, first):(ID num) mut rest:num* _:"!" => { rest.insert(0, first); rest }
    }
    pub rule discarded { num ID, "(" (num | ID | "+" num ID)* ")" }
    pub rule unbound -> bool { (num | ID)+ mark:"!"? => mark.is_some() }
}

#[test]
fn a_sequence_yields_its_items_that_are_not_literals() {
    assert_eq!(Values.parse_literal("+").unwrap(), "+");
    assert!(Values.parse_nothing(" ").is_ok() && Values.parse_literals("+ -").is_ok());
    assert_eq!(Values.parse_one("(1)").unwrap(), 1);
    assert_eq!(Values.parse_several("a = 1, 2").unwrap(), ("a", 1, 2));
    assert_eq!(Values.parse_nested("1 a: 2").unwrap(), (1, ("a", 2)));
}

#[test]
fn alternatives_share_a_type_or_their_bindings() {
    assert_eq!(["a", "+", "(1)"].map(|text| Values.parse_either(text).unwrap()), ["a", "+", "1"]);
    let sides = ["1 a", "b 2", "-3!"].map(|text| Values.parse_sides(text).unwrap());
    assert_eq!(sides, [(1, "a"), (2, "b"), (3, "!")]);
}

#[test]
fn repetitions_yield_options_and_vectors() {
    assert_eq!(Values.parse_repeats("a").unwrap(), (None, vec![], vec!["a"]));
    assert_eq!(Values.parse_repeats("- 1 2 a b").unwrap(), (Some("-"), vec![1, 2], vec!["a", "b"]));
    assert_fails(Values.parse_repeats("1"), 1..1, "ID NUM");
    let stacked = Values.parse_stacked("(1 a b) ()").unwrap();
    assert_eq!(stacked, [(Some(1), vec!["a", "b"]), (None, vec![])]);
}

#[test]
fn lists_differ_in_being_empty_and_in_a_last_separator() {
    let all = |text| {
        let lists = [
            Values.parse_any(text),
            Values.parse_some(text),
            Values.parse_any_trailing(text),
            Values.parse_some_trailing(text),
        ];
        lists.map(Result::ok)
    };
    let both = || Some(vec![1, 2]);
    assert_eq!(all(""), [Some(vec![]), None, Some(vec![]), None]);
    assert_eq!(all("1, 2"), [both(), both(), both(), both()]);
    assert_eq!(all("1, 2,"), [None, None, both(), both()]);
    assert_eq!(all("1; 2"), [None, both(), None, None]);
    assert_eq!([all(","), all("1,,")].concat(), vec![None; 8]);
}

#[test]
fn spanned_and_text_tell_where_and_what() {
    assert_eq!(Values.parse_located(" 1  22").unwrap(), [(1, 1..2), (22, 4..6)]);
    assert_eq!(Values.parse_covered(" a  = 1 ").unwrap(), ("a  = 1", ""));
}

#[test]
fn a_binding_is_a_rust_pattern() {
    assert_eq!(Values.parse_bound("a 1 2 3!").unwrap(), [1, 2, 3]);
}

#[test]
fn unused_values_need_no_common_type_but_their_actions_run() {
    assert!(Values.parse_discarded("(1 a + 2 b)").is_ok());
    assert!(Values.parse_unbound("1 a 2!").unwrap());
    assert_eq!(Values.parse_discarded("(1 300)").unwrap_err().kind(), ll1::ErrorKind::Action);
}

#[test]
fn a_name_without_arguments_is_never_a_built_in() {
    grammar! {
        struct Own;
        pub rule list -> Vec<&'src str> { "[" list<text, ","> "]" }
        rule text -> &'src str { text<spanned spanned> }
        rule spanned { "a" }
    }
    assert_eq!(Own.parse_list("[aa,aa]").unwrap(), ["aa", "aa"]);
}
