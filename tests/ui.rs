//! The compiler's output for faulty grammars. `TRYBUILD=overwrite` writes it anew.

#[rustversion::attr(not(stable(1.95)), ignore = "the output is that of Rust 1.95")]
#[test]
fn compile_errors_read_as_recorded() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
