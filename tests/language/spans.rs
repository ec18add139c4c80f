//! `at @ pattern`.

use ll1::{Span, grammar};

grammar! {
    struct Spans;

    skip " +";
    token ID = "[a-z]+";
    token NUM = "[0-9]+";

    pub rule braces -> Span { "{" names "}" }
    rule names -> Span { at @ ID* => at }
    pub rule before -> Span { sized ";" }
    rule sized -> Span { at @ ID NUM? => at }
    pub rule after -> Span { ";" function }
    rule function -> Span { at @ "pub"? "fn" => at }
    pub rule alone -> Span { names }
    pub rule sides -> Span { at @ ID | NUM NUM => at }
    pub rule whole -> (Span, Span) { at @ inner:names NUM => (at, inner) }
}

#[test]
fn an_empty_match_lies_at_the_end_of_the_token_before_it() {
    assert_eq!(Spans.parse_braces("{   }").unwrap(), 1..1);
    assert_eq!(Spans.parse_alone("   ").unwrap(), 0..0);
}

#[test]
fn a_span_runs_from_the_first_token_to_the_last() {
    assert_eq!(Spans.parse_braces("{ a bc }").unwrap(), 2..6);
    assert_eq!(Spans.parse_before("ab   ;").unwrap(), 0..2);
    assert_eq!(Spans.parse_after(";   fn").unwrap(), 4..6);
    assert_eq!(Spans.parse_sides(" 1 2 ").unwrap(), 1..4);
    assert_eq!(Spans.parse_whole("  1").unwrap(), (2..3, 0..0));
}

#[test]
fn recovery_gives_the_same_spans() {
    assert_eq!(Spans.recover_braces("{   }").0, Some(1..1));
    assert_eq!(Spans.recover_after(";   fn").0, Some(4..6));
}
