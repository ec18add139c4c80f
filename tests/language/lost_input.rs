//! The warning that `#[greedy]` or a soft keyword makes the parser refuse a valid input.

use crate::support::compile;

fn warnings(attributes: &str, rules: &str) -> Vec<String> {
    let compilation =
        compile(&format!("{attributes} struct G; skip \" \"; token ID = \"[a-z]+\"; {rules}"));
    assert!(compilation.parser.is_some(), "{:?}", compilation.diagnostics);
    compilation.diagnostics.into_iter().map(|warning| warning.message).collect()
}

#[track_caller]
fn assert_loses(rules: &str, input: &str, cure: &str) {
    let [warning] = &warnings("", rules)[..] else { panic!("{:?}", warnings("", rules)) };
    assert!(warning.starts_with(&format!("the rules match `{input}`, but")), "{warning}");
    assert!(warning.contains(&format!("to keep such inputs, {cure}")), "{warning}");
}

const PARAMETERS: &str = r#"pub rule params { "(" list1<param, ","> ")" }
    rule param { #[greedy] names? ID }
    rule names { ID ("," ID)* }"#;

#[test]
fn greed_on_an_option() {
    assert_loses(PARAMETERS, r#""(" ID ")""#, "add `#[lookahead]` to `param`");
    ll1::grammar! {
        struct Go;
        skip " +";
        token ID = "[a-z]+";
        pub rule params -> Vec<usize> { "(" list1<param, ","> ")" }
        #[lookahead]
        rule param -> usize { #[greedy] names:names? ID => names.unwrap_or(0) }
        rule names -> usize { ID more:("," ID)* => 1 + more.len() }
    }
    assert_eq!(Go.parse_params("(int)").unwrap(), [0]);
    assert_eq!(Go.parse_params("(a, b int)").unwrap(), [2]);
}

#[test]
fn greed_after_rewriting() {
    let rule = r#"#[rewrite] #[greedy] pub rule e {
        #[left(1)] e ";" e, #[prefix(2)] "if" e "then" e, #[prefix(2)] "if" e "then" e "else" e, ID
    }"#;
    assert_loses(rule, r#""if" ID "then" ID ";" ID"#, "add `#[prefer_first]` to `e`");
}

#[test]
fn greed_that_is_harmful_in_only_one_place() {
    let rules = r#"pub rule s { "if" s t, ID, "do" "do" "do" t "else" "end" }
        rule t { #[greedy] ("else" s)? }"#;
    assert_loses(rules, r#""do" "do" "do" "else" "end""#, "add `#[lookahead]` to `t`");
}

#[test]
fn a_soft_keyword() {
    let rules = r#"soft "map" = ID; pub rule field { ID ID ";", "map" "<" ID ">" ID ";" }"#;
    assert_loses(rules, r#""map" ID ";""#, "add `#[lookahead(2)]` to `field`");
    ll1::grammar! {
        struct Proto;
        skip " +";
        token ID = "[a-z]+";
        soft "map" = ID;
        #[lookahead(2)]
        pub rule field -> &'src str { ty:ID ID ";" => ty, "map" "<" ty:ID ">" ID ";" => ty }
    }
    assert_eq!(Proto.parse_field("map m;").unwrap(), "map");
    assert_eq!(Proto.parse_field("map<int> m;").unwrap(), "int");
}

#[test]
fn a_soft_keyword_under_lookahead() {
    let rules = r#"soft "as" = ID; #[lookahead(2)] pub rule s { ID "as" ID ";", ID ID ";" }"#;
    assert_loses(rules, r#"ID "as" ";""#, "put `#[lookahead(3)]` on `s`, in place of");
}

#[test]
fn sound_grammars_get_no_warning() {
    let sound = [
        r#"pub rule s { "if" ID s #[greedy] ("else" s)?, "{" s* "}", ID }"#,
        r#"#[rewrite] #[greedy] pub rule s { "if" ID s, "if" ID s "else" s, ID }"#,
        r#"pub rule s { words* } rule words { #[greedy] ID+ }"#,
        r#"soft "null" = ID; pub rule s { list1<value, ","> } rule value { ID, "null" }"#,
        r#"soft "by" = ID; soft "order" = ID; pub rule s { "select" ID ("order" "by" ID)? }"#,
        r#"#[greedy] pub rule e { #[nonassoc(1)] e "<" e, "fn" e, ID }"#,
    ];
    for rules in sound {
        assert_eq!(warnings("", rules), [""; 0], "{rules}");
    }
}

#[test]
fn only_its_own_word_silences_it() {
    assert_eq!(warnings("#[allow(unused)]", PARAMETERS).len(), 1);
    for attribute in ["#[allow(lost_input)]", "#[allow(unused, lost_input)]", "#[allow(warnings)]"]
    {
        assert_eq!(warnings(attribute, PARAMETERS), [""; 0]);
        let on_rule = PARAMETERS.replace("rule param ", &format!("{attribute} rule param "));
        assert_eq!(warnings("", &on_rule), [""; 0]);
    }
    // rustc does not get to see the word, which it would warn of.
    ll1::grammar! {
        #[allow(lost_input, unused, reason = "a keyword is meant to win")]
        struct Proto;
        skip " +";
        token ID = "[a-z]+";
        soft "map" = ID;
        #[allow(lost_input, reason = "here too")]
        pub rule field { ID ID ";" => (), "map" "<" ID ">" ID ";" => () }
    }
    assert!(Proto.parse_field("map m;").is_err());
}
