//! `#[rewrite]` on grammars as language references print them.

use ll1::{Span, grammar};

use crate::support::assert_fails;

/// Notes each action's value in the order in which they run.
#[derive(Default)]
struct Log(Vec<String>);

impl Log {
    fn note(&mut self, value: impl Into<String>) -> String {
        let value = value.into();
        self.0.push(value.clone());
        value
    }
}

/// Asserts the value of each action, in order, for both `parse_*` and `recover_*`.
macro_rules! assert_actions {
    ($parser:ident, $source:expr, $values:expr) => {
        let (mut parsing, mut recovering) = ($parser(Log::default()), $parser(Log::default()));
        assert_eq!(Some(&parsing.parse_s($source).unwrap()), parsing.0.0.last());
        assert_eq!(parsing.0.0, $values);
        assert!(recovering.recover_s($source).1.is_empty());
        assert_eq!(recovering.0.0, $values);
    };
}

#[test]
fn direct_left_recursion() {
    grammar! {
        struct Direct(Log);
        token N = "[0-9]";
        #[rewrite]
        pub rule s -> String { a:s "-" b:t => self.0.note(format!("({a}-{b})")), t }
        rule t -> String { n:N => self.0.note(n) }
    }
    assert_actions!(Direct, "1-2-3", ["1", "2", "(1-2)", "3", "((1-2)-3)"]);
    assert_fails(Direct(Log::default()).parse_s("1-23"), 3..4, "$ -");
    let tree = Direct::S.tree("1-2-3");
    let rules: Vec<_> = tree.root().descendants().filter(|node| node.rule() == Some("s")).collect();
    assert_eq!(rules.iter().map(|node| node.text()).collect::<Vec<_>>(), ["1-2-3", "1-2", "1"]);
}

#[test]
fn indirect_left_recursion() {
    grammar! {
        #[rewrite]
        struct Indirect(Log);
        token X = "[a-z]";
        pub rule s -> String { field, call, x:X => self.0.note(x) }
        rule field -> String { at @ p:s "." x:X => self.0.note(format!("({p}.{x} {at:?})")) }
        rule call -> String { p:s "(" ")" => self.0.note(format!("<{p}>")) }
    }
    let values = ["a", "(a.b 0..3)", "<(a.b 0..3)>", "(<(a.b 0..3)>.c 0..7)"];
    assert_actions!(Indirect, "a.b().c", values);
    assert_fails(Indirect(Log::default()).parse_s("a.b)"), 3..4, "$ ( .");
}

#[test]
fn a_common_prefix_through_rules_with_actions() {
    grammar! {
        struct Statement(Log);
        token X = "[a-z]";
        #[rewrite]
        pub rule s -> String { assign, call }
        rule assign -> String { a:place "=" b:place => self.0.note(format!("{a}={b}")) }
        rule call -> String { f:callee "(" ")" => self.0.note(format!("{f}()")) }
        rule place -> String { x:X => self.0.note(format!("&{x}")) }
        rule callee -> String { x:X => self.0.note(format!("*{x}")) }
    }
    assert_actions!(Statement, "a=b", ["&a", "&b", "&a=&b"]);
    assert_actions!(Statement, "f()", ["*f", "*f()"]);
    assert_fails(Statement(Log::default()).parse_s("ab"), 1..2, "( =");
}

#[test]
fn a_list_that_recurses_to_the_right() {
    grammar! {
        struct Right(Log);
        token X = "[a-z]";
        #[rewrite]
        pub rule s -> String { d:d rest:s => self.0.note(format!("({d} {rest})")), d:d => self.0.note(d + ".") }
        rule d -> String { x:X => self.0.note(x) }
    }
    assert_actions!(Right, "abc", ["a", "b", "c", "c.", "(b c.)", "(a (b c.))"]);
}

#[test]
fn a_recursive_prefix() {
    grammar! {
        #[rewrite]
        struct Recursive(Log);
        pub rule s -> String {
            "a" s:s "a" => self.0.note(format!("({s})")),
            "a" t:t "b" "a" => self.0.note(format!("[{t}]")),
            "c" => self.0.note("c"),
        }
        rule t -> String { "b" s:s => self.0.note(format!("t{s}")) }
    }
    assert_actions!(Recursive, "aabcbaa", ["c", "tc", "[tc]", "([tc])"]);
}

grammar! {
    #[rewrite]
    struct Ebnf(Log);

    skip " ";
    token X = "[a-z]";

    rule x -> String { x:X => self.0.note(x) }

    pub rule trailing -> (String, Vec<String>, Option<&'src str>) { x ("," x)* ","? }
    pub rule import -> (usize, Option<String>) {
        dots:"."* name:x => (dots.len(), Some(name)),
        dots:"."+ => (dots.len(), None),
    }
    pub rule parameters -> (Vec<String>, Option<Span>) {
        names:(x ",")* (_, rest):spanned<"..."> => (names, Some(rest)),
        first:x mut names:("," x)* => { names.insert(0, first); (names, None) }
    }
    pub rule subscript -> String {
        x,
        from:x? ":" to:x? => format!("{from:?}..{to:?}"),
    }
}

#[test]
fn a_last_separator() {
    let parse = |text| format!("{:?}", Ebnf(Log::default()).parse_trailing(text).unwrap());
    assert_eq!(parse("a,b,c"), r#"("a", ["b", "c"], None)"#);
    assert_eq!(parse("a,b,"), r#"("a", ["b"], Some(","))"#);
    assert_fails(Ebnf(Log::default()).parse_trailing("a,,"), 2..3, "$ X");
}

#[test]
fn a_star_beside_a_plus() {
    let parse = |text| Ebnf(Log::default()).parse_import(text).unwrap();
    let name = || Some("a".to_owned());
    assert_eq!(["a", ". . a", ". . . ."].map(parse), [(0, name()), (2, name()), (4, None)]);
}

#[test]
fn repetitions_that_are_out_of_step() {
    let mut parser = Ebnf(Log::default());
    let mut parse = |text| format!("{:?}", parser.parse_parameters(text).unwrap());
    assert_eq!(parse("a,b,c"), r#"(["a", "b", "c"], None)"#);
    assert_eq!(parse("d,e, ..."), r#"(["d", "e"], Some(5..8))"#);
    assert_eq!(parse("..."), "([], Some(0..3))");
    assert_eq!(parser.0.0, ["a", "b", "c", "d", "e"]);
}

#[test]
fn a_prefix_inside_an_option() {
    let parse = |text| Ebnf(Log::default()).parse_subscript(text).unwrap();
    let values = ["a", r#"Some("a")..None"#, r#"None..Some("b")"#, "None..None"];
    assert_eq!(["a", "a:", ":b", ":"].map(parse), values);
}
