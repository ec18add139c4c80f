//! The value of a numeral.

use super::tree::Exp;

pub fn decode(numeral: &[u8]) -> Result<Exp<'static>, &'static str> {
    let value = str::from_utf8(numeral).ok().and_then(|text| {
        match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
            Some(digits) => hexadecimal(digits),
            // A decimal integer that is too large becomes a float.
            None => text.parse().map(Exp::Integer).or_else(|_| text.parse().map(Exp::Float)).ok(),
        }
    });
    value.ok_or("malformed number")
}

fn hexadecimal(text: &str) -> Option<Exp<'static>> {
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = whole.chars().chain(fraction.chars()).map(|digit| digit.to_digit(16));
    let digits: Vec<u32> = digits.collect::<Option<_>>()?;
    let is_integer = exponent.trim_start_matches(['+', '-']).bytes().all(|b| b.is_ascii_digit());
    if digits.is_empty() || !is_integer {
        return None;
    }
    if whole == text {
        // A hexadecimal integer that is too large wraps around.
        return Some(Exp::Integer(
            digits.iter().fold(0, |sum, &digit| sum << 4 | i64::from(digit)),
        ));
    }
    // Each digit is rounded in, so with more than 53 bits the last one may differ from Lua's.
    let mut power: f64 = exponent.parse::<f64>().ok()? + 4.0 * whole.len() as f64;
    let mut sum = 0.0;
    for digit in digits {
        power -= 4.0;
        // Zero times an infinite power would not be zero.
        if digit != 0 {
            sum += f64::from(digit) * power.exp2();
        }
    }
    Some(Exp::Float(sum))
}
