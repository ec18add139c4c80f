//! The precedence attributes.

use ll1::grammar;

use crate::support::assert_fails;

grammar! {
    struct Brackets;

    skip " ";
    token N = "[a-z]";

    pub rule e -> String {
        #[right(1)]    a:e "?" b:e ":" c:e => format!("({a}?{b}:{c})"),
        #[prefix(2)]   "~" a:e => format!("(~{a})"),
        #[nonassoc(3)] a:e op:("<" | "==") b:e => format!("({a}{op}{b})"),
        #[left(4)]     a:e op:add_op b:e => format!("({a}{op}{b})"),
        #[left(5)]     a:e op:"*" b:e | a:e op:"/" b:e => format!("({a}{op}{b})"),
        #[prefix(6)]   "-" a:e => format!("(-{a})"),
        #[right(7)]    a:e "^" b:e => format!("({a}^{b})"),
        #[postfix(8)]  a:e "!" => format!("({a}!)"),
        #[postfix(9)]  a:e "(" all:list<e, ","> ")" => format!("{a}[{}]", all.join(",")),
        #[postfix(9)]  at @ e "@" => format!("{at:?}"),
        n:N => n.to_owned(),
        "(" e ")",
    }
    rule add_op -> &'src str { "+", "-" }
}

#[track_caller]
fn assert_groups(source: &str, grouped: &str) {
    assert_eq!(Brackets.parse_e(source).unwrap(), grouped);
    assert_eq!(Brackets.recover_e(source).0.unwrap(), grouped);
}

#[test]
fn a_higher_level_binds_tighter() {
    assert_groups("a+b*c<d", "((a+(b*c))<d)");
    assert_groups("-a^b!", "(-(a^(b!)))");
    assert_groups("-a*b", "((-a)*b)");
    assert_groups("~a<b?c:d", "((~(a<b))?c:d)");
}

#[test]
fn each_level_has_its_associativity() {
    assert_groups("a-b+c/d*e", "((a-b)+((c/d)*e))");
    assert_groups("a^b^c", "(a^(b^c))");
    assert_groups("a?b:c?d:e", "(a?b:(c?d:e))");
    assert_fails(Brackets.parse_e("a<b==c"), 3..5, "! $ ( * + - / ? @ ^");
}

#[test]
fn an_enclosed_operand_starts_from_the_lowest_level() {
    assert_groups("a?b?c:d:e", "(a?(b?c:d):e)");
    assert_groups("a^f(b+c,d)(e)", "(a^f[(b+c),d][e])");
    assert_groups("(a<b)<c", "((a<b)<c)");
}

#[test]
fn a_prefix_operator_may_open_any_operand() {
    assert_groups("a^-b", "(a^(-b))");
    assert_groups("a^-b*c", "((a^(-b))*c)");
    assert_groups("a--b", "(a-(-b))");
}

#[test]
fn the_span_of_an_operator_arm_takes_in_its_left_operand() {
    assert_groups("a + (b)(c)@", "(a+4..11)");
}

#[test]
fn an_operator_may_be_nothing() {
    grammar! {
        struct Apply;
        token N = "[a-z]";
        pub rule e -> String {
            #[left(1)] a:e "+" b:e => format!("({a}+{b})"),
            #[left(2)] a:e b:e => format!("({a} {b})"),
            n:N => n.to_owned(),
        }
    }
    assert_eq!(Apply.parse_e("fab+gc").unwrap(), "(((f a) b)+(g c))");
}
