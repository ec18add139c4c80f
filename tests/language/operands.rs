//! Right operands inside other patterns, and `tighter<e>`.

use ll1::grammar;

use crate::support::{assert_fails, names};

/// The same operators as a struct with these attributes, and a test of how it groups.
macro_rules! operators {
    ($test:ident, $name:ident, $(#[$($attribute:tt)*])*) => {
        grammar! {
            struct $name;

            skip " ";
            token N = "[a-z]";

            $(#[$($attribute)*])*
            pub rule e -> String {
                #[left(0)]   a:e ";" b:e => format!("({a}; {b})"),
                #[prefix(1)] "if" a:e "then" b:e #[greedy] c:("else" e)? => with(format!("if {a} {b}"), c),
                #[left(2)]   a:e "AND" b:e => format!("({a} AND {b})"),
                #[prefix(3)] "NOT" a:e => format!("(NOT {a})"),
                #[left(4)]   a:e "LIKE" b:e c:("ESCAPE" e)? => with(format!("{a} LIKE {b}"), c),
                #[left(4)]   a:e "ILIKE" b:e c:("ESCAPE" e)? => with(format!("{a} ILIKE {b}"), c),
                #[left(4)]   a:e "BETWEEN" b:tighter<e> "AND" c:e => format!("({b} <= {a} <= {c})"),
                #[left(5)]   a:e ".." b:e? => with(format!("{a}.."), b),
                #[left(6)]   a:e "+" b:e => format!("({a} + {b})"),
                #[left(7)]   a:e "/" (b, at):spanned<e> => format!("({a} / {b}@{at:?})"),
                #[left(7)]   a:e "%" b:text<e> => format!("({a} % '{b}')"),
                #[prefix(8)] "~" a:e => format!("(~{a})"),
                n:N => n.to_owned(),
                "(" e ")",
            }
        }

        #[test]
        fn $test() {
            for (source, grouped) in GROUPINGS {
                assert_eq!($name.parse_e(source).unwrap(), *grouped);
                assert_eq!($name.recover_e(source).0.unwrap(), *grouped);
            }
            assert_fails($name.parse_e("a BETWEEN b c"), 12..13, "% + .. / AND");
            assert_fails($name.parse_e("a BETWEEN NOT b AND c"), 10..13, "( N ~");
            assert_fails($name.parse_e("a BETWEEN b + NOT c AND d"), 14..17, "( N ~");
            assert!($name.parse_e("a LIKE b AND c ESCAPE d").is_err());
        }
    };
}

operators!(operands_have_the_level_of_their_arm, Strict,);
operators!(rewriting_keeps_the_levels, Rewritten, #[rewrite] #[allow(unused)]);
operators!(more_tokens_keep_the_levels, Peeking, #[lookahead(2)] #[allow(unused)]);
operators!(a_search_keeps_the_levels, Searching, #[lookahead] #[allow(unused)]);
operators!(preference_keeps_the_levels, Preferring, #[prefer_first] #[allow(unused)]);

const GROUPINGS: &[(&str, &str)] = &[
    ("a LIKE b AND c", "((a LIKE b) AND c)"),
    ("a LIKE b + c ESCAPE d + e AND f", "((a LIKE (b + c), (d + e)) AND f)"),
    ("a LIKE b LIKE c ESCAPE d", "((a LIKE b) LIKE c, d)"),
    ("a LIKE NOT b ILIKE c ESCAPE d", "(a LIKE (NOT (b ILIKE c, d)))"),
    ("a LIKE NOT b LIKE c ESCAPE d ESCAPE e", "(a LIKE (NOT (b LIKE c, d)), e)"),
    ("a BETWEEN b + c AND d + e AND f", "(((b + c) <= a <= (d + e)) AND f)"),
    ("a BETWEEN (NOT b AND c) AND NOT d", "(((NOT b) AND c) <= a <= (NOT d))"),
    ("a .. b + c AND d ..", "((a.., (b + c)) AND (d..))"),
    ("a .. + b", "((a..) + b)"),
    ("a / ~b + c", "((a / (~b)@4..6) + c)"),
    ("a % ~ b % c", "((a % '~ b') % 'c')"),
    ("if x then x; x", "((if x x); x)"),
    ("if x; x then x else x AND x; x", "((if (x; x) x, (x AND x)); x)"),
    ("if a then if b then c else d", "(if a (if b c, d))"),
];

fn with(start: String, rest: Option<String>) -> String {
    format!("({start}{})", rest.map(|rest| format!(", {rest}")).unwrap_or_default())
}

grammar! {
    struct Wrapped;

    skip " ";
    token N = "[a-z]";

    pub rule e -> String {
        #[left(1)]     a:e "|" b:e => format!("({a} | {b})"),
        #[left(2)]     a:e "in" all:list1<e, ","> => format!("({a} in {all:?})"),
        #[nonassoc(3)] a:e "<" b:e mark => format!("({a} < {b})"),
        #[nonassoc(4)] a:e ".." b:e? => with(format!("{a}.."), b),
        #[right(5)]    a:e b:("^" e | "**" e) => format!("({a} ^ {b})"),
        #[left(6)]     a:e "*" b:twice<e> => format!("({a} * {b})"),
        #[prefix(7)]   a:("-" e | "~" e) => format!("(-{a})"),
        n:N => n.to_owned(),
    }
    rule mark { "!", () }
    rule twice<X> -> String { "[" a:X "]" b:located<X> => format!("[{a}]{b}"), located<X> }
    rule located<X> -> String { at @ x:X => format!("{x}@{}", at.start) }
}

#[test]
fn an_operand_may_end_a_group_a_list_or_a_parameterised_rule() {
    let parse = |source| Wrapped.parse_e(source).unwrap();
    assert_eq!(parse("a ^ b ** c | d"), "((a ^ (b ^ c)) | d)");
    assert_eq!(parse("-a * ~b"), "((-a) * (-b)@5)");
    assert_eq!(parse("a in b ^ c, d | e"), r#"((a in ["(b ^ c)", "d"]) | e)"#);
    assert_eq!(parse("a * [b | c] d * e"), "((a * [(b | c)]d@12) * e@16)");
    assert_eq!(parse("a < b | c < d ! | e"), "(((a < b) | (c < d)) | e)");
}

#[test]
fn a_non_associative_arm_does_not_chain_however_it_ends() {
    for source in ["a < b < c", "a < b ! < c", "a .. b .. c", "a .. .. c"] {
        let error = Wrapped.parse_e(source).unwrap_err();
        assert_eq!(error.span().end, source.len() - 2, "{source}");
    }
}

#[test]
fn a_search_does_not_chain_a_non_associative_arm_that_ends_in_a_token() {
    grammar! {
        struct Chain;
        token N = "[a-z]";
        #[lookahead]
        pub rule e {
            #[nonassoc(1)] e "<" e "!"?,
            #[postfix(2)] e "<" ">",
            N,
        }
    }
    assert_fails(Chain.parse_e("a<b!<c"), 5..6, ">");
    Chain.parse_e("a<b!<>").unwrap();
}

#[test]
fn a_tree_has_the_rules_as_written() {
    let tree = Wrapped::E.tree("a * b | c");
    let rules = tree.root().descendants().filter_map(|node| Some((node.rule()?, node.text())));
    let nodes = [("e", "a * b | c"), ("e", "a * b"), ("e", "a"), ("twice", "b"), ("located", "b")];
    assert_eq!(Vec::from_iter(rules), [&nodes[..], &[("e", "b"), ("e", "c")]].concat());
    assert_eq!(Wrapped::E.check("a * * b | | c").len(), 2);
    assert_eq!(names(Strict::E.expected_at("a BETWEEN b ", 12)), "% + .. / AND");
}

#[test]
fn only_the_last_of_two_operands_is_on_the_right() {
    grammar! {
        struct Pair;
        token N = "[a-z]";
        pub rule e -> String {
            #[left(1)] a:e "+" b:e => format!("({a}+{b})"),
            #[left(2)] a:e "?" b:e c:e => format!("({a}?{b}{c})"),
            n:N => n.to_owned(),
        }
    }
    assert_eq!(Pair.parse_e("a?b+cd+e").unwrap(), "((a?(b+c)d)+e)");
}

#[test]
fn a_search_decides_between_an_optional_operand_and_an_operator() {
    grammar! {
        struct Range;
        token N = "[a-z]";
        #[prefer_first]
        pub rule e -> String {
            #[left(1)]   a:e ".." b:e? => with(format!("{a}.."), b),
            #[left(1)]   a:e "@" b:e c:("-" "!")? => format!("({a}@{b}{})", c.map_or("", |_| "!")),
            #[left(2)]   a:e "-" b:e => format!("({a}-{b})"),
            #[prefix(3)] "-" a:e => format!("(-{a})"),
            n:N => n.to_owned(),
        }
    }
    assert_eq!(Range.parse_e("a..-b").unwrap(), "(a.., (-b))");
    assert_eq!(Range.parse_e("a@b-c-!").unwrap(), "(a@(b-c)!)");
    assert_eq!(Range.parse_e("a@b-!-c").unwrap(), "((a@b!)-c)");
}

#[test]
fn a_search_finds_where_a_tighter_operand_ends() {
    grammar! {
        struct Slice;
        token N = "[a-z]";
        #[lookahead]
        pub rule e -> String {
            #[left(1)] a:e "@" b:tighter<e> "-" "!" c:e => format!("({a}@{b}!{c})"),
            #[left(2)] a:e "-" b:e => format!("({a}-{b})"),
            n:N => n.to_owned(),
        }
    }
    assert_eq!(Slice.parse_e("a@b-c-!d-e").unwrap(), "(a@(b-c)!(d-e))");
}

#[test]
fn a_rule_named_tighter_hides_the_built_in() {
    grammar! {
        struct Own;
        token N = "[a-z]";
        pub rule all -> &'src str { tighter<N> }
        rule tighter<X> -> X { "<" X ">" }
    }
    assert_eq!(Own.parse_all("<a>").unwrap(), "a");
}
