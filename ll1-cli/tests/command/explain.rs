use fastrand::Rng;
use serde_json::{Value, json};

use crate::random;
use crate::support::{Project, Run, assert_has, hundred_rules};

#[test]
fn the_textbook_expression_grammar_has_the_textbook_sets() {
    let grammar = &Project::sample("expression").json(&[])[0];
    let rules = &grammar["rules"];
    assert_eq!((&grammar["name"], &grammar["ll1"]), (&json!("Expression"), &json!(true)));
    assert_eq!(rules["e"]["follow"], json!([r#"")""#, "$"]));
    assert_eq!(rules["t"]["follow"], json!([r#"")""#, r#""+""#, "$"]));
    assert_eq!(rules["f"]["follow"], json!([r#"")""#, r#""*""#, r#""+""#, "$"]));
    assert_eq!(rules["e"]["first"], json!([r#""(""#, "IC"]));
    assert_eq!((&rules["e"]["nullable"], &rules["e2"]["nullable"]), (&json!(false), &json!(true)));
}

#[test]
fn the_table_counts_arms() {
    let project = Project::of(r#"pub rule tail { "+" | "-", (), #[recover] _ => () }"#);
    let table = json!({ r#""+""#: [0], r#""-""#: [0], "$": [1] });
    assert_eq!(project.json(&[])[0]["rules"]["tail"]["table"], table);
}

#[test]
fn left_recursion_is_described_as_written() {
    for (attribute, compiles) in [("", false), ("#[rewrite]", true)] {
        let project = Project::of(&format!(r#"{attribute} pub rule e {{ e "+" "x", "x" }}"#));
        let expected = json!([{ "name": "G", "ll1": false, "compiles": compiles, "rules": { "e": {
            "nullable": false, "first": [r#""x""#], "follow": [r#""+""#, "$"],
            "table": { r#""x""#: [0, 1] }, "left_recursive": true,
            "conflicts": [{ "arms": [0, 1], "tokens": [r#""x""#] }],
        }}}]);
        assert_eq!(project.json(&[]), expected);
    }
}

#[test]
fn a_conflict_inside_an_arm_counts() {
    let grammar = &Project::of(r#"pub rule a { "x"? "x" }"#).json(&[])[0];
    assert_eq!(grammar["ll1"], false);
    assert_eq!(
        grammar["rules"]["a"]["conflicts"],
        json!([{ "part": r#""x"?"#, "tokens": [r#""x""#] }])
    );
    assert_eq!(Project::of(r#"pub rule a { "x" "y" | "x" }"#).json(&[])[0]["ll1"], false);
}

#[test]
fn an_unreadable_grammar_keeps_its_place_in_the_array() {
    let project = Project::new(r#"grammar! {} grammar! { struct G; pub rule a { "a" } }"#);
    let run = project.run(&["explain", "--json"]);
    run.assert_fails(1, "cannot be analysed");
    let array: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!((&array[0]["rules"], &array[1]["ll1"]), (&json!({}), &json!(true)));
}

#[test]
fn the_textbook_ll2_grammar_is_not_ll1() {
    let project = Project::sample("two_tokens");
    let one = &project.json(&["-k", "1"])[0];
    let two = &project.json(&["-k", "2"])[0];
    assert_eq!([&one["ll1"], &one["strong_ll_k"], &two["strong_ll_k"]], [false, false, true]);
    assert_eq!(two["rules"]["t"]["first_k"], json!([[r#""b""#, r#""a""#], [r#""b""#, r#""c""#]]));
    assert_eq!(two["rules"]["t"]["follow_k"], json!([[r#""b""#, r#""a""#]]));
    assert_has(&project.output(&["explain", "-k", "2"]), "TwoTokens: strong LL(2)");
    let text = project.output(&["explain"]);
    assert_has(&text, "TwoTokens: not LL(1)");
    assert_has(&text, "  s  0/1!  ·    2\n");
}

#[test]
fn an_ll2_grammar_need_not_be_strong() {
    let project = Project::of(r#"pub rule s { "a" t "a" "a", "b" t "b" "a" } rule t { "b", () }"#);
    let text = project.output(&["explain", "-k", "2"]);
    assert_has(&text, "not strong LL(2)");
    assert_has(&text, r#"t: arms 0 and 1 on "b" "a""#);
    assert_eq!(project.json(&["-k", "3"])[0]["strong_ll_k"], true);
}

#[test]
fn sequences_start_with_the_tokens_of_the_plain_sets() {
    let mut rng = Rng::with_seed(1);
    let any = (0..8).map(|_| random::rules(&mut rng, false));
    let compiling = random::compiling(1, 12, false).into_iter().map(|(rules, _)| rules);
    let calls = any.chain(compiling).map(|rules| format!("grammar! {{ struct G; {rules} }}"));
    let project = Project::new(calls.collect::<String>());
    let one = project.json(&["-k", "1"]);
    let three = project.json(&["-k", "3"]);
    let heads = |words: &Value| {
        let mut heads = Vec::from_iter(words.as_array().unwrap().iter().filter_map(|it| it.get(0)));
        heads.dedup();
        json!(heads)
    };
    for (one, three) in one.as_array().unwrap().iter().zip(three.as_array().unwrap()) {
        assert_eq!(one["ll1"], one["strong_ll_k"], "{one}");
        assert!(one["ll1"] == false || three["strong_ll_k"] == true, "{three}");
        for (name, rule) in one["rules"].as_object().unwrap() {
            assert_eq!(
                [heads(&rule["first_k"]), heads(&rule["follow_k"])],
                [rule["first"].clone(), rule["follow"].clone()]
            );
            if one["compiles"] == true {
                assert_eq!(heads(&three["rules"][name]["first_k"]), rule["first"]);
                assert_eq!(heads(&three["rules"][name]["follow_k"]), rule["follow"]);
            }
        }
    }
}

#[test]
fn sets_that_explode_end_in_a_message() {
    let tokens: Vec<String> = (0..400).map(|n| format!("\"t{n}\"")).collect();
    let project =
        Project::of(&format!("pub rule a {{ b b b }} rule b {{ {} }}", tokens.join(", ")));
    project.run(&["explain", "-k", "3"]).assert_fails(2, "try a lower `-k`");
}

#[test]
fn rewritten_productions_are_named_after_their_rules() {
    let productions =
        "e  → \"x\" e'\n// the rest of the left-recursive `e`\ne' → \"+\" \"x\" e'\n   | ε\n";
    for (attribute, heading) in [("#[rewrite]", "its plain productions"), ("", "with `#[rewrite]`")]
    {
        let project = Project::of(&format!(r#"{attribute} pub rule e {{ e "+" "x", "x" }}"#));
        let text = project.output(&["explain", "--rewritten"]);
        assert_has(&text, heading);
        assert_has(&text, productions);
    }
    let text = Project::sample("language").output(&["explain", "--rewritten"]);
    assert_has(&text, "statement.2 → \",\" NAME statement.2\n");
    let text = Project::of(r#"pub rule a { "x", "x" }"#).output(&["explain", "--rewritten"]);
    assert_has(&text, r#"// conflict on "x""#);
}

#[test]
fn a_hundred_rules_fit_the_screen() {
    let run = Run::of(hundred_rules().command(&["explain"]).env("COLUMNS", "80"), "");
    assert_eq!(run.out.lines().find(|line| line.chars().count() > 80), None);
    assert_eq!(run.out.matches("  FOLLOW").count(), 100);
    assert_has(&run.out, r#""open98"→0  "x"→1"#);
}

#[test]
fn rules_can_be_picked() {
    let project = Project::sample("expression");
    assert_eq!(project.output(&["explain", "--rule", "t", "-r", "f"]).matches("FIRST").count(), 2);
    Project::sample("language")
        .run(&["explain", "-r", "exrp"])
        .assert_fails(2, "did you mean `expr`?");
}
