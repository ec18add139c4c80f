use crate::run::{on_file, run, write};

#[track_caller]
fn output(program: &str) -> String {
    on_file("minilang", program).success()
}

#[test]
fn runs_the_sample() {
    let outcome = run("minilang", ["examples/minilang/primes.mini"], "12\n");
    assert_eq!(outcome.success(), "2\n3\n5\n7\n11\n5 primes up to 12\n");
}

#[test]
fn evaluates_operators() {
    assert_eq!(output("print 1 + 2 * 3, 8 - 3 - 2, -7 / 2, -7 % 2, !0 + 1;"), "7 3 -3 -1 2\n");
    assert_eq!(output("print 1 < 2, 2 <= 1, 2 > 2, 2 >= 2, 1 == 2, 1 != 2;"), "1 0 0 1 0 1\n");
}

#[test]
fn logic_short_circuits() {
    assert_eq!(output("print 0 && 1 / 0, 2 || 1 / 0, 1 + (0 && 9 || 3 && 4) * 2;"), "0 2 9\n");
}

#[test]
fn else_belongs_to_the_nearest_if() {
    assert_eq!(output("if (1) if (0) print 1; else print 2;"), "2\n");
    assert_eq!(output("if (0) if (0) print 1; else print 2;"), "");
}

#[test]
fn variables_belong_to_their_block() {
    assert_eq!(output("var a = 1; var b; { var a = a + 1; b = a; } print a, b;"), "1 2\n");
}

#[test]
fn scans_numbers() {
    let program = write("program", "var a; var b; scan a; scan b; print a + b;");
    let scan = |input| run("minilang", [&program], input);
    assert_eq!(scan("\u{feff}40 \r\n -2").success(), "38\n");
    scan("1").fails_at(&[("1:28", "no more numbers")]);
    scan("1 two").fails_at(&[("1:28", "\"two\"")]);
}

#[test]
fn reports_all_syntax_errors_and_runs_nothing() {
    let program = "\
print 1;
var x = 1
x = x + * 2;
if (x < 1 < 2) print 9223372036854775808;
while x > 0) print x;
";
    let outcome = on_file("minilang", program);
    outcome.fails_at(&[
        ("3:1", "`;`"),
        ("3:9", "expected an expression"),
        ("4:11", "found `<`"),
        ("4:22", "64 bits"),
        ("5:7", "expected `(`"),
    ]);
    assert_eq!(outcome.stdout, "");
}

#[test]
fn renders_run_time_errors() {
    for (statement, place, phrase) in [
        ("print 1 + 1 / 0;", "3:11", "division by zero"),
        ("print 1 % 0;", "3:7", "division by zero"),
        ("print min - 1;", "3:7", "64 bits"),
        ("print min + min;", "3:7", "64 bits"),
        ("print min * 2;", "3:7", "64 bits"),
        ("print min / -1;", "3:7", "64 bits"),
        ("print -min;", "3:7", "64 bits"),
        ("{ var y; } y = 1;", "3:12", "`y` is not declared"),
        ("var min;", "3:5", "declared twice"),
    ] {
        let program = format!("var min = -9223372036854775807 - 1;\nprint min % -1;\n{statement}");
        let outcome = on_file("minilang", program);
        outcome.fails_at(&[(place, phrase)]);
        assert_eq!(outcome.stdout, "0\n");
    }
}

#[test]
fn long_chains_run() {
    assert_eq!(output(&format!("print 0{};", "+1".repeat(200_000))), "200000\n");
    assert_eq!(output(&format!("print 0{}||7;", "||0".repeat(200_000))), "7\n");
}

#[test]
fn every_depth_runs_or_is_refused() {
    let shapes: [fn(usize) -> String; 5] = [
        |depth| format!("{}print 1;{}", "{".repeat(depth), "}".repeat(depth)),
        |depth| format!("{}print 1;", "if (0) {} else ".repeat(depth)),
        |depth| format!("var a = 1; {} {{ print a; a = 0; }}", "while (a) ".repeat(depth)),
        |depth| format!("print {}1{};", "1*(".repeat(depth), ")".repeat(depth)),
        |depth| format!("print {}1;", "--".repeat(depth)),
    ];
    for shape in shapes {
        assert_eq!(output(&shape(100)), "1\n");
        for depth in [160, 240, 490] {
            let outcome = on_file("minilang", shape(depth));
            assert!(outcome.stdout == "1\n" || outcome.stderr.contains("max_depth"), "{outcome:?}");
        }
        on_file("minilang", shape(10_000)).fails_with("max_depth");
    }
}
