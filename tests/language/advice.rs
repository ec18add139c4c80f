//! Each test shows the first help for a faulty grammar, and then does just what it says.

use crate::support::compile;

/// The first help line of the first error in `rules`, with its blanks squeezed.
#[track_caller]
fn first_help(rules: &str) -> String {
    let diagnostics = compile(&format!("struct G; token ID = \"[a-z]+\"; {rules}")).diagnostics;
    let error = diagnostics.iter().find(|error| error.is_error()).expect("an error");
    error.helps[0].split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_advises(rules: &str, words: &str) {
    let help = first_help(rules);
    assert!(help.contains(words), "{help}");
}

#[test]
fn well_known_operators_get_their_usual_levels() {
    let arms = r#"e "/" e, e "-" e | e "*" e, e "+" e, "-" e, e "^" e, ID"#;
    let levels = r#"#[left(2)] e "/" e #[left(1)] e "-" e #[left(2)] e "*" e #[left(1)] e "+" e #[prefix(3)] "-" e #[right(4)] e "^" e"#;
    // Under these attributes `#[rewrite]` would compile too, and group to the right.
    for attributes in ["", "#[rewrite]", "#[greedy]", "#[prefer_first]", "#[rewrite] #[lookahead]"]
    {
        assert_advises(&format!("{attributes} pub rule e {{ {arms} }}"), levels);
    }
    ll1::grammar! {
        struct Calc;
        token N = "[0-9]+";
        pub rule e -> i64 {
            #[left(2)] a:e "/" b:e => a / b,
            #[left(1)] a:e "-" b:e => a - b,
            #[left(2)] a:e "*" b:e => a * b,
            #[left(1)] a:e "+" b:e => a + b,
            #[prefix(3)] "-" a:e => -a,
            #[right(4)] a:e "^" b:e => a.pow(b.try_into()?),
            n:N => n.parse()?,
        }
    }
    for (source, value) in
        [("10-2-3", 5), ("8/2+2", 6), ("2+3*4", 14), ("-2^2", -4), ("2^3^2", 512)]
    {
        assert_eq!(Calc.parse_e(source).unwrap(), value, "{source}");
    }
}

#[test]
fn new_operators_go_among_the_declared_levels() {
    assert_advises(
        r#"pub rule e { #[left(1)] e "+" e, #[right(2)] e "^" e, e "-" e, e "*" e, ID }"#,
        r#"tighter: #[right(3)] e "^" e #[left(1)] e "-" e #[left(2)] e "*" e the levels are a guess"#,
    );
}

#[test]
fn a_rule_of_operators_is_split_by_level() {
    assert_advises(
        r#"#[rewrite] pub rule stmt { e, e op? "=" e }
           #[rewrite] rule e { ID, e op e }
           rule op { "+", "-", "*" }"#,
        r#"#[left(1)] e ("+" | "-") e #[left(2)] e "*" e"#,
    );
}

#[test]
fn operators_in_other_rules_are_moved_to_their_operands() {
    for attributes in ["", "#[rewrite]", "#[prefer_first]"] {
        assert_advises(
            &format!(r#"{attributes} pub rule e {{ minus, ID }} rule minus {{ e "-" e }}"#),
            r#"move the operators in `minus` into `e`, and give each a precedence; a higher number binds tighter: #[left(1)] e "-" e"#,
        );
    }
}

#[test]
fn a_chain_is_not_nested_in_itself() {
    assert_advises(r#"pub rule e { t ("-" e)* } rule t { ID }"#, r#": t ("-" t)*"#);
}

#[test]
fn a_postfix_arm_with_a_right_operand_becomes_infix() {
    assert_advises(
        r#"pub rule e { ID, #[left(1)] e "OR" e, #[postfix(2)] e "LIKE" e ("ESCAPE" e)? }"#,
        r#"tighter: #[left(2)] e "LIKE" e ("ESCAPE" e)?"#,
    );
    assert_advises(
        r#"pub rule e { ID, #[left(1)] e "+" e, #[postfix(2)] e "/" spanned<e> }"#,
        r#"tighter: #[left(2)] e "/" spanned<e>"#,
    );
    ll1::grammar! {
        struct Sql;
        skip " +";
        token ID = "[a-z]+";
        pub rule e -> String {
            id:ID => id.into(),
            #[left(1)] a:e "OR" b:e => format!("({a} OR {b})"),
            #[left(2)] a:e "LIKE" b:e ("ESCAPE" e)? => format!("({a} LIKE {b})"),
            #[left(2)] a:e "/" b:spanned<e> => format!("({a} / {})", b.0),
        }
    }
    assert_eq!(Sql.parse_e("a LIKE b OR c").unwrap(), "((a LIKE b) OR c)");
    assert_eq!(Sql.parse_e("a / b OR c").unwrap(), "((a / b) OR c)");
}

#[test]
fn between_gets_a_tighter_operand() {
    assert_advises(
        r#"pub rule e { ID, #[left(1)] e "AND" e, #[left(2)] e "BETWEEN" e "AND" e }"#,
        r#"#[left(2)] e "BETWEEN" tighter<e> "AND" e"#,
    );
    ll1::grammar! {
        struct Sql;
        skip " +";
        token ID = "[a-z]+";
        pub rule e -> String {
            id:ID => id.into(),
            #[left(1)] a:e "AND" b:e => format!("({a} AND {b})"),
            #[left(2)] a:e "BETWEEN" b:tighter<e> "AND" c:e => format!("({b} < {a} < {c})"),
        }
    }
    assert_eq!(Sql.parse_e("a BETWEEN b AND c AND d").unwrap(), "((b < a < c) AND d)");
}

#[test]
fn an_inner_operand_below_its_operator_gets_a_rule() {
    assert_advises(
        r#"pub rule e { ID, #[left(1)] e "in" e, #[prefix(0)] "let" e "in" e }"#,
        r#"#[prefix(0)] "let" inner "in" e where `inner` is a copy of `e` without `e "in" e`"#,
    );
    assert_advises(
        r#"pub rule e { ID, #[left(2)] e "AND" e, #[left(1)] e "IN" spanned<tighter<e>> "AND" e }"#,
        r#"#[left(1)] e "IN" spanned<inner> "AND" e"#,
    );
}

#[test]
fn juxtaposition_takes_an_atom() {
    assert_advises(
        r#"pub rule e { #[left(1)] e "-" e, #[prefix(2)] "-" e, #[left(3)] e e, ID }"#,
        "new rule `atom`, and replace `e e` by: #[postfix(3)] e atom, atom,",
    );
    ll1::grammar! {
        struct Ml;
        skip " +";
        token ID = "[a-z]+";
        pub rule e -> String {
            #[left(1)] a:e "-" b:e => format!("({a} - {b})"),
            #[prefix(2)] "-" a:e => format!("(-{a})"),
            #[postfix(3)] f:e x:atom => format!("({f} {x})"),
            atom,
        }
        rule atom -> String { id:ID => id.into() }
    }
    assert_eq!(Ml.parse_e("- f x y - z").unwrap(), "((-((f x) y)) - z)");
}

#[test]
fn is_not_becomes_one_arm() {
    for attributes in ["", "#[lookahead(2)]", "#[rewrite]"] {
        let arms = r#"#[prefix(1)] "not" e, #[left(2)] e "is" e, #[left(2)] e "is" "not" e, ID"#;
        assert_advises(
            &format!("{attributes} pub rule e {{ {arms} }}"),
            r#"#[left(2)] e "is" #[greedy] "not"? e"#,
        );
    }
    ll1::grammar! {
        struct Python;
        skip " +";
        token ID = "[a-z]";
        pub rule e -> String {
            #[prefix(1)] "not" a:e => format!("!{a}"),
            #[left(2)] a:e "is" #[greedy] not:"not"? b:e => {
                format!("({a} {} {b})", if not.is_some() { "!=" } else { "==" })
            }
            id:ID => id.into(),
        }
    }
    assert_eq!(Python.parse_e("a is not b").unwrap(), "(a != b)");
    assert_eq!(Python.parse_e("not a is not not b").unwrap(), "!(a != !b)");
}

#[test]
fn arrow_functions_get_lookahead() {
    for attributes in ["", "#[rewrite]"] {
        let rules = r#"pub rule assign { arrow, sum }
            rule arrow { (ID | "(" list<ID, ","> ")") "=>" assign }
            rule sum { list1<primary, "+"> }
            rule primary { ID, "(" list1<assign, ","> ")" }"#;
        assert_advises(&format!("{attributes} {rules}"), "add `#[lookahead]` to `assign`");
    }
    ll1::grammar! {
        struct Js;
        token ID = "[a-z]+";
        #[lookahead]
        pub rule assign -> &'static str { arrow => "arrow", sum => "sum" }
        rule arrow { (ID | "(" list<ID, ","> ")") "=>" assign }
        rule sum { list1<primary, "+"> }
        rule primary { ID, "(" list1<assign, ","> ")" }
    }
    assert_eq!(Js.parse_assign("(a,b,c)=>d").unwrap(), "arrow");
    assert_eq!(Js.parse_assign("(a,b,c)+d").unwrap(), "sum");
}

#[test]
fn greed_that_loses_input_is_not_offered() {
    let rules = r#"struct G; token ID = "[a-z]+";
        pub rule params { "(" list1<param, ","> ")" }
        rule param { names? ID }
        rule names { ID ("," ID)* }"#;
    let error = compile(rules).diagnostics.remove(0);
    assert!(error.notes.iter().any(|note| note.ends_with(r#"would then refuse `"(" ID ")"`"#)));
    let [help] = &error.helps[..] else { panic!("{error:?}") };
    assert!(help.starts_with("add `#[prefer_first]` to `param`"), "{help}");
    ll1::grammar! {
        struct Go;
        skip " +";
        token ID = "[a-z]+";
        pub rule params -> Vec<usize> { "(" list1<param, ","> ")" }
        #[prefer_first]
        rule param -> usize { names:names? ID => names.unwrap_or(0) }
        rule names -> usize { ID more:("," ID)* => 1 + more.len() }
    }
    assert_eq!(Go.parse_params("(int, int)").unwrap(), [0, 0]);
    assert_eq!(Go.parse_params("(a, b int)").unwrap(), [2]);
}

#[test]
fn greed_that_loses_nothing_comes_second() {
    let error =
        compile(r#"struct G; pub rule s { "if" s ("else" s)?, "x" }"#).diagnostics.remove(0);
    assert!(error.helps[0].starts_with("add `#[prefer_first]` to `s`"), "{error:?}");
    assert!(error.helps[1].starts_with(r#"or add `#[greedy]` before `("else" s)?`"#), "{error:?}");
}

#[test]
fn else_goes_to_the_nearest_if() {
    let arms = r#"#[left(1)] e ";" e, #[prefix(2)] "if" e "then" e "else" e, #[prefix(2)] "if" e "then" e, ID"#;
    assert_advises(
        &format!("pub rule e {{ {arms} }}"),
        r#"add `#[prefer_first]` to `e`, and move `"if" e "then" e` before `"if" e "then" e "else" e`"#,
    );
    ll1::grammar! {
        struct Ml;
        skip " +";
        token ID = "[a-z]";
        #[prefer_first]
        pub rule e -> String {
            #[left(1)] a:e ";" b:e => format!("({a}; {b})"),
            #[prefix(2)] "if" a:e "then" b:e => format!("({a} ? {b})"),
            #[prefix(2)] "if" a:e "then" b:e "else" c:e => format!("({a} ? {b} : {c})"),
            id:ID => id.into(),
        }
    }
    assert_eq!(Ml.parse_e("if a then b; c").unwrap(), "((a ? b); c)");
    assert_eq!(Ml.parse_e("if a then if b then c else d").unwrap(), "(a ? (b ? c : d))");
}

#[test]
fn a_search_does_not_turn_a_soft_keyword_into_a_name() {
    assert_advises(
        r#"soft "null" = ID; pub rule s { ID, "null", "(" ")", "(" ID? ")" }"#,
        r#"add `#[prefer_first]` to `s`, and move `"null"` before `ID`"#,
    );
}

#[test]
fn an_attribute_that_lets_a_soft_keyword_or_greed_lose_input_is_passed_over() {
    // With `#[rewrite]` or `#[lookahead(2)]`, the keyword would win in `a as;`.
    let soft = r#"soft "as" = ID; pub rule s { ID "as" ID ";", ID ID ";" }"#;
    assert_advises(soft, "add `#[lookahead(3)]` to `s`");
    // With `#[rewrite]`, greed would take the `"b"` of `( a b`.
    let greedy =
        r#"pub rule s { u "b" } rule u { "(" u, t } #[greedy] rule t { "a", "a" "b" "c" }"#;
    assert_advises(greedy, "add `#[lookahead(3)]` to `t`");
}

#[test]
fn left_recursion_under_a_search_needs_rewrite() {
    for attribute in ["#[lookahead]", "#[prefer_first]"] {
        let rule = format!(r#"{attribute} pub rule e {{ e "." ID, ID }}"#);
        assert_advises(&rule, "add `#[rewrite]` to `e`");
    }
}

#[test]
fn two_ways_to_match_nothing_get_a_preference() {
    assert_advises(r#"pub rule s { "x"?, "y"? }"#, "add `#[prefer_first]` to `s`");
    let error = compile(r#"struct G; pub rule s { ("x"?)? }"#).diagnostics.remove(0);
    assert!(error.helps[1].contains("`#[prefer_first]`"), "{error:?}");
}
