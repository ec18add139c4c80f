use crate::run::{Outcome, run};

fn on_lines(input: impl AsRef<[u8]>) -> Outcome {
    run("calc", [""; 0], input)
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (expression, value) in [
        ("1 + 2 * (3 + 4)", "15"),
        ("8 - 3 - 2", "3"),
        ("8 / 4 / 2", "1"),
        ("2 ^ 3 ^ 2", "512"),
        ("-2 ^ 2", "-4"),
        ("2 ^ -1", "0.5"),
        ("1 - -1", "2"),
        ("1.5e2 + .5", "150.5"),
    ] {
        assert_eq!(run("calc", [expression], "").success(), format!("{value}\n"), "{expression}");
    }
}

#[test]
fn variables_last_from_one_argument_to_the_next() {
    assert_eq!(run("calc", ["x = 3", "x = x + 1", "x * x"], "").success(), "3\n4\n16\n");
}

#[test]
fn reads_lines_when_there_is_no_argument() {
    assert_eq!(on_lines("\u{feff}x = 3\r\n\r\nx + 1").success(), "3\n4\n");
}

#[test]
fn goes_on_after_a_bad_line() {
    let outcome = on_lines("1 +\n2 + y\n1 + 4 / (1 - 1)\n7\n");
    outcome.fails_at(&[
        ("1:4", "expected an expression"),
        ("1:5", "`y` has no value"),
        ("1:5", "division by zero"),
    ]);
    outcome.fails_with("<line 3>");
    assert_eq!(outcome.stdout, "7\n");
}

#[test]
fn a_bad_assignment_changes_nothing() {
    let outcome = on_lines("x = 1\nx = 2 3\nx = 2 )\nx\n");
    outcome.fails_at(&[("1:7", "`3`"), ("1:7", "`)`")]);
    assert_eq!(outcome.stdout, "1\n1\n");
}

#[test]
fn names_a_wrong_encoding() {
    on_lines(b"\xff\xfe1\0\n\0").fails_with("UTF-16");
}

#[test]
fn nests_deeply() {
    let nested = format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(on_lines(nested).success(), "1\n");
}
