//! Grammars in a crate with strict lints. The same code is built in each edition.

pub mod hostile;
pub mod linted;
pub mod signatures;
pub mod strict;

#[test]
fn the_grammars_run() -> Result<(), ll1::Error> {
    let mut calculator = strict::Calculator::default();
    assert_eq!(calculator.parse_type("let x = 2; say: (x + 1) * 2; if 1 else 2")?, [2, 6, 3]);
    assert_eq!(strict::Pairs(&[7]).parse_pairs("to=b")?, [("to", &7)]);
    assert_eq!(hostile::InPlace.parse_start("a b c d = 1")?, 5);
    assert_eq!(hostile::Own.parse_start("a=to")?, 2);
    assert!(linted::pedantic::Parser.parse_start("a")?);
    Ok(())
}
