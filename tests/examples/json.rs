use std::fs;

use serde_json::Value;

use crate::run::{data, on_file, run};

#[test]
fn pretty_prints() {
    let pretty = r#"{
  "b": [
    -1.50E+400,
    {},
    [
      null
    ]
  ],
  "a": true,
  "b": []
}
"#;
    let compact: String = pretty.split_whitespace().collect();
    assert_eq!(on_file("json", compact).success(), pretty);
}

#[test]
fn decodes_strings() {
    let printed = on_file("json", r#""\u00e9\/\ud83d\uDE00 \"\\\b\f\n\r\t\u0000 日本""#).success();
    assert_eq!(printed.trim_end(), r#""é/😀 \"\\\u0008\u000c\n\r\t\u0000 日本""#);
}

#[test]
fn says_what_is_wrong_with_a_string() {
    for (string, phrase) in [
        (r#""\q""#, r"unknown escape `\q`"),
        (r#""\é""#, r"unknown escape `\é`"),
        (r#""\'""#, "needs no backslash"),
        (r#""\u12""#, "four hexadecimal digits"),
        (r#""\u+123""#, "four hexadecimal digits"),
        (r#""\u123é""#, "four hexadecimal digits"),
        (r#""\ud83d""#, "surrogate"),
        (r#""\ude00\ud83d""#, "surrogate"),
        ("\"\t\"", "control character"),
    ] {
        on_file("json", string).fails_at(&[("1:1", phrase)]);
    }
}

#[test]
fn is_strict() {
    for text in ["", "[1,]", "{\"a\":1,}", "01", "1.", "+1", "NaN", "{a:1}", "1 // one", "1 2"] {
        on_file("json", text).fails_with("error: expected");
    }
    on_file("json", "'a'").fails_with("error: wrong quote `'`");
}

#[test]
fn reports_all_errors() {
    let outcome = on_file("json", "{\"a\": [1 2],\n \"b\": True,\n \"c\\q\": 3,\n \"d\" 4}");
    outcome.fails_at(&[
        ("1:10", "expected `,` or `]`"),
        ("2:7", "expected a value, found `True`"),
        ("3:2", "unknown escape"),
        ("4:6", "expected `:`"),
    ]);
    assert_eq!(outcome.stdout, "");
}

#[test]
fn every_depth_is_printed_or_refused() {
    for (open, close) in [("[", "]"), ("{\"a\":", "}")] {
        let nest =
            |depth| on_file("json", format!("{}1{}", open.repeat(depth), close.repeat(depth)));
        assert_eq!(nest(300).success().lines().count(), 601);
        nest(1001).fails_with("max_depth(1000)");
        nest(100_000).fails_with("max_depth(1000)");
    }
}

#[test]
#[ignore = "needs JSONTestSuite in $LL1_DATA/json-conformance"]
fn conforms() {
    let (mut accepted, mut rejected) = (0, 0);
    for path in data("LL1_DATA", "json-conformance/test_parsing", "json") {
        let outcome = run("json", [&path], "");
        let name = path.file_name().unwrap().to_string_lossy();
        if name.starts_with("y_") {
            let original: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
            let printed: Value = serde_json::from_str(&outcome.success()).unwrap();
            assert_eq!(printed, original, "{name}");
            accepted += 1;
        } else if name.starts_with("n_") {
            assert_eq!(outcome.code, Some(1), "{name}");
            rejected += 1;
        } else {
            assert!(matches!(outcome.code, Some(0 | 1)), "{name}");
        }
    }
    assert_eq!((accepted, rejected), (95, 186));
}
