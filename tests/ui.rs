//! The compiler's output for faulty grammars. `TRYBUILD=overwrite` writes it anew.

#[test]
fn compile_errors_read_as_recorded() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
