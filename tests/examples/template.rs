use crate::run::{on_file, run};

#[track_caller]
fn rendered(template: &str) -> String {
    on_file("template", template).success()
}

#[test]
fn renders_the_sample() {
    let text = r#"Today at Café Zoë, if you come in for lunch {12 to 2}:
  soup,
  quiche,
  and a tart to finish
Bread is 100% free. Only "{{" and "{%" are special in text.
"#;
    assert_eq!(run("template", ["examples/template/sample.txt"], "").success(), text);
}

#[test]
fn text_is_kept_as_it_is() {
    for text in ["", " ", "\n\t if \r\n", "{", "a { { b } }} %} \" {", "endfor"] {
        assert_eq!(rendered(text), text);
    }
    assert_eq!(rendered(" {{\n\"}}\" }} {{\"a\"}}{{\"b\"}}} "), " }} ab} ");
}

#[test]
fn a_tag_takes_one_line_break_along() {
    assert_eq!(rendered("{% if \"a\" %}\r\n\n b\n{% endif %} \n"), "\n b\n \n");
}

#[test]
fn the_first_true_branch_is_taken() {
    let template = r#"{% for x in ["a", "b", "c", ""] %}
{% if x == "a" %}1{% elif x in ["a", "b"] %}2{% elif not x %}{% else %}3{% endif %};{% endfor %}"#;
    assert_eq!(rendered(template), "1;2;3;;");
}

#[test]
fn loops_nest_and_give_their_variable_back() {
    let template = r#"{% set x = ["a", "b"] %}
{% for y in x %}{% for x in x %}{{ y }}{{ x }} {% endfor %}{% endfor %}{{ x }}"#;
    assert_eq!(rendered(template), "aa ab ba bb a, b");
    on_file("template", r#"{% for x in ["a"] %}{% endfor %}{{ x }}"#)
        .fails_at(&[("1:36", "`x` is not set")]);
}

#[test]
fn reports_every_syntax_error() {
    on_file("template", "a {{ }} if\n{% for x y %} b {% endfor %}\n{% if x %} c {% endfor %}")
        .fails_at(&[("1:6", "an expression"), ("2:10", "expected `in`"), ("3:17", "`endif`")]);
    on_file("template", "{% if x %} a").fails_at(&[("1:13", "end of input")]);
}

#[test]
fn reports_a_value_of_the_wrong_type() {
    on_file("template", r#"{% for x in "a" %}{% endfor %}"#).fails_at(&[("1:13", "a list")]);
    on_file("template", "{{ [[]] }}").fails_at(&[("1:5", "a string")]);
}

#[test]
fn depth_is_bounded() {
    on_file("template", "{% if x %}".repeat(100_000)).fails_with("max_depth");
    on_file("template", format!("{{{{ {}", "not ".repeat(100_000))).fails_with("max_depth");
}
