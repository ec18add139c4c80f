//! Under `#[lookahead]`, an input with two trees is an error, and nothing else is.

use crate::{errors, only_error, trees};

#[track_caller]
fn assert_ambiguous(attributes: &str, rules: &str, expected: [&str; 2]) {
    let error = only_error(attributes, rules);
    assert!(error.message.starts_with("`#[lookahead]` cannot choose"), "{}", error.message);
    let note = trees(&error);
    assert!(expected.iter().all(|tree| note.contains(tree)), "{note}");
    assert_sound(&attributes.replace("lookahead", "prefer_first"), rules);
}

#[track_caller]
fn assert_sound(attributes: &str, rules: &str) {
    let errors = errors(attributes, rules);
    assert!(errors.is_empty(), "{errors:#?}");
}

#[test]
fn the_dangling_else() {
    let rules = r#"pub rule s { "if" s ("else" s)?, ID }"#;
    let expected = [r#"s["if" s["if" ID "else" ID]]"#, r#"s["if" s["if" ID] "else" ID]"#];
    assert_ambiguous("#[lookahead]", rules, expected);
    let as_two_arms = r#"pub rule s { "if" s "else" s, "if" s, ID }"#;
    assert_ambiguous("#[lookahead]", as_two_arms, expected);
}

#[test]
fn a_declaration_that_is_also_an_expression() {
    let rules = r#"
        pub rule s { declaration, e ";" }
        rule declaration { ID "*"* ID ";" }
        rule e { ID, "(" e ")", #[left(1)] e "+" e, #[left(2)] e "*" e }"#;
    let expected = [r#"s[declaration[ID "*" ID ";"]]"#, r#"s[e[e[ID] "*" e[ID]] ";"]"#];
    assert_ambiguous("#[lookahead]", rules, expected);
}

#[test]
fn an_operator_without_precedence() {
    let rules = r#"pub rule e { ID, e op e } rule op { "+", "*" }"#;
    let expected = [r#"e[ID "+" e[ID "+" ID]]"#, r#"e[e[ID "+" ID] "+" ID]"#];
    assert_ambiguous("#[rewrite] #[lookahead]", rules, expected);
}

#[test]
fn a_cast_against_parentheses() {
    let rules = r#"
        pub rule sum { product ("-" product)* }
        rule product { unary ("*" unary)* }
        rule unary { "-" unary, "(" ID ")" unary, atom }
        rule atom { ID, "(" sum ")" }"#;
    let expected =
        [r#"unary["(" ID ")" unary["-" ID]]"#, r#"sum[atom["(" sum[ID] ")"] "-" product[ID]]"#];
    assert_ambiguous("#[lookahead]", rules, expected);
}

#[test]
fn a_soft_keyword_against_its_name() {
    let rules = r#"soft "print" = ID; pub rule s { "print" "(" ID ")", ID "(" ID ")" }"#;
    assert_ambiguous("#[lookahead]", rules, [r#"s["print" "(" ID ")"]"#, r#"s[ID "(" ID ")"]"#]);
}

#[test]
fn the_last_two_of_many_arms() {
    let arms: String = (0..8).map(|index| format!(r#"ID+ "{index}", "#)).collect();
    let rules =
        format!(r#"pub rule s {{ {arms} a, b }} rule a {{ ID+ "!" }} rule b {{ ID ID "!" }}"#);
    assert_ambiguous("#[lookahead]", &rules, [r#"s[a[ID ID "!"]]"#, r#"s[b[ID ID "!"]]"#]);
}

#[test]
fn two_trees_in_only_one_of_the_uses() {
    let rules = r#"pub rule s { a, "[" "[" a "!"? "]" } rule a { ID, ID "!" }"#;
    assert_ambiguous("#[lookahead]", rules, [r#"a[ID] "!" "]"]"#, r#"a[ID "!"] "]"]"#]);
}

#[test]
fn a_long_look_is_no_ambiguity() {
    let rules = r#"
        pub rule e { arrow, sum }
        rule arrow { (ID | "(" list<ID, ","> ")") "=>" e }
        rule sum { ID, "(" list1<e, ","> ")", #[left(1)] sum "+" sum }"#;
    assert_sound("#[lookahead]", rules);
}

#[test]
fn precedence_leaves_one_tree() {
    // Without precedence, the second arm would also match `a * b + c` as `a * (b + c)`.
    let rules = r#"
        pub rule s { ID "*" ID "+" ID "!", e ";" }
        rule e {
            ID,
            #[nonassoc(0)] e "<" e,
            #[left(1)] e "+" e,
            #[left(1)] e "+" "+" e,
            #[left(2)] e "*" e,
            #[right(3)] e "*" "*" e,
        }"#;
    assert_sound("#[lookahead]", rules);
}

#[test]
fn a_chain_of_non_associative_operators_is_no_tree() {
    let rules = r#"pub rule s { ID "<" ID "<" ID, e } rule e { ID, #[nonassoc(1)] e "<" e }"#;
    assert_sound("#[lookahead]", rules);
}

#[test]
fn greed_has_chosen() {
    assert_sound("#[lookahead]", r#"pub rule s { "if" s #[greedy] ("else" s)?, ID }"#);
    // Without a search in `a`, its greed leaves the first arm no `ID "!"`.
    let rules = r#"
        #[lookahead] pub rule s { a "!", ID "!" }
        rule a { ID #[greedy] ("!" "?")? }"#;
    assert_sound("", rules);
}

#[test]
fn a_keyword_wins_in_a_rule_without_a_search() {
    let rules = r#"
        soft "go" = ID;
        #[lookahead] pub rule s { "(" a ")", "(" "go" ")" }
        rule a { "go" "!", ID }"#;
    assert_sound("", rules);
}
