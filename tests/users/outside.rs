//! The program that `.ci/package` builds outside the checkout.

ll1::grammar! {
    struct Sum;
    skip " +";
    token NUMBER = "[0-9]+";
    pub rule sum -> u32 { #[left(1)] a:sum "+" b:sum => a + b, digits:NUMBER => digits.parse()? }
}

fn main() {
    assert_eq!(Sum.parse_sum("40 + 2").unwrap(), 42);
    let error = Sum.parse_sum("40 +").unwrap_err();
    assert_eq!(error.kind(), ll1::ErrorKind::UnexpectedEnd);
    println!("{}", error.render("input", "40 +"));
}
