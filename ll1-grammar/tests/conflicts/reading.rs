//! What the errors underline and show.

use ll1_grammar::diagnostic::abridged;

use crate::{errors, only_error, trees};

#[test]
fn the_arm_with_the_open_operand_is_underlined() {
    let rules = r#"pub rule e { ID,
        #[left(2)] e "NOT" "BETWEEN" e "AND" e,
        #[postfix(2)] e "LIKE" e "X"?,
        #[postfix(2)] e "NOT" "NULL",
    }"#;
    let errors = errors("#[rewrite]", rules);
    assert!(errors.iter().all(|error| error.place.line() == 4), "{errors:#?}");
    assert!(!trees(&errors[0]).contains("BETWEEN"), "{errors:#?}");
}

#[test]
fn an_example_names_the_arm_that_it_takes_after_a_common_prefix() {
    let rules = r#"pub rule e { ID,
        #[left(2)] e "NOT" "BETWEEN" e "AND" e,
        #[postfix(2)] e "NOT" "NULL",
        "ALL" e,
    }"#;
    let error = only_error("#[rewrite]", rules);
    assert_eq!(error.place.line(), 5);
    assert!(trees(&error).contains(r#"takes `e "NOT" "NULL"`"#), "{error:#?}");
}

#[test]
fn long_arms_are_quoted_where_they_differ() {
    let rules = r##"
        pub rule def {
            Description? "type" ID ImplementsInterfaces? Directives? Extra? "{" "}",
            Description? "type" ID ImplementsInterfaces? Directives? Extra?,
        }
        rule Description { "#" } rule ImplementsInterfaces { "&" }
        rule Extra { "x" } rule Directives { "@" }"##;
    let note = &only_error("", rules).notes[0];
    assert!(note.contains(r#"`Description? … Extra? "{" "}"` (line 4)"#), "{note}");
    assert!(note.contains("`Description? … Extra?` (line 5)"), "{note}");
}

#[test]
fn an_ambiguity_is_found_behind_another_conflict() {
    let rules = r#"
        pub rule stmt { expr, expr op? "=" expr }
        rule expr { ID, expr op expr }
        rule op { "+", "*" }"#;
    let errors = errors("#[rewrite]", rules);
    let in_expr = errors.iter().find(|error| error.message.starts_with("`expr`")).unwrap();
    assert!(trees(in_expr).contains(r#"expr[expr[ID "+" ID] "+" ID]"#), "{in_expr:#?}");
}

#[test]
fn the_trees_start_at_the_smallest_rule_with_the_difference() {
    let rules = r#"
        pub rule file { "module" ID block }
        rule block { "{" s "}" }
        rule s { "if" s ("else" s)?, ID }"#;
    let error = only_error("", rules);
    let note = trees(&error);
    assert!(note.contains(r#"  s["if" s["if" ID] "else" ID]"#), "{note}");
    assert!(!note.contains("block["), "{note}");
}

#[test]
fn examples_fit_a_terminal() {
    let words: String = (0..9).map(|index| format!(r#""rather_long_{index}" "#)).collect();
    let rules = format!(r#"pub rule statement {{ {words} statement ("else" statement)?, ID }}"#);
    let error = only_error("", &rules);
    let note = trees(&error);
    assert!(note.contains("statement["), "{note}");
    assert!(note.lines().all(|line| line.chars().count() <= 90), "{note}");
}

#[test]
fn copies_of_a_choice_get_one_error() {
    // Each level of precedence has its own choice among those operators that bind tighter.
    let rules = r#"pub rule e { ID,
        #[left(1)] e "+" e, #[left(2)] e "!" "a" e, #[left(3)] e "!" "b" e, #[left(4)] e "!" "c" e }"#;
    assert!(only_error("", rules).message.contains("three arms"));
    let rules = r#"soft "as" = ID; pub rule s { a ";", "(" a "as" } rule a { "x" ID?, "x" "y" }"#;
    assert!(only_error("", rules).message.starts_with("`a` cannot choose"));
}

#[test]
fn the_macro_shows_the_first_few_of_dozens() {
    let rules = |count: usize| -> String {
        (0..count).map(|index| format!("pub rule r{index} {{ ID, ID ID }}\n")).collect()
    };
    assert_eq!(abridged(&errors("", &rules(10))).len(), 10);
    let all = errors("", &rules(40));
    assert_eq!(all.len(), 40);
    let shown = abridged(&all);
    assert_eq!(shown.len(), 7);
    assert_eq!(shown[5].message, all[5].message);
    assert!(
        shown[6].message.contains("34 more errors") && shown[6].message.contains("`ll1 check`")
    );
}
