//! `#[greedy]`.

use ll1::grammar;

use crate::support::assert_fails;

grammar! {
    struct Greedy;

    skip " ";
    token N = "[0-9]";

    pub rule on_item -> String {
        "if" then:on_item #[greedy] other:("else" on_item)? => match other {
            Some(other) => format!("({then} else {other})"),
            None => format!("({then})"),
        },
        n:N => n.to_owned(),
    }

    pub rule on_rule -> String { "(" e:on_rule ")" r:rest => format!("[{e}]{r}"), n:N r:rest => format!("{n}{r}") }
    #[greedy]
    rule rest -> String { "+" e:on_rule r:rest => format!("(+{e}){r}"), () => String::new() }

    #[rewrite]
    #[greedy]
    pub rule rewritten -> String {
        "if" then:rewritten => format!("({then})"),
        "if" then:rewritten "else" other:rewritten => format!("({then} else {other})"),
        n:N => n.to_owned(),
    }

    pub rule runs -> Vec<Vec<&'src str>> { (#[greedy] N+)* }
    // Greed leaves nothing for the option.
    #[allow(unused)]
    pub rule lists -> (Vec<&'src str>, Option<&'src str>) { #[greedy] list1<N, ","> ("," text<N>)? }
}

#[test]
fn an_else_belongs_to_the_nearest_if() {
    assert_eq!(Greedy.parse_on_item("if if 1 else 2").unwrap(), "((1 else 2))");
    assert_eq!(Greedy.parse_on_item("if if 1 else 2 else 3").unwrap(), "((1 else 2) else 3)");
    assert_fails(Greedy.parse_on_item("if 1 2"), 5..6, "$ else");
}

#[test]
fn a_rule_goes_on_where_it_could_stop() {
    assert_eq!(Greedy.parse_on_rule("(1+2)+3+4").unwrap(), "[1(+2)](+3(+4))");
}

#[test]
fn it_applies_to_what_rewriting_leaves() {
    assert_eq!(Greedy.parse_rewritten("if if 1 else 2").unwrap(), "((1 else 2))");
}

#[test]
fn a_repetition_takes_all_that_it_can() {
    assert_eq!(Greedy.parse_runs("123").unwrap(), [["1", "2", "3"]]);
    assert_eq!(Greedy.parse_lists("1,2").unwrap(), (vec!["1", "2"], None));
}
