use crate::run::{on_file, run};

#[test]
fn prints_the_sample() {
    let values = r#"1.2 = 1.2
kitchen.motto = "Fresh bread, \"every\" day."
kitchen.oven.celsius = 220.0
kitchen.oven."on at" = 06:15:00
kitchen.seats = [[2, 4], [16]]
menu = [{cents = 1250, dish = "soup"}, {dish = "crêpe", sides = ["jam", "cream"]}]
name = "Café Zoë"
opened = 2019-05-27T07:30:00+02:00
true = true
"#;
    assert_eq!(run("toml", ["examples/toml/sample.toml"], "").success(), values);
}

#[test]
fn a_second_definition_names_the_first() {
    for (text, place, message) in [
        ("a = 1\n'a' = 2", "2:1", "`a` is already defined, as an integer"),
        ("x = {a = '', a = 2}", "1:5", "`a` is already defined, as a string"),
        ("[a.'b c']\n[a.'b c']", "2:1", "`a.\"b c\"` is already defined, as a table with a header"),
        ("a.b = 1\n[a]", "2:1", "`a` is already defined, as a table made by a dotted key"),
        ("[[a]]\n[a]", "2:1", "`a` is already defined, as an array of tables"),
        ("a = []\n[[a]]", "2:1", "`a` is already defined, as an inline array"),
        ("a = {}\n[a.b]", "2:1", "cannot add to `a` here: it is an inline table"),
        ("a = true\na.b = 1", "2:1", "cannot add to `a` here: it is a boolean"),
        ("[a.b]\n[a]\nb.c = 1", "3:1", "cannot add to `b` here: it is a table with a header"),
    ] {
        on_file("toml", text).fails_at(&[(place, message)]);
    }
}

#[test]
fn reports_every_bad_value() {
    let text =
        "a = 2023-02-29\nb = 'C:\\x'\nc = \"C:\\x\"\nd = 9223372036854775808\ne = yes\nf = 1e999";
    on_file("toml", text).fails_at(&[
        ("1:5", "the day must be from 1 to 28, not 29"),
        ("3:5", "unknown escape `\\x`"),
        ("4:5", "does not fit in 64 bits"),
        ("5:5", "expected a value, found word `yes`"),
        ("6:5", "does not fit in 64 bits"),
    ]);
}

#[test]
fn an_open_multi_line_string_is_named() {
    on_file("toml", "a = \"\"\"\n").fails_at(&[("1:5", "never closed")]);
    on_file("toml", "a = '''b\nc''").fails_with("never closed");
}

#[test]
fn the_pairs_below_a_bad_header_do_not_join_the_table_above() {
    on_file("toml", "[a]\nx = 1\n[a]\nx = 2\n").fails_at(&[("3:1", "already defined")]);
    on_file("toml", "[a]\nx = 1\n[]\nx = 2\n").fails_at(&[("3:2", "expected a key")]);
}

#[test]
fn a_carriage_return_needs_a_line_feed() {
    assert_eq!(on_file("toml", "a = '''\r\nb\r\nc'''\r\n").success(), "a = \"b\\nc\"\n");
    on_file("toml", "a = '''b\r\r\nc'''").fails_with("`\\u000D`");
    on_file("toml", "a = 1\rb = 2").fails_with("\\r");
}

#[test]
fn depth_is_bounded() {
    on_file("toml", format!("a = {}", "[".repeat(100_000))).fails_with("max_depth");
    let key = |names: usize| vec!["a"; names].join(".");
    on_file("toml", format!("{} = 1", key(100_000))).fails_with("128 levels");
    on_file("toml", format!("[{}]", key(100_000))).fails_with("128 levels");
    on_file("toml", format!("{0} = {{ {0} = 1 }}", key(100))).fails_with("128 levels");
    let deepest = on_file("toml", format!("[{0}]\n{0} = 1", key(128)));
    assert_eq!(deepest.success(), format!("{} = 1\n", key(256)));
}
