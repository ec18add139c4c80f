use crate::run::{on_file, run};

#[test]
fn prints_the_sample() {
    let settings = "\
name = \"Café Zoë\"
server.host = \"example.org\"
server.limits.connections = 100
server.ports = [80, 443]
retries = 3
";
    assert_eq!(run("indent", ["examples/indent/sample.conf"], "").success(), settings);
}

#[test]
fn one_line_or_the_end_closes_several_sections() {
    let text = "a:\n\tb:\n\t\tc = 1\nd:\n e:\n  f = 2";
    assert_eq!(on_file("indent", text).success(), "a.b.c = 1\nd.e.f = 2\n");
}

#[test]
fn blank_lines_and_comments_have_no_indentation() {
    assert_eq!(
        on_file("indent", "\n  \na:\n# one\n      # two\n  b = 1\n   ").success(),
        "a.b = 1\n"
    );
    assert_eq!(on_file("indent", "").success(), "");
}

#[test]
fn reports_wrong_indentation() {
    let misaligned = ("3:1", "neither extends nor equals");
    on_file("indent", "a:\n    b = 1\n  c = 2\nd = \n").fails_at(&[misaligned, ("4:5", "a value")]);
    on_file("indent", "a:\n\tb = 1\n  c = 2\n").fails_at(&[misaligned]);
    on_file("indent", "a:\nb = 1\n").fails_with("expected an indented line");
    on_file("indent", "a = 1\n  b = 2\n").fails_with("found an indented line");
}

#[test]
fn depth_is_bounded() {
    on_file("indent", format!("a = {}", "[".repeat(100_000))).fails_with("max_depth");
}
