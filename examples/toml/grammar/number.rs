//! The values of number tokens, whose form the lexer has checked.

use std::borrow::Cow;

pub fn integer(text: &str) -> Result<i64, &'static str> {
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, text),
    };
    i64::from_str_radix(&without_underscores(digits), radix)
        .map_err(|_| "this integer does not fit in 64 bits with a sign")
}

pub fn float(text: &str) -> Result<f64, &'static str> {
    let float: Option<f64> = without_underscores(text).parse().ok();
    float
        .filter(|float| !float.is_infinite() || text.ends_with("inf"))
        .ok_or("this float does not fit in 64 bits")
}

fn without_underscores(text: &str) -> Cow<'_, str> {
    if text.contains('_') { text.replace('_', "").into() } else { text.into() }
}
