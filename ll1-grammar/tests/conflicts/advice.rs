//! Advice for one conflict must not spoil another choice of the same rule.

use crate::{compiled, errors, only_error};

fn messages(attributes: &str, rules: &str) -> Vec<String> {
    compiled(attributes, rules).diagnostics.into_iter().map(|it| it.message).collect()
}

/// A rule with `operators`, and with an ambiguity that calls for `#[prefer_first]`.
fn preferring(operators: &str) -> String {
    format!(r#"#[prefer_first] pub rule e {{ {operators}, "(" ID ")", "(" e ")", ID }}"#)
}

#[test]
fn the_levels_come_with_tighter() {
    let own = r#"pub rule e { e "AND" e, e "BETWEEN" e "AND" e, ID }"#;
    let gathered = r#"pub rule e { e "AND" e, range, ID } rule range { e "BETWEEN" e "AND" e }"#;
    for rules in [own, gathered] {
        let help = &errors("", rules)[0].helps[0];
        assert!(help.contains(r#"#[left(2)] e "BETWEEN" tighter<e> "AND" e"#), "{help}");
    }
}

#[test]
fn preference_does_not_end_an_inner_operand_in_silence() {
    let rule = preferring(r#"#[left(1)] e "AND" e, #[left(2)] e "BETWEEN" e "AND" e"#);
    let cure = r#"#[left(2)] e "BETWEEN" tighter<e> "AND" e"#;
    let warnings = messages("", &rule);
    assert!(matches!(&warnings[..], [only] if only.contains(cure)), "{warnings:?}");
    assert!(errors("", &rule).is_empty());
    assert_eq!(messages("#[allow(unused)]", &rule), [""; 0]);
    assert_eq!(messages("", &preferring(&format!(r#"#[left(1)] e "AND" e, {cure}"#))), [""; 0]);
}

#[test]
fn preference_does_not_end_a_last_operand_in_silence() {
    let warnings = messages("", &preferring(r#"#[left(1)] e "+" e, "-" e"#));
    let cure = r#"#[prefix(2)] "-" e"#;
    assert!(matches!(&warnings[..], [only] if only.contains(cure)), "{warnings:?}");
    assert_eq!(messages("", &preferring(&format!(r#"#[left(1)] e "+" e, {cure}"#))), [""; 0]);
}

#[test]
fn a_soft_keyword_moves_no_arm_past_a_rival() {
    let rules = r#"soft "await" = ID;
        pub rule stmt { decl ";", expr ";" }
        rule decl { ty ID }
        rule ty { ID ("<" ty ">")? }
        rule expr { #[left(1)] expr ("<" | ">") expr, #[prefix(2)] "await" expr, ID }"#;
    let help = &only_error("", rules).helps[0];
    assert!(!help.contains("move"), "{help}");
    assert!(help.contains(r#"which is `decl ";"`; where `"await"` fits both"#), "{help}");

    // The move would give `!` to the last arm, whichever error advises it.
    let rules = r#"soft "null" = ID; pub rule s { ID, "!", ("null" | "!"), "(" ")", "(" ID? ")" }"#;
    let errors = errors("", rules);
    assert_eq!(errors.len(), 2);
    assert!(errors.iter().all(|it| !it.helps[0].contains("move")), "{errors:#?}");
}

#[test]
fn a_move_for_a_soft_keyword_gives_its_reason() {
    let rules = r#"soft "null" = ID; pub rule s { ID, "null", "(" ")", "(" ID? ")" }"#;
    let help = &only_error("", rules).helps[0];
    assert!(help.contains(r#"before `ID` (or else `"null"` is read as a name)"#), "{help}");
}

#[test]
fn preference_says_how_much_it_settles() {
    let help = &only_error("", r#"pub rule s { ID, ID "!"? }"#).helps[0];
    assert!(help.contains("settles every ambiguity in `s`"), "{help}");
}

#[test]
fn a_dangling_rest_becomes_an_option() {
    for arms in [r#""if" s, "if" s "else" s"#, r#""if" s "else" s, "if" s"#] {
        let helps = only_error("", &format!("pub rule s {{ {arms}, ID }}")).helps;
        assert!(helps[0].contains("\n  \"if\" s (\"else\" s)?\n"), "{helps:?}");
        assert!(helps[1].starts_with("or add `#[prefer_first]`"), "{helps:?}");
    }
}

#[test]
fn all_conflicts_of_a_rule_advise_one_attribute() {
    // By itself, the first conflict gets `#[lookahead]`.
    let rules = r#"pub rule s { "b" t "x", "b" u "y", "c", "c" "z"? }
        rule t { "(" t ")", ID } rule u { "(" u ")", ID }"#;
    let errors = errors("", rules);
    assert_eq!(errors.len(), 2, "{errors:#?}");
    assert!(errors[0].helps[0].contains("another conflict of `s` needs that"), "{errors:#?}");
    for error in errors {
        assert!(error.helps[0].starts_with("add `#[prefer_first]` to `s`"), "{error:#?}");
    }
}

#[test]
fn two_lookaheads_are_told_which_to_keep() {
    let error = only_error("", r#"#[lookahead] #[lookahead(2)] pub rule s { ID "a", ID "b" }"#);
    assert!(error.helps[0].starts_with("keep the one without a number"), "{error:?}");
}
