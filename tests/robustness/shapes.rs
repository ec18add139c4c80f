//! Large grammars of awkward shapes end in a parser or a clear error, on a test thread's stack.

use crate::targets::compile;

/// The errors of a grammar with these items, each with its notes.
pub fn errors(items: &str) -> Vec<String> {
    let compilation = compile(&format!("struct G; {items}")).expect("its brackets match");
    let errors = compilation.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    errors.map(|error| format!("{}\n{}", error.message, error.notes.join("\n"))).collect()
}

pub fn numbered(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join("\n")
}

#[test]
fn thousands_of_faults_get_an_error_each() {
    for arms in [r#""a" "b", "a" "c""#, r#"SELF "b", "a""#] {
        let uses = numbered(1_000, |n| format!(r#""k" r{n}"#));
        let rules = numbered(1_000, |n| {
            format!("rule r{n} {{ {arms} }}").replace("SELF", &format!("r{n}"))
        });
        assert_eq!(errors(&format!("pub rule start {{ {uses} }} {rules}")).len(), 1_000);
    }
}

#[test]
fn a_conflict_in_a_huge_rule_is_one_error() {
    let prefix = r#""a" "#.repeat(1_000);
    for arms in [r#""a", "#.repeat(1_000), format!(r#"{prefix} "b", {prefix} "c""#)] {
        let errors = errors(&format!("pub rule start {{ {arms} }}"));
        assert!(matches!(&errors[..], [only] if only.contains("FIRST/FIRST")), "{errors:?}");
    }
}

#[test]
fn rules_that_expand_without_bound_are_refused() {
    let doubling = numbered(60, |n| format!("rule r{n}<X> {{ r{}<(X X)> }}", n + 1));
    let cases = [
        (format!(r#"pub rule start {{ r0<"a"> }} {doubling} rule r60<X> {{ X }}"#), "too large"),
        (r#"pub rule start { r<"a"> } rule r<X> { X, "b" r<r<X>> }"#.to_owned(), "without end"),
        (r#"token T = "[ab]*a[ab]{30}"; pub rule start { T }"#.to_owned(), "lexer states"),
        (r#"token T = "(a{1000}){1000}"; pub rule start { T }"#.to_owned(), "repeats too much"),
    ];
    for (grammar, words) in cases {
        assert!(errors(&grammar).concat().contains(words), "{words}");
    }
}

#[test]
fn deep_rust_does_not_overflow_the_stack() {
    let rule = |ty: &str, action: &str| format!(r#"pub rule start -> {ty} {{ "a" => {action} }}"#);
    for opener in ["- ", "|x| ", "a = ", "1 + ", "return ", "if a {1} else "] {
        assert_eq!(errors(&rule("u8", &format!("{}{{1}}", opener.repeat(5_000)))), [""; 0]);
    }
    for (open, close) in [("Vec<", ">"), ("& ", ""), ("fn() -> ", ""), ("(", ",)")] {
        let ty = format!("{}u8{}", open.repeat(5_000), close.repeat(5_000));
        assert_eq!(errors(&rule(&ty, "f()")).len(), 1, "{open}");
    }
}

#[test]
fn rust_of_any_depth_is_read_or_passed_on() {
    let shapes = [
        ("- ", ""),
        ("& ", ""),
        ("|x| ", ""),
        ("|| ", ""),
        ("|x|", ""),
        ("- m! ", ""),
        ("x as & ", ""),
        ("a | |x, y| ", ""),
        ("a = ", ""),
        (".. ", ""),
        ("return ", ""),
        ("break 'a ", ""),
        ("", ".f()"),
        ("", "?"),
        ("", "()"),
        ("", "[0]"),
        ("", " as u8"),
        ("if ", " {}"),
        ("match ", " {}"),
        ("while ", " {}"),
        ("for x in ", " {}"),
        ("if a {1} else ", ""),
        ("return if a {} else if ", " {}"),
        ("f::<A, ", ">"),
        ("<", ">::f"),
        ("a || b && c == d | e ^ f & g >> h + i * (", ")"),
        ("{", "}"),
        ("(", ")"),
        ("[", "]"),
        ("S { a: ", "}"),
        ("match a { _ => ", "}"),
        ("{ fn f() { ", "}}"),
        ("{ impl A { fn f() { ", "}}}"),
        ("{ let a = ", "; }"),
        ("m!(return Err(", "))"),
        ("x as [u8; ", "]"),
    ];
    // The sizes lie on both sides of what syn is given.
    let sizes = [20, 30, 45, 60, 74, 99, 149, 290, 480, 700, 1_400, 5_000];
    for (open, close) in shapes {
        let brackets =
            open.matches(['(', '[', '{']).count() - open.matches([')', ']', '}']).count();
        for size in sizes.into_iter().filter(|size| size * brackets < 190) {
            let deep = format!("{}{{X::f()?}}{}", open.repeat(size), close.repeat(size));
            let rules =
                format!(r#"pub rule start {{ r<"a"> }} rule r<X> {{ X => {{ {deep} }} "b" }}"#);
            assert_eq!(errors(&rules), [""; 0], "{size} times {open}{close}");
        }
    }
    let types =
        [("A<B, ", ">"), ("& ", ""), ("fn() -> ", ""), ("&dyn Fn() -> ", ""), ("<", ">::A")];
    for (open, close) in types {
        for size in [20, 290, 5_000] {
            let ty = format!("{}u8{}", open.repeat(size), close.repeat(size));
            let errors = errors(&format!(r#"pub rule start -> {ty} {{ "a" => f() }}"#));
            assert!(errors.iter().all(|error| error.contains("too ")), "{errors:?}");
        }
    }
}

#[test]
fn a_half_typed_action_leaves_the_next_arm_alone() {
    for action in ["{ a. }", "if a. < b { f(a.) },", "a < b.,", "a || b.,", "f::<A, B>().,"] {
        let errors = errors(&format!(r#"pub rule start {{ "a" => {action} missing => () }}"#));
        assert!(
            matches!(&errors[..], [only] if only.contains("`missing`")),
            "{action}: {errors:?}"
        );
    }
}
