//! Nothing panics, hangs or overflows the stack: short seeded runs of the fuzz targets, grammars at
//! the limits, and large hostile inputs.

mod hostile;
mod limits;
mod linear;
mod shapes;
mod targets;

/// Runs `target` on `count` strings of `length` random bytes, and gives its results.
fn fuzz<T>(count: u64, length: usize, target: fn(&[u8]) -> T) -> Vec<T> {
    let case = |seed: u64| {
        let mut bytes = vec![0; length];
        fastrand::Rng::with_seed(seed).fill(&mut bytes);
        target(&bytes)
    };
    (0..count).map(case).collect()
}

#[test]
fn any_tokens_give_a_parser_or_an_error() {
    fuzz(200, 200, targets::reader::run);
}

#[test]
fn any_grammar_copes_with_any_tokens() {
    let parsers =
        fuzz(300, 400, targets::grammars::run).into_iter().filter(|&is_valid| is_valid).count();
    assert!(parsers >= 50, "only {parsers} of the grammars were valid");
}

#[test]
fn the_examples_agree_in_every_mode() {
    fuzz(100, 40, targets::examples::run);
}

#[test]
fn lexer_shortcuts_find_the_longest_match() {
    fuzz(200, 300, targets::lexer::run);
}

#[test]
fn any_text_is_imported_or_refused() {
    let imported = fuzz(150, 150, targets::import::run).into_iter().filter(|&it| it).count();
    assert!(imported >= 40, "only {imported} of the texts were imported");
}
