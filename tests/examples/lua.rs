//! The `lua` command.

use crate::run::{on_file, run, write};

#[test]
fn accepts_the_sample() {
    assert_eq!(
        run("lua", ["examples/lua/sample.lua"], "").success(),
        "examples/lua/sample.lua: ok (top-level statements: 5, expressions: 72)\n"
    );
}

#[test]
fn reports_all_errors() {
    let source = r#"local a <cnst> = 3x
print(a, 2
local b = "\q"
if a b = 1 end
local c = "unfinished
return a +
"#;
    on_file("lua", source.trim_end()).fails_at(&[
        ("1:9", "unknown attribute `cnst`"),
        ("1:18", "malformed number"),
        ("3:1", "found `local`"),
        ("3:11", r"unknown escape `\q`"),
        ("4:6", "`then`"),
        ("5:11", "unclosed string"),
        ("6:11", "expected an expression"),
    ]);
}

#[test]
fn goes_on_after_a_bad_file() {
    let files = [write("bad.lua", "x ="), "missing.lua".into(), write("good.lua", "x = 1")];
    let outcome = run("lua", files, "");
    outcome.fails_with("bad.lua:1:4");
    outcome.fails_with("cannot read missing.lua");
    assert!(outcome.stdout.contains("good.lua: ok"), "{outcome:?}");
}

#[test]
fn drops_a_chain_of_a_million_terms() {
    let printed = on_file("lua", format!("return a{}", "+a".repeat(999_999))).success();
    assert!(printed.contains("expressions: 1999999"), "{printed}");
}

#[test]
fn long_chains_of_any_kind_are_accepted() {
    for (start, link, end) in [
        ("a", ".b[1]:c()", ""),
        ("a", ", a.b", " = 1"),
        ("if a then", " elseif a then", " end"),
        ("return {", "a, ", "}"),
        ("local function f(", "a, ", "...) end"),
        ("", "--\n", ""),
    ] {
        on_file("lua", format!("{start}{}{end}", link.repeat(20_000))).success();
    }
}

#[test]
fn nests_deeper_than_lua_but_not_without_bound() {
    for (start, open, middle, close) in [
        ("", "do ", "", " end"),
        ("", "f(function() ", "", " end)"),
        ("", "if a then else ", "", " end"),
        ("return ", "{a = ", "1", "}"),
        ("return ", "(", "1", ")"),
        ("return ", "a .. ", "a", ""),
        ("return ", "not ", "a", ""),
    ] {
        let nest = |depth| format!("{start}{}{middle}{}", open.repeat(depth), close.repeat(depth));
        on_file("lua", nest(200)).success();
        on_file("lua", nest(10_000)).fails_with("max_depth");
    }
}
