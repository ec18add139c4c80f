//! The content of a string token.

use std::borrow::Cow;

/// Removes the quotes or brackets, and decodes escapes and line breaks.
pub fn decode(token: &[u8]) -> Result<Cow<'_, [u8]>, String> {
    let is_long = token.starts_with(b"[");
    let delimiter = if is_long { 2 + count(&token[1..], |byte| byte == b'=') } else { 1 };
    let mut rest = &token[delimiter..token.len() - delimiter];
    // A long string leaves out a line break at its start.
    rest = after_line_break(rest).unwrap_or(rest);
    if !rest.contains(if is_long { &b'\r' } else { &b'\\' }) {
        return Ok(Cow::Borrowed(rest));
    }
    let mut content = Vec::with_capacity(rest.len());
    while let [byte, tail @ ..] = rest {
        rest = if *byte == b'\\' && !is_long {
            escape(tail, &mut content)?
        } else if let Some(tail) = after_line_break(rest) {
            content.push(b'\n');
            tail
        } else {
            content.push(*byte);
            tail
        };
    }
    Ok(Cow::Owned(content))
}

/// Decodes the escape that starts `text`, which follows a backslash, and returns the rest.
fn escape<'a>(text: &'a [u8], content: &mut Vec<u8>) -> Result<&'a [u8], String> {
    let (byte, rest): (u8, &[u8]) = match text {
        [b'a', rest @ ..] => (0x07, rest),
        [b'b', rest @ ..] => (0x08, rest),
        [b'f', rest @ ..] => (0x0c, rest),
        [b'n', rest @ ..] => (b'\n', rest),
        [b'r', rest @ ..] => (b'\r', rest),
        [b't', rest @ ..] => (b'\t', rest),
        [b'v', rest @ ..] => (0x0b, rest),
        [byte @ (b'\\' | b'"' | b'\''), rest @ ..] => (*byte, rest),
        [b'0'..=b'9', ..] => {
            let (digits, rest) = text.split_at(count(text, |byte| byte.is_ascii_digit()).min(3));
            (number(digits, 10).ok_or("a decimal escape can be at most `\\255`")?, rest)
        }
        [b'x', rest @ ..] => {
            let byte = rest.get(..2).and_then(|digits| number(digits, 16));
            (byte.ok_or("`\\x` needs two hexadecimal digits")?, &rest[2..])
        }
        [b'u', rest @ ..] => {
            let (code, rest) =
                code_point(rest).ok_or("`\\u` needs a code from {0} to {7FFFFFFF}")?;
            push_utf8(code, content);
            return Ok(rest);
        }
        [b'z', rest @ ..] => return Ok(&rest[count(rest, |byte| matches!(byte, 9..=13 | b' '))..]),
        _ => {
            let unknown = || format!("unknown escape `\\{}`", text[..1].escape_ascii());
            (b'\n', after_line_break(text).ok_or_else(unknown)?)
        }
    };
    content.push(byte);
    Ok(rest)
}

fn code_point(text: &[u8]) -> Option<(u32, &[u8])> {
    let text = text.strip_prefix(b"{")?;
    let (digits, rest) = text.split_at(count(text, |byte| byte.is_ascii_hexdigit()));
    Some((number(digits, 16).filter(|&code: &u32| code < 1 << 31)?, rest.strip_prefix(b"}")?))
}

/// Lua takes UTF-8 in its first form, with surrogates and up to six bytes, so `char` will not do.
fn push_utf8(code: u32, content: &mut Vec<u8>) {
    if code < 0x80 {
        return content.push(code as u8);
    }
    let followers = (code.ilog2() - 1) / 5;
    content.push(!(0x7f >> followers) | (code >> (6 * followers)) as u8);
    content.extend((0..followers).rev().map(|place| 0x80 | (code >> (6 * place)) as u8 & 0x3f));
}

fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    [&b"\r\n"[..], b"\n\r", b"\n", b"\r"].iter().find_map(|form| text.strip_prefix(*form))
}

fn number<T: TryFrom<u32>>(digits: &[u8], radix: u32) -> Option<T> {
    let digits = str::from_utf8(digits).ok().filter(|digits| !digits.starts_with('+'))?;
    u32::from_str_radix(digits, radix).ok()?.try_into().ok()
}

/// The number of bytes at the start of `text` that pass `test`.
fn count(text: &[u8], test: impl Fn(u8) -> bool) -> usize {
    text.iter().take_while(|&&byte| test(byte)).count()
}
